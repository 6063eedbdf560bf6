"""What the user asks `plan` for, once it is checked."""

from typing import NamedTuple

from slaprp.planning.carts.waves import Waves
from slaprp.planning.comparison import RANDOM, TODAY
from slaprp.planning.history import History
from slaprp.planning.warehouse import Placement, Warehouse


class Request(NamedTuple):
    warehouse: Warehouse
    policy: str
    history: History  # all the orders
    waves: Waves | None  # the same orders, if pickers have carts
    holdout: float | None
    fitted: int  # the number of orders that are not held out
    homes: Placement | None  # the section of each SKU today, if that is known
    max_moves: int | None
    payback_days: float | None

    @property
    def holds_out(self) -> bool:
        return self.fitted < len(self.history)

    @property
    def limits_moves(self) -> bool:
        return self.max_moves is not None or self.payback_days is not None

    @property
    def is_backtested(self) -> bool:
        return self.holdout is None or self.payback_days is not None

    @property
    def is_for_future(self) -> bool:
        """Whether the plan is for later orders, rather than for exactly the fitted ones."""
        return self.is_backtested or self.holds_out

    @property
    def against(self) -> str:
        """The candidate on which a saving is promised."""
        return RANDOM if self.homes is None else TODAY
