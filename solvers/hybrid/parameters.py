"""Parameters of the nine variants. Their class says how a variant decodes."""

from typing import Annotated

from pydantic import Field

from solvers.contract import Parameters
from solvers.two_step.parameters import Kicks, LabelMemory, Pruning

Ub1 = Annotated[bool, Field(description="Whether a split must beat the best solution so far, or return that")]


class HybridParameters(Parameters):
    """The `-ub` variants, which make no labels."""

    kicks_per_customer: Kicks = 0.1
    # The thesis's text has UB1 in every variant, but its tables show it only in MS.
    ub1: Ub1 = False


class LabelParameters(HybridParameters):
    label_memory_mb: LabelMemory = 1000


class UnlimitedLabelParameters(LabelParameters):
    bounds: Pruning = "strong"


class LimitedLabelParameters(LabelParameters):
    label_limit: int = Field(
        default=60, ge=1, le=10**9, description="Labels kept for each node and vehicle index"
    )


class RestartParameters(HybridParameters):
    ub1: Ub1 = True


class UnlimitedRestartParameters(UnlimitedLabelParameters):
    ub1: Ub1 = True


class LimitedRestartParameters(LimitedLabelParameters):
    ub1: Ub1 = True


PARAMETERS_OF: dict[str, type[HybridParameters]] = {
    **dict.fromkeys(("hm", "hmb"), UnlimitedLabelParameters),
    **dict.fromkeys(("hm-ll", "hmb-ll"), LimitedLabelParameters),
    **dict.fromkeys(("hm-ub", "hmb-ub"), HybridParameters),
    "ms": UnlimitedRestartParameters,
    "ms-ll": LimitedRestartParameters,
    "ms-ub": RestartParameters,
}
