"""A warehouse of parallel aisles."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from slaprp.errors import InputError, UnsupportedError, counted, number, whole_number
from slaprp.layout.common import (
    MAX_BLOCKS,
    MAX_CAPACITY,
    MAX_DISTANCE,
    MAX_LOCATIONS,
    MIN_DISTANCE,
    Floats,
    Ints,
)
from slaprp.layout.points import ACROSS, ALONG, aisle_distance, floor_distances, nearest_aisles

DIRECTIONS = {"up": 1, "down": -1, "both": 0}  # up is from the front to the back
# The arguments that a plain layout leaves at their defaults. They are then not written down, so
# its files and fingerprints do not depend on them.
NOT_PLAIN = ("block_bays", "end_aisle", "end_cross_aisle", "one_way")


@dataclass(frozen=True, repr=False)
class Layout:
    """Parallel aisles in one or more blocks, with a cross aisle at each end of each block.

    Aisles count from 1 at the left; bays and cross aisles from 1 at the front. A location is
    `(aisle, bay)`, and bay numbers continue through the blocks. Distances are in any one unit.

    Args:
        aisles: The number of aisles.
        bays: The number of bays along an aisle, in one block; with `block_bays`, in the longest.
        aisle_pitch: The distance from one aisle to the next.
        bay_pitch: The distance from one bay to the next.
        blocks: The number of blocks, one behind the other, with a cross aisle between each two.
        depot_aisle: The aisle at whose crossing the depot lies.
        capacity: How many SKUs a location holds, on both sides of the aisle together.
        end_gap: The distance from a cross aisle to the next bay; by default `bay_pitch`.
        depot_cross_aisle: The depot's cross aisle: 1 is the front, `blocks + 1` the back.
        depot_offset: The distance from that crossing to the depot itself.
        block_bays: The number of bays of each block from the front, if the blocks differ.
        end_aisle: The aisle at whose crossing routes end; by default the depot's.
        end_cross_aisle: The cross aisle of that crossing; by default the depot's.
        one_way: `True` if odd aisles are walked only from the front to the back, and even aisles
            only the other way. Or a word for each aisle: `up` (to the back), `down` or `both`.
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
    block_bays: Sequence[int] | None = None
    end_aisle: int | None = None
    end_cross_aisle: int | None = None
    one_way: bool | Sequence[str] = False

    has_aisles: ClassVar[bool] = True

    def __post_init__(self) -> None:
        def check(name: str, validate: Any, minimum: float, maximum: float) -> None:
            object.__setattr__(self, name, validate(name, getattr(self, name), minimum, maximum))

        check("aisles", whole_number, 1, MAX_LOCATIONS)
        check("bays", whole_number, 1, MAX_LOCATIONS)
        check("blocks", whole_number, 1, MAX_BLOCKS)
        self._read_block_bays()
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
        self._read_end()
        self._read_one_way()

    def __repr__(self) -> str:
        return f"Layout({', '.join(f'{key}={value!r}' for key, value in self.arguments.items())})"

    @property
    def size(self) -> int:
        return self.aisles * self.aisle_size

    @property
    def capacities(self) -> Ints:
        return np.full(self.size, self.capacity, np.int64)

    @property
    def aisle_size(self) -> int:
        """How many locations one aisle has, in all blocks. They have consecutive indices."""
        return sum(self.block_bays) if self.block_bays else self.blocks * self.bays

    @property
    def has_end(self) -> bool:
        """Whether routes end elsewhere than at the depot."""
        return self.end_aisle is not None

    @property
    def is_plain(self) -> bool:
        return not (self.block_bays or self.has_end or self.one_way)

    @property
    def front_bays(self) -> int:
        """How many of a block's bays are in its front half, which includes the middle bay."""
        return (self.bays + 1) // 2

    @property
    def tour_pieces(self) -> list[float]:
        """Lengths such that every route is a sum of their multiples."""
        pieces = [self.first_bay_depth, self.depot_offset]
        pieces += [self.aisle_pitch] * (self.aisles > 1) + [self.bay_pitch] * (self.bays > 1)
        # A closed walk crosses every line between two aisles or two bays an even number of times.
        return pieces if self.has_end else [2 * piece for piece in pieces]

    @property
    def arguments(self) -> dict[str, Any]:
        """The arguments that make this layout again, as plain values."""
        fields = asdict(self).items()
        return {name: value for name, value in fields if value or name not in NOT_PLAIN}

    def require_aisles(self, needed_by: str) -> "Layout":
        """Return this layout if it is plain. Otherwise raise `UnsupportedError`, naming
        `needed_by`."""
        features = {
            "blocks of different lengths": self.block_bays,
            "routes that end elsewhere than at the depot": self.has_end,
            "one-way aisles": self.one_way,
        }
        if used := [feature for feature, is_used in features.items() if is_used]:
            raise UnsupportedError(f"{needed_by} does not cover {' or '.join(used)}")
        return self

    def require_grid(self, needed_by: str) -> "Layout":
        """Return this layout. A `MatrixLayout` raises `UnsupportedError`, naming `needed_by`."""
        return self

    @property
    def first_bay_depth(self) -> float:
        return self.bay_pitch if self.end_gap is None else self.end_gap

    @property
    def block_length(self) -> float:
        """The length of the longest block."""
        return 2 * self.first_bay_depth + (self.bays - 1) * self.bay_pitch

    @property
    def depths(self) -> Floats:
        """The distance from a block's front cross aisle to each of its bays."""
        return self.first_bay_depth + self.bay_pitch * np.arange(self.bays, dtype=np.float64)

    @cached_property
    def block_sizes(self) -> Ints:
        """The number of bays of each block."""
        return np.array(self.block_bays or [self.bays] * self.blocks, np.int64)

    @cached_property
    def first_bays(self) -> Ints:
        """Each block's first bay, counted from 0 along the aisle, and last the `aisle_size`."""
        return np.append(0, self.block_sizes.cumsum())

    @cached_property
    def block_of_bay(self) -> Ints:
        """The block of each bay along an aisle, both counted from 0."""
        return np.repeat(np.arange(self.blocks, dtype=np.int64), self.block_sizes)

    @cached_property
    def cross_aisles(self) -> Floats:
        """The distance of each cross aisle from the front one."""
        blocks = np.arange(self.blocks + 1)
        return blocks * self.block_length - (blocks * self.bays - self.first_bays) * self.bay_pitch

    @cached_property
    def directions(self) -> Ints:
        """For each aisle, its number in `DIRECTIONS`."""
        if isinstance(self.one_way, bool):
            return np.resize(np.array([1, -1], np.int64), self.aisles) * self.one_way
        return np.array([DIRECTIONS[word] for word in self.one_way], np.int64)

    @property
    def subaisles(self) -> Ints:
        """For each location, the piece of aisle between two cross aisles that it lies in."""
        return (self.blocks * np.arange(self.aisles)[:, None] + self.block_of_bay).ravel()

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
        aisle, bay = divmod(int(index), self.aisle_size)
        block = self.block_of_bay.item(bay)
        depth = self.first_bay_depth + (bay - self.first_bays.item(block)) * self.bay_pitch
        return aisle * self.aisle_pitch, self.cross_aisles.item(block) + depth

    def crossing(self, aisle: int, cross_aisle: int) -> tuple[float, float]:
        """The point where an aisle meets a cross aisle, both counted from 0."""
        return aisle * self.aisle_pitch, self.cross_aisles.item(cross_aisle)

    @property
    def depot_crossing(self) -> tuple[float, float]:
        return self.crossing(self.depot_aisle - 1, self.depot_cross_aisle - 1)

    @property
    def end(self) -> tuple[int, int]:
        """The aisle and the cross aisle where routes end, counted from 0."""
        cross_aisle = self.end_cross_aisle or self.depot_cross_aisle
        return (self.end_aisle or self.depot_aisle) - 1, cross_aisle - 1

    @property
    def end_crossing(self) -> tuple[float, float]:
        return self.crossing(*self.end)

    @property
    def from_depot(self) -> tuple[Floats, Floats]:
        """Each location's offset from the depot's crossing: across the aisles, and along them."""
        points = self.points()[1:-1]
        return points[:, ACROSS], points[:, ALONG]

    @property
    def distances(self) -> Floats:
        """Shortest walks from the depot (row 0), between the locations, and to the end of a route
        (column 0)."""
        points, rows = self.points(), np.arange(self.size + 1)
        if self.is_plain:
            length = self.block_length
            walks = aisle_distance(points, length, rows[:, None], rows, np.minimum, np.where)
        else:
            walks = floor_distances(points, rows, np.append(self.size + 1, rows[1:]))
        walks[0, 0] = 0
        walks[0, 1:] += self.depot_offset
        walks[1:, 0] += 0 if self.has_end else self.depot_offset
        return walks

    def points(self) -> Floats:
        """The table of `layout.points`: the depot, the locations and the end of a route, measured
        from the depot's crossing."""
        start, end = (self.depot_aisle - 1, self.depot_cross_aisle - 1), self.end
        across: Floats = (np.arange(self.aisles, dtype=np.float64) - start[0]) * self.aisle_pitch
        crosses = self.cross_aisles - self.cross_aisles[start[1]]
        if not self.block_bays:  # so that rounding leaves blocks at equal distances equally far
            crosses = (np.arange(self.blocks + 1) - start[1]) * self.block_length
        aisle, bay = np.divmod(np.arange(self.size), self.aisle_size)
        block = self.block_of_bay[bay]
        aisle, front = np.r_[start[0], aisle, end[0]], crosses[np.r_[start[1], block, end[1]]]
        along = front + np.pad(self.depths[bay - self.first_bays[block]], 1)
        offset = np.zeros(len(aisle))
        offset[0], offset[-1] = self.depot_offset, 0 if self.has_end else self.depot_offset
        columns = [across[aisle], along, front, offset]
        if not self.is_plain:
            back = crosses[np.r_[start[1], block + 1, end[1]]]
            nearest = nearest_aisles(across, self.directions)
            columns += [back, self.directions[aisle], nearest[aisle]]
        return np.column_stack(columns)

    def _set(self, **fields: Any) -> None:
        """Replace arguments by their one usual form, so that equal floors are equal layouts."""
        self.__dict__.update(fields)

    def _read_block_bays(self) -> None:
        if self.block_bays is None:
            return
        given = _listed("block_bays", self.block_bays, "a list with each block's number of bays")
        sizes = tuple(whole_number("block_bays: each", n, 1, MAX_LOCATIONS) for n in given)
        if not 1 <= len(sizes) <= MAX_BLOCKS or self.blocks not in (1, len(sizes)):
            wanted = f"from 1 to {MAX_BLOCKS:,}" if self.blocks == 1 else self.blocks
            raise InputError(f"block_bays has {counted(len(sizes), 'block')}, and not {wanted}")
        if max(sizes) != self.bays:
            raise InputError(f"bays must be {max(sizes)}, the most in block_bays, not {self.bays}")
        self._set(blocks=len(sizes), block_bays=sizes if min(sizes) < self.bays else None)

    def _read_end(self) -> None:
        aisle, cross_aisle = depot = self.depot_aisle, self.depot_cross_aisle
        if self.end_aisle is not None:
            aisle = whole_number("end_aisle", self.end_aisle, 1, self.aisles)
        if self.end_cross_aisle is not None:
            cross_aisle = whole_number("end_cross_aisle", self.end_cross_aisle, 1, self.blocks + 1)
        self._set(end_aisle=aisle, end_cross_aisle=cross_aisle)
        if (aisle, cross_aisle) == depot:
            self._set(end_aisle=None, end_cross_aisle=None)

    def _read_one_way(self) -> None:
        if self.one_way is False:
            return
        words = alternating = (("up", "down") * self.aisles)[: self.aisles]
        if self.one_way is not True:
            given = _listed("one_way", self.one_way, "true, false or a direction for each aisle")
            words = tuple(map(str, given))
        if unknown := [word for word in words if word not in DIRECTIONS]:
            raise InputError(f"one_way takes up, down or both for an aisle, not {unknown[0]!r}")
        if len(words) != self.aisles:
            aisles = counted(self.aisles, "aisle")
            raise InputError(f"one_way has {counted(len(words), 'direction')} for {aisles}")
        if set(words) in ({"up"}, {"down"}):
            side = "front" if words[0] == "up" else "back"
            raise InputError(f"one_way leaves no aisle in which a picker can walk to the {side}")
        self._set(one_way=words == alternating or (set(words) != {"both"} and words))


def _listed(name: str, value: Any, what: str) -> list[Any]:
    if not isinstance(value, list | tuple) and np.ndim(value) != 1:
        raise InputError(f"{name} must be {what}, not {value!r}")
    return list(value)
