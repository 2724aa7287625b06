-- title: Runs without a solution

SELECT budget, instance, variant, seed, status, host, error
FROM runs
WHERE makespan IS NULL
ORDER BY budget_order(budget), variant_order, instance_order, seed
