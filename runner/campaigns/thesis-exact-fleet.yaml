name: thesis-exact-fleet
description: "Thesis, Table 3.7: the exact solvers on the 20 multi-truck cases."
instances:
  - suite: pdsmtsp-20
variants:
  - branch-and-price
  - branch-and-cut
  - {name: thesis-model, solver: branch-and-cut, params: {model: thesis}}
budget: 10800
