"""Draws the figures of `problem.md` from routes that slaprp computes: `python docs/figures.py`."""

from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

import slaprp
from slaprp.layout import Location
from slaprp.routing import POLICIES, Router

Point = tuple[float, float]
INK, RACK, COLOURS = "#333333", "#ececec", ("#0072b2", "#d55e00", "#009e73")
SLOT_WIDTH = 0.45

LAYOUT = slaprp.Layout(aisles=3, bays=3, aisle_pitch=2)
ORDERS = [["A", "B", "C"], ["A", "D", "E"], ["F", "G", "H"]]
SCATTERED: dict[str, Location] = {
    **{"A": (1, 2), "B": (3, 1), "C": (1, 3), "D": (2, 3)},
    **{"E": (2, 1), "F": (1, 1), "G": (2, 2), "H": (3, 2)},
}
# Each term, what it points at, and where its label stands.
TERMS = [
    ("depot", (-0.15, -0.1), (-1.5, -0.5)),
    ("cross aisle", (4.6, 0), (5.4, -0.1)),
    ("cross aisle", (4.6, 4), (5.4, 3.9)),
    ("aisle", (4, 3.55), (3.65, 4.5)),
    ("a slot", (4.85, 1), (5.4, 0.9)),
    ("location (3, 3):\naisle 3, bay 3,\nwith two slots", (4.95, 3), (5.4, 2.35)),
]


def draw_racks(axes: Any, layout: slaprp.Layout) -> None:
    axes.set_axis_off()
    axes.set_aspect("equal")
    width = (layout.aisles - 1) * layout.aisle_pitch
    for depth in layout.block_length * np.arange(layout.blocks + 1):
        axes.plot([-0.6, width + 0.6], [depth, depth], ":", color="#aaaaaa", linewidth=0.8)
    for x, y in map(layout.point, range(layout.size)):
        for side in (-1, 1):
            corner = x + side * 0.7 - SLOT_WIDTH / 2, y - 0.46
            axes.add_patch(Rectangle(corner, SLOT_WIDTH, 0.92, color=RACK, linewidth=0))
    axes.plot(*layout.depot_crossing, "s", color=INK, markersize=9, zorder=5)


def circuit(stretches: list[tuple[Point, Point]], start: Point) -> list[Point]:
    """The points of a closed walk along all the stretches, by Hierholzer's algorithm."""
    if all(one[1] == other[0] for one, other in pairwise(stretches)):  # they are in order
        return [stretches[0][0], *(end for _, end in stretches)]
    neighbours = defaultdict(list)
    for one, other in stretches:
        neighbours[one].append(other)
        neighbours[other].append(one)
    path, walk = [start], []
    while path:
        if onward := neighbours[path[-1]]:
            ahead = max(onward, key=lambda point: point[::-1])  # into an aisle before past it
            onward.remove(ahead)
            neighbours[ahead].remove(path[-1])
            path.append(ahead)
        else:
            walk.append(path.pop())
    return walk[::-1]


def draw_route(
    axes: Any, layout: slaprp.Layout, policy: str, stops: list[Location], colour: str, lane: float
) -> None:
    """The line is shifted to the picker's left by `lane`, to tell the ways out and back apart."""
    indices = [layout.index(stop) for stop in stops]
    points = np.array(circuit(Router(layout, policy).stretches(indices), layout.depot_crossing))
    left = lane * np.sign(np.diff(points, axis=0))[:, ::-1] * (-1, 1)
    line = [points[0] + left[0]]
    for point, (before, after) in zip(points[1:], pairwise(left), strict=False):
        is_corner = before @ after == 0
        line += [point + before + after] if is_corner else [point + before, point + after]
    axes.plot(*np.array([*line, points[-1] + left[-1]]).T, color=colour, linewidth=1.5)


def draw_plan(axes: Any, assignment: dict[str, Location], title: str) -> None:
    draw_racks(axes, LAYOUT)
    sides: dict[Location, list[int]] = defaultdict(lambda: [1, -1])
    for sku, location in sorted(assignment.items()):
        x, y = LAYOUT.point(LAYOUT.index(location))
        axes.text(x + 0.7 * sides[location].pop(), y, sku, ha="center", va="center", weight="bold")
    routes = slaprp.routes(slaprp.Instance(LAYOUT, ORDERS), assignment)
    for number, (order, route, colour) in enumerate(zip(ORDERS, routes, COLOURS, strict=True)):
        draw_route(axes, LAYOUT, "optimal", list(route.stops), colour, 0.08 + 0.11 * number)
        label = f"order {' '.join(order)}: {route.length:g}"
        axes.text(0.9, -0.9 - 0.4 * number, label, color=colour)
    axes.text(2, 5.2, f"{title}: {sum(r.length for r in routes):g}", ha="center", fontsize=12)
    axes.set_ylim(-1.9, 5.6)


def problem() -> Figure:
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    first, second = figure.subplots(1, 2, width_ratios=(9.4, 6.2))
    draw_plan(first, SCATTERED, "A scattered plan")
    draw_plan(second, slaprp.solve(slaprp.Instance(LAYOUT, ORDERS)).assignment, "An optimal plan")
    for term, target, label_at in TERMS:
        line = {"arrowstyle": "-", "color": INK, "linewidth": 0.7}
        first.annotate(term, target, label_at, color=INK, fontsize=9, arrowprops=line)
    first.set_xlim(-1.7, 7.7)
    second.set_xlim(-1.1, 5.1)
    return figure


def policies() -> Figure:
    stops: list[Location] = [(1, 3), (2, 4), (2, 5), (3, 1), (3, 7), (4, 2)]
    return under_each_policy(slaprp.Layout(aisles=4, bays=8, aisle_pitch=2), stops, 2.8)


def blocks() -> Figure:
    stops: list[Location] = [(1, 2), (2, 11), (2, 17), (3, 1), (3, 5), (3, 16), (4, 9), (4, 10)]
    stops += [(4, 13), (4, 18), (5, 3), (5, 8), (5, 15)]
    return under_each_policy(slaprp.Layout(aisles=5, bays=6, aisle_pitch=2, blocks=3), stops, 4.6)


def under_each_policy(layout: slaprp.Layout, stops: list[Location], height: float) -> Figure:
    """One order's route, with its stops numbered in walking order."""
    plan = {str(number): stop for number, stop in enumerate(stops)}
    figure = Figure(figsize=(10, height), layout="constrained")
    for axes, policy in zip(figure.subplots(1, len(POLICIES)), POLICIES, strict=True):
        draw_racks(axes, layout)
        draw_route(axes, layout, policy, stops, COLOURS[0], 0.17)
        (route,) = slaprp.routes(slaprp.Instance(layout, [list(plan)]), plan, policy)
        for number, stop in enumerate(route.stops, 1):
            x, y = layout.point(layout.index(stop))
            axes.plot(x, y, "o", color=COLOURS[1], markersize=10)
            axes.text(x, y, number, ha="center", va="center_baseline", color="white", fontsize=7)
        axes.set_title(f"{policy}: {route.length:g}", fontsize=11)
    return figure


if __name__ == "__main__":
    for draw in (problem, policies, blocks):
        draw().savefig(Path(__file__).with_name(f"{draw.__name__}.png"), dpi=130)
