"""Warehouses: parallel aisles, or any locations with a distance matrix.

Solvers know a location by its index, from 0. Users know it by its name: `(aisle, bay)` in a
`Layout`, a string in a `MatrixLayout`. Both kinds answer the same questions.

A layout is *plain* if it has two-way aisles in blocks of one length, and its routes end at the
depot. Code that relies on all that gets the layout from `require_aisles`, and code that takes any
aisles from `require_grid`. Both refuse other layouts.
"""

from slaprp.layout.common import (
    MAX_BLOCKS,
    MAX_CAPACITY,
    MAX_DISTANCE,
    MAX_LOCATIONS,
    MAX_MATRIX_LOCATIONS,
    MIN_DISTANCE,
    Flags,
    Floats,
    Ints,
    Location,
)
from slaprp.layout.grid import Layout
from slaprp.layout.matrix import MatrixLayout

AnyLayout = Layout | MatrixLayout

__all__ = [
    "MAX_BLOCKS",
    "MAX_CAPACITY",
    "MAX_DISTANCE",
    "MAX_LOCATIONS",
    "MAX_MATRIX_LOCATIONS",
    "MIN_DISTANCE",
    "AnyLayout",
    "Flags",
    "Floats",
    "Ints",
    "Layout",
    "Location",
    "MatrixLayout",
]
