"""Random floors, and their shortest routes by brute force on the graph of the aisles.

Shares no code with `slaprp.routing`, and reads only a layout's arguments.
"""

from itertools import pairwise

import numpy as np
from scipy.sparse import csgraph

from slaprp import Layout


def random_floor(rng, max_aisles=5, max_blocks=4, max_bays=4):
    """Each of unequal blocks, another end and one-way aisles comes about every second time."""
    aisles, blocks = rng.randint(1, max_aisles), rng.randint(1, max_blocks)
    sizes = [rng.randint(1, max_bays) for _ in range(blocks)]
    if rng.random() < 0.3:
        sizes = sizes[:1] * blocks
    fields = {"block_bays": sizes, "depot_aisle": rng.randint(1, aisles)}
    fields["depot_cross_aisle"] = rng.choice((1, rng.randint(1, blocks + 1)))
    if rng.random() < 0.5:
        fields |= {
            "end_aisle": rng.randint(1, aisles),
            "end_cross_aisle": rng.randint(1, blocks + 1),
        }
    words = rng.choices(("up", "down", "both"), k=aisles)
    if aisles > 1 and len(set(words)) > 1 and rng.random() < 0.5:
        fields["one_way"] = rng.choice((True, words))
    pitches = rng.choice((1, 2, 3.3)), rng.choice((1, 1.2))
    fields |= {"end_gap": rng.choice((None, 0.5, 2)), "depot_offset": rng.choice((0, 0, 1.5))}
    return Layout(aisles, max(sizes), *pitches, **fields)


def random_picks(rng, layout, max_lines, max_bins=3):
    lines = range(rng.randint(1, max_lines))
    counts = (min(rng.randint(1, max_bins), layout.size) for _ in lines)
    return [[layout.name(at) for at in rng.sample(range(layout.size), count)] for count in counts]


class AisleGraph:
    """A node for each location and crossing, and an arc for each step that a picker may take."""

    def __init__(self, layout):
        gap, along, depths, bay = layout.end_gap or layout.bay_pitch, [("cross", 1)], [0.0], 0
        for block, size in enumerate(layout.block_bays or [layout.bays] * layout.blocks, 2):
            for n in range(size):
                along.append(bay := bay + 1)
                depths.append(depths[-1] + (layout.bay_pitch if n else gap))
            along.append(("cross", block))
            depths.append(depths[-1] + gap)
        aisles = range(1, layout.aisles + 1)
        self.node = {key: n for n, key in enumerate((a, at) for a in aisles for at in along)}
        words = layout.one_way or ["both"] * layout.aisles
        if words is True:
            words = ["up" if aisle % 2 else "down" for aisle in aisles]
        arcs = np.zeros((len(self.node), len(self.node)))
        for aisle, word in zip(aisles, words, strict=True):
            for (front, back), step in zip(pairwise(along), np.diff(depths), strict=True):
                one, other = self.node[aisle, front], self.node[aisle, back]
                arcs[one, other], arcs[other, one] = step * (word != "down"), step * (word != "up")
            for at in along:
                if isinstance(at, tuple) and aisle > 1:
                    one, other = self.node[aisle - 1, at], self.node[aisle, at]
                    arcs[one, other] = arcs[other, one] = layout.aisle_pitch
        self.between = csgraph.shortest_path(arcs)
        self.depot = self.node[layout.depot_aisle, ("cross", layout.depot_cross_aisle)]
        end_cross_aisle = layout.end_cross_aisle or layout.depot_cross_aisle
        self.end = self.node[layout.end_aisle or layout.depot_aisle, ("cross", end_cross_aisle)]
        self.offsets = layout.depot_offset * (1 + (self.end == self.depot))

    def walk(self, stops):
        """The length of the shortest walk past the stops in their order."""
        nodes = [self.depot, *(self.node[stop] for stop in stops), self.end]
        return self.offsets + sum(self.between[leg] for leg in pairwise(nodes))

    def shortest(self, picks):
        """By dynamic programming over the set of the lines served and the node reached."""
        nodes = [[self.node[tuple(location)] for location in line] for line in picks]
        used = np.unique(np.concatenate(nodes))
        lines, between = (
            [used.searchsorted(line) for line in nodes],
            self.between[np.ix_(used, used)],
        )
        ahead = np.full((1 << len(lines), len(used)), np.inf)  # the walk on to each node
        ahead[0] = self.between[self.depot, used]
        for served in range(1, len(ahead)):
            arrived = np.full(len(used), np.inf)
            for n, line in enumerate(lines):
                if served >> n & 1:
                    arrived[line] = np.minimum(arrived[line], ahead[served ^ 1 << n, line])
            ahead[served] = (arrived[:, None] + between).min(axis=0)
        return self.offsets + (arrived + self.between[used, self.end]).min()
