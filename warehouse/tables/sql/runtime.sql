-- title: Seconds to the best solution and to a gap of $target_gap%
-- note: The time to target is the mean over the runs that reached it, so read it beside their share. A
--   failed run did not reach it. Rows by variant are over the instances that every variant solved, and
--   count failed and missing runs over all instances.
-- rows: instance, variant
-- highest: reached_pct
-- default target_gap: 1.0
-- default per_instance: false

WITH timed AS (
    SELECT *, greatest(reference * (1 + $target_gap / 100), reference + tolerance(reference)) AS target
    FROM tasks
), per_cell AS (
    SELECT budget, instance_order, variant_order, any_value(instance) AS instance, any_value(variant) AS variant,
        any_value(objective) AS objective, count(*) FILTER (late) AS late, count(value) AS solved,
        count(*) FILTER (has_failed(status)) AS failed,
        count(*) FILTER (status = 'missing') AS missing,
        count(*) FILTER (value <= target) AS reached,
        sum(time_to_best) AS to_best,
        sum(wall_seconds) FILTER (makespan IS NOT NULL) AS wall,
        -- A trace only falls, so the point after those above the target is the first to reach it.
        sum(trace_seconds[len(list_filter(trace_values, lambda found: found > target)) + 1]) AS to_target
    FROM timed
    GROUP BY budget, instance_order, variant_order
), marked AS (
    SELECT *, $per_instance OR count(*) FILTER (solved > 0) OVER (PARTITION BY budget, instance)
        = count(DISTINCT variant) FILTER (solved > 0) OVER (PARTITION BY budget, objective) AS counts
    FROM per_cell
)
SELECT budget, if($per_instance, instance, NULL) AS instance, variant,
    if($per_instance, NULL, count(*) FILTER (counts AND solved > 0)) AS instances,
    sum(to_best) FILTER (counts) / sum(solved) FILTER (counts) AS time_to_best,
    sum(to_target) FILTER (counts) / sum(reached) FILTER (counts) AS time_to_target,
    100 * sum(reached) FILTER (counts) / nullif(sum(solved + failed) FILTER (counts), 0) AS reached_pct,
    sum(wall) FILTER (counts) / sum(solved) FILTER (counts) AS wall_seconds,
    sum(solved) AS solved, sum(failed) AS failed, sum(missing) AS missing,
    objective, sum(late) AS late, max(code_versions(budget, objective, variant)) AS code_versions
FROM marked
GROUP BY 1, 2, 3, objective
ORDER BY budget_order(budget), objective DESC, min(if($per_instance, instance_order, 0)), min(variant_order)
