"""Reading orders from an analyst's exports. Start with `reader.py`."""

from slaprp.formats.tables.orders.orders import Orders
from slaprp.formats.tables.orders.reader import read_orders

__all__ = ["Orders", "read_orders"]
