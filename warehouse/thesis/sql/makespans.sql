-- Tables 4.5 to 4.8, 4.11, 5.3 and 5.4.

SELECT budget, place, variant, makespan, counters['drone_customers']::BIGINT AS drone_customers,
    (makespan IS NULL AND status <> 'missing')::INT AS failed, (status = 'missing')::INT AS missing
FROM single_runs
