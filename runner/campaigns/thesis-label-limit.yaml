name: thesis-label-limit
description: "Thesis, Table 5.2: one split of 25 sequences of each CMT case, with and without a label limit."
instances:
  - suite: pdsmtsp-20
    match: "CMT*"
variants:
  - ms
  - solver: ms-ll
    params: {label_limit: [10, 20, 30, 40, 50, 60, 70, 80]}
seeds: 25
budget: {iterations: 1}  # Then ms and ms-ll split the same sequence for the same seed.
