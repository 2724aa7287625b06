-- Table 5.5: ours to the best of our nine, as the thesis's are to the best of its nine.

SELECT budget, place, variant, gap_pct,
    (makespan IS NULL AND status IS NOT NULL)::INT AS failed, (status IS NULL)::INT AS missing
FROM lines LEFT JOIN rivals USING (budget, case_name, variant)
