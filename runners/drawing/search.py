"""Pictures of a recorded search: its tree, and the convergence of its root."""

import textwrap
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from slaprp.core.files import replacing
from slaprp.errors import counted
from slaprp.layout import Floats, Ints
from slaprp.result import format_number
from slaprp.trees import Tree

from .picture import INK, printable

# In the sequence of drawing, so that the rare outcomes lie on top. Each has its own marker too.
OUTCOMES = {
    "branched": ("#999999", "o"),
    "pruned": ("#0072b2", "s"),
    "infeasible": ("#cc79a7", "X"),
    "open": ("#e69f00", "^"),
    "abandoned": ("#d55e00", "v"),
    "solved": ("#009e73", "D"),
}
PLAN_COLOUR, BOUND_COLOUR, VALUE_COLOUR = "#009e73", "#0072b2", "#e69f00"
# A tree with more leaves or levels has no room for the text of its splits.
MAX_LABELLED_LEAVES, MAX_LABELLED_DEPTH = 10, 6
CHARACTERS_ACROSS = 150  # of the labels' font, in the width of the tree
DOTS_PER_INCH, TITLE_CHARACTERS_PER_INCH = 110, 11
SHOWN_GAPS = 4  # the root's picture reaches this many of its final gaps below its final bound


def save_tree_picture(tree: Tree, name: str, path: Path) -> None:
    nodes = tree.nodes
    figure = Figure((11, 8), layout="constrained")
    shape, over_time = figure.subplots(2, height_ratios=(5, 2))
    parents = np.searchsorted(nodes.node, nodes.parent)  # as rows, and 0 for the root
    across = positions(parents, nodes.depth.to_numpy())
    _draw_shape(shape, nodes, parents, across)
    _draw_bounds(over_time, nodes, tree.objective)
    figures = (
        f"{counted(tree.node_count, 'node')} solved and {tree.open_nodes:,} open after "
        f"{tree.seconds:.2f} s; best plan {tree.objective:.10g}, bound {format_number(tree.bound)}"
    )
    _save(figure, f"{name}\n{figures}", path)


def positions(parents: Ints, depths: Ints) -> Floats:
    """Each node's place from left to right. The leaves are one apart, and a node is above the
    middle of its leaves. `parents` has each node's parent as a row; the root is row 0."""
    count = len(parents)
    downwards = np.argsort(depths, kind="stable")[1:].tolist()
    parent, leaves = parents.tolist(), [0] * count
    for row in reversed(downwards):
        leaves[row] = leaves[row] or 1
        leaves[parent[row]] += leaves[row]
    first, taken = [0] * count, [0] * count  # a node's first leaf, and its children's leaves so far
    for row in downwards:
        first[row] = first[parent[row]] + taken[parent[row]]
        taken[parent[row]] += leaves[row]
    return np.array(first) + np.maximum(leaves, 1) / 2


def _draw_shape(axes: Any, nodes: pd.DataFrame, parents: Ints, across: Floats) -> None:
    points, leaves = np.column_stack([across, nodes.depth]), 2 * across[0]
    # As one line with gaps, the edges are drawn far more quickly than one by one.
    edges = np.stack([points[parents], points, np.full_like(points, np.nan)], axis=1)
    width = max(0.2, _marker_size(len(nodes), len(nodes)) / 9)
    axes.plot(*edges.reshape(-1, 2).T, color="#bbbbbb", linewidth=width)
    for outcome, (colour, marker) in OUTCOMES.items():
        if len(shown := points[nodes.outcome == outcome]):
            label = f"{outcome} ({len(shown):,})"
            axes.plot(
                *shown.T, marker, color=colour, ms=_marker_size(len(shown), len(nodes)), mew=0
            )
            axes.plot([], [], marker, color=colour, ms=8, mew=0, label=label)
    depth = int(nodes.depth.max())
    if leaves <= MAX_LABELLED_LEAVES and depth <= MAX_LABELLED_DEPTH:
        _label_nodes(axes, nodes, points, int(CHARACTERS_ACROSS / leaves))
    axes.set(xlim=(0, leaves), ylim=(depth + 0.7, -0.4), xticks=[], ylabel="depth")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    above = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncols": len(OUTCOMES)}
    axes.legend(frameon=False, **above)


