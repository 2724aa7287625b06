-- Table 3.2. A run that the budget stopped counts with the time it took, as in the thesis.

SELECT budget, place, variant, count(makespan) AS cases,
    avg(cpu_seconds) FILTER (makespan IS NOT NULL OR status = 'timeout') AS mean_cpu_seconds,
    max(cpu_seconds) FILTER (makespan IS NOT NULL OR status = 'timeout') AS max_cpu_seconds,
    if(count(status) > 0, count(*) FILTER (status = 'optimal'), NULL) AS proven,
    count(status) - count(makespan) AS failed, any_value(lines.cases) - count(status) AS missing
FROM lines LEFT JOIN our_runs USING (budget, customers, variant)
GROUP BY budget, place, variant
