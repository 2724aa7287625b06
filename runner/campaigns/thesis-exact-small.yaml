name: thesis-exact-small
description: "Thesis, Table 3.2: branch-and-cut on Murray and Chu's 720 cases."
instances:
  - suite: murray-chu-720
variants:
  - branch-and-cut
  - {name: thesis-model, solver: branch-and-cut, params: {model: thesis}}
budget: 180
