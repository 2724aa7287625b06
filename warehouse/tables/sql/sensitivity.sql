-- title: Effect of $by
-- note: A row holds instances and variants that differ in $by alone. Values are means over seeds. The
--   closing means are over the rows for which every variant solved every value of $by.
-- rows: instances, variants
-- across: value
-- show: mean_value, mean_drone_customers
-- mean_by: variants

WITH labelled AS MATERIALIZED (
    FROM families($by)
), per_cell AS (
    SELECT budget, coalesce(i.label, instance) AS instances, coalesce(v.label, variant) AS variants,
        coalesce(i.level, v.level) AS value, cells.* EXCLUDE (budget)
    FROM cells
    LEFT JOIN labelled AS i ON i.kind = 'instance' AND i.owner = instance
    LEFT JOIN labelled AS v ON v.kind = 'variant' AND v.owner = variant
    WHERE coalesce(i.level, v.level) IS NOT NULL
), per_value AS (
    SELECT budget, instances, variants, value,
        -- A mean over only some of a row's instances would not compare with its neighbours.
        if(min(solved) > 0, avg(mean_makespan), NULL) AS mean_makespan,
        if(min(solved) > 0, avg(mean_drone_customers), NULL) AS mean_drone_customers,
        if(min(solved) > 0, avg(mean_gap_pct), NULL) AS mean_gap_pct,
        objective, if(min(solved) > 0, avg(mean_value), NULL) AS mean_value,
        sum(infeasible) AS infeasible, sum(late) AS late, max(code_versions) AS versions,
        sum(solved) AS solved, sum(failed) AS failed, sum(missing) AS missing,
        min(instance_order) AS instance_order, min(variant_order) AS variant_order
    FROM per_cell
    GROUP BY budget, objective, instances, variants, value
), marked AS (
    SELECT *,
        count(mean_value) OVER (PARTITION BY budget, objective, instances, variants)
            = count(DISTINCT value) OVER (PARTITION BY budget, objective) AS complete
    FROM per_value
)
SELECT budget, instances, variants, value, mean_makespan, mean_drone_customers, mean_gap_pct, solved, failed, missing,
    complete AND count(DISTINCT variants) FILTER (complete) OVER (PARTITION BY budget, objective, instances)
        = count(DISTINCT variants) FILTER (complete) OVER (PARTITION BY budget, objective) AS shared,
    objective, mean_value, infeasible, late,
    max(versions) OVER (PARTITION BY budget, objective, variants) AS code_versions
FROM marked
ORDER BY budget_order(budget), min(instance_order) OVER (PARTITION BY instances),
    min(variant_order) OVER (PARTITION BY variants), try_cast(value AS DOUBLE), value
