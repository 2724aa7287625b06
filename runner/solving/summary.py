"""A result as labelled lines, for a person."""

from collections.abc import Iterator, Mapping
from typing import Any

from instance_gen import Instance
from runner.solving.digits import COST_DIGITS, Digits
from solvers import Solution, Verdict, check
from solvers.internal import clock_text, timeline

Line = tuple[str, str]


def run_lines(instance: Instance, report: Mapping[str, Any], solution: Solution | None) -> Iterator[Line]:
    seconds, workers = report["budget_seconds"], report["workers"]
    budget = f"{seconds:g} s" if seconds else f"{report['budget_iterations']:,} iterations"
    params = "".join(f", {key}={value}" for key, value in report["params"].items())
    cores = f", {workers} workers" * (workers > 1)
    yield "Solver", f"{report['solver']}{params}, seed {report['seed']}, budget {budget}{cores}"
    iterations = "" if report["iterations"] is None else f", {report['iterations']:,} iterations"
    yield "Status", f"{report['status']} after {report['wall_seconds']:.2f} s{iterations}"
    if solution is None:
        return
    verdict = check(instance, solution)
    references = [
        report["best_known"] or 0.0,
        0.0 if report["status"] == "optimal" else report["lower_bound"],
    ]
    figures = _Figures(instance, [*verdict.truck_times, *verdict.drone_times], [report["value"], *references])
    yield from _worth(figures, verdict)
    yield from _references(figures, report)
    yield from _routes(figures, solution)


def worth_lines(instance: Instance, verdict: Verdict) -> Iterator[Line]:
    if verdict.makespan is not None and verdict.value is not None:
        yield from _worth(_Figures(instance, [verdict.makespan], [verdict.value]), verdict)


def value_text(instance: Instance, value: float) -> str:
    return _Figures(instance, [], [value]).value(value)


class _Figures:
    """Writes all times with the same decimals, and all costs too."""

    def __init__(self, instance: Instance, times: list[float], values: list[float]) -> None:
        self.instance, self.is_cost = instance, instance.rules.objective == "cost"
        self._times = Digits.for_all(times if self.is_cost else times + values)
        self._values = Digits.for_all(values, COST_DIGITS) if self.is_cost else self._times
        self._unit = f" {instance.attributes.get('time_unit', '')}".rstrip()

    def span(self, time: float) -> str:
        return self._times.text(time) + self._unit

    def moment(self, time: float) -> str:
        day_start = self.instance.rules.day_start
        return self.span(time) if day_start is None else clock_text(day_start + time)

    def value(self, value: float, *, round_down: bool = False) -> str:
        text = self._values.text_below(value) if round_down else self._values.text(value)
        return text if self.is_cost else text + self._unit


def _worth(figures: _Figures, verdict: Verdict) -> Iterator[Line]:
    assert verdict.makespan is not None and verdict.value is not None
    clock = (
        ""
        if figures.instance.rules.day_start is None
        else f", all home at {figures.moment(verdict.makespan)}"
    )
    yield "Makespan", figures.span(verdict.makespan) + clock
    if figures.is_cost:
        yield "Cost", figures.value(verdict.value)


def _references(figures: _Figures, report: Mapping[str, Any]) -> Iterator[Line]:
    bound, value = report["lower_bound"], report["value"]
    if report["status"] == "optimal":
        yield "Lower bound", figures.value(value)
    else:
        below = f"{100 * (1 - bound / value):.2f}% below the {report['objective']}"
        yield "Lower bound", f"{figures.value(bound, round_down=True)} ({below})"
    if report["gap_pct"] is not None:
        best = f"{figures.value(report['best_known'])} (gap {report['gap_pct']:z.3f}%)"
        yield "Best known", f"{best}; {report['best_known_source']}"


def _routes(figures: _Figures, solution: Solution) -> Iterator[Line]:
    instance = figures.instance
    days = timeline(instance, solution)
    for kind, between in (("truck", " > "), ("drone", ", ")):
        fleet = [day for day in days if day.kind == kind]
        for day in (day for day in fleet if day.customers):
            load = f", load {day.load:g}" * (kind == "truck" and "capacity" in instance.rules.kinds)
            stops = between.join(str(instance.ids[node]) for node in day.customers)
            yield day.name.capitalize(), f"home at {figures.moment(day.home)}{load}: {stops}"
        if idle := sum(not day.customers for day in fleet):
            yield f"Idle {kind}s", str(idle)
