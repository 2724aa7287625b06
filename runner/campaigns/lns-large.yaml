name: lns-large
description: "Benchmark: lns on 30 cases of 318 and 575 customers."
instances:
  - suite: large-30
variants: [lns]
budget: 60
