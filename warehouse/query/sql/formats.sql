-- What the columns that format 1 lacks mean there.
CREATE VIEW _folder_records AS
SELECT * REPLACE (coalesce(value, makespan) AS value, coalesce(late, false) AS late) FROM _kept_records;

CREATE VIEW _folder_instances AS
SELECT * REPLACE (coalesce(objective, 'makespan') AS objective) FROM _stored_instances;

CREATE VIEW _folder_variants AS
SELECT * REPLACE (coalesce(current_codes, [fingerprint]) AS current_codes, coalesce(settings, '{}') AS settings)
FROM _stored_variants;

-- Format 1 computed fingerprints in another way. These are known to be of the same code.
CREATE VIEW _aliases AS
SELECT former, any_value(code) AS code
FROM (SELECT unnest(map_keys(aliases)) AS former, unnest(map_values(aliases)) AS code FROM _stored_variants)
GROUP BY former
HAVING count(DISTINCT code) = 1;
