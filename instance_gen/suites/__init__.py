"""The published benchmark suites: their cases, best known values and files."""
