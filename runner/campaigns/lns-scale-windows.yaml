name: lns-scale-windows
description: "Benchmark: lns on 2,000 customers with windows and capacities."
instances:
  - generate: {layout: uniform, customers: 2000, max_weight: 20, window_width: 60}
    trucks: 50
    drones: 10
    drone_speed: 2
    truck_capacity: 600
variants: [lns]
budget: 20
