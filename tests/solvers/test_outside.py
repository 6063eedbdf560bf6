"""Users' functions and programs, called through the library."""

import re
import shutil
import subprocess
import sys
import time

import pytest

import slaprp
from slaprp import Answer, InputError, Instance, Layout, MatrixLayout, Program
from slaprp.core.processes import is_alive
from slaprp.solvers.outside.checks import last_moment
from slaprp.solvers.outside.reports import Reports
from tests import oracle
from tests.paths import ROOT

# The SKUs are A, B and C in this order, and the locations (1, 1), (1, 2), (2, 1) and (2, 2).
TINY = Instance(Layout(2, 2), [["A", "B"], ["B", "C"]], {"A": (1, 2)})
BEST = {"A": (1, 2), "B": (1, 1), "C": (1, 1)}  # 4 + 2, as `plan 2 1 1`


def python(script, log=None):
    return Program([sys.executable, "-I", "-S", "-u", "-c", script], log)


def writing(text, then=""):
    return python(f"import os, sys, time; sys.stdout.write({text!r}); {then}")


@pytest.mark.parametrize(("bound", "in_time"), [(6, "optimal"), (None, "feasible")])
def test_a_function_that_answers_after_its_limit_is_late(bound, in_time):
    def slow(instance, **_):
        time.sleep(0.3)
        return Answer(BEST, bound)

    late = slaprp.solve(TINY, solver=slow, time_limit=0.05)
    assert (late.status, late.objective) == ("late", 6)
    assert "with a time limit of 0.05 s" in late.notes[0]
    assert slaprp.solve(TINY, solver=slow, time_limit=60).status == in_time


def test_a_function_that_stops_right_at_its_limit_is_in_time():
    result = slaprp.solve(TINY, solver=lambda instance, **_: Answer(BEST, 6), time_limit=0)
    assert result.status == "optimal"


def test_a_program_reads_what_the_manual_shows(tmp_path):
    script = (
        "import sys; sys.stderr.write(f'{sys.argv[1:]}' + sys.stdin.read()); print('plan 2 1 1')"
    )
    slaprp.solve(TINY, "return", python(script, tmp_path / "log"), seed=7, a="$x; y", b=[True])
    page = (ROOT / "docs" / "own-solver.md").read_text(encoding="utf-8")
    (shown,) = re.findall(r"```text\n(slaprp 1.*?)```", page, re.S)
    assert (tmp_path / "log").read_text() == "['--a=$x; y', '--b=[true]']" + shown


def test_a_programs_plans_and_bounds_make_a_history_and_a_proof():
    program = writing(
        "bound 3\r\nplan 2 3 4\n\n# a comment\nnodes 5\nplan 2 1 1\nplan 2 4 4\nbound 6"
    )
    result = slaprp.solve(TINY, solver=program)
    assert (result.status, result.assignment, result.nodes) == ("optimal", BEST, 5)
    first = slaprp.evaluate(TINY, {"A": (1, 2), "B": (2, 1), "C": (2, 2)})
    moments = [(moment.objective, moment.bound) for moment in result.history]
    assert moments == [(None, 4), (first, 4), (6, 4), (6, 6), (6, 6)]


def test_a_program_past_its_limit_ends_with_its_children_and_its_last_plan_counts(tmp_path):
    spawn = "subprocess.Popen(['sleep', '100'], start_new_session=own).pid"
    then = (
        f"import subprocess; print(*[{spawn} for own in (0, 1)], file=sys.stderr); time.sleep(100)"
    )
    program = Program(writing("plan 2 1 1\nbound 4\nbound 6", then).command, tmp_path / "log")
    result = slaprp.solve(TINY, solver=program, time_limit=1)
    assert (result.status, result.objective, result.bound) == ("time_limit", 6, 4)
    first, second = map(int, (tmp_path / "log").read_text().split())
    deadline = time.monotonic() + 20
    while is_alive(first) or is_alive(second):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_proof_in_time_counts_although_the_program_must_be_killed():
    program = writing("plan 2 1 1\nbound 6\n", "time.sleep(100)")
    result = slaprp.solve(TINY, solver=program, time_limit=1)
    assert (result.status, result.seconds) == ("optimal", last_moment(1))


