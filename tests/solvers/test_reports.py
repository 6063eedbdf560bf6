"""What a user's function reports, and what is kept of a result that it returns."""

import dataclasses
import io
import math
import os
import re
import signal
import time
from contextlib import suppress

import pytest

import slaprp
from slaprp import Answer, InputError, Instance, Layout, Progress
from slaprp.core.clock import Clock
from slaprp.solvers import outside
from slaprp.solvers.outside.reports import recover
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

TINY = Instance(Layout(2, 2), [["A", "B"], ["B", "C"]], {"A": (1, 2)})
BEST = {"A": (1, 2), "B": (1, 1), "C": (1, 1)}  # 6 long
POOR = {"A": (1, 2), "B": (2, 1), "C": (2, 2)}  # 14 long


def reporting(*reports, answer=None, then=lambda: None):
    def solve(instance, policy, time_limit, seed, report):
        for figures in reports:
            report(**figures)
        then()
        return answer

    return solve


def values(moments):
    return [(moment.objective, moment.bound) for moment in moments]


def test_reports_reach_the_progress_the_history_and_the_curves(tmp_path):
    solver = reporting(
        {"assignment": POOR, "nodes": 1, "columns": 30, "bound": -math.inf},
        {"root_bound": 3.5, "nodes": 7.0, "cuts": 2, "columns": 40, "loss": math.nan},
        {"assignment": {sku: list(at) for sku, at in BEST.items()}, "bound": None},
        answer=POOR,
    )
    seen = []
    result = slaprp.solve(TINY, solver=solver, progress=seen.append)
    assert values(result.history) == [(14, None), (14, 4), (6, 4), (6, 4)]
    assert set(result.history[:-1]) <= set(seen)
    assert (result.assignment, result.nodes, result.cuts, result.root_bound) == (BEST, 7, 2, 3.5)
    curves = {name: [value for _, value in curve] for name, curve in result.curves.items()}
    assert curves == {"nodes": [1, 7], "columns": [30, 40]}
    slaprp.write_result(result, tmp_path / "result.json")
    assert slaprp.read_result(tmp_path / "result.json") == result


def test_only_an_outside_bound_is_a_claim():
    claimed = slaprp.solve(TINY, solver=reporting(answer=Answer(POOR, 14)))
    assert claimed.is_claim
    assert "optimal (the solver's own claim)" in claimed.summary()
    for result in (slaprp.solve(TINY, solver=reporting(answer=POOR)), slaprp.solve(TINY)):
        assert (result.is_claim, "claim" in result.summary()) == (False, False)


