-- Tables 4.3 and 4.4, over the cases that every method of Table 4.2 has solved.

WITH outcomes AS (
    SELECT budget, customers, drones, count(DISTINCT case_name) FILTER (any_failed) AS failed
    FROM rivals GROUP BY ALL
)
SELECT budget, place, variant, count(makespan) AS cases,
    avg(gap_pct) AS mean_gap_pct, max(gap_pct) AS max_gap_pct, avg(makespan) AS mean_makespan,
    avg(counters['splits'] / counters['starts']) AS splits_per_start,
    round(avg(counters['starts']))::BIGINT AS starts,
    coalesce(any_value(outcomes.failed), 0) AS failed,
    any_value(lines.cases) - count(makespan) - coalesce(any_value(outcomes.failed), 0) AS missing
FROM lines
LEFT JOIN (FROM rivals WHERE compared) USING (budget, customers, drones, variant)
LEFT JOIN outcomes USING (budget, customers, drones)
GROUP BY budget, place, variant
