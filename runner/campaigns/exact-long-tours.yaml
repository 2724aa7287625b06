name: exact-long-tours
description: "Benchmark: exact on att48 and berlin52 with two or three trucks."
instances:
  - suite: pdstsp-90
    match: [att48_0_80-s2-m1, berlin52_0_80-s2-m1]
    trucks: [2, 3]
    drones: [2, 4, 6]
variants: [exact]
budget: 60
