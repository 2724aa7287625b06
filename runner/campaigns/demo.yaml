name: demo
description: Our solver against three from the thesis, on random instances. No download, under a minute.
instances:
  - generate: {layout: [uniform, clustered], customers: [40, 80], count: 3}
    drones: 2
    drone_speed: 2
variants: [lns, two-step-ms, hm, murray-chu]
seeds: 2
budget: 0.3
