name: thesis-two-step-labels
description: "Thesis, Table 4.9: the labels of one two-step descent on gr229."
instances:
  - suite: pdstsp-90
    match: "gr229_0_*-s2-m1"
variants:
  - {name: thesis-bounds, solver: two-step, params: {bounds: thesis}}
  - two-step
budget: 300  # The thesis sets no limit. A descent ends by itself.
