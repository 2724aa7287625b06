name: lns-min-max
description: "Benchmark: lns on the 77 min-max cases, with up to 5,914 customers and no drones."
instances:
  - suite: min-max-77
variants: [lns]
budget: 60
