# pip install pyvrp && pdsbench run examples/peer/min-cost.yaml
name: peer-min-cost
description: lns beside PyVRP, with drones, capacities and shifts.
instances:
  - suite: min-cost-135
variants:
  - lns
  - {name: pyvrp, solver: "pyvrp_solver.py:solve"}
budget: 20
