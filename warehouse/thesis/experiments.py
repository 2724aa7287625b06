"""The thesis's experiments, and what a table of one is."""

import csv
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

FIGURES = Path(__file__).with_name("figures")
# Shown where a folder has their runs, and never asked for.
OPTIONAL_VARIANTS = ("thesis-model",)

_CPLEX = "C++ and CPLEX 12.6 on a 16-core Xeon E5-2670 at 2.6 GHz"
_LAPTOP = "C++ on a Core i5-6200U at 2.3 GHz"


@dataclass(frozen=True)
class Experiment:
    """A bundled campaign. `seconds` is its budget, or None if a run is one iteration."""

    campaign: str
    suite: str
    seconds: float | None
    hardware: str
    seeds: int = 1


EXACT_SMALL = Experiment("thesis-exact-small", "murray-chu-720", 180, _CPLEX)
EXACT = Experiment("thesis-exact", "pdstsp-90", 10800, _CPLEX)
EXACT_FLEET = Experiment("thesis-exact-fleet", "pdsmtsp-20", 10800, _CPLEX)
TWO_STEP_SMALL = Experiment("thesis-two-step-small", "murray-chu-720", 3, _LAPTOP)
TWO_STEP = Experiment("thesis-two-step", "pdstsp-90", 300, _LAPTOP)
TWO_STEP_LABELS = Experiment("thesis-two-step-labels", "pdstsp-90", 300, _LAPTOP)
LABEL_LIMIT = Experiment("thesis-label-limit", "pdsmtsp-20", None, _LAPTOP, seeds=25)
HYBRID = Experiment("thesis-hybrid", "pdsmtsp-20", 1000, _LAPTOP)


@dataclass(frozen=True)
class ThesisTable:
    """The published figures are figures/`number`.csv, and ours the answer to sql/`query`.sql."""

    number: str
    title: str
    experiment: Experiment
    query: str
    notes: tuple[str, ...] = ()
    across: str | None = None  # Its values become groups of columns.
    also_needs: tuple[str, ...] = ()  # Variants that have no row, and that the rows are measured against.
    digits: int = 2

    @property
    def file(self) -> Path:
        return FIGURES / f"{self.number}.csv"

    @cached_property
    def published(self) -> list[dict[str, str]]:
        with self.file.open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    @property
    def variants(self) -> list[str]:
        """Those that must be run."""
        shown = (variant for row in self.published for variant in row["variants"].split())
        return [name for name in dict.fromkeys([*shown, *self.also_needs]) if name not in OPTIONAL_VARIANTS]

    def covers(self, case_name: str, customers: int) -> bool:
        """Whether this case of the suite goes into the table."""
        return any(
            row["case_name"] == case_name if "case_name" in row else int(row["customers"]) == customers
            for row in self.published
        )
