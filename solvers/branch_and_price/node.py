"""A part of the plans that is still to be searched."""

import math
from dataclasses import dataclass, replace

from solvers.branch_and_price.master import Saved
from solvers.branch_and_price.routes import Routes
from solvers.branch_and_price.rows import Row
from solvers.kernels.jit import Flags


@dataclass(eq=False)
class Node:
    """Its arrays are replaced and never changed, since its children share them."""

    arcs: Flags
    may_fly: Flags
    drones: range  # how many are paid for
    saved: Saved  # the parent's LP
    decisions: tuple[Row, ...] = ()  # still to be added to that
    bound: float = 0.0
    depth: int = 0
    pool: Routes | None = None  # once enumerated, all the routes that it needs
    fixed_at: float = math.inf  # the gap at the last search for useless arcs
    listed_at: float = math.inf  # and at the last try to enumerate

    def child(self, saved: Saved, row: Row) -> "Node":
        """A row that allows nothing is kept by taking its arcs and flights away."""
        child = replace(self, saved=saved, decisions=(), depth=self.depth + 1)
        if row.upper > 0 or row.members:
            child.decisions = (row,)
        elif row.flights is not None:
            child.may_fly = self.may_fly & (row.flights == 0)
        else:
            child.arcs = self.arcs & ~row.arcs()
        return child

    @property
    def bytes(self) -> int:
        """Roughly, with the LP's matrix."""
        pool = 0 if self.pool is None else self.pool.nbytes
        return (
            self.arcs.nbytes
            + pool
            + len(self.saved.routes) * (200 + 3 * len(self.saved.rows))
            + 8 * self.saved.routes.nbytes
        )
