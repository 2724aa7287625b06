"""Parameters of `two-step` and `two-step-ms`."""

from typing import Literal

from pydantic import Field

from solvers.contract import Parameters


class TwoStepParameters(Parameters):
    kicks_per_customer: float = Field(
        default=0.1, ge=0, le=100, description="Lin-Kernighan kicks for each customer of a re-optimised tour"
    )
    bounds: Literal["strong", "thesis", "none"] = Field(
        default="strong", description="What prunes the split's labels; its cost is the same with each"
    )
    label_memory_mb: float = Field(
        default=1000, gt=0, le=40_000, description="A split that needs more falls back to its best bound"
    )


class MultiStartParameters(TwoStepParameters):
    neighbours: int = Field(
        default=3, ge=1, le=100, description="A start goes on to a random one of this many nearest customers"
    )
