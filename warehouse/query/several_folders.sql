-- Folders are joined by name. A name that stands for different things gets a suffix, so they are never pooled.
CREATE TABLE _instance_names AS
SELECT folder, instance,
    if(count(DISTINCT instance_hash) OVER (PARTITION BY instance) = 1,
       instance, instance || '~' || left(instance_hash, 6)) AS name
FROM _stored_instances;

CREATE TABLE _variant_names AS
SELECT folder, variant,
    if(count(DISTINCT variant_hash) OVER (PARTITION BY variant) = 1,
       variant, variant || '~' || left(variant_hash, 6)) AS name
FROM _stored_variants;

-- Where folders differ on an instance's best known value, the lowest holds.
CREATE VIEW _instances AS
WITH chosen AS (
    SELECT name, first(folder ORDER BY best_known NULLS LAST, folder, position) AS folder,
        first(instance ORDER BY best_known NULLS LAST, folder, position) AS instance,
        row_number() OVER (ORDER BY min((folder, position))) - 1 AS place
    FROM _stored_instances JOIN _instance_names USING (folder, instance)
    GROUP BY name
)
SELECT stored.* REPLACE (name AS instance, place AS position)
FROM _stored_instances AS stored JOIN chosen USING (folder, instance);

CREATE VIEW _variants AS
SELECT name AS variant, row_number() OVER (ORDER BY min((folder, position))) - 1 AS position,
    any_value(solver) AS solver, any_value(params) AS params, arg_max(fingerprint, folder) AS fingerprint
FROM _stored_variants JOIN _variant_names USING (folder, variant)
GROUP BY name;

CREATE VIEW _all_tasks AS
SELECT i.name AS instance, v.name AS variant, seed, budget, max(task_id) AS task_id,
    max(budget_seconds) AS budget_seconds, max(budget_iterations) AS budget_iterations,
    bool_or(in_plan) AS in_plan
FROM _stored_tasks
JOIN _instance_names AS i USING (folder, instance)
JOIN _variant_names AS v USING (folder, variant)
GROUP BY i.name, v.name, seed, budget;
