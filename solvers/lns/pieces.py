"""The mother's tours, cut at a few ports and joined anew, so that a child is timed without being built."""

import math
from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Floats, Ints, inline_kernel, kernel, wide
from solvers.lns.day import Day
from solvers.lns.plan import Plan, Record, Records, site

NEIGHBOURS = 6
STATION = np.dtype([("position", "i4"), ("loop", "i4"), ("out", "f8")])
END = np.dtype([("far", "i4"), ("visit", "i4")])  # the other end of a cut port's piece, and when it was seen
COUNTS = np.dtype([(name, "i8") for name in ("cuts", "visit", "trucks", "tours")])


class Pieces(NamedTuple):
    mates: Ints  # the child's, which are the mother's but at the cuts
    stations: Records  # by stop
    order: Ints  # the mother's customers, tour by tour, and then the flown
    cuts: Ints  # ports of customers, in that order: each two bound a piece
    ends: Records  # by port
    trucks: Ints  # whose tours are cut
    times: Floats  # of the tours that take their place
    counts: Record


def new_pieces(nodes: int, trucks: int) -> Pieces:
    stops = nodes + trucks
    mates, order, cuts, cut_trucks = np.zeros((4, 2 * stops), np.int32)
    stations, ends, counts = np.zeros(stops, STATION), np.zeros(2 * stops, END), np.zeros(1, COUNTS)[0]
    return Pieces(mates, stations, order, cuts, ends, cut_trucks, np.zeros(trucks), counts)


@kernel
def lay_out(day: Day, mother: Plan, mates: Ints, pieces: Pieces) -> None:
    position = wide(0)
    for vehicle in range(len(mother.vehicles)):
        stop, out = mother.stops[len(day.times) + vehicle], 0.0
        while stop.after < len(day.times):
            out, station = out + stop.leg, pieces.stations[stop.after]
            pieces.order[position], station.position, station.out, station.loop = stop.after, position, out, 0
            position, stop = position + 1, mother.stops[stop.after]
    for port in range(len(mates)):
        pieces.mates[port], pieces.ends[port].far, pieces.ends[port].visit = mates[port], 0, 0
    pieces.counts.cuts = pieces.counts.trucks = pieces.counts.visit = 0


