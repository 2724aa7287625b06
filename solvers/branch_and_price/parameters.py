"""Parameters and size limit of `branch-and-price` and `exact`."""

from pydantic import Field

from solvers.contract import Parameters

MAX_CUSTOMERS = 1000
RULES = ("service", "capacity", "shifts", "cost")


class PriceParameters(Parameters):
    memory_mb: float = Field(
        2000, gt=0, description="for labels, routes and open nodes; meeting it weakens the bound"
    )
