"""Random numbers inside kernels, from a state that the caller owns."""

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels.decorators import inlined


@inlined
def draw(rng: NDArray[np.int64], count: int) -> int:
    """A whole number below `count`, at most 2 ** 31, by SplitMix64 on the state `rng[0]`."""
    rng[0] += 0x1E3779B97F4A7C15
    bits = np.uint64(rng[0])
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(32)) * count >> 32  # type: ignore[return-value]
