-- Records that a later run of the same task replaces. Within a folder the order of writing decides,
-- since clocks can be wrong. Between folders only the clock can.
CREATE TABLE _superseded AS
WITH repeated AS (
    SELECT folder, task_id, batch, finished_at,
        batch < max(batch) OVER (PARTITION BY folder, task_id) AS redone
    FROM _stored_records
    WHERE task_id IN (SELECT task_id FROM _stored_records GROUP BY task_id HAVING count(*) > 1)
)
SELECT folder, task_id, batch, redone
FROM repeated
QUALIFY row_number() OVER (PARTITION BY task_id ORDER BY redone, finished_at DESC, folder DESC) > 1;
