"""What the tree writes about its nodes: the rows of its record, and the lines of its proof."""

from slaprp.solvers.bcp.branching import Children, Split
from slaprp.solvers.bcp.node import Evidence, Node
from slaprp.solvers.records.log import Outcome
from slaprp.solvers.records.words import locations_text
from slaprp.solvers.run import SolverRun

FIGURES = ("columns", "cuts", "lp_iterations", "ascent_iterations")


def write_prices(run: SolverRun, node: Node) -> None:
    """Write the prices on which the node's bound and its narrowed domain rest, and forget them."""
    best, lines = node.best_prices, node.fixings
    node.best_prices, node.fixings = None, []
    if run.proof is None:
        return
    if best and not (lines and lines[-1].picks is best.picks):
        lines = [*lines, best]
    if best and node.depth == 0 and len(lines) > 1:  # the first prices decide how much is listed
        lines = [best, *lines]
    for line in lines:
        run.proof.prices(node.number, *line[1:], margin=_margin(run, line))


def _margin(run: SolverRun, line: Evidence) -> float:
    return 0 if line.dropped is not None else min(max(line.bound - run.cutoff, 0), run.objective)


def write_split(run: SolverRun, node: Node, split: Split, children: Children) -> None:
    yes, no, members, locations = children
    if run.proof:
        run.proof.split(node.number, split.kind, members, locations, yes.number, no.number)
    if run.tree:
        problem, where = run.problem, locations_text(run.problem.layout, locations)
        if split.kind == "sku":
            texts = [f"{problem.skus[split.subject]} is {word}" for word in ("in", "not in")]
        else:
            order = problem.positions[split.subject]
            texts = [f"order {order} {word}" for word in ("picks in", "does not pick in")]
        for child, text in zip((yes, no), texts, strict=True):
            run.tree.add(child.number, node.number, f"{text} {where}", child.depth, child.bound)


def write_outcome(run: SolverRun, node: Node, outcome: Outcome) -> None:
    if run.proof and outcome in ("infeasible", "solved"):
        run.proof.close(node.number)
    if run.tree:
        figures = {name: node.work[name] for name in FIGURES}
        run.tree.finish(node.number, outcome, node.bound, node.seconds, **figures)
