-- title: Effect of $by
-- note: A row holds instances and variants that differ in $by alone. Values are means over seeds. The
--   closing means are over the rows for which every variant solved every value of $by.
-- rows: instances, variants
-- across: value
-- show: mean_makespan, mean_drone_customers
-- mean_by: variants

WITH settings AS (
    SELECT 'instance' AS kind, instance AS owner, name, value FROM attributes WHERE name <> 'case'
    -- The sweeps of a user's file are named after it, as in town[drones=2].
    UNION ALL SELECT 'instance', instance, 'base', regexp_replace(instance, '\[.*=.*\]$', '') FROM instances
        WHERE instance NOT IN (SELECT instance FROM attributes WHERE name IN ('base', 'recipe'))
    UNION ALL SELECT 'variant', variant, name, value FROM parameters
    UNION ALL SELECT 'variant', variant, 'solver', solver FROM variants
), varied AS (
    SELECT kind, owner, value AS level FROM settings WHERE name = $by QUALIFY kind = min(kind) OVER ()
), held AS (
    -- Another base has other customers, so neither of these two can be held while the other varies.
    SELECT * FROM varied JOIN settings USING (kind, owner)
    WHERE name <> $by AND NOT (name IN ('base', 'customers') AND $by IN ('base', 'customers'))
), families AS (
    SELECT varied.kind, owner, varied.level, list(name || '=' || value ORDER BY name) AS family
    FROM varied LEFT JOIN held USING (owner)
    GROUP BY varied.kind, owner, varied.level
    QUALIFY count(DISTINCT varied.level) OVER (PARTITION BY family) > 1
), based AS (
    SELECT *, name IN ('base', 'solver') AS leads, max(value) FILTER (leads) OVER (PARTITION BY owner) AS base
    FROM held SEMI JOIN families USING (owner)
), telling AS (
    -- A row is labelled by its base or solver, and by the settings in which its rows differ.
    SELECT *, leads OR count(*) OVER (PARTITION BY base, name, value)
        < count(DISTINCT owner) OVER (PARTITION BY base) AS tells
    FROM based
), labelled AS (
    SELECT families.kind, owner, families.level, coalesce(
        string_agg(if(leads, value, name || '=' || value), ', ' ORDER BY NOT leads, name) FILTER (tells),
        'all') AS label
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
