name: demo
description: Our solver against three from the thesis, on random instances. No download.
instances:
  - generate: {layout: [uniform, clustered], customers: [30, 50], count: 6}
    drones: 2
    drone_speed: 2
variants: [lns, two-step-ms, hm, murray-chu]
budget: 0.3
