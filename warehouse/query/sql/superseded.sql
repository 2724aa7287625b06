-- Records that a later run of the same task replaces. The order of writing decides, since clocks can be wrong.
CREATE TABLE _superseded AS
SELECT folder, task_id, batch
FROM _stored_records
WHERE task_id IN (SELECT task_id FROM _stored_records GROUP BY task_id HAVING count(*) > 1)
QUALIFY batch < max(batch) OVER (PARTITION BY folder, task_id);

CREATE VIEW _kept_records AS FROM _stored_records ANTI JOIN _superseded USING (folder, task_id, batch);