def _label_nodes(axes: Any, nodes: pd.DataFrame, points: Floats, width: int) -> None:
    """Under each node, the split that made it and its bound."""
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
    style = {"ha": "center", "va": "top", "size": 8, "bbox": box, "parse_math": False}
    for point, split, bound in zip(points, nodes.split, nodes.bound, strict=True):
        lines = textwrap.wrap(printable(split), width, max_lines=3, placeholder=" ...")
        lines += [f"bound {bound:.6g}"] if np.isfinite(bound) else []
        axes.annotate("\n".join(lines), point, (0, -8), textcoords="offset points", **style)


def _draw_bounds(axes: Any, nodes: pd.DataFrame, objective: float) -> None:
    """Each node's bound at the time when it was solved. A bound counts up to the best plan."""
    for outcome, (colour, marker) in OUTCOMES.items():
        shown = nodes[nodes.outcome == outcome]
        bounds = shown.bound.clip(upper=objective)
        size = min(_marker_size(len(shown), len(nodes)), 6)
        axes.plot(shown.seconds, bounds, marker, color=colour, ms=size, mew=0)
    axes.axhline(objective, color=PLAN_COLOUR, linestyle="--", linewidth=1, label="best plan")
    axes.set(xlabel="seconds", ylabel="bound of each solved node", xlim=(0, None))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.95), frameon=False, borderaxespad=0)


def _marker_size(of_outcome: int, nodes: int) -> float:
    """In points. Markers shrink as the tree grows, but less so for an outcome that is rare."""
    return float(np.clip(60 / (max(of_outcome, 1) * nodes) ** 0.2, 1.2, 10))


def save_root_picture(tree: Tree, name: str, path: Path) -> None:
    figure = Figure((8, 5), layout="constrained")
    axes, rounds = figure.add_subplot(), tree.root.replace([np.inf, -np.inf], np.nan)
    axes.axhline(tree.objective, color=PLAN_COLOUR, linestyle="--", linewidth=1, label="best plan")
    axes.set(xlabel="seconds", ylabel="length")
    axes.spines[["top", "right"]].set_visible(False)
    if rounds.empty or rounds.bound.isna().all():
        figures = "the root has no bound yet" if tree.bound is None else "the root took no rounds"
    else:
        best = _draw_rounds(axes, rounds, tree.objective)
        figures = f"the root's bound is {best:.6g} after {counted(len(rounds), 'round')}"
    axes.legend(loc="lower right")
    _save(figure, f"{name}\n{figures}; best plan {tree.objective:.10g}", path)


def _draw_rounds(axes: Any, rounds: pd.DataFrame, objective: float) -> float:
    """Returns the root's best bound."""
    best = rounds.bound.cummax().ffill()
    if (values := rounds.dropna(subset="value")).size:
        axes.plot(
            values.seconds, values.value, ".-", color=VALUE_COLOUR, label="the master's value"
        )
    axes.plot(
        rounds.seconds, rounds.bound, ".", color=BOUND_COLOUR, alpha=0.4, label="a round's bound"
    )
    axes.step(rounds.seconds, best, where="post", color=BOUND_COLOUR, label="the best bound")
    # The first rounds can be far off, and would flatten the part that matters.
    final = float(best.iloc[-1])
    gap = max(abs(objective - final), 0.02 * objective) or 1
    low = max(float(rounds.bound.min()), final - SHOWN_GAPS * gap)
    high = min(np.nanmax([objective, final, values.value.max()]), objective + gap)
    axes.set_ylim(min(low, objective) - 0.1 * gap, max(high, final) + 0.1 * gap)
    return final


def _save(figure: Figure, title: str, path: Path) -> None:
    width = int(TITLE_CHARACTERS_PER_INCH * figure.get_figwidth())
    lines = [textwrap.fill(printable(line), width, max_lines=2) for line in title.split("\n")]
    figure.suptitle("\n".join(lines), color=INK, size=11, parse_math=False)
    with replacing(path) as draft:
        figure.savefig(draft, dpi=DOTS_PER_INCH, pil_kwargs={"compress_level": 1})
