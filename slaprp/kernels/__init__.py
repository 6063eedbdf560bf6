"""How hot loops are compiled. This package is the only one that imports numba."""

from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from slaprp.kernels.decorators import accessor, inlined, kernel, subroutine
from slaprp.kernels.intrinsics import out_of_time, select

__all__ = [
    "accessor",
    "inlined",
    "kernel",
    "leading_zeros",
    "out_of_time",
    "select",
    "subroutine",
    "trailing_zeros",
]
