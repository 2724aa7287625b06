# pip install pyvrp && pdsbench run examples/peer/cvrp.yaml
name: peer-cvrp
description: lns beside PyVRP, with capacities and no drones.
instances:
  - suite: cvrp-x-10
variants:
  - lns
  - {name: pyvrp, solver: "pyvrp_solver.py:solve"}
budget: 30
