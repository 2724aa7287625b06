# c++ -O2 -o examples/annealing examples/annealing.cpp && pdsbench run examples/annealing.yaml
name: annealing
description: A C++ program that prints its solution a little late.
instances:
  - generate: {layout: uniform, customers: 20, count: 3}
    drones: 2
variants:
  - name: annealing
    label: Simulated annealing
    command: [./annealing, "{instance_head}", "{truck_times}", "{seed}", "{budget}"]
    files: annealing.cpp  # So that the results folder holds the source too.
    grace: 2
budget: 1
