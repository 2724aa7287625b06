name: lns-scale
description: "Benchmark: lns on 5,000 customers, 10 trucks and 10 drones."
instances:
  - generate: {layout: uniform, customers: 5000}
    trucks: 10
    drones: 10
    drone_speed: 2
variants: [lns]
budget: 60
