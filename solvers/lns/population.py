"""Plans that are annealed from different starts, and then bred."""

import math
from random import Random

from solvers.lns.crew import Crew
from solvers.lns.objective import is_better
from solvers.lns.search import Member, Schedule, Search
from solvers.lns.style import Style, style_of

BARREN_CHILDREN = 10  # for each member, in a row
EARLY = (0.04, 0.2)


class Population:
    def __init__(self, crew: Crew, seed: int) -> None:
        self.crew, self.style = crew, style_of(crew.day)
        self.searches = [Search(crew, self.style, seed + (worker << 64)) for worker in range(crew.size)]
        self.members: list[Member] = []
        self.starts = self.children = 0
        self._barren = 0

    @property
    def affordable_steps(self) -> float:
        """In the whole budget."""
        clock = self.crew.clock
        return clock.iterations or self.style.steps_per_second * self.crew.size * (clock.seconds or 0)

    def share_scales(self) -> None:
        """Let all workers measure as the first does."""
        first = self.searches[0]
        for search in self.searches:
            search.edge, search.everyone, search.tolls = first.edge, first.everyone, first.tolls
            search.drone_weight = first.drone_weight

    def restyle(self, style: Style) -> None:
        self.style = style
        for search in self.searches:
            search.style = style

    def add(self, member: Member) -> None:
        with self.crew.lock:
            self.members.append(member)
            self.starts += 1

    def rescore(self, width: float) -> None:
        """Scores compare only if the makespan is rounded off alike."""
        run = Schedule(0, hot=1.0, early=1.0, width=width)
        self.members[:] = [self.searches[0].rerun(member, run) for member in self.members]

    def breed(self, width: float = 0.0, until: float = 1.0, end: float | None = None) -> None:
        """A child that beats its mother replaces her. The worst members leave, down to two at `end`."""
        crew, members = self.crew, self.members
        end = end or until
        size, begun, self._barren = len(members), crew.spent, 0

        def work(search: Search) -> None:
            while self._barren < BARREN_CHILDREN * len(members) and crew.spent < until and not crew.over:
                with crew.lock:
                    members.sort(key=lambda member: member.score)
                    if len(members) > 2 + size * (end - crew.spent) / (end - begun):
                        members.pop()
                    if len(members) < 2:
                        return
                    mother, father = search.random.sample(members, 2)
                self._mate(search, mother, father, width)

        crew.together(work, self.searches)
        members.sort(key=lambda member: member.score)

    def _mate(self, search: Search, mother: Member, father: Member, width: float) -> None:
        style, early = search.style, draw(search.random, EARLY)
        birth = search.cross(mother, father, style.tries, early, width)
        self._barren += 1
        if not birth.differences:
            self._replace(max(mother, father, key=lambda member: member.score), None)
        if not birth.changed:
            return
        steps = style.child_steps + style.child_steps_per_customer * birth.changed
        schedule = Schedule(steps, style.child_hot, early, width, search.nursery.changed[: birth.changed])
        score = search.anneal(schedule, search.nursery.flown[: birth.flown])
        self.children += 1
        if is_better(score, mother.score, search.day.epsilon):
            self._replace(mother, search.keep(score))
            self._barren = 0

    def _replace(self, old: Member, new: Member | None) -> None:
        with self.crew.lock:
            # Another worker may have come first.
            for index, member in enumerate(self.members):
                if member is old and (new or len(self.members) > 1):
                    self.members[index : index + 1] = [new] if new else []
                    return


def draw(random: Random, limits: tuple[float, float]) -> float:
    """Each run draws its settings from a range, since no one value suits every kind of instance."""
    return limits[0] * math.pow(limits[1] / limits[0], random.random())
