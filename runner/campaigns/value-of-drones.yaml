name: value-of-drones
description: "What each drone saves as time windows narrow. Read it with `pdsbench table DIR drones`."
instances:
  # Times are minutes and lengths are 100 m, so a town is 10 km across.
  # The smallest fleets have no plan, so the launch exits with 1.
  - name: town
    generate: {customers: 60, eligible_pct: 80, horizon: 180, count: 2}
    window_width: [15, 30, 60, 120, 240]
    drones: [0, 1, 2, 3, 4]
    trucks: 2
    truck_speed: 4      # 24 km/h
    drone_speed: 8
    truck_service: 2
    drone_service: 1
    drone_turnaround: 4
    # The makespan would say little, since the last window to open decides it.
    objective: cost
    truck_cost: 0.125   # 1.25 and 0.03 a km, as in min-cost-135
    drone_cost: 0.003
variants: [lns]
budget: 5
