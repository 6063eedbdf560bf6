"""Order batching: which orders share a tour.

`batch` is the entry point for users. `batch_waves` is for a planner that batches the same orders
again and again while their stops change.
"""

from slaprp.batching.batch import METHODS, Batching, batch, batch_waves, members
from slaprp.batching.sizes import Sizes, read_sizes

__all__ = ["METHODS", "Batching", "Sizes", "batch", "batch_waves", "members", "read_sizes"]
