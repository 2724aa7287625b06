"""How far a campaign is."""

from warehouse.query.database import Database
from warehouse.storage import lock
from warehouse.wording import counted, printable


def describe(database: Database) -> list[str]:
    ((planned, solved, failed, missing, last),) = database.query("""
        SELECT count(*), count(value), count(*) FILTER (has_failed(status)),
            count(*) FILTER (status = 'missing'), max(finished_at)
        FROM tasks
    """).rows
    lines, running = [], False
    for stored in database.snapshots:
        name = stored.manifest.launches[-1]["name"] if stored.manifest.launches else "(not planned yet)"
        holder = lock.holder(stored.folder)
        running |= holder is not None
        state = "is not running" if holder is None else f"is running ({holder})"
        lines.append(printable(f"Campaign {name} in {stored.folder} {state}."))
    infeasible = planned - solved - failed - missing
    proofs = f"{infeasible:,} proven infeasible, " if infeasible else ""
    lines.append(
        f"{planned - missing:,} of {counted(planned, 'run')} finished: "
        f"{solved:,} solved, {proofs}{failed:,} failed, {missing:,} missing."
    )
    if last:
        lines.append(f"The last one finished at {last:%Y-%m-%d %H:%M:%S} UTC.")
    if missing and not running:
        lines.append("Run the campaign again to do what is missing.")
    if failed:
        lines.append("`pdsbench table DIR failures` says why runs failed; `run --retry-failed` redoes them.")
    return lines
