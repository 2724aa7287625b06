"""Parameters of the nine variants. Their class says how a variant decodes."""

from pydantic import Field

from solvers.contract import Parameters
from solvers.two_step.parameters import Kicks, LabelMemory, Pruning


class HybridParameters(Parameters):
    """The `-ub` variants, which make no labels."""

    kicks_per_customer: Kicks = 0.1


class LabelParameters(HybridParameters):
    label_memory_mb: LabelMemory = 1000


class UnlimitedLabelParameters(LabelParameters):
    bounds: Pruning = "strong"


class LimitedLabelParameters(LabelParameters):
    label_limit: int = Field(
        default=60, ge=1, le=10**9, description="Labels kept for each node and vehicle index"
    )
