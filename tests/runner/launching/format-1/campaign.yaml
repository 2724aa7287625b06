# Version 1.0.0 ran this into results/. Never run it again, and never edit the files beside it.
instances: {generate: {customers: 5}}
variants:
  - hm
  - {name: function, solver: "function.py:solve", params: {weight: 1.0}}
  - {name: program, command: ["{python}", program.py, "{instance}", 1e-3]}
budget: {iterations: 1}
