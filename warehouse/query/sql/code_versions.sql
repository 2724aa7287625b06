-- Run only where some solver has more than one fingerprint.
INSERT INTO _mixed
SELECT budget, objective, variant, count(DISTINCT coalesce(code, fingerprint)) AS codes
FROM (SELECT DISTINCT budget, objective, variant, fingerprint FROM runs) LEFT JOIN _aliases ON former = fingerprint
GROUP BY ALL
HAVING codes > 1;

INSERT INTO _stale SELECT count(DISTINCT (task_id, finished_at)) FROM runs WHERE stale;
