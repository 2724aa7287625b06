name: thesis-exact
description: "Thesis, Tables 3.3 to 3.6: branch-and-cut on the 90 TSPLIB cases."
instances:
  - suite: pdstsp-90
variants:
  - branch-and-cut
  - {name: thesis-model, solver: branch-and-cut, params: {model: thesis}}
budget: 10800
