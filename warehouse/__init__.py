"""What came out: results folders of plain Parquet, and the tables, statistics and report made from them."""

from warehouse.errors import ResultsError

__all__ = ["ResultsError"]
