name: lns-one-truck
description: "Benchmark: lns on the 90 TSPLIB cases, at 1 s and 10 s."
instances:
  - suite: pdstsp-90
variants: [lns]
budget: [1, 10]
