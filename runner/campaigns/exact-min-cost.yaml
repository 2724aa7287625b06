name: exact-min-cost
description: "Benchmark: branch-and-price on the 54 min-cost cases with 30 or 50 customers."
instances:
  - suite: min-cost-135
    match: ["30-*", "50-*"]
variants: [branch-and-price]
budget: 60
