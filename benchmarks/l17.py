"""Oxenstierna's instances L17_533, in the folder of that name under `SLAPRP_BATCHING`.

A tour there is a path from location 0 to location 1, in straight lines around the obstacles.
"""

import json
import math
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.csgraph import floyd_warshall

from slaprp import Batching, MatrixLayout
from slaprp.layout import Flags, Floats, Location

START, END = 0, 1
ROUNDED_DOWN = "Conventional"  # the floor on which the length of each straight line is rounded down


class Case(NamedTuple):
    """One instance, with the best published length and the storage plan that has it."""

    name: str
    floor: Path
    orders: list[list[str]]
    fixed: dict[str, Location]
    cart: int
    vehicles: int
    published: float
    published_plan: dict[str, Location]


class _TrustedLayout(MatrixLayout):
    """One floor has 2,169 locations, and checking the triangle inequality would take a minute."""

    def _read_distances(self, distances: ArrayLike) -> Floats:
        return np.array(distances)

    @cached_property
    def tour_pieces(self) -> list[float]:
        return super().tour_pieces


def cases(floor: Path) -> list[Case]:
    """From the fewest order lines to the most."""
    found = []
    for folder in (floor / "instances").iterdir():
        given = json.loads((folder / f"{folder.name}.json").read_text())
        solution = json.loads((folder / f"{folder.name}_sol.json").read_text())
        stored = given["VISIT_LOCATION_SECTION"]
        found.append(
            Case(
                name=folder.name,
                floor=floor,
                orders=list(given["ORDERS"].values()),
                fixed={sku: at for sku, at in stored.items() if sku not in given["SKUS_TO_SLOT"]},
                cart=given["CAPACITIES"],
                vehicles=given["NUM_VEHICLES"],
                published=float(given["HEADER"]["COMMENTS"]["Best known objective"]),
                published_plan={sku: str(at) for sku, at in solution.items()},
            )
        )
    return sorted(found, key=lambda case: (sum(map(len, case.orders)), case.name))


@cache
def layout(floor: Path, capacity: int = 1) -> MatrixLayout:
    """Our tours are closed, so each includes the way from the end back to the start."""
    walks, shortest = _walks(floor), floyd_warshall(_walks(floor))
    rows = [START, *range(END + 1, len(walks))]
    distances = shortest[np.ix_(rows, rows)]
    distances[1:, 0] = shortest[rows[1:], END] + shortest[END, START]
    with patch("slaprp.layout.MAX_MATRIX_LOCATIONS", len(rows)):
        return _TrustedLayout(list(map(str, rows[1:])), distances, capacity)


def length(case: Case, found: Batching) -> float:
    """Of the routes as paths, by the set's own distances."""
    paths = ([START, *(int(str(stop)) for stop in route.stops), END] for route in found.routes)
    return math.fsum(_walks(case.floor)[leg] for path in paths for leg in pairwise(path))


@cache
def _walks(floor: Path) -> Floats:
    """Between the two depots and the pick locations. A walk bends only at an obstacle's corner."""
    given = json.loads((floor / "tsplib_parent.json").read_text())
    listed = given["LOCATION_COORD_SECTION"]
    points = np.array([listed[str(n)] for n in range(len(listed))], np.float64)
    walks = np.linalg.norm(points[:, None] - points, axis=2)
    walks = np.floor(walks) if floor.name == ROUNDED_DOWN else walks
    for corners in (given.get("OBSTACLES") or {}).values():
        walks[_crossing(points, points[corners])] = np.inf
    count = 2 + given["num_pick_locs_warehouse"]
    for corner in range(count, len(points)):
        walks = np.minimum(walks, walks[:, corner, None] + walks[corner])
    return walks[:count, :count]


def _crossing(points: Floats, corners: Floats) -> Flags:
    """For each two points, whether the line between them passes through a convex polygon."""
    enters, leaves = np.zeros((len(points),) * 2), np.ones((len(points),) * 2)
    for one, other in pairwise([*corners, corners[0]]):
        normal = (other - one) @ [[0, 1], [-1, 0]]
        inside = (points - one) @ normal * np.sign((corners.mean(axis=0) - one) @ normal)
        first, last = inside[:, None], inside[None, :]
        with np.errstate(divide="ignore", invalid="ignore"):
            meets = first / (first - last)
        enters = np.where(first <= 0, np.fmax(enters, np.where(last <= 0, 1, meets)), enters)
        leaves = np.where((first > 0) & (last <= 0), np.minimum(leaves, meets), leaves)
    return enters < leaves - 1e-9
