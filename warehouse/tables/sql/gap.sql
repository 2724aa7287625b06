-- title: Gap to the reference in %
-- note: Over the seeds that gave a solution; sd is their sample standard deviation. The closing mean is
--   over the instances that every variant solved.
-- note: A * marks a new best: a seed more than 0.01 or 0.001% below the best known value.
-- rows: instance, reference, reference_kind
-- across: variant
-- show: best_gap_pct, mean_gap_pct, sd_gap_pct
-- lowest: best_gap_pct, mean_gap_pct, worst_gap_pct, best_makespan, mean_makespan, best_value, mean_value

SELECT budget, instance, variant, reference, reference_kind,
    best_gap_pct, mean_gap_pct, sd_gap_pct, worst_gap_pct, best_makespan, mean_makespan,
    solved, failed, missing, matched, new_best, shared,
    objective, best_value, mean_value, infeasible, late, code_versions
FROM cells
ORDER BY budget_order(budget), instance_order, variant_order
