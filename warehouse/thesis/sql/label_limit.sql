-- Table 5.2. With one iteration, `ms` and `ms-ll` split the same sequence for the same seed. A split that
-- gave up at the memory cap has no cost to compare, and counts as failed.

WITH splits AS (
    SELECT *, makespan IS NOT NULL AND counters['split_fallbacks'] = 0 AS finished FROM our_runs
), pairs AS (
    SELECT budget, case_name, limited.variant, limited.finished AND unlimited.finished AS finished,
        limited.counters['labels'] AS labels, limited.counters['split_seconds'] AS seconds,
        gap_pct(limited.counters['split_cost'], unlimited.counters['split_cost']) AS error_pct
    FROM splits AS limited
    LEFT JOIN (FROM splits WHERE variant = 'ms') AS unlimited USING (budget, case_name, seed)
)
SELECT budget, place, variant, count(*) FILTER (finished) AS sequences,
    avg(labels) FILTER (finished) AS mean_labels, max(labels) FILTER (finished)::BIGINT AS max_labels,
    stddev_samp(labels) FILTER (finished) AS sd_labels,
    avg(error_pct) FILTER (finished) AS mean_error_pct, max(error_pct) FILTER (finished) AS max_error_pct,
    stddev_samp(error_pct) FILTER (finished) AS sd_error_pct,
    avg(seconds) FILTER (finished) AS mean_seconds, max(seconds) FILTER (finished) AS max_seconds,
    stddev_samp(seconds) FILTER (finished) AS sd_seconds,
    count(*) FILTER (NOT finished) AS failed, any_value(lines.sequences) - count(finished) AS missing
FROM lines LEFT JOIN pairs USING (budget, case_name, variant)
GROUP BY budget, place, variant
