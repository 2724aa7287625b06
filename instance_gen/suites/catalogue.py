"""The suites and their cases. Listing them reads no instance file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from instance_gen.errors import InputError, nearest, quoted
from instance_gen.formats import murray_chu
from instance_gen.instance import Attributes, Instance
from instance_gen.suites.best_values import BestKnown, best_of_row
from instance_gen.suites.files import data_folder, read_table

_THESIS = "Mbiadou Saleu, thesis (2021, HAL tel-03554311)"
_RECOMPUTED = "Solutions in github.com/elio-perlman-13/PDSTSP at 48d23b3, each recomputed from its instance"


@dataclass(frozen=True, kw_only=True)
class Case:
    """One published instance. `path` and `files` lie under the data folder.

    `options` are those of `read_instance` that make the case from its file. `published` holds the
    thesis's own results by column, such as `thesis_hm`. `content_hash` is the start of the instance's.
    """

    suite: str
    name: str
    path: str
    files: tuple[str, ...]
    customers: int
    options: Mapping[str, float | str]
    attributes: Attributes
    best_known: BestKnown
    published: Mapping[str, float]
    content_hash: str

    @property
    def full_name(self) -> str:
        return f"{self.suite}/{self.name}"

    def is_present(self) -> bool:
        return all((data_folder() / file).is_file() for file in self.files)


@dataclass(frozen=True)
class Suite:
    name: str
    summary: str
    citation: str
    best_known_source: str
    attributes_of: Callable[[str], Attributes]
    options: Mapping[str, float | str] = field(default_factory=dict)

    @cached_property
    def cases(self) -> tuple[Case, ...]:
        return tuple(map(self._case, read_table(f"{self.name}.csv")))

    def case(self, name: str) -> Case:
        cases = {case.name: case for case in self.cases}
        if name not in cases:
            full_names = [case.full_name for case in self.cases]
            fault = f"has no case {quoted(name)}" if name else "is a suite, and one case is needed"
            hint = nearest(f"{self.name}/{name}", full_names) or f" Its first is {full_names[0]}."
            raise InputError(f"{self.name} {fault}.{hint}")
        return cases[name]

    def _case(self, row: dict[str, str]) -> Case:
        name, path = row["instance"], row.get("file") or row["folder"]
        fleet: dict[str, float] = {key: int(row[key]) for key in ("trucks", "drones") if key in row}
        speed = {"drone_speed": float(row["drone_speed"])} if "drone_speed" in row else {}
        return Case(
            suite=self.name,
            name=name,
            path=path,
            files=(path,) if "file" in row else tuple(f"{path}/{file}" for file in murray_chu.FILES),
            customers=int(row["customers"]),
            options={**self.options, **fleet, **speed},
            attributes={"suite": self.name, "case": name, **self.attributes_of(name), **speed},
            best_known=best_of_row(row, self.best_known_source),
            published={
                key: float(value) for key, value in row.items() if key.startswith("thesis_") and value
            },
            content_hash=row["content_hash"],
        )


def _single_truck(name: str) -> Attributes:
    base, corner, percent = name.partition("-")[0].split("_")
    return {"base": base, "depot": "corner" if corner == "1" else "centre", "eligible_pct": int(percent)}


def _large(name: str) -> Attributes:
    base, percent, speed, _drones, depot = name.split("-")
    position = "corner" if depot == "2" else "centre"
    return {"base": base, "depot": position, "eligible_pct": int(percent), "drone_speed": float(speed)}


def _min_cost(name: str) -> Attributes:
    _customers, layout, _number, depot = name.split("-")
    return {
        "layout": {"r": "uniform", "c": "clustered", "rc": "mixed"}[layout],
        "depot": {"c": "centre", "e": "edge", "r": "random"}[depot],
    }


SUITES = {
    suite.name: suite
    for suite in (
        Suite(
            "pdstsp-90",
            "one truck, 48 to 229 customers from TSPLIB",
            f"Mbiadou Saleu et al. (2018); {_THESIS}, section 3.5.1.2",
            _RECOMPUTED,
            _single_truck,
        ),
        Suite(
            "pdsmtsp-20",
            "2 to 9 trucks, 50 to 199 customers from CVRPLIB",
            f"{_THESIS}, section 3.5.2.1",
            f"The best of {_THESIS}; Mbiadou Saleu et al., EJOR (2022); "
            "and Montemanni and Dell'Amico, arXiv:2307.02980, Table 1",
            lambda name: {"base": name, "eligible_pct": 100},
        ),
        Suite(
            "murray-chu-720",
            "one truck, 10 or 20 customers, with exact optima",
            "Murray and Chu (2015)",
            "Exact optimum, by dynamic programming over all subsets of customers",
            lambda name: {"base": name.partition("-")[0]},
        ),
        Suite(
            "large-30",
            "one truck, 318 or 575 customers from TSPLIB",
            "The copy in github.com/elio-perlman-13/PDSTSP at 48d23b3",
            _RECOMPUTED,
            _large,
        ),
        Suite(
            "min-cost-135",
            "least cost with capacities and shifts, 30 to 400 customers",
            "Nguyen, Dang, Hà and Pham, EJOR (2022)",
            "The solutions published with the set of Nguyen et al. (2022), each recomputed; "
            "which are optimal follows Montemanni and Dell'Amico, arXiv:2307.02980, Tables 4 to 8",
            _min_cost,
        ),
        Suite(
            "solomon-56",
            "least distance with time windows, 100 customers, no drones",
            "Solomon (1987)",
            "CVRPLIB's solutions as copied in github.com/PyVRP/VRPLIB at 6d3c0a2, each recomputed",
            lambda name: {"base": name[:-2]},
        ),
        Suite(
            "cvrp-x-10",
            "least distance with capacities, 100 to 560 customers, no drones",
            "Uchoa et al. (2017)",
            "CVRPLIB's solutions as copied in github.com/PyVRP/Instances at 1445e12, each recomputed",
            lambda name: {"base": name},
            {"rules": "file", "truck_metric": "file", "objective": "cost", "drones": 0},
        ),
        Suite(
            "min-max-77",
            "3 to 30 trucks, 50 to 5,914 customers, no drones",
            "He and Hao's copy, in github.com/pengfeihe-angers/mils at e575671",
            "The best of three public sets of solutions (two of He and Hao's, and LKH-3's), each recomputed; "
            "papers may hold better values",
            lambda name: {"base": name.partition("_")[0]},
        ),
    )
}


def get_suite(name: str) -> Suite:
    if name not in SUITES:
        raise InputError(f"There is no suite {quoted(name)}.{nearest(name, SUITES)}")
    return SUITES[name]


def best_known(instance: Instance) -> BestKnown | None:
    """The reference value of the published case with this very content; a generated instance has none.

    Some cases have equal content and different published values. Each keeps its own, and a copy that is
    none of them gets the least.
    """
    if "recipe" in instance.attributes:
        return None
    equal = [
        case
        for suite in SUITES.values()
        for case in suite.cases
        if case.customers == instance.customers and instance.content_hash.startswith(case.content_hash)
    ]
    own = [case for case in equal if case.name == instance.attributes.get("case")]
    return min((case.best_known for case in own or equal), key=lambda best: best.value, default=None)
