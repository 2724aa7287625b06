"""Parameters of `murray-chu`."""

from typing import Literal

from pydantic import Field

from instance_gen import Instance
from solvers.contract import Parameters

MAX_EXACT_CUSTOMERS = 300


class MurrayChuParameters(Parameters):
    tour: Literal["savings", "nearest", "exact"] = Field(
        default="savings", description="How the truck's customers are ordered"
    )
    schedule: Literal["lpt", "exact"] = Field(
        default="lpt", description="How the drones share their customers"
    )

    def refusal(self, instance: Instance) -> str | None:
        if "exact" not in (self.tour, self.schedule) or instance.customers <= MAX_EXACT_CUSTOMERS:
            return None
        return (
            f"murray-chu's exact options take at most {MAX_EXACT_CUSTOMERS} customers, and the instance has "
            f"{instance.customers:,}; use its defaults or lns."
        )
