"""Room in zones for SKUs that are limited to some: a bipartite matching, by augmenting paths."""

from collections.abc import Iterable, Sequence


class Quotas:
    """Promises each waiting SKU a slot in one of its zones, and keeps the promises while the SKUs
    are placed one by one. SKUs of one *kind* have the same zones, so counts suffice.

    Attributes:
        reached: After a promise has failed, the zones that are full of SKUs confined to them.
            With the SKU that failed, these violate Hall's condition.
    """

    def __init__(self, zones_of: Sequence[Sequence[int]], room: Iterable[int]) -> None:
        self._zones_of, self._free = zones_of, list(room)
        self._promised: list[dict[int, int]] = [{} for _ in self._free]  # by zone and kind
        self._refused: set[tuple[int, int]] = set()
        self.reached: list[int] = []

    def promise(self, kind: int) -> bool:
        """Add a waiting SKU, if there is room for it."""
        zone = self._make_room(self._zones_of[kind])
        if zone is not None:
            self._change(zone, kind, +1)
        return zone is not None

    def take(self, kind: int, zone: int) -> bool:
        """Place a waiting SKU in `zone`, unless it may not go there or would leave another SKU
        without room. A refusal is final, however other SKUs are placed later."""
        if (kind, zone) in self._refused or zone not in self._zones_of[kind]:
            return False
        promised = zone
        if kind not in self._promised[zone]:
            promised = next(z for z in self._zones_of[kind] if kind in self._promised[z])
        self._change(promised, kind, -1)
        if self._make_room([zone]) is None:
            self._change(promised, kind, +1)
            self._refused.add((kind, zone))
            return False
        self._free[zone] -= 1
        return True

    def _make_room(self, zones: Sequence[int]) -> int | None:
        """One of `zones` with a slot that is not promised, after shifting promises if need be."""
        for zone in zones:
            if self._free[zone]:
                return zone
        came_from: dict[int, tuple[int, int] | None] = dict.fromkeys(zones)
        self.reached = list(zones)
        for zone in self.reached:  # which grows, breadth first
            if self._free[zone]:
                while shift := came_from[zone]:
                    earlier, kind = shift
                    self._change(zone, kind, +1)
                    self._change(earlier, kind, -1)
                    zone = earlier
                return zone
            for kind in self._promised[zone]:
                for other in self._zones_of[kind]:
                    if other not in came_from:
                        came_from[other] = zone, kind
                        self.reached.append(other)
        return None

    def _change(self, zone: int, kind: int, count: int) -> None:
        promised = self._promised[zone]
        promised[kind] = promised.get(kind, 0) + count
        if not promised[kind]:
            del promised[kind]
        self._free[zone] -= count
