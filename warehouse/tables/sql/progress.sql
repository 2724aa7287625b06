-- title: Runs by status
-- rows: variant

SELECT budget, variant, count(*) AS planned,
    count(*) FILTER (status = 'optimal') AS optimal,
    count(*) FILTER (status = 'feasible') AS feasible,
    count(*) FILTER (status = 'timeout') AS timeout,
    count(*) FILTER (status = 'invalid') AS invalid,
    count(*) FILTER (status = 'failed') AS failed,
    count(*) FILTER (status = 'missing') AS missing,
    count(*) FILTER (stale) AS stale,
    count(*) FILTER (status = 'infeasible') AS infeasible,
    count(*) FILTER (late) AS late
FROM tasks
GROUP BY budget, variant, variant_order
ORDER BY budget_order(budget), variant_order
