"""The `return` policy as a tree: a route walks, twice, every corridor with a stop beyond it."""

from typing import NamedTuple

from slaprp.layout import Layout
from slaprp.routing.lengths.services import there_and_back


class Corridor(NamedTuple):
    """A piece of aisle or cross aisle, ending at a location or (if that is None) a crossing."""

    parent: int  # the next corridor towards the depot, which comes earlier; -1 for the first
    length: float
    location: int | None

    @property
    def walk(self) -> float:
        """What the corridor adds to a route that has a stop beyond it."""
        return there_and_back(self.length)


def corridors(layout: Layout) -> list[Corridor]:
    tree = [Corridor(-1, layout.depot_offset, None)]
    depot, depot_y = layout.depot_aisle - 1, layout.depot_crossing[1]
    crossing = {depot: 0}
    for aisle in sorted(range(layout.aisles), key=lambda aisle: abs(aisle - depot)):
        if aisle != depot:
            crossing[aisle] = len(tree)
            nearer = crossing[aisle - 1 if aisle > depot else aisle + 1]
            tree.append(Corridor(nearer, layout.aisle_pitch, None))
        first = aisle * layout.aisle_size
        entry = first + (layout.depot_cross_aisle - 1) * layout.bays
        for side in (range(entry, first + layout.aisle_size), range(entry - 1, first - 1, -1)):
            parent, at = crossing[aisle], depot_y
            for location in side:
                tree.append(Corridor(parent, abs(layout.point(location)[1] - at), location))
                parent, at = len(tree) - 1, layout.point(location)[1]
    return tree


def locations_beyond(tree: list[Corridor]) -> list[set[int]]:
    """For each corridor, the locations that are reached through it."""
    sets = [set() if c.location is None else {c.location} for c in tree]
    for number in range(len(tree) - 1, 0, -1):
        sets[tree[number].parent] |= sets[number]
    return sets
