-- title: Summary by variant
-- note: Gaps, matches, the time to best and the primal integral are over the instances that every variant
--   solved, each with the same weight. New bests and the counts of runs are over all instances.
-- note: An instance is matched when the best seed is within 0.01 or 0.001% of the reference, and is a new
--   best when it lies further than that below the best known value.
-- rows: variant
-- lowest: mean_gap_pct, best_gap_pct, worst_gap_pct, primal_integral_pct
-- highest: new_bests

SELECT budget, variant,
    count(*) FILTER (shared) AS instances,
    avg(mean_gap_pct) FILTER (shared) AS mean_gap_pct,
    avg(best_gap_pct) FILTER (shared) AS best_gap_pct,
    max(worst_gap_pct) FILTER (shared) AS worst_gap_pct,
    count(*) FILTER (shared AND matched) AS matched,
    count(*) FILTER (new_best) AS new_bests,
    avg(time_to_best) FILTER (shared) AS time_to_best,
    avg(primal_integral_pct) FILTER (shared) AS primal_integral_pct,
    sum(solved) AS solved, sum(failed) AS failed, sum(missing) AS missing,
    CASE WHEN bool_and(reference_kind = 'best found') FILTER (shared) THEN 'best found'
         WHEN bool_or(reference_kind = 'best found') FILTER (shared) THEN 'best known or found'
         WHEN bool_and(reference_kind = 'optimum') FILTER (shared) THEN 'optimum'
         WHEN bool_or(shared) THEN 'best known' END AS gap_to,
    objective, sum(infeasible) AS infeasible, sum(late) AS late, max(code_versions) AS code_versions
FROM cells
GROUP BY budget, objective, variant, variant_order
ORDER BY budget_order(budget), objective DESC, variant_order
