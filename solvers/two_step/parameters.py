"""Parameters of `two-step` and `two-step-ms`. Chapter 5's variants share three of them."""

from typing import Annotated, Literal

from pydantic import Field

from solvers.contract import Parameters

Kicks = Annotated[
    float, Field(ge=0, le=100, description="Lin-Kernighan kicks for each customer of a re-optimised tour")
]
Pruning = Annotated[
    Literal["strong", "thesis", "none"],
    Field(description="What prunes the split's labels; its cost is the same with each"),
]
LabelMemory = Annotated[
    float, Field(gt=0, description="A split that needs more megabytes falls back to its best bound")
]


class TwoStepParameters(Parameters):
    kicks_per_customer: Kicks = 0.1
    bounds: Pruning = "strong"
    label_memory_mb: LabelMemory = 1000


class MultiStartParameters(TwoStepParameters):
    neighbours: int = Field(
        default=3, ge=1, le=100, description="A start goes on to a random one of this many nearest customers"
    )
