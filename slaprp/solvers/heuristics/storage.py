"""A plan under change: which slot holds which SKU."""

from typing import NamedTuple

import numpy as np

from slaprp.layout import Flags, Ints
from slaprp.routing.scattered.picks import starts
from slaprp.solvers.heuristics.rules import first_slots, preference, turnover_rules
from slaprp.solvers.heuristics.warehouse import Sections, WarehouseProblem
from slaprp.solvers.problem import Problem

EMPTY = NOWHERE = -1
# More slots for a search allow more plans, and waste more of its proposals.
SLOTS_PER_SKU, EXTRA_SLOTS = 2, 64  # the best slots under each turnover rule
NEAR_FIXED_STOPS = 8  # times that many slots, in the subaisles with a fixed stop


class MoveLimit(NamedTuple):
    """At most `max_moves` SKUs may be away from their `home`, and each of them costs `price`. A new
    SKU's home is `NOWHERE`."""

    home: Ints
    max_moves: int
    price: float = 0.0

    def moved(self, plan: Ints) -> int:
        return int(((plan != self.home) & (self.home != NOWHERE)).sum())


class Storage(NamedTuple):
    """Location `l` has the slots from `slot_start[l]` to `slot_start[l + 1]`, and they are divided
    among its sections by `section_start`. Outside a `WarehouseProblem`, a location is a section."""

    slot_start: Ints
    section_start: Ints
    slot_location: Ints  # by slot
    slot_section: Ints
    occupant: Ints  # by slot: its SKU, or `EMPTY`
    slot: Ints  # by SKU
    plan: Ints  # by SKU: its section
    home: Ints  # by SKU: its section today
    aisle_length: int  # in locations
    seen: Ints  # by order: the latest move that concerned it
    slot_type: Ints  # by slot; this and the next two are empty if any SKU may use any slot
    kind: Ints  # by SKU
    allowed: Flags  # by kind and bin type


def _useful_slots(problem: Problem, fixed_stops: Ints) -> Ints:
    """How many slots of each location a search may use. In a mostly empty warehouse, slots far from
    every turnover rule's plan and from every fixed stop would only slow the search down."""
    room, count = problem.room, SLOTS_PER_SKU * len(problem.skus) + EXTRA_SLOTS
    layout, trips = problem.layout, problem.round_trips
    used = [first_slots(preference(layout, trips, r), room, count) for r in turnover_rules(layout)]
    slots = np.max([np.bincount(locations, minlength=len(room)) for locations in used], 0)
    subaisles = layout.subaisles
    passed = np.isin(subaisles, subaisles[fixed_stops])
    share = max(1, NEAR_FIXED_STOPS * count // max(1, passed.sum()))
    return np.maximum(slots, share * passed)


def store(problem: Problem, plan: Ints, home: Ints) -> Storage:
    """Put the plan's SKUs into slots."""
    nothing = np.empty(0, np.int64)
    sections = Sections(np.arange(len(problem.room)), nothing, problem.room, np.empty((0, 0), bool))
    fixed_stops, types, uses_all = problem.demand.fixed_stops, (nothing, nothing), False
    if isinstance(problem, WarehouseProblem):
        sections, fixed_stops = problem.sections, problem.locations(plan)[fixed_stops]
        # The bins that a SKU may use, or that are cheap for it, may lie anywhere.
        uses_all = problem.limits_skus or problem.bin_costs.exist
        if problem.limits_skus:
            types = np.repeat(sections.bin_type, sections.room), problem.kinds
    slots = sections.room
    if not uses_all:
        held = (np.bincount(one[one != NOWHERE], minlength=len(slots)) for one in (plan, home))
        useful = _useful_slots(problem, fixed_stops)[sections.location]
        slots = np.minimum(slots, np.max([useful, *held], 0))
    section_start, slot_section = starts(slots), np.repeat(np.arange(len(slots)), slots)
    slot_location = sections.location[slot_section]
    by_section = np.argsort(plan, kind="stable")
    at = plan[by_section]
    slot, occupant = np.empty(len(plan), np.int64), np.full(len(slot_section), EMPTY)
    slot[by_section] = section_start[at] + np.arange(len(at)) - np.searchsorted(at, at)
    occupant[slot] = np.arange(len(plan))
    return Storage(
        *(starts(np.bincount(slot_location, minlength=len(problem.room))), section_start),
        *(slot_location, slot_section, occupant, slot, plan.copy(), home),
        problem.layout.aisle_size,
        np.zeros(len(problem.demand.weights), np.int64),
        *types,
        sections.allowed,
    )
