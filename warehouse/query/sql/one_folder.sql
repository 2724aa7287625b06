-- `run` joins a task to its record.
CREATE VIEW _named_instances AS FROM _folder_instances;
CREATE VIEW _variants AS FROM _folder_variants;
CREATE VIEW _all_tasks AS SELECT *, task_id AS run FROM _stored_tasks;
CREATE VIEW _latest_records AS SELECT *, task_id AS run FROM _folder_records;
