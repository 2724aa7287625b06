-- title: Machines
-- note: A CPU share well below 100% means that runs waited for a core.
-- rows: host

SELECT host, cpu_model, count(*) AS runs, sum(wall_seconds) / 3600 AS core_hours,
    100 * sum(cpu_seconds) FILTER (makespan IS NOT NULL)
        / nullif(sum(wall_seconds) FILTER (makespan IS NOT NULL), 0) AS cpu_share_pct,
    count(*) FILTER (overloaded) AS overloaded, max(peak_memory_mb) AS peak_memory_mb, versions
FROM (
    -- One run can stand in several rows, as for instances of equal content.
    SELECT DISTINCT task_id, host, cpu_model, versions, makespan, wall_seconds, cpu_seconds, overloaded,
        peak_memory_mb
    FROM runs
)
GROUP BY host, cpu_model, versions
ORDER BY host, cpu_model, versions