@kernel
def restore(nodes: int, mates: Ints, pieces: Pieces) -> None:
    """Make the child its mother again."""
    for index in range(pieces.counts.cuts):
        port = pieces.cuts[index]
        pieces.mates[port], pieces.ends[port].far = mates[port], 0
    for index in range(2 * pieces.counts.trucks):
        port = 2 * (nodes + pieces.trucks[index // 2]) + index % 2
        pieces.mates[port], pieces.ends[port].far = mates[port], 0
    pieces.counts.cuts = pieces.counts.trucks = 0


@kernel
def join(day: Day, stops: Records, pieces: Pieces, one: int, other: int) -> None:
    """Give the child an edge between two ports. Their old mates must be joined to others too."""
    pieces.mates[one], pieces.mates[other] = other, one
    for port in (one, other):
        truck, depot = wide(stops[port >> 1].vehicle), len(day.times) + wide(stops[port >> 1].vehicle)
        _cut(len(day.times), pieces, port)
        if truck < day.trucks and not pieces.ends[2 * depot].far:
            pieces.ends[2 * depot].far, pieces.trucks[pieces.counts.trucks] = 1, truck
            pieces.counts.trucks += 1
            _cut(len(day.times), pieces, 2 * wide(stops[depot].after))
            _cut(len(day.times), pieces, 2 * wide(stops[depot].before) + 1)


@kernel
def _cut(nodes: int, pieces: Pieces, port: int) -> None:
    if port >= 2 * nodes or pieces.ends[port].far:
        return
    cuts, stations, slot = pieces.cuts, pieces.stations, wide(pieces.counts.cuts)
    key = 2 * stations[port >> 1].position + (port & 1)
    while slot > 0 and 2 * stations[cuts[slot - 1] >> 1].position + (cuts[slot - 1] & 1) > key:
        cuts[slot] = cuts[slot - 1]
        slot -= 1
    cuts[slot], pieces.ends[port].far = port, 1
    pieces.counts.cuts += 1


@inline_kernel
def _edge_time(times: Floats, one: int, other: int) -> float:
    tail, head = (one, other) if one & 1 else (other, one)
    return times[site(len(times), tail >> 1), site(len(times), head >> 1)]


@kernel
def trace(day: Day, pieces: Pieces) -> int:
    """Time the new tours. Returns a port of the smallest loop that misses the depot, or else 0."""
    counts, ends, cuts, nodes = pieces.counts, pieces.ends, pieces.cuts, len(day.times)
    counts.visit += 1
    for index in range(counts.cuts):
        ends[cuts[index]].far = cuts[index ^ 1]
    counts.tours, smallest, least = 0, wide(0), nodes
    # Ways out come first, so that one-way tours are followed forwards.
    for index in range(2 * counts.trucks + counts.cuts):
        from_depot = index < 2 * counts.trucks
        if from_depot:
            start = 2 * (nodes + wide(pieces.trucks[index % counts.trucks])) + (index < counts.trucks)
        else:
            start = wide(cuts[index - 2 * counts.trucks])
        if ends[start].visit == counts.visit or pieces.mates[start] == start ^ 1 < 2 * nodes:
            continue
        port, time, size = start, 0.0, 0
        while True:
            entry = wide(pieces.mates[port])
            ends[port].visit = ends[entry].visit = counts.visit
            time += _edge_time(day.times, port, entry) if from_depot else 0.0
            if entry >= 2 * nodes:
                break
            port = wide(ends[entry].far)
            near, far = pieces.stations[entry >> 1], pieces.stations[port >> 1]
            time, size = time + abs(far.out - near.out), size + abs(far.position - near.position) + 1
            if port == start:
                break
        if from_depot:
            pieces.times[counts.tours] = time
            counts.tours += 1
        elif size < least:
            smallest, least = start, size
    return smallest


@kernel
def splice(day: Day, stops: Records, pieces: Pieces, start: int, directed: bool) -> None:
    """Open the loop at `start` and another tour or loop, where joining them adds least."""
    mates, stations, times, mark = pieces.mates, pieces.stations, day.times, pieces.counts.visit
    least, own, foreign = math.inf, start | 1, 2 * len(times)
    # The first round marks the loop, and the last is for one that has no near neighbour outside.
    for width in (wide(0), wide(NEIGHBOURS), wide(day.neighbours.shape[1])):
        port = start
        while least == math.inf or width <= NEIGHBOURS:
            entry = wide(mates[port])
            port = wide(pieces.ends[entry].far)
            near, far = stations[entry >> 1].position, stations[port >> 1].position
            for position in range(min(near, far), max(near, far) + 1):
                customer = wide(pieces.order[position])
                stations[customer].loop = mark
                for rank in range(min(width, day.neighbours.shape[1])):
                    other = wide(day.neighbours[customer, rank])
                    if stations[other].loop == mark or mates[2 * other] == 2 * other + 1 or not other:
                        continue
                    for sides in range(1, 3) if directed else range(4):
                        here, there = 2 * customer + (sides & 1), 2 * other + (sides >> 1)
                        beside, beyond = wide(mates[here]), wide(mates[there])
                        added = _edge_time(times, here, there) + _edge_time(times, beside, beyond)
                        added -= _edge_time(times, here, beside) + _edge_time(times, there, beyond)
                        if added < least:
                            least, own, foreign = added, here, there
            if port == start:
                break
    beside, beyond = wide(mates[own]), wide(mates[foreign])
    join(day, stops, pieces, own, foreign)
    join(day, stops, pieces, beside, beyond)
