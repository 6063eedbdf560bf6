"""What the tree writes about its nodes: the rows of its record, and the lines of its proof."""

from slaprp.solvers.bcp.branching import Children, Split
from slaprp.solvers.bcp.node import Node
from slaprp.solvers.records.log import Outcome
from slaprp.solvers.records.words import locations_text, order_positions
from slaprp.solvers.run import SolverRun

FIGURES = ("columns", "cuts", "lp_iterations", "ascent_iterations")


class Recorder:
    """Does nothing in a run that keeps neither a record nor a proof."""

    def __init__(self, run: SolverRun) -> None:
        self._run, self._tree, self._proof = run, run.tree, run.proof
        self._positions = order_positions(run.problem) if run.tree else []

    def root_round(self, root: Node, value: float) -> None:
        if self._tree:
            self._tree.root_step(root.bound, value=value, **_figures(root))

    def prices(self, node: Node) -> None:
        """Write the prices on which the node's bound and its narrowed domain rest."""
        run, best, lines = self._run, node.best_prices, node.fixings
        node.best_prices, node.fixings = None, []
        if self._proof is None:
            return
        if best and not (lines and lines[-1].picks is best.picks):
            lines = [*lines, best]
        if best and node.depth == 0 and len(lines) > 1:
            lines = [best, *lines]  # the better the first bound, the fewer walks the checker lists
        for bound, slots, picks, domain, dropped in lines:
            margin = min(max(bound - run.cutoff, 0), run.objective) if dropped is None else 0
            self._proof.prices(node.number, slots, picks, domain, dropped, margin)

    def split(self, node: Node, split: Split, children: Children) -> None:
        yes, no, members, locations = children
        if self._proof:
            self._proof.split(node.number, split.kind, members, locations, yes.number, no.number)
        if self._tree:
            problem = self._run.problem
            if split.kind == "sku":
                subject, verbs = problem.skus[split.subject], ("is in", "is not in")
            else:
                subject = f"order {self._positions[split.subject]}"
                verbs = "picks in", "does not pick in"
            where = locations_text(problem.layout, split.locations)
            for child, verb in zip((yes, no), verbs, strict=True):
                text = f"{subject} {verb} {where}"
                self._tree.add(child.number, node.number, text, child.depth, child.bound)

    def outcome(self, node: Node, outcome: Outcome) -> None:
        if self._proof and outcome in ("infeasible", "solved"):
            self._proof.close(node.number)
        if self._tree:
            self._tree.finish(node.number, outcome, node.bound, node.seconds, **_figures(node))


def _figures(node: Node) -> dict[str, int]:
    return {name: node.work[name] for name in FIGURES}