def test_a_program_with_no_plan_in_time_is_unsolved():
    result = slaprp.solve(TINY, solver=writing("", "time.sleep(100)"), time_limit=0)
    assert (result.status, result.objective) == ("time_limit", None)


@pytest.mark.parametrize(
    ("program", "message"),
    [
        (writing("plan 2 1 1\nHello\n"), "line 2: a line starts with plan, bound, root_bound"),
        (writing("plan 2 1\n"), "line 1: a plan has a location for each of 3 SKUs, not 2"),
        (writing("plan 2 0 1\n"), "a location is a number from 1 to 4, not '0'"),
        (writing("plan 2 2 2\n"), "is given 3 SKUs, but holds 2"),
        (writing("plan 1 1 2\n"), "SKU 'A' is fixed at"),
        (writing("bound nan\n"), "`bound` takes one finite number, not 'nan'"),
        (writing("plan 2 1 1\nbound 7\n"), "line 2: the solver's bound 7 is above its plan's 6"),
        (writing("bound 7\nplan 2 1 1\n"), "line 2: the solver's bound 7 is above its plan's 6"),
        (writing("metric gap 1\n"), "line 1: slaprp measures gap itself"),
        (writing("metric columns\n"), "`metric NAME` takes one finite number"),
        (writing("bound 2\n"), "ended without writing a line `plan"),
        (writing("plan 2 1 1\n", "sys.exit('no licence')"), "exit code 1: no licence"),
        (writing("plan 2 1", "os.kill(os.getpid(), 15)"), "ended by SIGTERM"),
        (Program(["./absent program"]), "./absent program: cannot be started"),
    ],
)
def test_a_fault_of_a_program_is_named(program, message):
    with pytest.raises(InputError, match=re.escape(message)):
        slaprp.solve(TINY, solver=program)


def test_a_program_reports_metrics_and_reads_an_initial_plan_after_all_else():
    script = (
        "*_, keyword, count, a, b, c = open(0).read().split()\n"
        "print('metric', keyword, count); print('metric b', b); print('cuts 4\\nroot_bound 3.5')"
    )
    result = slaprp.solve(TINY, solver=python(script), initial_plan=BEST)
    assert (result.assignment, result.cuts, result.root_bound, result.bound) == (BEST, 4, 3.5, 4)
    assert {name: c[-1][1] for name, c in result.curves.items()} == {"initial_plan": 3, "b": 1}


def test_of_the_lines_that_wait_at_the_limit_only_the_last_of_each_kind_are_checked(monkeypatch):
    add, checked = Reports.add, []
    monkeypatch.setattr(Reports, "add", lambda *a: (checked.append(time.sleep(0.01)), add(*a)))
    program = writing("plan 2 3 4\nmetric a 1\n" * 2000 + "plan 2 1 1\n", "time.sleep(100)")
    result = slaprp.solve(TINY, solver=program, time_limit=0.5)
    assert (result.status, result.assignment, len(checked) < 100) == ("time_limit", BEST, True)
    assert "some were skipped" in result.notes[0]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("g++"), reason="no g++ on PATH to build the example with")
def test_the_example_program_finds_the_optimum_of_small_instances(tmp_path):
    source = ROOT / "examples" / "own_program" / "swaps.cpp"
    subprocess.run(["g++", "-std=c++17", "-o", tmp_path / "swaps", source], check=True)
    matrix = MatrixLayout(["far", "near"], [[0, 2.5, 1], [2.5, 0, 1.5], [1, 1.5, 0]], capacity=1)
    for instance in (TINY, Instance(matrix, [["A"], ["B"], ["B"]])):
        result = slaprp.solve(instance, solver=Program([tmp_path / "swaps"]), tries=200)
        assert result.objective == oracle.optimum(instance, "optimal")
        assert 0 < result.bound <= result.objective
