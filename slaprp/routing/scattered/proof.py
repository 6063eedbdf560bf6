"""The best option for each line of one route, by branch and bound on the bounds of `relaxation`.

A node branches on a line, with a child for each of its options. The child's route must pass that
option, and none of those of the children before it: a route that passes an earlier option can serve
the line there at no cost, so the earlier child has covered it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from slaprp.core.incumbent import Incumbent
from slaprp.core.rounding import length_granularity
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.router import Router
from slaprp.routing.scattered.picks import Picks
from slaprp.routing.scattered.relaxation import FIRST_LINE, FORBIDDEN, REQUIRED, Ascent, raise_bound

# More iterations make a smaller tree of slower nodes.
AT_THE_ROOT = Ascent(iterations=20, step=1.0, decay=0.85, memory=0.4)
IN_THE_TREE = Ascent(iterations=16, step=0.5, decay=0.8, memory=0.6)


class Node(NamedTuple):
    stops: Ints  # by entry
    lines: Ints  # by entry
    prizes: Floats  # by line


class ChoiceProof(Incumbent):
    """`solution` has the chosen option of each line of `picks`, which is one route. The router's
    policy must have moves in its layout."""

    relative_gap, noise = 1e-9, 5e-10
    solution: Ints

    def __init__(self, router: Router, picks: Picks, chosen: Ints, length: float) -> None:
        super().__init__(length_granularity(router.layout))
        self._router, self._picks, self.nodes = router, picks, 0
        self.keep_if_shorter(chosen, length)

    def search(self, max_nodes: float) -> bool:
        """Improve the solution, and return whether it is proved best."""
        options, counts = self._picks.options, np.diff(self._picks.option_start)
        lines, by_location = np.repeat(np.arange(len(counts)), counts), options.argsort()
        root = Node(
            options[by_location],
            lines[by_location] + FIRST_LINE,
            np.zeros(len(counts) + FIRST_LINE),
        )
        path = [iter([_settled(root)])]
        while path:
            if (node := next(path[-1], None)) is None:
                path.pop()
            elif self.nodes >= max_nodes:
                return False
            else:
                path.append(self._children(node))
        return True

    def _children(self, node: Node) -> Iterator[Node]:
        ascent, gap = IN_THE_TREE if self.nodes else AT_THE_ROOT, self.objective - self.cutoff
        bounds, shorter = raise_bound(self._router.data, *node, ascent, self.objective, gap)
        self.nodes += 1
        if shorter.any():
            self._offer(node.stops[shorter])
        if bounds.min() > self.cutoff:
            return
        is_open = np.bincount(node.lines, minlength=len(node.prizes)) > 0
        is_open[:FIRST_LINE] = False
        kept = (bounds <= self.cutoff) | (node.lines < FIRST_LINE)
        stops, lines, bounds = node.stops[kept], node.lines[kept], bounds[kept]
        counts = np.bincount(lines, minlength=len(is_open))
        # Without open lines the relaxation is exact, so the node's best route has been offered.
        if not is_open.any() or not counts[is_open].all():
            return
        if (counts[is_open] == 1).any():
            yield _settled(Node(stops, lines, node.prizes))
            return
        line = self._line_to_branch_on(lines, bounds, node.prizes, is_open)
        options, marked = np.flatnonzero(lines == line), lines.copy()
        for option in options[bounds[options].argsort()].tolist():
            if bounds[option] <= self.cutoff:
                marked[option] = REQUIRED
                others = marked != line
                yield _settled(Node(stops[others], marked[others], node.prizes))
                marked[option] = FORBIDDEN

    def _line_to_branch_on(
        self, lines: Ints, bounds: Floats, prizes: Floats, is_open: Flags
    ) -> int:
        """A line with a high prize, whose options are few or nearly ruled out by their bounds."""
        room = np.maximum(self.objective - bounds, 0)
        work = np.bincount(lines, (room / room.max()) ** 2, len(prizes))
        return int(np.where(is_open, (prizes + 1e-9) / (work + 1e-9), -1).argmax())

    def _offer(self, passed: Ints) -> None:
        """Give each line its first option among the locations that a route passes."""
        options, start = self._picks.options, self._picks.option_start
        usable = np.flatnonzero(np.isin(options, passed))
        chosen = options[usable[usable.searchsorted(start[:-1])]]
        self.keep_if_shorter(chosen, self._router.lengths([chosen.tolist()])[0])


def _settled(node: Node) -> Node:
    """A copy of the node without the lines that a required location serves. The only option of a
    line becomes required."""
    stops, lines, prizes = node
    is_single = np.bincount(lines, minlength=len(prizes)) == 1
    is_required = (lines == REQUIRED) | (is_single[lines] & (lines != FORBIDDEN))
    required, is_open = stops[is_required], np.zeros(len(prizes), np.bool_)
    is_open[lines] = True
    is_open[lines[required.searchsorted(stops) < required.searchsorted(stops, "right")]] = False
    is_open[FORBIDDEN] = True
    kept = is_open[lines] | is_required
    return Node(stops[kept], np.where(is_required, REQUIRED, lines)[kept], prizes * is_open)
