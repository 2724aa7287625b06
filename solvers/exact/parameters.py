"""Parameters and size limit of `branch-and-cut`."""

from typing import Literal

from pydantic import Field

from instance_gen import Instance
from solvers.contract import Parameters

MAX_ARCS = 1_000_000


class ExactParameters(Parameters):
    model: Literal["strong", "thesis"] = Field(
        default="strong",
        description="thesis: the plain directed models of chapter 3, with no starting solution",
    )

    def refusal(self, instance: Instance) -> str | None:
        arcs = instance.customers * (instance.customers + 1) * min(instance.trucks, instance.customers)
        if arcs <= MAX_ARCS:
            return None
        return (
            f"branch-and-cut takes at most {MAX_ARCS:,} arcs over all trucks, and this instance has "
            f"{arcs:,}; use lns."
        )
