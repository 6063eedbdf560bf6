"""Whether SKUs that may each use only some types of bin all find room."""

from collections.abc import Iterable, Sequence


class Quotas:
    """Promises each waiting SKU a slot in a type of bin that it may use, and keeps the promises
    while the SKUs are placed one by one. SKUs of one *kind* may use the same types, so counts
    suffice. This is a bipartite matching, by augmenting paths.

    Attributes:
        reached: After a promise has failed, the types that are full of SKUs confined to them.
            With the SKU that failed, these violate Hall's condition.
    """

    def __init__(self, types_of: Sequence[Sequence[int]], room: Iterable[int]) -> None:
        self._types_of, self._free = types_of, list(room)
        self._promised: list[dict[int, int]] = [{} for _ in self._free]  # by bin type and kind
        self._refused: set[tuple[int, int]] = set()
        self.reached: list[int] = []

    def promise(self, kind: int) -> bool:
        """Add a waiting SKU, if there is room for it."""
        bin_type = self._make_room(self._types_of[kind])
        if bin_type is not None:
            self._change(bin_type, kind, +1)
        return bin_type is not None

    def take(self, kind: int, bin_type: int) -> bool:
        """Place a waiting SKU in `bin_type`, unless it may not go there or would leave another
        SKU without room. A refusal is final, however other SKUs are placed later."""
        if (kind, bin_type) in self._refused or bin_type not in self._types_of[kind]:
            return False
        promised = bin_type
        if kind not in self._promised[bin_type]:
            promised = next(z for z in self._types_of[kind] if kind in self._promised[z])
        self._change(promised, kind, -1)
        if self._make_room([bin_type]) is None:
            self._change(promised, kind, +1)
            self._refused.add((kind, bin_type))
            return False
        self._free[bin_type] -= 1
        return True

    def _make_room(self, bin_types: Sequence[int]) -> int | None:
        """One of `bin_types` with a slot that is not promised, if need be by shifting promises."""
        for bin_type in bin_types:
            if self._free[bin_type]:
                return bin_type
        came_from: dict[int, tuple[int, int] | None] = dict.fromkeys(bin_types)
        self.reached = list(bin_types)
        for bin_type in self.reached:  # which grows, breadth first
            if self._free[bin_type]:
                while shift := came_from[bin_type]:
                    earlier, kind = shift
                    self._change(bin_type, kind, +1)
                    self._change(earlier, kind, -1)
                    bin_type = earlier
                return bin_type
            for kind in self._promised[bin_type]:
                for other in self._types_of[kind]:
                    if other not in came_from:
                        came_from[other] = bin_type, kind
                        self.reached.append(other)
        return None

    def _change(self, bin_type: int, kind: int, count: int) -> None:
        promised = self._promised[bin_type]
        promised[kind] = promised.get(kind, 0) + count
        if not promised[kind]:
            del promised[kind]
        self._free[bin_type] -= count
