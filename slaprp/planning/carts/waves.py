"""Orders in waves. Only orders of one wave can share a cart, as only they are known together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np

from slaprp.batching import Sizes, batch_waves, members, read_sizes
from slaprp.batching.baselines import LARGEST_GROUP
from slaprp.errors import InputError, whole_number
from slaprp.layout import Ints
from slaprp.planning.copies import Copies, OrderPicks
from slaprp.planning.history import History
from slaprp.planning.warehouse import LocationIndices
from slaprp.routing.router import Router
from slaprp.routing.walks import quick_walks

DEFAULT_WAVE = 100  # orders, if the user gives neither dates nor a size


@dataclass(frozen=True)
class Waves:
    """Wave `w` is `orders[start[w]:start[w + 1]]`."""

    orders: Sequence[Sequence[str]]
    sizes: Sizes
    start: Ints
    copies: Copies

    @cached_property
    def picks(self) -> OrderPicks:
        return OrderPicks(self.orders, self.copies)

    @property
    def lines(self) -> int:
        return len(self.picks.lines.skus)

    def split(self, share: float) -> int:
        """The number of orders that remain when about `share` of the latest are split off.

        The split is at the nearest start of a wave, unless that changes either part by over half.
        """
        total = len(self.orders)
        wanted = max(1, total - round(share * total))
        nearest = int(self.start[abs(self.start - wanted).argmin()])
        return nearest if 2 * abs(nearest - wanted) <= min(wanted, total - wanted) else wanted

    def part(self, first: int, end: int) -> "Waves":
        sizes = self.sizes._replace(units=self.sizes.units[first:end])
        start = np.unique(self.start.clip(first, end)) - first
        return Waves(self.orders[first:end], sizes, start, self.copies)

    def shuffled(self, rng: np.random.Generator) -> "Waves":
        """The same orders, dealt at random into waves of the same sizes."""
        order = rng.permutation(len(self.orders))
        sizes = self.sizes._replace(units=self.sizes.units[order])
        return replace(self, orders=[self.orders[n] for n in order.tolist()], sizes=sizes)

    def batch(
        self,
        router: Router,
        location: LocationIndices,
        effort: float,
        seed: int,
        batch_of: Ints | None = None,
        largest_group: int = LARGEST_GROUP,
    ) -> Ints:
        """For each order the first order of its batch, as `batch_waves` finds them. For that
        search, a line is picked from the bin that suits its order alone."""
        picks = self.picks.at(location)
        stops = quick_walks(router, picks).stops if picks.has_choices else picks.options
        orders = stops, picks.line_start, self.sizes, self.start
        return batch_waves(router, *orders, batch_of, effort, seed, largest_group)

    def tours(self, batch_of: Ints) -> list[list[str]]:
        """The SKUs of each batch. The batches are sorted by their first orders."""
        return [
            list(dict.fromkeys(chain.from_iterable(self.orders[n] for n in batch)))
            for batch in members(batch_of)
        ]


def read_waves(
    history: History,
    as_given: object,
    cart: float,
    sizes: Iterable[float] | None,
    wave: int | None,
    copies: Copies | None = None,
) -> tuple[Waves, int | None]:
    """The waves of a history, and the size of a wave, which is None for days. `as_given` is what
    the user passed, which has `ids` if it comes from `read_orders`."""
    orders, ids = history.orders, getattr(as_given, "ids", None)
    if ids is not None and len(ids) != len(orders):  # the list was changed after it was read
        ids = None
    checked = read_sizes(len(orders), cart, sizes, ids)
    if wave is None and history.dates:
        days = np.array([date.toordinal() for date in history.dates])
        if (np.diff(days) < 0).any():
            raise InputError("the orders must go from the earliest day to the latest")
        first = np.unique(days, return_index=True)[1]
    else:
        wave = DEFAULT_WAVE if wave is None else whole_number("wave", wave)
        first = np.arange(0, len(orders), min(wave, len(orders)))
    return Waves(orders, checked, np.append(first, len(orders)), copies or Copies()), wave
