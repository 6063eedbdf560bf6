"""What the hottest kernels are made with."""

from typing import Any

from numba import njit, types
from numba.extending import intrinsic

# Such a kernel cannot allocate arrays. In return it counts no references, which otherwise costs two
# atomic operations for each array in each call and slice.
kernel = njit(cache=True, _nrt=False, error_model="numpy", nogil=True)

# A call copies every field of every tuple that it is given, which can cost more than the body.
inlined = njit(cache=True, _nrt=False, error_model="numpy", forceinline=True)


@intrinsic
def either(_context: Any, condition: Any, yes: Any, no: Any) -> Any:
    """For kernels: `yes if condition else no` on whole numbers, without a branch. The compiler
    would otherwise add one, which on a condition that goes either way costs ten times as much."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        chosen = builder.select(*arguments)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return types.int64(types.boolean, types.int64, types.int64), generate
