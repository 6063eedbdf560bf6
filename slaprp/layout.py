"""Warehouses: parallel aisles, or any locations with a distance matrix.

Solvers know a location by its index, from 0. Users know it by its name: `(aisle, bay)` in a
`Layout`, a string in a `MatrixLayout`. Both kinds answer the same questions. Code that needs the
geometry of aisles gets it from `require_aisles`, which refuses where there is none.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from slaprp.errors import InputError, UnsupportedError, number, whole_number
from slaprp.kernels import inlined

Location = tuple[int, int] | str
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

MAX_LOCATIONS = 1_000_000
MAX_BLOCKS = 1_000
MAX_MATRIX_LOCATIONS = 1_000
MAX_CAPACITY = 1_000_000
MIN_DISTANCE, MAX_DISTANCE = 1e-6, 1e9
# The columns of a table of points: the coordinates across the aisles and along them, the latter for
# the front of the point's block, and how far the point lies off the aisles (only the depot does).
ACROSS, ALONG, BLOCK_FRONT, OFFSET = range(4)


@dataclass(frozen=True)
class Layout:
    """Parallel aisles in one or more blocks, with a cross aisle at each end of each block.

    Aisles count from 1 at the left; bays and cross aisles from 1 at the front. A location is
    `(aisle, bay)`, and bay numbers continue through the blocks. Distances are in any one unit.

    Args:
        aisles: The number of aisles.
        bays: The number of bays along an aisle, in one block.
        aisle_pitch: The distance from one aisle to the next.
        bay_pitch: The distance from one bay to the next.
        blocks: The number of blocks, one behind the other, with a cross aisle between each two.
        depot_aisle: The aisle at whose crossing the depot lies.
        capacity: How many SKUs a location holds, on both sides of the aisle together.
        end_gap: The distance from a cross aisle to the next bay; by default `bay_pitch`.
        depot_cross_aisle: The depot's cross aisle: 1 is the front, `blocks + 1` the back.
        depot_offset: The distance from that crossing to the depot itself.
    """

    aisles: int
    bays: int
    aisle_pitch: float = 1
    bay_pitch: float = 1
    blocks: int = 1
    depot_aisle: int = 1
    capacity: int = 2
    end_gap: float | None = None
    depot_cross_aisle: int = 1
    depot_offset: float = 0

    has_aisles: ClassVar[bool] = True

    def __post_init__(self) -> None:
        def check(name: str, validate: Any, minimum: float, maximum: float) -> None:
            object.__setattr__(self, name, validate(name, getattr(self, name), minimum, maximum))

        check("aisles", whole_number, 1, MAX_LOCATIONS)
        check("bays", whole_number, 1, MAX_LOCATIONS)
        check("blocks", whole_number, 1, MAX_BLOCKS)
        check("depot_aisle", whole_number, 1, self.aisles)
        check("depot_cross_aisle", whole_number, 1, self.blocks + 1)
        check("capacity", whole_number, 1, MAX_CAPACITY)
        check("aisle_pitch", number, MIN_DISTANCE, MAX_DISTANCE)
        check("bay_pitch", number, MIN_DISTANCE, MAX_DISTANCE)
        check("depot_offset", number, 0, MAX_DISTANCE)
        if self.end_gap is not None:
            check("end_gap", number, MIN_DISTANCE, MAX_DISTANCE)
        if self.size > MAX_LOCATIONS:
            raise InputError(f"a layout has at most {MAX_LOCATIONS:,} locations, not {self.size:,}")

    @property
    def size(self) -> int:
        return self.aisles * self.blocks * self.bays

    @property
    def capacities(self) -> Ints:
        return np.full(self.size, self.capacity, np.int64)

    @property
    def aisle_size(self) -> int:
        """How many locations one aisle has, in all blocks. They have consecutive indices."""
        return self.blocks * self.bays

    @property
    def front_bays(self) -> int:
        """How many of a block's bays are in its front half, which includes the middle bay."""
        return (self.bays + 1) // 2

    @property
    def tour_pieces(self) -> list[float]:
        """Lengths such that every closed walk is a sum of their multiples."""
        # A closed walk crosses every line between two aisles or two bays an even number of times.
        pieces = [self.first_bay_depth, self.depot_offset]
        pieces += [self.aisle_pitch] * (self.aisles > 1) + [self.bay_pitch] * (self.bays > 1)
        return [2 * piece for piece in pieces]

    @property
    def arguments(self) -> dict[str, Any]:
        """The arguments that make this layout again, as plain values."""
        return asdict(self)

    def require_aisles(self, needed_by: str) -> "Layout":
        """Return this layout. A `MatrixLayout` raises `UnsupportedError`, naming `needed_by`."""
        return self

    @property
    def first_bay_depth(self) -> float:
        return self.bay_pitch if self.end_gap is None else self.end_gap

    @property
    def block_length(self) -> float:
        return 2 * self.first_bay_depth + (self.bays - 1) * self.bay_pitch

    @property
    def depths(self) -> Floats:
        """The distance from a block's front cross aisle to each of its bays."""
        return self.first_bay_depth + self.bay_pitch * np.arange(self.bays, dtype=np.float64)

    @property
    def subaisles(self) -> Ints:
        """For each location, the piece of aisle between two cross aisles that it lies in."""
        return np.arange(self.size, dtype=np.int64) // self.bays

    def index(self, location: Any) -> int:
        if not isinstance(location, tuple | list | np.ndarray) or len(location) != 2:
            raise InputError(f"a location is a pair (aisle, bay), not {location!r}")
        bays = self.aisle_size
        aisle = whole_number("its aisle", location[0], 1, self.aisles)
        return (aisle - 1) * bays + whole_number("its bay", location[1], 1, bays) - 1

    def name(self, index: int) -> tuple[int, int]:
        aisle, bay = divmod(int(index), self.aisle_size)
        return aisle + 1, bay + 1

    def point(self, index: int) -> tuple[float, float]:
        """A location's distance from the first aisle and from the front cross aisle."""
        subaisle, bay = divmod(int(index), self.bays)
        aisle, block = divmod(subaisle, self.blocks)
        depth = self.first_bay_depth + bay * self.bay_pitch
        return aisle * self.aisle_pitch, block * self.block_length + depth

    def crossing(self, aisle: int, cross_aisle: int) -> tuple[float, float]:
        """The point where an aisle meets a cross aisle, both counted from 0."""
        return aisle * self.aisle_pitch, cross_aisle * self.block_length

    @property
    def depot_crossing(self) -> tuple[float, float]:
        return self.crossing(self.depot_aisle - 1, self.depot_cross_aisle - 1)

    @property
    def from_depot(self) -> tuple[Floats, Floats]:
        """Each location's offset from the depot's crossing: across the aisles, and along them."""
        points = points_of(self)
        return points[1:, ACROSS], points[1:, ALONG]

    @property
    def distances(self) -> Floats:
        """Shortest walks between the depot (row and column 0) and the locations."""
        points, rows = points_of(self), np.arange(self.size + 1)
        walks = aisle_distance(points, self.block_length, rows[:, None], rows, np.minimum, np.where)
        walks[0, 1:] += self.depot_offset
        walks[1:, 0] += self.depot_offset
        return walks