@pytest.mark.parametrize(
    ("reports", "cause"),
    [
        ([{"assignment": BEST | {"A": (2, 2)}}], "SKU 'A' is fixed at"),
        ([{"assignment": BEST | {"B": (1, 2), "C": (1, 2)}}], "holds 2: 'A', 'B', 'C'"),
        ([{"assignment": BEST | {"B": (9, 9)}}], "SKU 'B' is outside the layout"),
        ([{"assignment": {"D": (2, 2)} | BEST}], "SKU 'D' is not in the instance"),
        ([{"assignment": [1, 2]}], "this is a list"),
        ([{"assignment": BEST, "bound": 7}], "bound 7 is above its plan's 6"),
        ([{"bound": 7}, {"assignment": BEST}], "bound 7 is above its plan's 6"),
        ([{"bound": math.inf}], "bound is infinite"),
        ([{"nodes": -1}], "nodes must be a number"),
        ([{"objective": 3}], "slaprp measures objective itself"),
        ([{"../a": 3}], "a metric's name has"),
        ([{"phase": "two"}], "the metric phase must be a number"),
        ([{"bound": 2}], "returned no plan"),
    ],
)
def test_a_wrong_report_is_refused_with_its_cause(reports, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        slaprp.solve(TINY, solver=reporting(*reports))


def test_a_refuted_bound_proves_nothing_even_if_the_solver_catches_the_error():
    def solve(instance, report, **_):
        report(assignment=POOR, bound=14)
        with suppress(InputError):
            report(assignment=BEST)

    with pytest.raises(InputError, match="above its plan's 6"):
        slaprp.solve(TINY, solver=solve)


def test_a_function_gets_only_what_it_names_and_keeps_its_own_settings():
    got = []

    def wrapper(instance, **others):
        return got.append(others.keys() - {"policy", "time_limit", "seed"}) or POOR

    def with_settings(instance, policy, time_limit, seed, node_limit, initial_plan, report=False):
        return got.append((node_limit, initial_plan, report)) or POOR

    assert slaprp.solve(TINY, solver=wrapper, initial_plan=BEST).assignment == BEST
    slaprp.solve(TINY, solver=wrapper, report="yes", initial_plan="greedy")
    slaprp.solve(TINY, solver=with_settings, node_limit=0, initial_plan="greedy")
    slaprp.solve(TINY, solver=with_settings, initial_plan=slaprp.solve(TINY))
    assert got == [set(), {"report", "initial_plan"}, (0, "greedy", False), (None, BEST, False)]


@pytest.mark.parametrize(("answer", "status"), [(POOR, "time_limit"), (BEST, "late")])
def test_a_function_is_late_only_if_it_gains_by_it(answer, status):
    solver = reporting({"assignment": POOR}, answer=answer, then=lambda: time.sleep(0.5))
    result = slaprp.solve(TINY, solver=solver, time_limit=0.2)
    assert (result.status, result.assignment) == (status, answer)


def test_ctrl_c_ends_a_function_at_its_next_report():
    def solve(instance, report, **_):
        os.kill(os.getpid(), signal.SIGINT)
        report(assignment=POOR)
        return BEST

    result = slaprp.solve(TINY, solver=solve)
    assert (result.status, result.assignment) == ("interrupted", POOR)


def test_a_journal_gives_back_what_came_whole_and_in_time():
    journal, problem = io.BytesIO(), Problem(TINY, "optimal")
    solver = reporting({"assignment": POOR, "columns": 3}, {"assignment": BEST, "bound": 6})
    outside.solve(solver, SolverRun(problem, Clock(math.inf)), {}, journal=journal)
    first, second, _ = journal.getvalue().splitlines(keepends=True)
    late = b"[9," + second.partition(b",")[2]

    def outcome(*lines):
        result = recover(lines, problem, "mine", 5, 10)
        return result and (result.status, result.objective)

    assert outcome(first, second) == ("optimal", 6)
    assert outcome(first, second[:-5]) == outcome(first, late) == ("time_limit", 14)
    assert (outcome(late), outcome()) == (("late", 6), None)


def test_the_control_a_function_that_only_calls_bcp_has_the_figures_of_bcp():
    def wrapped(instance, policy, time_limit, seed, node_limit):
        return slaprp.solve(instance, policy, "bcp", time_limit, seed, node_limit=node_limit)

    statuses = set()
    for seed, limit in ((0, None), (1, None), (2, 1), (3, 1)):
        instance = slaprp.generate.silva(2, 4, 6, 3, seed)
        ours, own = (slaprp.solve(instance, solver=s, node_limit=limit) for s in ("bcp", wrapped))
        for name in ("status", "objective", "bound", "root_bound", "nodes", "cuts"):
            assert getattr(own, name) == getattr(ours, name)
        assert values(own.history) == values(ours.history)
        assert own.timings.keys() == ours.timings.keys()
        assert own.curves["nodes"][-1][1] == ours.curves["nodes"][-1][1] == ours.nodes
        statuses.add(own.status)
    assert statuses == {"optimal", "node_limit"}


def test_a_returned_history_is_neither_earlier_nor_better_than_can_be_true():
    history = (Progress(0, 0, 1, 99), Progress(0.01, 0, 20, 2), Progress(0.02, 0, 14, 4))
    changes = {"assignment": POOR, "bound": 4, "root_bound": 2, "seconds": 0.02}
    stated = dataclasses.replace(slaprp.solve(TINY), history=history, curves={}, **changes)
    result = slaprp.solve(TINY, solver=reporting(answer=stated, then=lambda: time.sleep(0.2)))
    assert (result.status, result.objective) == ("feasible", 14)
    assert values(result.history) == [(20, 2), (14, 4), (14, 4)]
    assert 0.18 <= result.history[0].seconds <= result.history[-1].seconds == result.seconds


def test_a_returned_relaxation_stays_one():
    stated = slaprp.solve(TINY, solver="dw")
    result = slaprp.solve(TINY, solver=reporting(answer=stated))
    assert (result.status, result.bound, result.objective) == ("relaxation", stated.bound, None)
