-- title: Bounds and search of exact solvers
-- note: Means over the seeds that gave a solution, for the variants that gave a lower bound. The root gap
--   and the final gap are (value - bound) / value, where the value is the makespan or the cost.
-- rows: instance, variant

WITH details AS (
    SELECT budget, instance, variant,
        100 * avg((value - counters['root_bound']) / nullif(value, 0)) AS root_gap_pct,
        100 * avg((value - lower_bound) / nullif(value, 0)) AS final_gap_pct,
        avg(counters['nodes']) FILTER (makespan IS NOT NULL) AS nodes,
        avg(counters['lazy_cuts']) FILTER (makespan IS NOT NULL) AS lazy_cuts,
        avg(counters['fractional_cuts']) FILTER (makespan IS NOT NULL) AS fractional_cuts,
        avg(cpu_seconds) FILTER (makespan IS NOT NULL) AS cpu_seconds,
        avg(trucks_used) AS trucks_used, avg(drones_used) AS drones_used,
        avg(drone_customers) AS drone_customers,
        avg(lower_bound) FILTER (makespan IS NOT NULL) AS lower_bound, avg(makespan) AS makespan,
        count(*) FILTER (status = 'optimal') AS proven, count(makespan) AS solved,
        count(*) FILTER (has_failed(status)) AS failed,
        count(*) FILTER (status = 'missing') AS missing,
        bool_or(lower_bound IS NOT NULL OR solver IN ('branch-and-cut', 'branch-and-price', 'exact')) AS gives_bounds,
        instance_order, variant_order, objective, avg(value) AS value,
        count(*) FILTER (status = 'infeasible') AS infeasible, count(*) FILTER (late) AS late
    FROM tasks
    GROUP BY budget, instance, variant, instance_order, variant_order, objective
)
SELECT * EXCLUDE (gives_bounds, instance_order, variant_order),
    code_versions(budget, objective, variant) AS code_versions
FROM details
QUALIFY bool_or(gives_bounds) OVER (PARTITION BY variant)
ORDER BY budget_order(budget), instance_order, variant_order
