"""A plan under change: which slot holds which SKU."""

from typing import NamedTuple

import numpy as np

from slaprp.layout import Flags, Ints
from slaprp.solvers.heuristics.rules import first_slots, preference, turnover_rules
from slaprp.solvers.heuristics.zoning import zoned
from slaprp.solvers.problem import Problem

EMPTY = NOWHERE = -1
# More slots for a search allow more plans, and waste more of its proposals.
SLOTS_PER_SKU, EXTRA_SLOTS = 2, 64  # the best slots under each turnover rule
NEAR_FIXED_STOPS = 8  # times that many slots, in the subaisles with a fixed stop


class MoveLimit(NamedTuple):
    """At most `max_moves` SKUs may be away from their `home` location. A new SKU's is `NOWHERE`."""

    home: Ints
    max_moves: int

    def moved(self, plan: Ints) -> int:
        return int(((plan != self.home) & (self.home != NOWHERE)).sum())


class Storage(NamedTuple):
    """Location `l` has the slots from `slot_start[l]` to `slot_start[l + 1]`."""

    slot_start: Ints
    slot_location: Ints  # by slot
    occupant: Ints  # by slot: its SKU, or `EMPTY`
    slot: Ints  # by SKU
    plan: Ints  # by SKU: its location
    home: Ints  # by SKU: its location today
    aisle_length: int  # in locations
    seen: Ints  # by order: the latest move that concerned it
    slot_zone: Ints  # by slot; this and the next two are empty if no SKU is limited to zones
    kind: Ints  # by SKU
    allowed: Flags  # by kind and zone


def _useful_slots(problem: Problem, *plans: Ints) -> Ints:
    """How many slots of each location a search may use. In a mostly empty warehouse, slots far from
    every turnover rule's plan and from every fixed stop would only slow the search down."""
    room, count = problem.room, SLOTS_PER_SKU * len(problem.skus) + EXTRA_SLOTS
    used = [first_slots(preference(problem, r), room, count) for r in turnover_rules(problem)]
    slots = np.max([np.bincount(u[u != NOWHERE], minlength=len(room)) for u in (*used, *plans)], 0)
    subaisles = problem.layout.subaisles
    passed = np.isin(subaisles, subaisles[problem.demand.fixed_stops])
    share = max(1, NEAR_FIXED_STOPS * count // max(1, passed.sum()))
    return np.minimum(room, np.maximum(slots, share * passed))


def store(problem: Problem, plan: Ints, home: Ints) -> Storage:
    """Put the plan's SKUs into slots."""
    if limited := zoned(problem):  # a SKU's zone may lie anywhere, so all slots are used
        sections, section = limited.sections, limited.sections_for(plan)
        slots, section_slots = problem.room, sections.room
        zones = np.repeat(sections.zone, sections.room), limited.kinds, sections.allowed
    else:  # each location is one section
        slots = section_slots = _useful_slots(problem, plan, home)
        section = plan
        zones = np.empty(0, np.int64), np.empty(0, np.int64), np.empty((0, 0), np.bool_)
    slot_start, section_start = (np.append(0, np.cumsum(n)) for n in (slots, section_slots))
    slot_location = np.repeat(np.arange(len(slots)), slots)
    by_section = np.argsort(section, kind="stable")
    at = section[by_section]
    slot, occupant = np.empty(len(plan), np.int64), np.full(slot_start[-1], EMPTY)
    slot[by_section] = section_start[at] + np.arange(len(at)) - np.searchsorted(at, at)
    occupant[slot] = np.arange(len(plan))
    seen, aisle_length = np.zeros(len(problem.orders), np.int64), problem.layout.aisle_size
    return Storage(
        slot_start, slot_location, occupant, slot, plan.copy(), home, aisle_length, seen, *zones
    )
