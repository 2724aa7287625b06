-- Folders are joined by name. A name that stands for different things gets a suffix, so they are never pooled.
CREATE TABLE _instance_names AS
SELECT folder, instance,
    if(count(DISTINCT instance_hash) OVER (PARTITION BY instance) = 1,
       instance, instance || '~' || left(instance_hash, 6)) AS name
FROM _stored_instances SEMI JOIN _stored_tasks USING (folder, instance);

-- `run` joins a task to its record. Equal task ids in two folders may be the work of different code.
CREATE VIEW _latest_records AS SELECT *, folder || ':' || task_id AS run FROM _folder_records;

CREATE TABLE _planned AS
SELECT t.*, folder || ':' || task_id AS run, finished_at, fingerprint AS made_by
FROM _stored_tasks AS t LEFT JOIN _folder_records USING (folder, task_id);

-- A variant stands for its parameters and for the code that made its runs, or else that is to make them.
CREATE TABLE _variant_names AS
WITH made AS (
    SELECT folder, variant, variant_hash,
        if(made_by IS NULL OR list_contains(current_codes, made_by), fingerprint, made_by) AS former
    FROM _folder_variants SEMI JOIN _planned USING (folder, variant)
    LEFT JOIN (SELECT DISTINCT folder, variant, made_by FROM _planned WHERE made_by NOT NULL) USING (folder, variant)
), versions AS (
    SELECT folder, variant, variant_hash,
        coalesce(array_to_string(list_sort(list(DISTINCT coalesce(code, former))), ' '), '') AS codes
    FROM made LEFT JOIN _aliases USING (former)
    GROUP BY ALL
)
SELECT folder, variant, variant || CASE count(DISTINCT (variant_hash, codes)) OVER namesakes
    WHEN 1 THEN ''
    WHEN count(DISTINCT left(variant_hash, 6)) OVER namesakes THEN '~' || left(variant_hash, 6)
    WHEN count(DISTINCT left(codes, 6)) FILTER (NOT contains(codes, ' ')) OVER namesakes THEN '~' || left(codes, 6)
    ELSE '~' || left(md5(variant_hash || codes), 6) END AS name
FROM versions
WINDOW namesakes AS (PARTITION BY variant);

-- Where folders differ on an instance's best known value, the lowest holds.
CREATE VIEW _named_instances AS
WITH chosen AS (
    SELECT name,
        unnest(first({'folder': folder, 'instance': instance}
                     ORDER BY best_known NULLS LAST, best_known_optimal DESC, folder, position)),
        row_number() OVER (ORDER BY min((folder, position))) - 1 AS place
    FROM _stored_instances JOIN _instance_names USING (folder, instance)
    GROUP BY name
)
SELECT stored.* REPLACE (name AS instance, place AS position)
FROM _folder_instances AS stored JOIN chosen USING (folder, instance);

CREATE TABLE _variants AS
SELECT name AS variant, row_number() OVER (ORDER BY min((folder, position))) - 1 AS position,
    any_value(solver) AS solver, any_value(params) AS params, any_value(settings) AS settings,
    arg_max(fingerprint, folder) AS fingerprint, arg_max(label, folder) AS label,
    flatten(list(current_codes)) AS current_codes
FROM _folder_variants JOIN _variant_names USING (folder, variant)
GROUP BY name;

-- Of a run that several folders hold, the one that finished last counts.
CREATE TABLE _all_tasks AS
SELECT i.name AS instance, v.name AS variant, seed, budget,
    unnest(arg_max({'run': run, 'task_id': task_id}, (coalesce(finished_at, '-infinity'), folder))),
    max(budget_seconds) AS budget_seconds, max(budget_iterations) AS budget_iterations,
    bool_or(in_plan) AS in_plan, count(finished_at) AS holders
FROM _planned
JOIN _instance_names AS i USING (folder, instance)
JOIN _variant_names AS v USING (folder, variant)
GROUP BY i.name, v.name, seed, budget;

DROP TABLE _planned;
