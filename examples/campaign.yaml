# pdsbench run examples/campaign.yaml
name: own-solvers
description: A Python function and a program of your own, beside lns.
instances:
  - generate: {layout: uniform, customers: 20, count: 3}
    drones: 2
variants:
  - lns
  - name: nearest-by-drone
    solver: nearest_by_drone.py:solve
    params: {noise: 0.3}
  - name: random-search
    command: ["{python}", random_search.py, "{instance}", "{seed}", "{budget}"]
budget: 1
