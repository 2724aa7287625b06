"""Parameters of `murray-chu`."""

from typing import Literal

from pydantic import Field

from solvers.contract import Parameters


class MurrayChuParameters(Parameters):
    tour: Literal["savings", "nearest", "exact"] = Field(
        default="savings", description="How the truck's customers are ordered"
    )
    schedule: Literal["lpt", "exact"] = Field(
        default="lpt", description="How the drones share their customers"
    )
