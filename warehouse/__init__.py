"""What came out: results folders of plain Parquet, and the tables, statistics and report made from them.

Importing this package is cheap: DuckDB, scipy and matplotlib load when they are first needed.
"""

from warehouse.errors import ResultsError
from warehouse.results import Results, open_results
from warehouse.tables.table import Table

__all__ = ["Results", "ResultsError", "Table", "open_results"]
