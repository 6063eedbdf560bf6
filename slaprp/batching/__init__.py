"""Order batching: which orders share a tour."""

from slaprp.batching.batch import METHODS, Batching, batch, batch_waves, members
from slaprp.batching.problem import Sizes, read_sizes

__all__ = ["METHODS", "Batching", "Sizes", "batch", "batch_waves", "members", "read_sizes"]
