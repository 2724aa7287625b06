-- The instances, or else the variants, that have a partner which differs in one setting alone. `level` is their
-- value of that setting, and partners have the same `label`.
CREATE MACRO families(setting) AS TABLE
WITH settings AS (
    SELECT 'instance' AS kind, instance AS owner, name, value FROM attributes WHERE name <> 'case'
    -- The sweeps of a user's file are named after it, as in town[drones=2].
    UNION ALL SELECT 'instance', instance, 'base', regexp_replace(instance, '\[.*=.*\]$', '') FROM _selected_instances
        WHERE instance NOT IN (SELECT instance FROM attributes WHERE name IN ('base', 'recipe'))
    -- What was swept and left no attribute, such as a matrix file, shows in the name alone.
    UNION ALL SELECT 'instance', instance, name, value FROM (
        SELECT instance, split_part(swept, '=', 1) AS name, swept[len(name) + 2:] AS value
        FROM _selected_instances,
            unnest(regexp_extract_all(regexp_extract(instance, '\[(.*)\]$', 1), '\w+=[^,]*')) AS found(swept)
    ) ANTI JOIN attributes USING (instance, name)
    UNION ALL SELECT 'variant', variant, name, value FROM parameters
    -- Two versions of a solver have the same parameters, so there the names set them apart.
    UNION ALL SELECT 'variant', variant, 'solver',
        if(count(*) OVER (PARTITION BY solver) > count(DISTINCT params) OVER (PARTITION BY solver),
           regexp_replace(variant, '\[.*=.*\]', ''), solver)
    FROM variants
), varied AS (
    SELECT kind, owner, value AS level FROM settings WHERE name = setting QUALIFY kind = min(kind) OVER ()
), held AS (
    -- Another base has other customers, so neither of these two can be held while the other varies.
    SELECT * FROM varied JOIN settings USING (kind, owner)
    WHERE name <> setting AND NOT (name IN ('base', 'customers') AND setting IN ('base', 'customers'))
), partnered AS (
    SELECT varied.kind, owner, varied.level, list(name || '=' || value ORDER BY name) AS family
    FROM varied LEFT JOIN held USING (owner)
    GROUP BY varied.kind, owner, varied.level
    QUALIFY count(DISTINCT varied.level) OVER (PARTITION BY family) > 1
), based AS (
    SELECT *, name IN ('base', 'solver') AS leads, max(value) FILTER (leads) OVER (PARTITION BY owner) AS base
    FROM held SEMI JOIN partnered USING (owner)
), telling AS (
    -- A family is labelled by its base or solver, and by the settings in which the families differ.
    SELECT *, leads OR count(*) OVER (PARTITION BY base, name, value)
        < count(DISTINCT owner) OVER (PARTITION BY base) AS tells
    FROM based
)
SELECT partnered.kind, owner, partnered.level, coalesce(
    string_agg(if(leads, value, name || '=' || value), ', ' ORDER BY NOT leads, name) FILTER (tells),
    'all') AS label
FROM partnered LEFT JOIN telling USING (owner)
GROUP BY ALL;
