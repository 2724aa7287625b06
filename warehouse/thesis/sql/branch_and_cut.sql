-- Tables 3.3 to 3.7. Both gaps are shares of the makespan (section 3.5.1.2).

SELECT budget, place, variant,
    100 * (makespan - counters['root_bound']) / makespan AS gap1_pct,
    100 * (makespan - lower_bound) / makespan AS gap2_pct,
    counters['nodes']::BIGINT AS nodes, counters['lazy_cuts']::BIGINT AS lazy_cuts,
    counters['fractional_cuts']::BIGINT AS fractional_cuts, cpu_seconds,
    counters['trucks_used']::BIGINT AS trucks_used, counters['drones_used']::BIGINT AS drones_used,
    counters['drone_customers']::BIGINT AS drone_customers, makespan, status
FROM single_runs
