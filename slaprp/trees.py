"""The records that `solve(tree=...)` writes: reading one, dealing its open nodes out to several
runs, and gathering those runs into one."""

import dataclasses
import math
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from slaprp.core.clock import Clock
from slaprp.core.files import FilePath
from slaprp.errors import InputError, whole_number
from slaprp.instance import Instance
from slaprp.result import Result
from slaprp.solvers.problem import Problem
from slaprp.solvers.recording import Recording, check_has_steps, check_instance
from slaprp.solvers.records import parts as dealing
from slaprp.solvers.records.log import OUTCOMES
from slaprp.solvers.records.record import Record, read_record, write_record
from slaprp.solvers.records.steps import Extent, StepFile
from slaprp.solvers.run import SolverRun

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Tree", "deal", "gather", "read_tree"]


class Tree:
    """The record of a search, over all its pieces so far.

    Attributes:
        solver: The name of the solver.
        policy: The routing policy's name.
        objective: The length of the best plan.
        bound: The lower bound, or `None` before the first.
        seconds: The time of all pieces.
        pieces: The number of runs that have worked on the search.
        node_count: The nodes that were solved, as in `Result.nodes`.
        open_nodes: The number of nodes that wait to be solved.
        is_finished: Whether no node is open.
        is_part: Whether the record is one of the parts that `deal` made.
        has_proof: Whether the steps of a proof are kept beside the record.
    """

    def __init__(self, record: Record) -> None:
        self._record, state = record, record.state
        self.solver, self.policy = record.case.solver, record.case.policy
        self.objective, self.seconds, self.node_count = state.objective, state.seconds, state.nodes
        self.bound = min(record.part.bound, state.objective) if record.part else state.bound
        self.pieces, self.open_nodes = record.pieces, record.open_nodes
        self.is_finished, self.is_part = not record.open_nodes, record.part is not None
        self.has_proof = record.steps is not None

    def __repr__(self) -> str:
        return f"Tree({self.solver}: {self.node_count} nodes solved, {self.open_nodes} open)"

    @cached_property
    def nodes(self) -> "pd.DataFrame":
        """A row for each node, in the sequence of their numbers."""
        import pandas as pd

        whole = ["node", "parent", "depth", "split", "outcome"]
        frame = pd.DataFrame(self._record.nodes).astype(dict.fromkeys(whole, np.int64))
        frame["split"] = np.array(self._record.splits, object)[frame["split"]]
        frame["outcome"] = np.array(OUTCOMES, object)[frame["outcome"]]
        return frame.sort_values("node", ignore_index=True)

    @cached_property
    def root(self) -> "pd.DataFrame":
        """A row for each round of the root's bound."""
        import pandas as pd

        return pd.DataFrame(self._record.root)


def read_tree(path: FilePath) -> Tree:
    """Read the record of a search.

    Args:
        path: The file that `solve` was given as `tree`.
    """
    return Tree(read_record(path))


def deal(record: FilePath, count: int, folder: FilePath) -> list[Path]:
    """Deal the open nodes of a record out to parts, which `solve(resume=...)` continues one by one
    or side by side. The record must stay as it is until the parts are gathered.

    Args:
        record: The record of a search that has branched.
        count: The number of parts. There are fewer if the record has fewer open nodes.
        folder: Where to write `part-1.tree`, `part-2.tree` and so on.

    Returns:
        The files of the parts.
    """
    count, whole = whole_number("count", count), read_record(record)
    if whole.part:
        raise InputError("is a part already; gather the parts, and deal again", record)
    if whole.frontier is None:
        raise InputError("has not finished its root; continue it before dealing", record)
    if not whole.open_nodes:
        raise InputError("has no open nodes to deal", record)
    parts = dealing.divided(whole, count)
    paths = [Path(folder, f"part-{number + 1}.tree") for number in range(len(parts))]
    for path, part in zip(paths, parts, strict=True):
        if part.steps is not None:
            StepFile(path, None, Extent()).close()
        write_record(part, path)
    return paths


def gather(
    instance: Instance,
    record: FilePath,
    parts: Iterable[FilePath],
    tree: FilePath,
    proof: FilePath | None = None,
) -> Result:
    """Join the parts of a search into one record, one result and one proof.

    Args:
        instance: The instance of the search.
        record: The record that was dealt out.
        parts: The latest record of each part, whether finished or not.
        tree: Where to write the joined record, which can be continued or dealt again.
        proof: Where to write the proof, if the search has kept one.

    Returns:
        The best plan of all parts, with the bound of the whole. Times and nodes are sums.
    """
    whole = read_record(record)
    problem = Problem(instance, whole.case.policy)
    check_instance(whole, problem, record)
    given = [(path, read_record(path)) for path in parts]
    dealing.check_complete(whole, record, given)
    for path, part in given:
        check_instance(part, problem, path)
    joined = dealing.joined(whole, [part for _, part in given])
    try:
        for path, source in [(record, whole), *given]:
            check_has_steps(source, path)
    except InputError:
        if proof:
            raise
        joined = dataclasses.replace(joined, steps=None)

    run = SolverRun(problem, clock := Clock(math.inf))
    with clock.running():
        recording = Recording(run, whole.case, tree, proof)
        recording.resume(joined, record)
        for path, part in given:
            if recording.steps and part.steps:
                recording.steps.append_steps_of(path, part.steps)
        run.raise_bound(dealing.bound_of(part for _, part in given))
        with recording.saving():
            pass
        return run.result(whole.case.solver, finished=run.proved or not joined.open_nodes)
