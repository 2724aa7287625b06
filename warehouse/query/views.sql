-- The views that users query and that every table is made from. Names that begin with _ are private.

CREATE MACRO gap_pct(makespan, reference) AS
    CASE WHEN makespan = reference THEN 0 ELSE 100 * (makespan - reference) / nullif(reference, 0) END;

-- Published values are rounded.
CREATE MACRO tolerance(reference) AS greatest(0.01, 1e-5 * reference) + 1e-9;

CREATE MACRO budget_order(budget) AS (split_part(budget, ' ', 2), split_part(budget, ' ', 1)::DOUBLE);

-- A run that got less than nine tenths of a core. Very short runs are not judged.
CREATE MACRO _overloaded(makespan, wall_seconds, cpu_seconds) AS
    coalesce(makespan IS NOT NULL AND wall_seconds >= 0.2 AND cpu_seconds < 0.9 * wall_seconds, false);

CREATE TABLE _references AS
SELECT instance, position, instance_hash, customers, trucks, drones, best_known, best_found,
    if(_uses_best_known() AND best_known IS NOT NULL, best_known, best_found) AS reference,
    CASE WHEN _uses_best_known() AND best_known IS NOT NULL THEN if(best_known_optimal, 'optimum', 'best known')
         WHEN best_found IS NOT NULL THEN 'best found' END AS reference_kind
FROM _instances
LEFT JOIN (SELECT instance_hash, min(makespan) AS best_found FROM _records GROUP BY ALL) USING (instance_hash);

CREATE VIEW instances AS
SELECT r.instance, r.customers, r.trucks, r.drones, r.best_known, best_known_source, best_known_optimal,
    known_lower_bound, best_found, reference, reference_kind, attributes::JSON AS attributes,
    ids, eligible, x, y, definition, r.instance_hash, r.position AS instance_order
FROM _references AS r JOIN _instances USING (instance)
WHERE instance IN (SELECT instance FROM _tasks);

CREATE VIEW variants AS
SELECT variant, solver, params::JSON AS params, fingerprint, position AS variant_order
FROM _variants
WHERE variant IN (SELECT variant FROM _tasks);

-- So that 2 and 2.0 are one value.
CREATE MACRO _setting(value) AS
    if(json_type(value) = 'DOUBLE', printf('%.12g', try_cast(value AS DOUBLE)), coalesce(value ->> '$', 'null'));

CREATE VIEW attributes AS
SELECT instance, entry.key AS name, _setting(entry.value) AS value
FROM instances, json_each(json_merge_patch(
    attributes, json_object('customers', customers, 'trucks', trucks, 'drones', drones))) AS entry;

CREATE VIEW parameters AS
SELECT variant, entry.key AS name, _setting(entry.value) AS value FROM variants, json_each(params) AS entry;

-- Every planned run. One that has not finished has the status 'missing'.
CREATE VIEW tasks AS
SELECT t.instance, t.variant, t.seed, t.budget, coalesce(r.status, 'missing') AS status,
    makespan, best_known, reference, reference_kind, gap_pct(makespan, reference) AS gap_pct,
    abs(makespan - reference) <= tolerance(reference) AS matched,
    makespan < best_known - tolerance(best_known) AS new_best,
    lower_bound, t.budget_seconds, t.budget_iterations, wall_seconds, cpu_seconds, time_to_best,
    -- Berthold's primal integral as a share of the budget. A run without a solution scores 100.
    CASE WHEN t.budget_seconds IS NULL OR r.status IS NULL THEN NULL
         WHEN makespan IS NULL THEN 100
         ELSE 100 * (1 - least(reference, best_found) / harmonic_makespan) END AS primal_integral_pct,
    iterations, peak_memory_mb, host, cpu_model, error, v.solver, v.params, customers, trucks, drones,
    counters['drone_customers'] AS drone_customers, counters['trucks_used'] AS trucks_used,
    counters['drones_used'] AS drones_used,
    counters, trace_seconds, trace_makespans, r.versions, r.fingerprint,
    coalesce(r.fingerprint <> v.fingerprint, false) AS stale,
    _overloaded(makespan, wall_seconds, cpu_seconds) AS overloaded,
    in_plan, finished_at, t.task_id, i.instance_hash,
    i.position AS instance_order, v.position AS variant_order
FROM _tasks AS t
LEFT JOIN _latest_records AS r USING (task_id)
JOIN _references AS i USING (instance)
JOIN _variants AS v USING (variant);

CREATE VIEW runs AS
SELECT * EXCLUDE (trace_seconds, trace_makespans) FROM tasks WHERE status <> 'missing';

CREATE VIEW traces AS
SELECT instance, variant, seed, budget, seconds, makespan, gap_pct(makespan, reference) AS gap_pct
FROM (
    SELECT instance, variant, seed, budget, reference,
        unnest(trace_seconds) AS seconds, unnest(trace_makespans) AS makespan
    FROM tasks
);

CREATE VIEW counters AS
SELECT instance, variant, seed, budget,
    unnest(map_keys(counters)) AS counter, unnest(map_values(counters)) AS value
FROM runs;

-- Routes by the instance's own ids. Nodes count from 0 and lists from 1.
CREATE VIEW solutions AS
SELECT t.instance, t.variant, t.seed, t.budget, makespan,
    [[ids[node + 1] FOR node IN route] FOR route IN truck_routes] AS trucks,
    [[ids[node + 1] FOR node IN trips] FOR trips IN drone_trips] AS drones,
    truck_arrivals, drone_returns
FROM _tasks AS t JOIN _latest_records USING (task_id) JOIN _instances USING (instance)
WHERE truck_routes IS NOT NULL;

-- The seeds of one instance, variant and budget together. An instance is `shared` when every variant has
-- solved it. A variant that has solved nothing at all is not waited for.
CREATE VIEW cells AS
SELECT *,
    solved > 0 AND count(*) FILTER (solved > 0) OVER (PARTITION BY budget, instance)
        = count(DISTINCT variant) FILTER (solved > 0) OVER (PARTITION BY budget) AS shared
FROM (
    SELECT budget, instance, variant,
        any_value(reference) AS reference, any_value(reference_kind) AS reference_kind,
        count(makespan) AS solved,
        count(*) FILTER (makespan IS NULL AND status <> 'missing') AS failed,
        count(*) FILTER (status = 'missing') AS missing,
        min(makespan) AS best_makespan, avg(makespan) AS mean_makespan,
        min(gap_pct) AS best_gap_pct, avg(gap_pct) AS mean_gap_pct,
        stddev_samp(gap_pct) AS sd_gap_pct, max(gap_pct) AS worst_gap_pct,
        abs(min(makespan) - any_value(reference)) <= tolerance(any_value(reference)) AS matched,
        coalesce(bool_or(new_best), false) AS new_best, count(*) FILTER (status = 'optimal') AS proven,
        avg(time_to_best) AS time_to_best, avg(primal_integral_pct) AS primal_integral_pct,
        avg(drone_customers) AS mean_drone_customers, any_value(instance_hash) AS instance_hash,
        any_value(instance_order) AS instance_order, any_value(variant_order) AS variant_order
    FROM tasks
    GROUP BY budget, instance, variant
);
