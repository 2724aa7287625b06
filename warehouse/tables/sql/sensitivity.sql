-- title: Effect of $by
-- note: A row holds instances and variants that differ in $by alone. An attribute that changes in step with
--   it, such as a file name, is not held fixed. Values are means over seeds, and the closing means are
--   over the rows that have every value of $by solved by every variant.
-- rows: instances, variants
-- across: value
-- show: mean_makespan, mean_drone_customers
-- mean_by: variants

WITH settings AS (
    SELECT 'instance' AS kind, instance AS owner, name, value FROM attributes
    UNION ALL SELECT 'variant', variant, name, value FROM parameters
    UNION ALL SELECT 'variant', variant, 'solver', solver FROM variants
), varied AS (
    SELECT kind, owner, value AS level FROM settings WHERE name = $by QUALIFY kind = min(kind) OVER ()
), others AS (
    SELECT *, count(DISTINCT level) OVER (PARTITION BY name, value) AS levels
    FROM varied JOIN settings USING (kind, owner)
), held AS (
    SELECT * FROM others QUALIFY max(levels) OVER (PARTITION BY name) > 1 OR name = 'solver'
), families AS (
    SELECT kind, owner, varied.level, list(name || '=' || value ORDER BY name) AS family
    FROM varied LEFT JOIN held USING (kind, owner)
    GROUP BY kind, owner, varied.level
    QUALIFY count(DISTINCT varied.level) OVER (PARTITION BY family) > 1
), telling AS (
    -- A row is labelled by the settings that not all rows have.
    SELECT *, count(*) OVER (PARTITION BY name, value) < count(DISTINCT owner) OVER () AS tells
    FROM held SEMI JOIN families USING (owner)
), labelled AS (
    SELECT families.kind, owner, families.level, coalesce(
        string_agg(if(name = 'solver', value, name || '=' || value), ', ' ORDER BY name <> 'solver', name)
            FILTER (tells OR name = 'solver'), 'all') AS label
    FROM families LEFT JOIN telling USING (owner)
    GROUP BY ALL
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
        sum(solved) AS solved, sum(failed) AS failed, sum(missing) AS missing,
        min(instance_order) AS instance_order, min(variant_order) AS variant_order
    FROM per_cell
    GROUP BY budget, instances, variants, value
), marked AS (
    SELECT *,
        count(mean_makespan) OVER (PARTITION BY budget, instances, variants)
            = count(DISTINCT value) OVER (PARTITION BY budget) AS complete
    FROM per_value
)
SELECT * EXCLUDE (instance_order, variant_order, complete),
    complete AND count(DISTINCT variants) FILTER (complete) OVER (PARTITION BY budget, instances)
        = count(DISTINCT variants) FILTER (complete) OVER (PARTITION BY budget) AS shared
FROM marked
ORDER BY budget_order(budget), min(instance_order) OVER (PARTITION BY instances),
    min(variant_order) OVER (PARTITION BY variants), try_cast(value AS DOUBLE), value
