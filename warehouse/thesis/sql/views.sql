-- What every table of the thesis is made from. `_published` holds its file, and `_request` what is asked for.

CREATE TABLE thesis AS SELECT row_number() OVER () AS place, * FROM _published;
ALTER TABLE thesis ADD COLUMN IF NOT EXISTS case_name VARCHAR;

-- The thesis ran each case once, so further seeds are left out. So are the counters of a run with no solution.
CREATE TABLE our_runs AS
SELECT budget, split_part(instance, '/', 2) AS case_name, customers, drones, variant, solver, seed, status,
    makespan, lower_bound, wall_seconds, wall_seconds >= budget_seconds AS stopped, cpu_seconds, cpu_model,
    if(makespan IS NOT NULL, counters, NULL) AS counters
FROM runs, _request AS wanted
WHERE instance IN wanted.instances AND variant IN wanted.variants AND seed < wanted.seeds
    AND (budget = wanted.label OR wanted.any_budget);

CREATE TABLE budgets AS
SELECT DISTINCT budget FROM our_runs
UNION ALL SELECT label FROM _request WHERE NOT EXISTS (FROM our_runs);

-- The rows that we owe, whether or not the folder has their runs.
CREATE VIEW lines AS
SELECT budget, variant,
    COLUMNS(lambda name: name IN ('place', 'case_name', 'customers', 'drones', 'cases', 'sequences'))
FROM (SELECT *, unnest(split(variants, ' ')) AS variant FROM thesis), budgets
WHERE variant NOT IN (SELECT unnest(optional) FROM _request)
    OR (budget, variant) IN (SELECT (budget, variant) FROM our_runs);

-- For tables with one run a row. A single descent should end by itself, so its row says if it did not.
CREATE VIEW single_runs AS
SELECT budget, place, case_name, variant, makespan, lower_bound, cpu_seconds, counters,
    if(solver = 'two-step' AND status = 'feasible' AND stopped, 'stopped', coalesce(status, 'missing')) AS status
FROM lines LEFT JOIN our_runs USING (budget, case_name, variant);

-- The gap of Tables 4.2 to 4.4 and 5.5. Its reference is the best of all the methods, so it needs them all.
CREATE VIEW rivals AS
SELECT our_runs.*, count(makespan) OVER one_case = len(wanted.variants) AS compared,
    count(makespan) OVER one_case < count(*) OVER one_case AS any_failed,
    if(compared, gap_pct(makespan, min(makespan) OVER one_case), NULL) AS gap_pct
FROM our_runs, _request AS wanted
WINDOW one_case AS (PARTITION BY budget, case_name);
