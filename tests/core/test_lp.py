"""HiGHS is shared with the user's own code, and each of its verdicts is read."""

import highspy
import numpy as np
import pytest

import slaprp
from slaprp.core.clock import Clock, OutOfTime
from slaprp.core.lp import LinearProgram, ModelStatus
from slaprp.routing.matrix_tours.proof import proved_tour

INSTANCE = slaprp.generate.silva(2, 3, 4, 3)


def program(upper=np.inf, seconds=60):
    """Minimise 3 x with x at least 2."""
    lp = LinearProgram(Clock(seconds))
    lp.reset(np.array([2.0]), np.array([np.inf]))
    lp.add_columns(np.array([3.0]), np.array([[0, 0, 1]]), upper=upper)
    return lp


def test_a_users_runs_on_two_threads_work_before_and_after_ours():
    def users_optimum():
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 2)
        highs.addVariable(lb=1, obj=5)
        assert highs.run() == highspy.HighsStatus.kOk
        return highs.getObjectiveValue()

    assert users_optimum() == 5
    result = slaprp.solve(INSTANCE, solver="bcp", ascent=False)
    assert (result.status, result.nodes > 0) == ("optimal", True)
    assert program().solve() == 6
    assert users_optimum() == 5


def answering(monkeypatch, *statuses):
    """HiGHS gives these verdicts first, and its own after them."""
    left, own = list(statuses), highspy.Highs.getModelStatus
    monkeypatch.setattr(
        highspy.Highs, "getModelStatus", lambda highs: left.pop(0) if left else own(highs)
    )


@pytest.mark.parametrize("name", sorted(ModelStatus.__members__.keys() - {"kMemoryLimit"}))
def test_a_run_that_ends_short_of_the_optimum_is_repeated(monkeypatch, name):
    answering(monkeypatch, ModelStatus.__members__[name])
    assert program().solve() == 6


def test_a_lack_of_memory_is_a_memory_error(monkeypatch):
    answering(monkeypatch, ModelStatus.kMemoryLimit)
    with pytest.raises(MemoryError):
        program().solve()


def test_a_failed_run_does_not_pass_off_the_previous_optimum(monkeypatch):
    lp = program()
    lp.solve()
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    with pytest.raises(RuntimeError, match="Solve error"):
        lp.solve()


def test_a_verdict_that_persists_is_named():
    with pytest.raises(RuntimeError, match="Infeasible"):
        program(upper=1.0).solve()


def test_the_clock_ends_a_solve():
    with pytest.raises(OutOfTime):
        program(seconds=0).solve()


def test_an_lp_that_may_be_infeasible_then_has_an_infinite_value():
    assert program(upper=1.0).solve(may_be_infeasible=True) == np.inf


def test_the_solution_follows_a_changed_row():
    lp = program()
    lp.set_row_bounds(0, 4, 5)
    assert (lp.solve(), *lp.column_values(), *lp.duals(), *lp.reduced_costs()) == (12, 4, 3, 0)


def test_a_refused_change_is_an_error():
    with pytest.raises(RuntimeError, match="refused"):
        program().set_row_bounds(7, 0, 1)


def test_an_expired_clock_does_not_cut_the_proof_of_a_tour_short():
    points = np.random.default_rng(0).random((30, 2))
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    with Clock(0).running():
        late = proved_tour(distances)
    assert late.tolist() == proved_tour(distances).tolist()
