"""A warehouse that is known only by its distances."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from slaprp.errors import InputError, UnsupportedError, whole_number
from slaprp.layout.common import MAX_CAPACITY, MAX_DISTANCE, MAX_MATRIX_LOCATIONS, Floats, Ints
from slaprp.layout.grid import Layout


class MatrixLayout:
    """Any warehouse, as named locations and the distances between them.

    Args:
        locations: The names of up to 1,000 locations.
        distances: A square matrix, from row to column. Row 0 has the distances from the depot, and
            column 0 those to the end of a tour, which may be the depot or any other point. The
            other rows and columns follow `locations`. The matrix may be asymmetric, but no walk
            may be shorter by way of a location.
        capacity: How many SKUs a location holds: one number, a number for each location in turn,
            or a mapping from names to numbers.
    """

    has_aisles, is_plain, blocks = False, False, 0

    def __init__(
        self,
        locations: Sequence[str],
        distances: ArrayLike,
        capacity: int | Sequence[int] | Mapping[str, int] = 2,
    ) -> None:
        if isinstance(locations, str) or not all(isinstance(name, str) for name in locations):
            raise InputError("locations must be a list of names")
        self.locations = tuple(locations)
        self.size = whole_number("the number of locations", len(locations), 1, MAX_MATRIX_LOCATIONS)
        self._indices = {name: index for index, name in enumerate(locations)}
        for index, name in enumerate(locations):
            if self._indices[name] != index:
                raise InputError(f"location {name!r} is named twice")
        self.capacities = self._read_capacities(capacity)
        self.distances = self._read_distances(distances)
        self.subaisles = np.arange(self.size, dtype=np.int64)
        self.aisle_size = self.size

    @property
    def tour_pieces(self) -> list[float]:
        return np.unique(self.distances).tolist()

    @property
    def arguments(self) -> dict[str, Any]:
        return {
            "locations": self.locations,
            "distances": self.distances.tolist(),
            "capacity": self.capacities.tolist(),
        }

    def require_aisles(self, needed_by: str) -> Layout:
        return self.require_grid(needed_by)

    def require_grid(self, needed_by: str) -> Layout:
        raise UnsupportedError(f"{needed_by} needs aisles, and this is a matrix layout")

    def index(self, location: Any) -> int:
        if not isinstance(location, str) or location not in self._indices:
            raise InputError(f"the layout has no location {location!r}")
        return self._indices[location]

    def name(self, index: int) -> str:
        return self.locations[index]

    def __repr__(self) -> str:
        return f"MatrixLayout({self.size} locations)"

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, MatrixLayout)
            and self.locations == other.locations
            and np.array_equal(self.capacities, other.capacities)
            and np.array_equal(self.distances, other.distances)
        )

    def __hash__(self) -> int:
        return hash(self.locations)

    def _read_capacities(self, capacity: Any) -> Ints:
        if isinstance(capacity, Mapping):
            for name in capacity:
                self.index(name)
            capacity = [capacity.get(name) for name in self.locations]
        elif not isinstance(capacity, list | tuple | np.ndarray):
            capacity = [capacity] * self.size
        if len(capacity) != self.size:
            raise InputError(f"{len(capacity)} capacities for {self.size} locations")
        pairs = zip(self.locations, capacity, strict=True)
        checked = [whole_number(f"the capacity of {n!r}", c, 0, MAX_CAPACITY) for n, c in pairs]
        return np.array(checked, np.int64)

    def _read_distances(self, distances: ArrayLike) -> Floats:
        side = self.size + 1
        try:
            matrix = np.array(distances, np.float64, order="C")
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"distances must be {side} rows of {side} numbers") from None
        if matrix.shape != (side, side):
            raise InputError(
                f"distances must be {side} x {side} (the depot, then the locations), "
                f"not {' x '.join(map(str, matrix.shape)) or 'one number'}"
            )
        if not ((matrix >= 0) & (matrix <= MAX_DISTANCE)).all() or matrix.diagonal().any():
            raise InputError(f"distances must be from 0 to {MAX_DISTANCE:g}, and 0 on the diagonal")
        names = ["the depot", *map(repr, self.locations)]
        shaved = matrix * (1 - 1e-12)  # forgives floating-point noise and nothing more
        for via in range(1, side):  # a tour passes the depot only at its ends
            shortcuts = matrix[:, via, None] + matrix[via] < shaved
            if shortcuts.any():
                start, end = np.argwhere(shortcuts)[0]
                raise InputError(
                    f"distances break the triangle inequality: from {names[start]} to "
                    f"{names[end]} is {matrix[start, end]:.15g}, but only "
                    f"{matrix[start, via] + matrix[via, end]:.15g} through {names[via]}"
                )
        return matrix