def points_of(layout: Layout) -> Floats:
    """The table of points: the depot and then the locations, measured from the depot's crossing."""
    points = np.zeros((layout.size + 1, OFFSET + 1))
    aisle, block = np.divmod(layout.subaisles, layout.blocks)
    points[1:, ACROSS] = (aisle + 1 - layout.depot_aisle) * layout.aisle_pitch
    points[1:, BLOCK_FRONT] = (block + 1 - layout.depot_cross_aisle) * layout.block_length
    points[1:, ALONG] = points[1:, BLOCK_FRONT] + np.resize(layout.depths, layout.size)
    points[0, OFFSET] = layout.depot_offset
    return points


@inlined
def _where(condition: bool, yes: float, no: float) -> float:
    return yes if condition else no


@inlined
def aisle_distance(
    points: Floats, length: float, source: Any, target: Any, minimum: Any = min, where: Any = _where
) -> Any:
    """The walk between two rows of `points`, without their offsets. Only between two aisles of one
    block must the picker go round a rack, by the front or the back of the block of this `length`.
    For arrays of rows, pass NumPy's `minimum` and `where`; in a kernel they would be slow."""
    one, other = np.uint64(source), np.uint64(target)
    across = abs(points[one, ACROSS] - points[other, ACROSS])
    along, front = abs(points[one, ALONG] - points[other, ALONG]), points[one, BLOCK_FRONT]
    by_front = points[one, ALONG] + points[other, ALONG] - 2 * front
    goes_around = (across > 0) & (front == points[other, BLOCK_FRONT])
    return across + where(goes_around, minimum(by_front, 2 * length - by_front), along)


class MatrixLayout:
    """Any warehouse, as named locations and the distances between them.

    Args:
        locations: The names of up to 1,000 locations.
        distances: A square matrix, from row to column. Row and column 0 are the depot's, and the
            others follow `locations`. It may be asymmetric, but must obey the triangle inequality.
        capacity: How many SKUs a location holds: one number, a number for each location in turn,
            or a mapping from names to numbers.
    """

    has_aisles, blocks = False, 0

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
        for via in range(side):
            shortcuts = matrix[:, via, None] + matrix[via] < shaved
            if shortcuts.any():
                start, end = np.argwhere(shortcuts)[0]
                raise InputError(
                    f"distances break the triangle inequality: from {names[start]} to "
                    f"{names[end]} is {matrix[start, end]:.15g}, but only "
                    f"{matrix[start, via] + matrix[via, end]:.15g} through {names[via]}"
                )
        return matrix


AnyLayout = Layout | MatrixLayout
