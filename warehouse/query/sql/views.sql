-- The other views that users query and that tables are made from.

CREATE VIEW _definitions AS
SELECT instance, if(count(text) = count(*), string_agg(text, '' ORDER BY place), NULL) AS joined
FROM (
    SELECT instance, place, coalesce(piece.text, matrices.text) AS text
    FROM (SELECT folder, instance, unnest(pieces) AS piece, generate_subscripts(pieces, 1) AS place FROM _instances) AS i
    LEFT JOIN _stored_matrices AS matrices ON matrices.folder = i.folder AND matrices.key = piece.key
)
GROUP BY instance;

CREATE VIEW _selected_instances AS
SELECT r.instance, r.customers, r.trucks, r.drones, r.best_known, best_known_source, best_known_optimal,
    known_lower_bound, best_found, reference, reference_kind, attributes::JSON AS attributes,
    ids, eligible, x, y, definition, r.instance_hash, r.position AS instance_order,
    r.objective, earliest, latest, day_start
FROM _references AS r JOIN _instances USING (instance)
WHERE instance IN (SELECT instance FROM _tasks);

CREATE VIEW instances AS
SELECT selected.* REPLACE (coalesce(definition, joined) AS definition)
FROM _selected_instances AS selected LEFT JOIN _definitions USING (instance);

CREATE VIEW variants AS
SELECT variant, solver, params::JSON AS params, fingerprint, position AS variant_order,
    label, settings::JSON AS settings
FROM _labelled_variants
WHERE variant IN (SELECT variant FROM _tasks);

CREATE VIEW sources AS
SELECT DISTINCT ON (key, path) key AS fingerprint, path, content, executable FROM _stored_sources;

-- So that 2 and 2.0 are one value.
CREATE MACRO _setting(value) AS
    if(json_type(value) = 'DOUBLE', printf('%.12g', try_cast(value AS DOUBLE)), coalesce(value ->> '$', 'null'));

CREATE VIEW attributes AS
SELECT instance, entry.key AS name, _setting(entry.value) AS value
FROM _selected_instances, json_each(json_merge_patch(
    attributes, json_object('customers', customers, 'trucks', trucks, 'drones', drones))) AS entry;

CREATE VIEW parameters AS
SELECT variant, entry.key AS name, _setting(entry.value) AS value FROM variants, json_each(params) AS entry;

CREATE VIEW traces AS
SELECT instance, variant, seed, budget, seconds, if(objective = 'makespan', value, NULL) AS makespan,
    gap_pct(value, reference) AS gap_pct, objective, value
FROM (
    SELECT instance, variant, seed, budget, reference, objective,
        unnest(trace_seconds) AS seconds, unnest(trace_values) AS value
    FROM tasks
);

CREATE VIEW logs AS
SELECT instance, variant, t.seed, budget, status, error, traceback, log
FROM _tasks AS t JOIN _latest_records USING (run);

CREATE VIEW counters AS
SELECT instance, variant, seed, budget,
    unnest(map_keys(counters)) AS counter, unnest(map_values(counters)) AS value
FROM runs;

-- Routes by the instance's own ids. Nodes count from 0 and lists from 1.
CREATE VIEW solutions AS
SELECT t.instance, t.variant, t.seed, t.budget, makespan,
    [[ids[node + 1] FOR node IN route] FOR route IN truck_routes] AS trucks,
    [[ids[node + 1] FOR node IN trips] FOR trips IN drone_trips] AS drones,
    truck_arrivals, drone_returns, objective, value,
    truck_starts, truck_ends, drone_launches, drone_starts, drone_ends
FROM _tasks AS t JOIN _latest_records USING (run) JOIN _instances USING (instance)
WHERE truck_routes IS NOT NULL;

-- The seeds of one instance, variant and budget together. An instance is `shared` when every variant has
-- solved it. A variant that has solved nothing at all under this objective is not waited for.
CREATE VIEW cells AS
WITH together AS (
    SELECT budget, instance, variant,
        any_value(reference) AS reference, any_value(reference_kind) AS reference_kind,
        count(value) AS solved,
        count(*) FILTER (has_failed(status)) AS failed,
        count(*) FILTER (status = 'missing') AS missing,
        min(makespan) AS best_makespan, avg(makespan) AS mean_makespan,
        min(gap_pct) AS best_gap_pct, avg(gap_pct) AS mean_gap_pct,
        stddev_samp(gap_pct) AS sd_gap_pct, max(gap_pct) AS worst_gap_pct,
        abs(min(value) - any_value(reference)) <= tolerance(any_value(reference)) AS matched,
        coalesce(bool_or(new_best), false) AS new_best, count(*) FILTER (status = 'optimal') AS proven,
        avg(time_to_best) AS time_to_best, avg(primal_integral_pct) AS primal_integral_pct,
        avg(drone_customers) AS mean_drone_customers, any_value(instance_hash) AS instance_hash,
        any_value(instance_order) AS instance_order, any_value(variant_order) AS variant_order,
        any_value(objective) AS objective, min(value) AS best_value, avg(value) AS mean_value,
        count(*) FILTER (status = 'infeasible') AS infeasible, count(*) FILTER (late) AS late
    FROM tasks
    GROUP BY budget, instance, variant
)
SELECT * EXCLUDE (objective, best_value, mean_value, infeasible, late),
    solved > 0 AND count(*) FILTER (solved > 0) OVER (PARTITION BY budget, instance)
        = count(DISTINCT variant) FILTER (solved > 0) OVER (PARTITION BY budget, objective) AS shared,
    objective, best_value, mean_value, infeasible, late, code_versions(budget, objective, variant) AS code_versions
FROM together;
