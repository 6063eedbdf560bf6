"""What turns walking, picks and moves into hours, days and money."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from slaprp.bins import Bin
from slaprp.errors import InputError, counted, number
from slaprp.formats.tables.cells import folded, label_key, parse_whole
from slaprp.formats.tables.table import listed

Level = int | str | None
RANGES = {
    "walking_speed": (0.01, 100),
    "minutes_per_refill": (0, 10_000),
    "minutes_per_move": (0.01, 10_000),
    "hourly_cost": (0, 1e9),
    "orders_per_day": (0.01, 1e9),
    "days_per_week": (0.01, 7),
}
MAX_PICK_SECONDS = 3_600
WEEK, MONTH, YEAR = 7, 30, 365  # days


@dataclass(frozen=True, kw_only=True)
class Rates:
    """The speed and the cost of a warehouse's work. Each is optional.

    Attributes:
        walking_speed: In the layout's unit of distance a second. Without it, the only cost is
            walking, and all figures are distances.
        level_seconds: The time of a pick on each level of the bins, from the lowest; or a mapping
            from each level's label to that time.
        minutes_per_refill: The handling of one refill, beside its walk and reaching its level.
        minutes_per_move: The handling of one move, beside its walk.
        hourly_cost: Of an hour of any of this work.
        orders_per_day: On a working day. By default it follows from the orders' dates.
        days_per_week: The working days. By default they follow from the dates, or else are 7.
    """

    walking_speed: float | None = None
    level_seconds: Sequence[float] | Mapping[int | str, float] = ()
    minutes_per_refill: float = 0.0
    minutes_per_move: float | None = None
    hourly_cost: float | None = None
    orders_per_day: float | None = None
    days_per_week: float | None = None

    def __post_init__(self) -> None:
        for name, limits in RANGES.items():
            if (value := getattr(self, name)) is not None or name == "minutes_per_refill":
                number(name, value, *limits)
        times = self.level_seconds
        if isinstance(times, str) or not isinstance(times, Iterable):
            raise InputError(f"level_seconds must be a list of numbers, not {times!r}")
        times = dict(times) if isinstance(times, Mapping) else tuple(times)
        for seconds in times.values() if isinstance(times, dict) else times:
            number("each of level_seconds", seconds, 0, MAX_PICK_SECONDS)
        object.__setattr__(self, "level_seconds", times)
        for name in ("level_seconds", "minutes_per_refill"):
            if getattr(self, name) and not self.walking_speed:
                raise InputError(f"{name} needs walking_speed, to be weighed against walking")

    def distance(self, seconds: float) -> float:
        """The distance that takes this long to walk. Planning counts all work in that way."""
        return seconds * (self.walking_speed or 0.0)

    def hours(self, distance: float) -> float | None:
        return distance / self.walking_speed / 3600 if self.walking_speed else None

    def money(self, hours: float | None) -> float | None:
        return None if hours is None or self.hourly_cost is None else hours * self.hourly_cost

    @property
    def move_distance(self) -> float:
        """The handling of one move, as a distance."""
        return self.distance(60 * (self.minutes_per_move or 0.0))

    def orders_in(self, days: float) -> float | None:
        """How many orders come in this many days of the calendar."""
        if self.orders_per_day is None:
            return None
        return days * self.orders_per_day * (self.days_per_week or WEEK) / WEEK

    def seconds_by_level(self, bins: Iterable[Bin]) -> dict[Level, float]:
        """The time of a pick for the level of each bin. It is empty without `level_seconds`."""
        times = self.level_seconds
        if not times:
            return {}
        example = {one.level: one.code for one in bins if one.capacity or one.level is not None}
        if None in example:
            lacking = f"bin {example[None]!r} has" if len(example) > 1 else "the bins have"
            raise InputError(f"the seconds of a pick depend on the level, but {lacking} none")
        keys = {level: label_key(folded(str(level))) for level in example}
        if isinstance(times, Mapping):
            by_key = {label_key(folded(str(label))): seconds for label, seconds in times.items()}
            for level in (level for level in keys if keys[level] not in by_key):
                cause = f"bin {example[level]!r} is on level {level!r}"
                raise InputError(f"{cause}, for which no seconds are given")
            return {level: by_key[key] for level, key in keys.items()}
        labels = [str(level) for level in sorted(keys, key=keys.__getitem__)]
        positions = _positions(labels, len(times))
        return {level: times[positions[str(level)]] for level in keys}


def _positions(labels: list[str], count: int) -> dict[str, int]:
    """For each of the sorted labels of levels, its position among `count` levels from the lowest.

    With a time for each label that occurs, they pair up in order. With more times, the labels must
    count the levels themselves: from 1 or from A, or from 0 if that level occurs.
    """
    heights: dict[str, int] = {}
    if all(parse_whole(label) is not None for label in labels):
        first = min(1, *(parse_whole(label) or 0 for label in labels))
        heights = {label: (parse_whole(label) or 0) - first for label in labels}
    elif all(len(label) == 1 and label.isascii() and label.isalpha() for label in labels):
        heights = {label: ord(label.lower()) - ord("a") for label in labels}
    elif len({label.lower().rstrip("0123456789") for label in labels}) == 1:  # such as L1 and L2
        digits = {label: label[len(label.rstrip("0123456789")) :] or "0" for label in labels}
        by_digits = _positions(list(digits.values()), count)
        return {label: by_digits[digits[label]] for label in labels}
    remedy = f"name each level with its seconds, as in {labels[0]}=5"
    if not heights:
        raise InputError(f"the levels {listed(labels)} do not say which is the lowest; {remedy}")
    distinct = sorted(set(heights.values()))
    if len(distinct) == count:
        return {label: distinct.index(height) for label, height in heights.items()}
    if distinct[-1] >= count:
        cause = f"the bins have the levels {listed(labels)}"
        raise InputError(f"{cause}, and seconds are given for {counted(count, 'level')}; {remedy}")
    return heights
