"""A problem whose locations differ in their room, and whose SKUs may be limited to zones.

A location may have slots in several zones. Its slots in one zone are a *section*. A plan still
gives only locations, and the sections are worked out again when they are needed.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from slaprp.instance import Instance
from slaprp.layout import Flags, Ints
from slaprp.solvers.problem import Problem

NO_SECTION = -1


class Quotas:
    """Promises each waiting SKU a slot in one of its zones, and keeps the promises while the SKUs
    are placed one by one. SKUs of one *kind* have the same zones, so counts suffice. This is a
    bipartite matching, by augmenting paths.

    Attributes:
        reached: After a promise has failed, the zones that are full of SKUs confined to them.
            With the SKU that failed, these violate Hall's condition.
    """

    def __init__(self, zones_of: Sequence[Sequence[int]], room: Iterable[int]) -> None:
        self._zones_of, self._free = zones_of, list(room)
        self._promised: list[dict[int, int]] = [{} for _ in self._free]  # by zone and kind
        self._refused: set[tuple[int, int]] = set()
        self.reached: list[int] = []

    def promise(self, kind: int) -> bool:
        """Add a waiting SKU, if there is room for it."""
        zone = self._make_room(self._zones_of[kind])
        if zone is not None:
            self._change(zone, kind, +1)
        return zone is not None

    def take(self, kind: int, zone: int) -> bool:
        """Place a waiting SKU in `zone`, unless it may not go there or would leave another SKU
        without room. A refusal is final, however other SKUs are placed later."""
        if (kind, zone) in self._refused or zone not in self._zones_of[kind]:
            return False
        promised = zone
        if kind not in self._promised[zone]:
            promised = next(z for z in self._zones_of[kind] if kind in self._promised[z])
        self._change(promised, kind, -1)
        if self._make_room([zone]) is None:
            self._change(promised, kind, +1)
            self._refused.add((kind, zone))
            return False
        self._free[zone] -= 1
        return True

    def _make_room(self, zones: Sequence[int]) -> int | None:
        """One of `zones` with a slot that is not promised, after shifting promises if need be."""
        for zone in zones:
            if self._free[zone]:
                return zone
        came_from: dict[int, tuple[int, int] | None] = dict.fromkeys(zones)
        self.reached = list(zones)
        for zone in self.reached:  # which grows, breadth first
            if self._free[zone]:
                while shift := came_from[zone]:
                    earlier, kind = shift
                    self._change(zone, kind, +1)
                    self._change(earlier, kind, -1)
                    zone = earlier
                return zone
            for kind in self._promised[zone]:
                for other in self._zones_of[kind]:
                    if other not in came_from:
                        came_from[other] = zone, kind
                        self.reached.append(other)
        return None

    def _change(self, zone: int, kind: int, count: int) -> None:
        promised = self._promised[zone]
        promised[kind] = promised.get(kind, 0) + count
        if not promised[kind]:
            del promised[kind]
        self._free[zone] -= count


class Sections(NamedTuple):
    """The sections, sorted by location."""

    location: Ints
    zone: Ints
    room: Ints  # for the SKUs that are not fixed
    allowed: Flags  # by kind of SKU and zone


class ZonedProblem(Problem):
    """Only the heuristic respects the zones. A SKU that is in no order but is limited to zones must
    be among the `idle` SKUs, or others could take all its slots."""

    has_quick_routes = True  # only planning has such problems, and takes orders of any length

    def __init__(
        self,
        instance: Instance,
        policy: str,
        idle: Sequence[str],
        sections: Sections,
        kind_of: Callable[[str], int],
    ) -> None:
        super().__init__(instance, policy, idle)
        self.sections = sections._replace(room=np.minimum(sections.room, len(self.skus)))
        self.kinds = np.array([kind_of(sku) for sku in self.skus], np.int64)
        room = np.bincount(sections.location, self.sections.room, len(self.room))
        self.room = room.astype(np.int64)

    def sections_for(self, plan: Ints, preferred: Ints | None = None) -> Ints:
        """For each SKU an allowed section of its location: the `preferred` one where possible."""
        usable = np.flatnonzero(self.sections.room)
        location = self.sections.location[usable]
        first, end = location.searchsorted(plan, "left"), location.searchsorted(plan, "right")
        chosen = usable[first]
        sharing: dict[tuple[int, int], list[int]] = {}
        for sku in np.flatnonzero(end - first > 1).tolist():
            sharing.setdefault((first[sku], end[sku]), []).append(sku)
        wanted = [NO_SECTION] * len(plan) if preferred is None else preferred.tolist()
        for (begin, stop), skus in sharing.items():
            sections = usable[begin:stop].tolist()
            chosen[skus] = self._divide(sections, skus, [wanted[sku] for sku in skus])
        return chosen

    def _divide(self, sections: list[int], skus: list[int], wanted: list[int]) -> list[int]:
        """Divide the sections of one location among its SKUs. Each SKU is a kind of its own."""
        allowed = self.sections.allowed[self.kinds[skus]][:, self.sections.zone[sections]].tolist()
        choices = [[n for n, is_allowed in enumerate(row) if is_allowed] for row in allowed]
        quotas = Quotas(choices, self.sections.room[sections].tolist())
        if not all(map(quotas.promise, range(len(skus)))):
            raise RuntimeError("a plan has more SKUs at a location than their zones take")
        kept = [s in sections and quotas.take(n, sections.index(s)) for n, s in enumerate(wanted)]
        return [
            section if kept[n] else sections[next(c for c in choices[n] if quotas.take(n, c))]
            for n, section in enumerate(wanted)
        ]


def zoned(problem: Problem) -> ZonedProblem | None:
    """The problem, if any of its SKUs is limited to some zones."""
    if isinstance(problem, ZonedProblem) and not problem.sections.allowed[problem.kinds].all():
        return problem
    return None
