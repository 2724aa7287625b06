-- Each published row, followed by ours. The view `subjects` has the columns that say what a row is about.
-- Our figures come from the view `ours` alone.

SELECT budget, place, 0 AS turn, thesis.* EXCLUDE (place) FROM thesis, budgets
UNION ALL BY NAME
SELECT subjects.*, list_position(split(thesis.variants, ' '), variant) AS turn,
    'ours' AS source, variant AS method, budget AS run_budget,
    ours.* EXCLUDE (place, variant)
FROM ours JOIN subjects USING (place) JOIN thesis USING (place)
