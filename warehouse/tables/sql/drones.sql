-- title: What each drone saves
-- note: A row holds instances that differ in their drones alone, each with the best plan of any seed. The saving
--   is against the next smaller fleet, for each drone added. Below 0, the search missed a plan that fewer drones had.
-- note: "Infeasible" is proven: that fleet cannot do the day. "No plan" says only that the search found
--   none within the budget.
-- rows: instances, variant
-- across: drones
-- unit: drone
-- show: best_value, saving_pct
-- optional: saving_pct, total_saving_pct, saving

WITH fleets AS (
    SELECT budget, objective, fleet.label AS instances, variant, drones, min(value) AS best_value,
        count(value) AS solved, count(*) FILTER (status = 'infeasible') AS infeasible,
        count(*) FILTER (has_failed(status)) AS failed, count(*) FILTER (status = 'timeout') AS timeouts,
        count(*) FILTER (status = 'missing') AS missing, count(*) FILTER (late) AS late,
        min(instance_order) AS instance_order, variant_order
    FROM tasks JOIN families('drones') AS fleet ON kind = 'instance' AND owner = instance
    GROUP BY ALL
), compared AS (
    SELECT *, lag(best_value) OVER growing AS before,
        (before - best_value) / (drones - lag(drones) OVER growing) AS saving,
        max(best_value) FILTER (drones = 0) OVER growing AS trucks_alone
    FROM fleets
    WINDOW growing AS (PARTITION BY budget, objective, instances, variant ORDER BY drones)
)
SELECT budget, objective, instances, variant, drones, best_value, saving,
    100 * saving / nullif(before, 0) AS saving_pct,
    if(drones > 0, -gap_pct(best_value, trucks_alone), NULL) AS total_saving_pct,
    CASE WHEN solved > 0 THEN NULL WHEN infeasible > 0 THEN 'infeasible'
         WHEN timeouts > 0 AND timeouts = failed AND missing = 0 THEN 'no plan' END AS outcome,
    solved, infeasible, failed, missing, late, code_versions(budget, objective, variant) AS code_versions
FROM compared
ORDER BY budget_order(budget), min(instance_order) OVER (PARTITION BY instances), variant_order, drones
