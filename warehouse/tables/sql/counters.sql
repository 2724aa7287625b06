-- title: Solver counters
-- note: Means over the seeds that gave a solution. Labels per split is the ratio of two such means.
-- rows: instance, variant
-- spread: counters

WITH means AS (
    SELECT budget, instance_order, variant_order, counter, avg(amount) AS mean
    FROM (
        SELECT budget, instance_order, variant_order,
            unnest(map_keys(counters)) AS counter, unnest(map_values(counters)) AS amount
        FROM tasks
        WHERE makespan IS NOT NULL
    )
    GROUP BY ALL
), maps AS (
    SELECT budget, instance_order, variant_order, map_from_entries(list((counter, mean))) AS counters
    FROM means
    GROUP BY ALL
)
SELECT budget, instance, variant, mean_makespan AS makespan, to_json(counters) AS counters,
    counters['labels'] / nullif(counters['splits'], 0) AS labels_per_split,
    solved, failed, missing, objective, mean_value AS value, infeasible, late, code_versions
FROM cells LEFT JOIN maps USING (budget, instance_order, variant_order)
ORDER BY budget_order(budget), instance_order, variant_order
