"""The decorator for the hottest kernels."""

from numba import njit

# Such a kernel cannot allocate arrays. In return it counts no references, which otherwise costs two
# atomic operations for each array in each call and slice.
kernel = njit(cache=True, _nrt=False, error_model="numpy")
