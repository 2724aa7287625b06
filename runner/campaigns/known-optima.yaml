name: known-optima
description: "Benchmark: every heuristic on Murray and Chu's 720 cases, whose optima are known."
instances:
  - suite: murray-chu-720
variants: [lns, two-step, two-step-ms, murray-chu, hm, hmb, ms, hm-ll, hmb-ll, ms-ll, hm-ub, hmb-ub, ms-ub]
budget: 0.1
