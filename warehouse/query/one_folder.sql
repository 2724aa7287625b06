CREATE VIEW _instances AS FROM _stored_instances;
CREATE VIEW _variants AS FROM _stored_variants;
CREATE VIEW _all_tasks AS FROM _stored_tasks;
