name: exact-fleet
description: "Benchmark: branch-and-price on the 20 multi-truck cases."
instances:
  - suite: pdsmtsp-20
variants: [branch-and-price]
budget: 300
