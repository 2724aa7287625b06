"""The DuckDB views over results folders."""
