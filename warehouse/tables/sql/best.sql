-- title: Best run of each instance
-- note: Of equal runs, the one that got there first. A new best lies more than 0.01 or 0.001% below the
--   best known value.
-- rows: instance

WITH chosen AS (
    SELECT budget, instance, instance_order,
        arg_min({'variant': variant, 'seed': seed, 'makespan': makespan, 'value': value,
                 'time_to_best': time_to_best, 'late': late},
                (value, time_to_best, variant_order, seed)) FILTER (value IS NOT NULL) AS run,
        any_value(objective) AS objective, count(*) FILTER (status = 'infeasible') AS infeasible,
        any_value(best_known) AS best_known, bool_or(new_best) AS new_best,
        still_proven(min(value) FILTER (status = 'optimal'), min(value)) AS proven,
        count(*) FILTER (has_failed(status)) AS failed,
        count(*) FILTER (status = 'missing') AS missing
    FROM tasks
    GROUP BY budget, instance, instance_order
)
SELECT budget, instance, run.makespan, best_known, gap_pct(run.value, best_known) AS gap_pct, new_best,
    proven, run.variant, run.seed, run.time_to_best, failed, missing, objective, run.value, infeasible, run.late
FROM chosen
ORDER BY budget_order(budget), instance_order
