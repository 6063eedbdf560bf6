"""Turns the events of the tree's kernel into rows of the record and steps of the proof."""

from functools import cache

from slaprp.solvers.records.log import ROOT, Outcome
from slaprp.solvers.records.words import locations_text, numbers_text, order_positions
from slaprp.solvers.regions.branching import meaning
from slaprp.solvers.regions.catalogue import UNSHARED, Model
from slaprp.solvers.regions.events import (
    ABANDONED,
    BRANCHED,
    INFEASIBLE,
    PRUNED,
    SETTLED,
    SKIPPED,
    UNLISTED,
)
from slaprp.solvers.regions.root import reserve_of
from slaprp.solvers.regions.tree import EVENTS, Tree
from slaprp.solvers.run import SolverRun

OUTCOMES: dict[int, Outcome] = {
    SKIPPED: "pruned",
    INFEASIBLE: "infeasible",
    PRUNED: "pruned",
    SETTLED: "solved",
    UNLISTED: "abandoned",
    ABANDONED: "abandoned",
    BRANCHED: "branched",
}


class Reporter:
    def __init__(self, run: SolverRun, model: Model) -> None:
        self._run, self._orders, self._reserve = run, len(model.weights), reserve_of(run)
        self._meaning = cache(lambda split: meaning(model, split))
        self._texts = cache(self._split_texts)
        self._positions = order_positions(run.problem) if run.tree else []

    def report(self, tree: Tree, began: float, ended: float) -> None:
        """Report the events of one call of the kernel, which ran between these times. The kernel
        has no clock, so the nodes that it solved share its time evenly."""
        run, events, count = self._run, tree.events, tree.counters[EVENTS]
        outcomes, now = events.outcome[:count].tolist(), began
        share = (ended - began) / max(1, count - outcomes.count(SKIPPED))
        # The record has the value of a node's prices. Only a bound that stays in force for later
        # pieces keeps the proof's reserve.
        bounds = (events.bound[:count] + run.problem.constant).tolist()
        for event, (outcome, bound) in enumerate(zip(outcomes, bounds, strict=True)):
            number = int(tree.number[events.node[event]])
            if run.proof and outcome not in (SKIPPED, INFEASIBLE):
                prices = events.prices[event]
                run.proof.shares(number, prices[UNSHARED], prices[1:], self._reserve)
            if run.proof and outcome in (INFEASIBLE, SETTLED, UNLISTED):
                run.proof.close(number)
            if outcome == BRANCHED:
                self._branch(tree, event, number, bound)
            if run.tree:
                now += (duration := share * (outcome != SKIPPED))
                bound -= self._reserve * (OUTCOMES[outcome] == "abandoned")
                duration = now if number == ROOT else duration
                run.tree.finish(number, OUTCOMES[outcome], bound, duration, seconds=now)

    def _branch(self, tree: Tree, event: int, number: int, bound: float) -> None:
        run, events, split = self._run, tree.events, int(tree.events.split[event])
        up = run.number_nodes(2)
        tree.number[events.up[event]], tree.number[events.down[event]] = up, up + 1
        subject, locations = self._meaning(split)
        if is_order := subject < self._orders:
            classes = events.twins[event].tolist()
            twins = [order for order, own in enumerate(classes) if own == classes[subject]]
            members = [subject, *(order for order in twins if order != subject)]
        else:
            members = [subject - self._orders]
        if run.proof:
            run.proof.split(number, "passes" if is_order else "sku", members, locations, up, up + 1)
        if run.tree:
            for child, text in enumerate(self._texts(split, tuple(members)), up):
                run.tree.add(child, number, text, int(events.depth[event]) + 1, bound)

    def _split_texts(self, split: int, members: tuple[int, ...]) -> tuple[str, str]:
        """What holds in the up child, and in the down child."""
        problem = self._run.problem
        subject, locations = self._meaning(split)
        where = locations_text(problem.layout, locations)
        if subject >= self._orders:
            sku = problem.skus[members[0]]
            return f"{sku} is in {where}", f"{sku} is not in {where}"
        positions = [self._positions[order] for order in members]
        denied = numbers_text("order", sorted(positions)) + " stay" + "s" * (len(members) == 1)
        return f"order {positions[0]} enters {where}", f"{denied} out of {where}"
