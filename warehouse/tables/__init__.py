"""Tables: one .sql file each, and their five formats."""
