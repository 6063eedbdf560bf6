"""A slice of the long run, and proof that it would notice a fault."""

import math
import random

import pytest

from slaprp.solvers import SOLVERS
from tests import crosscheck, oracle
from tests.strategies import random_instance


def test_no_solver_has_a_fault_on_a_slice_of_the_long_run():
    runs = [run for number in range(10) for run in crosscheck.check_instance(number)]
    assert not "\n".join(run.snippet for run in runs if run.snippet)
    assert {run.solver for run in runs if run.outcome == "right"} == set(crosscheck.BOUNDING)


@pytest.mark.parametrize(
    ("method", "outcome"),
    [
        (lambda run, _: run.raise_bound(math.inf), "wrong"),
        (lambda run, _: None, "unproved"),
        (lambda run, _: 1 / 0, "crashed"),
    ],
)
def test_a_faulty_solver_fails_the_run_with_a_snippet(monkeypatch, capsys, method, outcome):
    monkeypatch.setitem(SOLVERS, "bcp", SOLVERS["bcp"]._replace(run=method))
    assert crosscheck.main(["--count", "8", "--solvers", "bcp", "--processes", "1"]) == 1
    snippet = capsys.readouterr().out.split("\n\n")[0]
    assert snippet.startswith(f"# bcp, {outcome}")
    monkeypatch.undo()
    exec(snippet, {})
    assert "optimal" in capsys.readouterr().out


@pytest.mark.parametrize("policy", oracle.POLICIES)
def test_the_table_of_plans_has_the_optimum_of_their_list(policy):
    for seed in range(5):
        instance = random_instance(random.Random(seed), policy, 6, most_free=3)
        lengths = (oracle.plan_length(instance, policy, plan) for plan in oracle.plans(instance))
        assert oracle.optimum(instance, policy) == pytest.approx(min(lengths))
