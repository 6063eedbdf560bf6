"""A problem whose locations differ in their room, and whose SKUs may be limited to zones.

A location may have slots in several zones. Its slots in one zone are a *section*. A plan still
gives only locations, and the sections are worked out again when they are needed.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from slaprp.instance import Instance
from slaprp.layout import Flags, Ints
from slaprp.solvers.heuristics.quotas import Quotas
from slaprp.solvers.problem import Problem

NO_SECTION = -1


class Sections(NamedTuple):
    """The sections, sorted by location."""

    location: Ints
    zone: Ints
    room: Ints  # for the SKUs that are not fixed
    allowed: Flags  # by kind of SKU and zone


class ZonedProblem(Problem):
    """Only the heuristic respects the zones. A SKU that is in no order but is limited to zones must
    be among the `idle` SKUs, or others could take all its slots."""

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
        self.room = np.bincount(sections.location, self.sections.room, len(self.room)).astype(
            np.int64
        )

    def sections_for(self, plan: Ints, preferred: Ints | None = None) -> Ints:
        """For each SKU an allowed section of its location: the `preferred` one where possible."""
        usable = np.flatnonzero(self.sections.room)
        first, end = (
            np.searchsorted(self.sections.location[usable], plan, side)
            for side in ("left", "right")
        )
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
