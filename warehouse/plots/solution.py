"""One solution: a map of the routes beside a timeline of each truck and drone."""

from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from warehouse.plots.lanes import DRONE_COLOUR, lanes_of, worth_text
from warehouse.plots.style import COLOURS, DASHES, label, save
from warehouse.plots.timeline import draw_timeline
from warehouse.records import InstanceRecord, Schedule
from warehouse.wording import counted, printable

NAMED_NODES = 30


def plot_solution(
    instance: InstanceRecord,
    schedule: Schedule,
    path: str | PathLike[str],
    *,
    caption: str = "",
    makespan: float | None = None,
    value: float | None = None,
) -> None:
    """Save the figure as SVG, PDF or PNG, by the ending of `path`. Without coordinates there is no map.

    A stored schedule's times have seven digits, so it comes with its exact `makespan`. `value` is the cost.
    """
    if makespan is None:
        lanes = schedule.truck_arrivals + schedule.drone_returns
        makespan = max((times[-1] for times in lanes if times), default=0)
    facts = [
        counted(len(instance.ids) - 1, "customer"),
        worth_text(instance, makespan, value),
        printable(caption),
    ]
    title = ": ".join(filter(None, [label(instance.name), ", ".join(filter(None, facts))]))
    save(partial(_draw, instance, schedule, makespan, title), Path(path))


def _draw(instance: InstanceRecord, schedule: Schedule, makespan: float, title: str, figure: Figure) -> None:
    if instance.coordinates is None:
        figure.set_size_inches(8.5, min(7, 1.8 + 0.45 * (len(schedule.trucks) + len(schedule.drones))))
        timeline = figure.subplots()
    else:
        figure.set_size_inches(11, 5.2)
        chart, timeline = figure.subplots(1, 2)
        _draw_map(chart, instance, schedule)
    draw_timeline(timeline, lanes_of(instance, schedule), makespan, instance.day_start)
    figure.suptitle(title, wrap=True)


def _draw_map(axes: Axes, instance: InstanceRecord, schedule: Schedule) -> None:
    points = np.asarray(instance.coordinates, dtype=float)
    x, y = points.T
    size = float(np.clip(2200 / len(points), 3, 28))
    flown = [node for trips in schedule.drones for node in trips]
    flights = [(points[0], points[node]) for node in flown]
    axes.add_collection(LineCollection(flights, colors=DRONE_COLOUR, linewidths=0.6, linestyles=":"))
    for truck, tour in enumerate(schedule.trucks):
        colour, dash = COLOURS[truck % len(COLOURS)], DASHES[truck // len(COLOURS) % 2]
        axes.plot(*points[[0, *tour, 0]].T, color=colour, linestyle=dash, linewidth=1.3)
        faces = ["white" if instance.drones and instance.eligible[node] else colour for node in tour]
        axes.scatter(x[tour], y[tour], s=size, facecolors=faces, edgecolors=colour, linewidths=0.9, zorder=3)
    axes.scatter(x[flown], y[flown], s=size * 1.2, marker="^", color="#555555", linewidths=0, zorder=3)
    axes.scatter(x[0], y[0], s=70, marker="s", color="black", edgecolors="white", zorder=4)
    if len(points) <= NAMED_NODES:
        for name, point in zip(instance.ids, points, strict=True):
            axes.annotate(
                label(str(name))[:16], point, xytext=(4, 4), textcoords="offset points", fontsize=7.5
            )
    for name, marker, face in (
        ("depot", "s", "black"),
        ("truck only", "o", "#555555"),
        ("by truck, could fly", "o", "white"),
        ("by drone", "^", "#555555"),
    ):
        axes.scatter([], [], marker=marker, facecolors=face, edgecolors="#555555", s=28, label=name)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.06), ncols=4, handletextpad=0, columnspacing=1)
    axes.set_aspect(1 / instance.east_west_scale(), adjustable="datalim")
