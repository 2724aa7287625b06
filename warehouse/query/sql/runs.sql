-- The planned runs with their results and gaps. Here and in the other scripts, names that begin with _ are private.

CREATE MACRO gap_pct(value, reference) AS
    CASE WHEN value = reference THEN 0 ELSE 100 * (value - reference) / nullif(reference, 0) END;

-- Published values are rounded.
CREATE MACRO tolerance(reference) AS greatest(0.01, 1e-5 * reference) + 1e-9;

CREATE MACRO budget_order(budget) AS (split_part(budget, ' ', 2), split_part(budget, ' ', 1)::DOUBLE);

-- A proof holds to one part in a million.
CREATE MACRO still_proven(proven, best) AS coalesce(proven <= best * (1 + 1e-6), false);

CREATE TABLE _references AS
SELECT instance, position, instance_hash, customers, trucks, drones, objective, best_known, best_found,
    if(_uses_best_known() AND best_known IS NOT NULL, best_known, best_found) AS reference,
    CASE WHEN reference IS NULL THEN NULL
         WHEN NOT _uses_best_known() THEN 'best found'
         -- A proof counts, be it published or a run's, unless another run refutes it.
         WHEN best_known_optimal AND coalesce(best_found, reference) >= reference - tolerance(reference) THEN 'optimum'
         WHEN still_proven(proven, best_found) AND abs(proven - reference) <= tolerance(reference) THEN 'optimum'
         WHEN best_known IS NOT NULL THEN 'best known'
         ELSE 'best found' END AS reference_kind
FROM _instances
LEFT JOIN (
    SELECT instance_hash, min(value) AS best_found, min(value) FILTER (status = 'optimal') AS proven
    FROM _records GROUP BY ALL
) USING (instance_hash);

-- A label that another variant has too, as its label or its name, would not tell them apart.
CREATE TABLE _labels AS
SELECT variant,
    if(count(*) OVER (PARTITION BY label) = 1 AND label NOT IN (SELECT variant FROM _variants),
       label, label || ' (' || variant || ')') AS label
FROM _variants
WHERE label <> variant AND variant IN (SELECT variant FROM _tasks);

CREATE VIEW _labelled_variants AS
SELECT v.* REPLACE (coalesce(_labels.label, variant) AS label) FROM _variants AS v LEFT JOIN _labels USING (variant);

-- Every planned run. One that has not finished has the status 'missing'.
CREATE VIEW tasks AS
SELECT t.instance, t.variant, t.seed, t.budget, coalesce(r.status, 'missing') AS status,
    makespan, best_known, reference, reference_kind, gap_pct(value, reference) AS gap_pct,
    abs(value - reference) <= tolerance(reference) AS matched,
    value < best_known - tolerance(best_known) AS new_best,
    lower_bound, t.budget_seconds, t.budget_iterations, wall_seconds, cpu_seconds, time_to_best,
    -- Berthold's primal integral as a share of the budget. A run that failed scores 100.
    CASE WHEN t.budget_seconds IS NULL OR r.status IS NULL OR r.status = 'infeasible' THEN NULL
         WHEN value IS NULL THEN 100
         ELSE 100 * (1 - least(reference, best_found) / harmonic_makespan) END AS primal_integral_pct,
    iterations, peak_memory_mb, host, cpu_model, error, v.solver, v.params, customers, trucks, drones,
    counters['drone_customers'] AS drone_customers, counters['trucks_used'] AS trucks_used,
    counters['drones_used'] AS drones_used,
    counters, trace_seconds, if(objective = 'makespan', r.trace_makespans, NULL) AS trace_makespans,
    r.versions, r.fingerprint,
    coalesce(r.fingerprint <> v.fingerprint AND NOT list_contains(current_codes, r.fingerprint), false) AS stale,
    _overloaded(value, wall_seconds, cpu_seconds) AS overloaded,
    in_plan, finished_at, t.task_id, i.instance_hash,
    i.position AS instance_order, v.position AS variant_order,
    objective, value, coalesce(late, false) AS late, v.label,
    r.trace_makespans AS trace_values
FROM _tasks AS t
LEFT JOIN _latest_records AS r USING (run)
JOIN _references AS i USING (instance)
JOIN _labelled_variants AS v USING (variant);

CREATE VIEW runs AS
SELECT * EXCLUDE (trace_seconds, trace_makespans, trace_values) FROM tasks WHERE status <> 'missing';

-- The variants whose runs under one budget and objective came from several versions of their code.
CREATE TABLE _mixed (its_budget VARCHAR, its_objective VARCHAR, its_variant VARCHAR, codes BIGINT);
CREATE TABLE _stale (runs BIGINT);

CREATE MACRO code_versions(budget, objective, variant) AS coalesce(
    (SELECT codes FROM _mixed WHERE its_budget = budget AND its_objective = objective AND its_variant = variant), 1);
