"""The day of each truck and drone as a bar, with its waits, service times and windows."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from warehouse.plots.lanes import Lane, Span, time_text, time_ticks

NAMED_VEHICLES = 30
WINDOW_LEVELS = 5  # Windows overlap, so they take turns on a few lines above the bar.
_WAIT: dict[str, Any] = {"facecolor": "white", "edgecolor": "#9aa0a6", "hatch": "/////", "linewidth": 0}
_SERVICE: dict[str, Any] = {"facecolor": "#F0E442", "edgecolor": "#444444", "linewidth": 0.3}
_WINDOW: dict[str, Any] = {"color": "#666666", "linewidth": 0.7}


def draw_timeline(axes: Axes, lanes: list[Lane], makespan: float, day_start: float | None) -> None:
    step, end = -(-len(lanes) // NAMED_VEHICLES), makespan * 1.02 or 1
    half = 0.18 if any(lane.windows for lane in lanes) else 0.3
    for place, lane in enumerate(lanes):
        _draw_bar(axes, lane, place, half)
        _draw_windows(axes, lane, place - half, end)
        if place % step == 0:
            home = time_text(lane.home, makespan, day_start)
            axes.annotate(home, (end, place), xytext=(4, 0), textcoords="offset points", va="center")
    axes.axvline(makespan, color="black", linewidth=0.8, linestyle="--")
    axes.set_yticks(range(0, len(lanes), step), [lane.name for lane in lanes[::step]])
    margin = max(0.7, (6 - len(lanes)) / 2) if len(axes.figure.axes) > 1 else 0.7
    axes.set_ylim(len(lanes) - 1 + margin, -margin)
    axes.set_xlim(0, end)
    ticks = time_ticks(makespan, day_start)
    axes.set_xticks([time for time, _ in ticks], [text for _, text in ticks])
    axes.tick_params(axis="y", length=0)
    if handles := _legend(lanes):
        axes.legend(
            handles=handles, loc="upper center", bbox_to_anchor=(0.5, -0.06), ncols=3, columnspacing=1
        )
    else:
        axes.set_xlabel("time (white marks: a truck's stops, a drone's returns)")


def _draw_bar(axes: Axes, lane: Lane, place: int, half: float) -> None:
    def fill(spans: list[Span], **style: Any) -> None:
        if spans:
            axes.broken_barh(
                [(begin, end - begin) for begin, end in spans], (place - half, 2 * half), **style
            )

    if lane.home is not None:
        fill([(0, lane.home)], facecolor=lane.colour)
        width = min(1, 40 / (len(lane.marks) + 1))
        axes.vlines(lane.marks, place - half, place + half, color="white", linewidth=width)
        fill(lane.waits, **_WAIT)
        fill(lane.services, **_SERVICE)


def _draw_windows(axes: Axes, lane: Lane, top: float, end: float) -> None:
    if lane.windows:
        opens, starts, closes = zip(*lane.windows, strict=True)
        levels = [top - 0.08 * (WINDOW_LEVELS - turn % WINDOW_LEVELS) for turn in range(len(opens))]
        axes.hlines(levels, opens, [min(time, end) for time in closes], **_WINDOW)
        axes.scatter(starts, levels, s=7, color=lane.colour, linewidths=0, zorder=3)


def _legend(lanes: list[Lane]) -> list[Artist]:
    entries = {
        "waits": Patch(label="waiting", **_WAIT),
        "services": Patch(label="service", **_SERVICE),
        "windows": Line2D([], [], label="window, and start of service", marker="o", markersize=3, **_WINDOW),
    }
    return [entry for kind, entry in entries.items() if any(getattr(lane, kind) for lane in lanes)]
