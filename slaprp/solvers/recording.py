"""Keeps a run's record and its proof: restores the one, and writes both."""

import math
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np

from slaprp.core.files import FilePath
from slaprp.errors import InputError
from slaprp.proofs.writer import ProofWriter
from slaprp.solvers.problem import Problem
from slaprp.solvers.records.log import NO_PARENT, ROOT, TreeLog
from slaprp.solvers.records.record import Case, Record, digest_of, write_record
from slaprp.solvers.records.steps import Extent, StepFile, check_steps
from slaprp.solvers.run import SolverRun

# A save is due after a quarter of the time so far, within these seconds. More often loses less in
# a kill, but saving gets at most `SAVING_SHARE` of the time.
MIN_INTERVAL, MAX_INTERVAL, INTERVAL_SHARE, SAVING_SHARE = 1.0, 60.0, 0.25, 0.05


def check_instance(record: Record, problem: Problem, path: FilePath) -> None:
    """Refuse a record of another instance or policy."""
    if record.case.instance != digest_of(problem.instance):
        raise InputError("is the record of another instance", path)
    if record.case.policy != problem.policy:
        cause = f"is the record of a search under {record.case.policy} routing"
        raise InputError(f"{cause}, not {problem.policy}", path)
    plan, room = record.state.plan, problem.room
    is_inside = plan.shape == (len(problem.skus),) and ((plan >= 0) & (plan < len(room))).all()
    if not is_inside or (np.bincount(plan, minlength=len(room)) > room).any():
        raise InputError("is damaged: its plan does not fit the instance", path)


def check_case(record: Record, case: Case, path: FilePath) -> None:
    """Refuse a record of another solver, or of settings under which its nodes mean other plans."""
    if record.case.solver != case.solver:
        raise InputError(f"is the record of solver {record.case.solver}, not {case.solver}", path)
    for name, value in case.settings.items():
        if (earlier := record.case.settings.get(name)) != value:
            cause = f"was made with {name}={earlier}, and cannot be continued with {name}={value}"
            raise InputError(cause, path)


def check_has_steps(record: Record, path: FilePath) -> None:
    if record.steps is None:
        raise InputError("was made without a proof; a proof must start with the search", path)
    check_steps(path, record.steps)


class Recording:
    """The files of one run: the record `tree` and the `proof`, of which either may be `None`.

    Attributes:
        steps: The steps of the proof, if the run writes any.
    """

    def __init__(
        self, run: SolverRun, case: Case, tree: FilePath | None, proof: FilePath | None
    ) -> None:
        for path in (tree, proof):
            if path and Path(path).is_dir():
                raise InputError("is a folder, and must name a file", path)
        if tree and proof and Path(tree).resolve() == Path(proof).resolve():
            raise InputError("cannot hold both the tree and the proof", tree)
        self._run, self._case, self._tree, self._proof = run, case, tree, proof
        self.steps: StepFile | None = None
        self._earlier: Record | None = None
        self._due = self._longest_save = 0.0
        if tree:
            run.tree, run.save_if_due = TreeLog(lambda: run.seconds), self._save_if_due

    def start(self) -> None:
        """Begin a new search."""
        if self._run.tree:
            self._run.tree.add(ROOT, NO_PARENT, "", 0, math.nan)
        if self._proof:
            self._open_steps(Extent())

    def resume(self, record: Record, path: FilePath) -> None:
        """Go on from a record that has been checked against the run."""
        run, self._earlier = self._run, record
        assert run.tree
        run.restore(record.state, record.next_number)
        run.abandoned_bound, run.open_nodes = record.abandoned_bound, record.open_nodes
        run.tree.extend(record.nodes, record.splits, record.root)
        run.tree.resumed = record.frontier
        if record.steps is not None or self._proof:
            self._resume_steps(record, path)
        if part := record.part:
            run.bound_of_other_parts = part.bound
            whole = "its bound and its proof" if self._proof else "its bound"
            run.notes.append(
                f"this is part {part.number} of {part.total}; gather the parts for {whole}"
            )
            self._proof = None

    def _resume_steps(self, record: Record, path: FilePath) -> None:
        """A proof goes on even in a piece that asks for no file, so that a later piece can."""
        try:
            check_has_steps(record, path)
        except InputError as error:
            if self._proof:
                raise
            self._run.notes.append(f"the search goes on without its proof: {error}")
            return
        assert self._tree
        assert record.steps
        if Path(path).resolve() == Path(self._tree).resolve():
            self._open_steps(record.steps)
        else:
            self._open_steps(Extent()).append_steps_of(path, record.steps)

    def _open_steps(self, kept: Extent) -> StepFile:
        self.steps = StepFile(self._tree, self._proof, kept)
        self._run.proof = ProofWriter(self._run.problem, self.steps.write)
        return self.steps

    @contextmanager
    def saving(self) -> Iterator[None]:
        """Save the record before and after the block, and then write the proof."""
        with ExitStack() as stack:
            if self.steps:
                stack.callback(self.steps.close)
            self._save()
            try:
                yield
            except BaseException:
                # If the crash has left the open nodes in disorder, the last save stays.
                with suppress(Exception):
                    self._save()
                raise
            self._save_at_end()
            self._write_proof()

    def _save_at_end(self) -> None:
        try:
            self._save()
        except (RuntimeError, MemoryError) as error:
            if not self._run.has_crashed and not self._run.is_out_of_memory:
                raise
            self._run.notes.insert(0, f"the record is that of an earlier moment: {error}")

    def _save_if_due(self) -> None:
        clock, longest = self._run.clock, self._longest_save
        if clock.seconds >= self._due:
            self._save()
            clock.reserve(self._longest_save - longest)  # for the save at the end

    def _save(self) -> None:
        run, began = self._run, self._run.clock.seconds
        if not (run.tree and self._tree):
            return
        with run.timed("record"):
            write_record(self._record(run.tree), self._tree, run.report_if_due)
        now = run.clock.seconds
        self._longest_save = max(self._longest_save, now - began)
        interval = min(max(MIN_INTERVAL, INTERVAL_SHARE * now), MAX_INTERVAL)
        self._due = now + max(interval, (now - began) / SAVING_SHARE)

    def _record(self, log: TreeLog) -> Record:
        run, earlier = self._run, self._earlier
        if ROOT in log.open and run.root_bound is not None:
            log.open[ROOT]["bound"] = run.root_bound
        frontier = log.checked_frontier(run.cutoff, run.proved)
        return Record(
            identity=uuid.uuid4().hex,
            case=self._case,
            state=run.state(),
            pieces=1 + (earlier.pieces if earlier else 0),
            next_number=run.number_nodes(0),
            nodes=log.node_columns(frontier),
            splits=list(log.splits),
            root=log.root.columns(),
            frontier=frontier,
            steps=self.steps.sync() if self.steps else None,
            part=earlier.part if earlier else None,
        )

    def _write_proof(self) -> None:
        run = self._run
        if self._proof and self.steps and run.proof and run.plan is not None:
            with run.timed("proof"):
                bound = run.objective if run.proved else run.bound
                head = run.proof.first_lines(run.plan, bound)
                self.steps.write_proof(head, run.proof.last_line, self._proof)
