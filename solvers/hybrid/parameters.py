"""Parameters of the nine variants. Their class says how a variant decodes."""

from typing import Literal

from pydantic import Field

from solvers.contract import Parameters


class HybridParameters(Parameters):
    """The `-ub` variants, which make no labels."""

    kicks_per_customer: float = Field(
        default=0.1, ge=0, le=100, description="Lin-Kernighan kicks for each customer of a re-optimised tour"
    )


class LabelParameters(HybridParameters):
    incumbent_bound: bool = Field(default=True, description="Whether the best solution so far prunes (UB1)")
    label_memory_mb: float = Field(
        default=1000, gt=0, le=40_000, description="A split that needs more falls back to its best bound"
    )


class UnlimitedLabelParameters(LabelParameters):
    bounds: Literal["strong", "thesis", "none"] = Field(
        default="strong", description="What prunes the split's labels; its cost is the same with each"
    )


class LimitedLabelParameters(LabelParameters):
    label_limit: int = Field(
        default=60, ge=1, le=10**9, description="Labels kept for each node and vehicle index"
    )
