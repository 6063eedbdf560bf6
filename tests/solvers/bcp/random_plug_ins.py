"""Valid plug-ins that decide at random, for testing the search against enumeration."""

from slaprp.runners.execution.enumeration import Plans

from slaprp.bcp import Cut, OrderSplit, SkuSplit


class RandomPlugIns:
    def __init__(self, rng, instance, policy):
        self.rng, self.instance, self.plans = rng, instance, Plans(instance, policy)
        self.locations = [instance.layout.name(n) for n in range(instance.layout.size)]
        self.cuts_left = 40

    def some(self):
        """Most of the four, by name."""
        names = ("branch", "separate", "find_plan", "rank")
        return {name: getattr(self, name) for name in names if self.rng.random() < 0.7}

    def subset(self):
        share = self.rng.random()
        return frozenset(at for at in self.locations if self.rng.random() < share)

    def branch(self, node):
        for _ in range(self.rng.randrange(8)):
            locations, order = self.subset(), self.rng.choice(list(node.routes))
            sku = self.rng.choice(list(node.allowed))
            if {bool(locations.intersection(stops)) for stops, _ in node.routes[order]} == {0, 1}:
                split = OrderSplit(order, locations)
            elif node.allowed[sku] & locations and node.allowed[sku] - locations:
                split = SkuSplit(sku, locations)
            else:
                continue
            if self.rng.random() < 0.1:
                assert all(bound >= node.bound for bound in node.probe(split))
            return split
        return None

    def separate(self, node):
        self.cuts_left -= 4
        return [self.cut() for _ in range(4 * (self.cuts_left >= 0))]

    def cut(self):
        """Random terms, with the highest right-hand side that every plan allows."""
        rng, orders = self.rng, range(len(self.instance.orders))

        def terms(key, values=(-2, -1, -0.5, 1, 1, 3)):
            return {key(): rng.choice(values) for _ in range(rng.choice((0, 0, 2, 6)))}

        parts = {
            "stored": terms(lambda: (rng.choice(list(self.plans.locations)), self.location())),
            "picks": terms(lambda: (rng.choice(orders), self.location())),
            "visits": terms(lambda: (rng.choice(orders), self.subset()), (0.5, 1, 2)),
            "lengths": terms(lambda: rng.choice(orders), (-0.2, 0.3, 1, 1, 1)),
        }
        return Cut(float(self.plans.left_side(Cut(0, **parts)).min()), **parts)

    def location(self):
        return self.rng.choice(self.locations)

    def find_plan(self, node):
        if self.rng.random() < 0.7:
            return None
        return self.plans.assignment(self.rng.randrange(self.plans.lengths.shape[1]))

    def rank(self, node):
        return self.rng.choice((-node.depth, self.rng.random(), node.bound, len(node.routes)))
