-- Table 4.2, over the cases that every method has solved. Makespans that differ only in the order of their
-- sums are equal.

SELECT budget, place, variant, count(*) FILTER (compared) AS cases,
    avg(gap_pct) AS mean_gap_pct, max(gap_pct) AS max_gap_pct,
    avg(wall_seconds) FILTER (compared) AS mean_seconds, max(wall_seconds) FILTER (compared) AS max_seconds,
    sum((gap_pct < 1e-7)::INT)::BIGINT AS best,
    sum(stopped::INT) FILTER (compared)::BIGINT AS stopped,
    count(status) - count(makespan) AS failed, any_value(lines.cases) - count(status) AS missing
FROM lines LEFT JOIN rivals USING (budget, customers, variant)
GROUP BY budget, place, variant
