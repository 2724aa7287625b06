"""Who does what: the command line, campaign files, planning and Ray."""

from typing import TYPE_CHECKING, Any

from pdsbench.packages import refuse_shadows

if TYPE_CHECKING:
    from runner.launching.launch import CampaignSummary, run_campaign

__all__ = ["CampaignSummary", "run_campaign"]

refuse_shadows("runner")


def __getattr__(name: str) -> Any:
    # Imported late: `pdsbench --help` passes through this package too.
    if name in __all__:
        from runner.launching import launch

        return getattr(launch, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
