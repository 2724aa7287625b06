name: lns-fleet
description: "Benchmark: lns on the 20 multi-truck cases."
instances:
  - suite: pdsmtsp-20
variants: [lns]
seeds: 3
budget: 20
