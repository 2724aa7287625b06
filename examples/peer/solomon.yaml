# pip install pyvrp && pdsbench run examples/peer/solomon.yaml
name: peer-solomon
description: lns beside PyVRP, with time windows and no drones.
instances:
  - suite: solomon-56
variants:
  - lns
  - {name: pyvrp, solver: "pyvrp_solver.py:solve"}
budget: 10
