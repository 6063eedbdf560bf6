"""Dividing a record's open nodes among parts, and joining the parts again."""

import dataclasses
import math
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.result import Progress
from slaprp.solvers.records.log import CODES, Columns, Frontier, TreeLog
from slaprp.solvers.records.record import Part, Record
from slaprp.solvers.records.state import RunState
from slaprp.solvers.records.steps import Extent

NUMBERS_PER_PART = 10**10  # node numbers; no search comes near, so parts never use the same one


def divided(whole: Record, count: int) -> list[Record]:
    """The parts of a record. A part's time, nodes and proof start from nothing. Nodes are dealt in
    turn from the lowest bound up, as a lower bound tends to mean a larger subtree."""
    assert whole.frontier
    nodes = sorted(whole.frontier.nodes, key=lambda node: node.bound)
    total, bound = min(count, len(nodes)), whole.state.bound or 0.0
    state = whole.state._replace(nodes=0, cuts=0, seconds=0.0, timings={}, history=[], curves={})
    parts = []
    for number in range(total):
        share = nodes[number::total]
        is_own = np.isin(whole.nodes["node"], [node.number for node in share])
        part = dataclasses.replace(
            whole,
            state=state,
            pieces=0,
            next_number=whole.next_number + number * NUMBERS_PER_PART,
            nodes=_rows(whole.nodes, is_own),
            root=_rows(whole.root, slice(0)),
            frontier=Frontier(share, whole.frontier.shared),
            steps=whole.steps and Extent(),
            part=Part(whole.identity, number + 1, total, bound),
        )
        parts.append(part)
    return parts


def check_complete(whole: Record, path: FilePath, parts: Sequence[tuple[FilePath, Record]]) -> None:
    """Refuse anything but each part of one deal, once. A missing part could hide the best plan."""
    seen: dict[int, FilePath] = {}
    total = 0
    for file, record in parts:
        if not (part := record.part):
            raise InputError("is not a part that was dealt out", file)
        if part.source != whole.identity:
            cause = f"was not dealt from {path}, or that record has been continued since"
            raise InputError(cause, file)
        if part.total != (total := total or part.total):
            raise InputError(f"is one of {part.total} parts, and the others of {total}", file)
        if part.number in seen:
            raise InputError(f"is part {part.number}, and so is {seen[part.number]}", file)
        seen[part.number] = file
    if not parts:
        raise InputError("no parts were given", path)
    if missing := [str(number) for number in range(1, total + 1) if number not in seen]:
        raise InputError(f"was dealt to {total} parts; missing: {', '.join(missing)}", path)


def joined(whole: Record, parts: Sequence[Record]) -> Record:
    """One record, as if the parts had run one after another. Its bound and its proof's steps are
    still those of `whole`."""
    log, state = TreeLog(lambda: math.nan), whole.state
    log.extend(
        _rows(whole.nodes, whole.nodes["outcome"] != CODES["open"]), whole.splits, whole.root
    )
    for part in parts:
        nodes = {**part.nodes, "seconds": part.nodes["seconds"] + state.seconds}
        log.extend(nodes, part.splits, part.root)
        state = _followed_by(state, part.state)
    frontiers = [part.frontier for part in parts if part.frontier and part.frontier.nodes]
    shared = max(frontiers, key=lambda one: len(one.nodes)).shared if frontiers else {}
    frontier = Frontier([node for one in frontiers for node in one.nodes], shared)
    return dataclasses.replace(
        whole,
        state=state,
        pieces=whole.pieces + sum(part.pieces for part in parts) - 1,  # gathering is no piece
        next_number=max(part.next_number for part in parts),
        nodes=log.node_columns(frontier),
        splits=list(log.splits),
        frontier=frontier,
    )


def bound_of(parts: Iterable[Record]) -> float:
    """The bound of the whole. Each part's own bound holds for the plans of its nodes."""
    return min(part.state.bound or 0.0 for part in parts)


def _followed_by(first: RunState, part: RunState) -> RunState:
    best = part if part.objective < first.objective else first
    improvements = [
        Progress(first.seconds + seconds, first.nodes + nodes, objective, first.bound)
        for seconds, nodes, objective, _ in part.history
        if objective is not None and objective < first.objective
    ]
    curves = dict(first.curves)
    for name, curve in part.curves.items():
        before = first.nodes * (name == "nodes")
        shifted = [(first.seconds + seconds, before + value) for seconds, value in curve]
        curves[name] = curves.get(name, []) + shifted
    return first._replace(
        plan=best.plan,
        objective=best.objective,
        is_claim=first.is_claim or part.is_claim,
        nodes=first.nodes + part.nodes,
        cuts=first.cuts + part.cuts,
        seconds=first.seconds + part.seconds,
        timings=dict(Counter(first.timings) + Counter(part.timings)),
        history=first.history + improvements,
        curves=curves,
    )


def _rows(columns: Columns, chosen: object) -> Columns:
    return {name: column[chosen] for name, column in columns.items()}  # type: ignore[call-overload]
