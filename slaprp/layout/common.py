"""The types and limits that both kinds of layout share."""

import numpy as np
from numpy.typing import NDArray

Location = tuple[int, int] | str
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

MAX_LOCATIONS = 1_000_000
MAX_BLOCKS = 1_000
MAX_MATRIX_LOCATIONS = 1_000
MAX_CAPACITY = 1_000_000
MIN_DISTANCE, MAX_DISTANCE = 1e-6, 1e9
