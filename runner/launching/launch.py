"""`run_campaign`: from a campaign to a results folder."""

import os
import re
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from instance_gen import InputError
from runner.launching.progress import Messages
from runner.launching.recording import write_plan
from runner.planning.campaign import Campaign, Overrides, name_of, read_campaign
from runner.planning.campaign_dict import CampaignDict
from runner.planning.definitions import Definitions
from runner.planning.paths import find_campaign
from runner.planning.plan import Backlog, Tally
from runner.planning.variants import settled
from runner.planning.yaml_file import YamlFile
from runner.worker.installation import code_fingerprint
from runner.worker.machine import usable_cores
from warehouse.internal import ResultsWriter, counted, read_finished


@dataclass(frozen=True, kw_only=True)
class CampaignSummary:
    """What a launch did or, after a dry run, would do."""

    folder: Path
    tasks: int
    """Distinct runs in the campaign."""
    launched: int
    """Those of them that the folder lacked."""
    failed: int
    """Those of them, from any launch, that have no checked solution."""
    stale: int
    """Those of them that other solver code made."""
    core_hours: float | None
    """The budgets of the launched runs together; None when some are counted in iterations."""
    expected_seconds: float | None
    workers: int


def run_campaign(
    campaign: str | os.PathLike[str] | Mapping[str, Any],
    out: str | os.PathLike[str] | None = None,
    *,
    address: str | None = None,
    workers: int | None = None,
    budget: float | None = None,
    seeds: int | None = None,
    match: str | Sequence[str] = (),
    variants: str | Sequence[str] = (),
    retry_failed: bool = False,
    rerun_stale: bool = False,
    accept_stale: bool = False,
    dry_run: bool = False,
    quiet: bool = False,
) -> CampaignSummary:
    """Run what the folder `out` still lacks of `campaign`, a YAML file, a bundled one's name or a dict.

    The arguments are the flags of `pdsbench run`. Bad input raises InputError, and a folder that cannot
    be used ResultsError. Ctrl-C saves the finished runs and then raises KeyboardInterrupt.
    """
    _check_flags(workers, rerun_stale, accept_stale)
    # Imported late, since Windows lacks what they import.
    from runner.launching.execution import execute
    from runner.launching.head_start import head_start

    messages, cores = Messages(quiet=quiet), workers or usable_cores()
    overrides = Overrides(budget=budget, seeds=seeds, match=_listed(match), variants=_listed(variants))
    file = CampaignDict(campaign) if isinstance(campaign, Mapping) else YamlFile(find_campaign(campaign))
    folder = _default_folder(name_of(file)) if out is None else Path(out)
    needs_private_ray = not (dry_run or address or os.path.exists(folder))  # noqa: PTH110
    with Definitions() as definitions:
        with head_start(cores) if needs_private_ray else nullcontext():
            planned = read_campaign(file, overrides, definitions, messages.say)
        if dry_run:
            planned = _settled(planned, folder, accept_stale)
            tally = Backlog(planned, read_finished(folder), retry_failed, rerun_stale).tally()
            return _summary(folder, tally, cores)
        try:
            # Absolute, since the caller's other threads may change the working folder.
            with ResultsWriter(folder.absolute()) as writer:
                planned = _settled(planned, folder, accept_stale)
                write_plan(writer, planned, _details(address, workers))
                backlog = Backlog(planned, writer.finished, retry_failed, rerun_stale)
                tally = backlog.tally()
                _announce(planned, tally, folder, messages)
                if tally.to_do:
                    tally.failed += execute(
                        backlog, tally, writer, messages, address=address, workers=workers
                    )
        except KeyboardInterrupt:
            messages.say(f"The finished runs are saved in {folder}. To resume, run the same command again.")
            raise
    return _summary(folder, tally, cores)


def _check_flags(workers: int | None, rerun_stale: bool, accept_stale: bool) -> None:
    if not hasattr(os, "fork"):
        raise InputError("Campaigns need Linux or macOS; on Windows, run pdsbench under WSL.")
    if rerun_stale and accept_stale:
        raise InputError("Stale runs are either redone or accepted: give --rerun-stale or --accept-stale.")
    if workers is not None and workers < 1:
        raise InputError(f"The number of workers must be at least 1, not {workers}.")


def _settled(campaign: Campaign, folder: Path, accept_stale: bool) -> Campaign:
    return replace(campaign, variants=settled(campaign.variants, folder, accept_stale=accept_stale))


def _listed(patterns: str | Sequence[str]) -> Sequence[str]:
    return [patterns] if isinstance(patterns, str) else patterns


def _default_folder(name: str) -> Path:
    name = unicodedata.normalize("NFC", name)
    return Path("results", re.sub(r"[^\w.+-]+", "-", name).strip(".-") or "campaign")


def _details(address: str | None, workers: int | None) -> dict[str, str]:
    from runner.cluster.sessions import already_connected

    if already_connected():
        address = address or "the Ray of the calling process"
    return {
        "pdsbench": f"{version('pdsbench')} ({code_fingerprint()})",
        "cluster": address or f"one machine, {counted(workers or usable_cores(), 'worker')}",
    }


def _announce(campaign: Campaign, tally: Tally, folder: Path, messages: Messages) -> None:
    factors = {"instance": campaign.instances, "variant": campaign.variants, "seed": campaign.seeds}
    shape = " x ".join(counted(len(values), noun) for noun, values in factors.items())
    if len(campaign.budgets) > 1:
        shape += f" x {len(campaign.budgets)} budgets"
    state = f"{counted(tally.to_do, 'run')} to do, {tally.tasks - tally.to_do:,} already in {folder}"
    messages.say(f"{campaign.name}: {shape}; {state}.")
    if tally.stale:
        messages.say(
            f"Kept {counted(tally.stale, 'run')} made by other solver code. --rerun-stale redoes them, "
            "--accept-stale counts them as this code's, and a new name for the variant keeps both versions."
        )


def _summary(folder: Path, tally: Tally, cores: int) -> CampaignSummary:
    return CampaignSummary(
        folder=folder,
        tasks=tally.tasks,
        launched=tally.to_do,
        failed=tally.failed,
        stale=tally.stale,
        core_hours=None if tally.untimed else tally.seconds / 3600,
        expected_seconds=None if tally.untimed else max(tally.seconds / cores, tally.longest_seconds),
        workers=cores,
    )
