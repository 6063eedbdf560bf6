"""`return` routing in any layout of aisles, such as Guo's two blocks.

The paper does not state the MILP of Guo et al. (2021), so this one is a reconstruction: an order
walks a corridor if any of its SKUs is stored beyond that corridor.
"""

from slaprp.routing.pricing_walks.corridors import corridors, locations_beyond
from slaprp.solvers.compact.formulation import Expression, Formulation
from slaprp.solvers.compact.model import total
from slaprp.solvers.problem import Order, Problem


class CorridorReturn(Formulation):
    @classmethod
    def route_size(cls, problem: Problem, order: Order) -> int:
        return problem.layout.size * (2 + len(order.skus))

    def prepare(self) -> None:
        self._tree = corridors(self.problem.layout.require_aisles("compact"))
        self._beyond = locations_beyond(self._tree)
        self._stored_beyond: list[list[Expression]] = []
        for sku, placement in enumerate(self.placements, 1):
            self.tick()
            shares = [self.continuous(f"beyond_{sku}_{n}", 0, 1) for n in range(len(self._tree))]
            parts = [[placement.get(corridor.location, 0)] for corridor in self._tree]  # type: ignore[arg-type]
            for corridor, share in zip(self._tree[1:], shares[1:], strict=True):
                parts[corridor.parent].append(share)
            for share, terms in zip(shares, parts, strict=True):
                self.add(share == total(terms))
            self._stored_beyond.append(shares)

    def route(self, number: int, order: Order) -> Expression:
        walks = []
        for n, (corridor, reached) in enumerate(zip(self._tree, self._beyond, strict=True)):
            walked: Expression = 1
            if reached.isdisjoint(order.fixed_stops):
                walked = self.continuous(f"walked_{number + 1}_{n}", 0, 1)
                for sku in order.skus:
                    self.add(walked >= self._stored_beyond[sku][n])
            walks.append(2 * corridor.length * walked)
        return total(walks)
