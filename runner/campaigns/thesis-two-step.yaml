name: thesis-two-step
description: "Thesis, Tables 4.5 to 4.11: the two-step heuristic on the 90 TSPLIB cases."
instances:
  - suite: pdstsp-90
variants: [two-step, two-step-ms]
budget: 300
