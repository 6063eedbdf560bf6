"""The best option for each line, by a local search and then by branch and bound.

The search only measures routes, so it suits any floor and policy. Where an added stop never
shortens a route, the route through the stops chosen so far is a bound. Elsewhere every combination
is tried. A line is *open* if it has several options, and none is a stop of the route anyway.
"""

from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import PRECISION
from slaprp.kernels import kernel, out_of_time, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.measure import route_length, sort_stops
from slaprp.routing.scattered.picks import Picks

FEW_COMBINATIONS = 8  # up to this many, trying all is quicker than a search
POLL_EVERY = 1 << 12  # routes that are measured between two chances for Ctrl-C


class Search(NamedTuple):
    """The search for one route."""

    sure: Ints  # the stops of the lines that are not open, sorted
    lines: Ints  # the open lines; the tree decides them in this order
    tried: Ints  # an option for each of those lines
    stops: Ints  # room for all stops of the route
    bounds: Floats  # by option: the route with that stop and those decided before its line
    measures_left: Ints  # one element


@kernel
def choose_stops(
    routing: RoutingData, picks: Picks, is_monotone: bool, chosen: Ints, measures_left: Ints
) -> Floats:
    """Improve the `chosen` option of each line, and return the routes' lengths. A route's entry in
    `measures_left` falls with each length that is measured. The search stops if the entry becomes
    negative, and otherwise the choice is proved best."""
    lengths, bounds = np.empty(len(picks.line_start) - 1), np.empty(len(picks.options))
    for route in range(len(lengths)):
        first, end = picks.line_start[route], picks.line_start[route + 1]
        room = np.empty((4, end - first), np.int64)
        sure, opened = _divide_lines(picks, range(first, end), is_monotone, chosen, room)
        lines, tried, left = room[1, :opened], room[2, :opened], measures_left[route : route + 1]
        search, combinations = Search(room[0, :sure], lines, tried, room[3], bounds, left), 1.0
        for at, line in enumerate(lines):
            tried[at], combinations = chosen[line], combinations * len(_options(picks, line))
        left[0] += 1  # the first choice is always measured
        length, is_many = _measure(routing, search, opened), combinations > FEW_COMBINATIONS
        if opened == 1 or is_many:
            length = _search_locally(routing, picks, search, chosen, length)
        if opened > 1:
            length = _branch(routing, picks, search, is_monotone and is_many, chosen, length)
        lengths[route] = length
    return lengths


@subroutine(allocates=False)
def _options(picks: Picks, line: int) -> range:
    return range(picks.option_start[line], picks.option_start[line + 1])


@subroutine(allocates=False)
def _divide_lines(
    picks: Picks, lines: range, is_monotone: bool, chosen: Ints, room: Ints
) -> tuple[int, int]:
    """Write the sure stops to row 0 of `room` and the open lines to row 1. Returns both counts."""
    sure = opened = 0
    for line in lines:
        if len(_options(picks, line)) == 1:
            room[0, sure], sure = chosen[line], sure + 1
    sort_stops(room[0, :sure])
    for line in lines:
        is_open = len(_options(picks, line)) > 1
        if is_open and is_monotone:
            for option in _options(picks, line):
                for stop in room[0, :sure]:
                    if stop == picks.options[option]:
                        chosen[line], is_open = stop, False
        if is_open:
            room[1, opened], opened = line, opened + 1
    return sure, opened


@subroutine
def _measure(routing: RoutingData, search: Search, count: int) -> float:
    """The length of the route through the sure stops and the first `count` tried ones."""
    search.measures_left[0] -= 1
    if search.measures_left[0] < 0:
        return np.inf
    if search.measures_left[0] % POLL_EVERY == POLL_EVERY - 1:
        out_of_time()
    stops, size = search.stops, len(search.sure)
    for at in range(size):
        stops[at] = search.sure[at]
    for stop in search.tried[:count]:
        at, size = size, size + 1
        while at and stops[at - 1] > stop:
            stops[at], at = stops[at - 1], at - 1
        stops[at] = stop
    return route_length(routing, stops[:size])


@subroutine(allocates=False)
def _search_locally(
    routing: RoutingData, picks: Picks, search: Search, chosen: Ints, length: float
) -> float:
    """Give one line after another its best option, until no line has a better one."""
    count, at, unchanged = len(search.lines), 0, 0
    while unchanged < count and search.measures_left[0] >= 0:
        line = search.lines[at]
        before = chosen[line]
        for option in _options(picks, line):
            search.tried[at] = picks.options[option]
            if search.tried[at] != before:
                other = _measure(routing, search, count)
                if other < length * (1 - PRECISION):
                    chosen[line], length = search.tried[at], other
        search.tried[at] = chosen[line]
        at, unchanged = (at + 1) % count, 1 + unchanged * (chosen[line] == before)
    return length


@subroutine(allocates=False)
def _branch(
    routing: RoutingData, picks: Picks, search: Search, prunes: bool, chosen: Ints, length: float
) -> float:
    """Look depth first for a choice that is shorter than `length`, the lowest bound first."""
    lines, bounds, depth, is_new = search.lines, search.bounds, 0, True
    while depth >= 0 and search.measures_left[0] >= 0:
        cutoff = length * (1 - PRECISION)
        if is_new:
            _select_line(routing, picks, search, prunes, depth, cutoff)
        best, is_new = picks.option_start[lines[depth]], False
        for option in _options(picks, lines[depth]):
            if bounds[option] < bounds[best]:
                best = option
        bound, bounds[best], search.tried[depth] = bounds[best], np.inf, picks.options[best]
        if bound >= cutoff:
            depth -= 1
        elif depth + 1 < len(lines):
            depth, is_new = depth + 1, True
        else:
            length = bound
            for at, line in enumerate(lines):
                chosen[line] = search.tried[at]
    return length


@subroutine(allocates=False)
def _select_line(
    routing: RoutingData, picks: Picks, search: Search, prunes: bool, depth: int, cutoff: float
) -> None:
    """Put at `depth` the undecided line whose best option has the highest bound, and give all its
    options their bounds."""
    lines, selected, highest = search.lines, depth, -1.0
    is_measured = prunes or depth + 1 == len(lines)
    for at in range(depth, len(lines) if prunes else depth + 1):
        lowest = np.inf
        for option in _options(picks, lines[at]):
            search.tried[depth] = picks.options[option]
            search.bounds[option] = _measure(routing, search, depth + 1) if is_measured else 0.0
            lowest = min(lowest, search.bounds[option])
            if lowest <= highest:
                break
        if lowest > highest:
            selected, highest = at, lowest
        if highest >= cutoff:
            break
    lines[depth], lines[selected] = lines[selected], lines[depth]
