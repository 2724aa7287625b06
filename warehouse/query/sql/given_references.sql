-- The values of --reference FILE take the place of the stored ones.
CREATE TABLE _given (instance VARCHAR, given DOUBLE, is_optimal BOOLEAN, source VARCHAR);

CREATE VIEW _instances AS
SELECT stored.* REPLACE (
    coalesce(given, best_known) AS best_known,
    coalesce(is_optimal, best_known_optimal) AS best_known_optimal,
    coalesce(source, best_known_source) AS best_known_source)
FROM _named_instances AS stored LEFT JOIN _given USING (instance);
