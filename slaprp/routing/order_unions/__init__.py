"""The lengths of routes that serve several orders, quick enough for a search among batches."""

from slaprp.routing.data import round_trips
from slaprp.routing.order_unions.operations import clear, copy, join, keep_only, shorten
from slaprp.routing.order_unions.table import (
    BITS,
    UnionTable,
    is_exact,
    make_table,
    nanoseconds_to_join,
)

__all__ = [
    "BITS",
    "UnionTable",
    "clear",
    "copy",
    "is_exact",
    "join",
    "keep_only",
    "make_table",
    "nanoseconds_to_join",
    "round_trips",
    "shorten",
]
