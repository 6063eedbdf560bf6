import random

import clarabel
import highspy
import pyscipopt
import pytest
from hypothesis import given, settings

import slaprp
from slaprp import Instance, Layout, UnsupportedError
from slaprp.solvers import covers
from slaprp.solvers.compact.backends import scip
from slaprp.solvers.compact.formulations import select
from slaprp.solvers.compact.milp import HEURISTIC_PLAN, NEAREST_PLAN
from slaprp.solvers.problem import Problem
from tests import oracle
from tests.strategies import random_instance, seeds

MODELS = [("mtz", "optimal"), *(("compact", policy) for policy in oracle.POLICIES)]
every_model = pytest.mark.parametrize(("solver", "policy"), MODELS)
SMALL = Instance(
    Layout(3, 2, 3, 0.5, capacity=1), [["A", "B", "C"], ["B", "D"], ["A"]], {"A": (3, 1)}
)


def small_instance(rng, policy):
    locations = 5 if policy == "optimal" else 12
    return random_instance(rng, policy, locations, most_free=3, most_orders=3)


def solved(model):
    """The model's optimum in SCIP, and the variables' values."""
    own, variables = scip.load(model)
    own.setParams(scip.PARAMETERS)
    own.optimize()
    return own.getObjVal(), [own.getVal(variable) for variable in variables]


@every_model
@settings(max_examples=settings().max_examples // 2)
@given(rng=seeds)
def test_the_model_itself_measures_its_plan_and_finds_the_optimum(solver, policy, rng):
    problem = Problem(small_instance(rng, policy), policy)
    formulation = select(solver, problem)(problem, indicators=rng.random() < 0.5)
    objective, values = solved(formulation.model)
    plan = problem.assignment(formulation.plan(values))
    best = pytest.approx(oracle.optimum(problem.instance, policy), abs=1e-4)
    assert objective == best
    assert slaprp.evaluate(problem.instance, plan, policy) == best


@every_model
@settings(max_examples=settings().max_examples // 2)
@given(rng=seeds)
def test_the_model_measures_any_plan_as_the_evaluator_does(solver, policy, rng):
    """Optimal plans avoid far aisles and inner ones, so most of a model needs other plans."""
    problem = Problem(small_instance(rng, policy), policy)
    assignment = rng.choice(list(oracle.plans(problem.instance)))
    formulation = select(solver, problem)(problem, indicators=rng.random() < 0.5)
    for sku, placement in zip(problem.skus, formulation.placements, strict=True):
        formulation.model.lower[placement[problem.layout.index(assignment[sku])].column] = 1
    expected = oracle.plan_length(problem.instance, policy, assignment)
    assert solved(formulation.model)[0] == pytest.approx(expected, abs=1e-4)


@every_model
@settings(max_examples=settings().max_examples // 5)
@given(rng=seeds)
def test_the_solver_agrees_with_brute_force(solver, policy, rng):
    oracle.assert_solves(
        small_instance(rng, policy), policy, solver=solver, warm_start=rng.random() < 0.5
    )


@pytest.mark.parametrize("ending", ["lp", "mps"])
@every_model
def test_a_written_model_has_the_same_optimum(tmp_path, solver, policy, ending):
    slaprp.write_model(SMALL, tmp_path / f"model.{ending}", policy, solver)
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(tmp_path / f"model.{ending}"))
    model.optimize()
    assert model.getObjVal() == pytest.approx(oracle.optimum(SMALL, policy))


def optimum_in_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


@pytest.mark.parametrize("ending", ["lp", "mps"])
@every_model
def test_highs_solves_a_model_without_indicators_to_the_optimum(tmp_path, solver, policy, ending):
    path, rng = tmp_path / f"model.{ending}", random.Random(f"{solver} {policy} {ending}")
    for instance in (SMALL, small_instance(rng, policy), small_instance(rng, policy)):
        slaprp.write_model(instance, path, policy, solver, indicators=False)
        assert optimum_in_highs(path) == pytest.approx(oracle.optimum(instance, policy), abs=1e-4)


def test_a_run_writes_the_model_that_it_solves(tmp_path):
    path = tmp_path / "model.lp"
    result = slaprp.solve(SMALL, "midpoint", "compact", model_file=path, indicators=False)
    assert optimum_in_highs(path) == pytest.approx(result.objective)
    slaprp.solve(SMALL, "midpoint", "compact", model_file=path)
    assert " -> " in path.read_text()


@pytest.mark.parametrize("solver", ["compact", "mtz", "mcf"])
def test_a_run_without_a_warm_start_does_not_anneal(solver):
    instance = slaprp.generate.silva(3, 5, 10, 5)
    result = slaprp.solve(instance, solver=solver, time_limit=0.05, warm_start=False)
    assert "heuristic" not in result.timings
    assert result.objective == slaprp.solve(instance, solver="nearest").objective
    assert result.notes == (NEAREST_PLAN.format("SCIP"),)


def test_every_published_instance_is_accepted(published):
    for name, file in published.items():
        instance = slaprp.read(file)
        for policy in ("optimal", "return" if "Guo" in name else "largest_gap"):
            assert covers("lp_mcf" if policy == "optimal" else "compact", Problem(instance, policy))


def test_a_run_without_a_plan_from_scip_says_whose_plan_it_returns():
    result = slaprp.solve(slaprp.generate.silva(5, 10, 10, 5), solver="mcf", time_limit=0.3)
    assert (result.status, result.notes) == ("time_limit", (HEURISTIC_PLAN.format("SCIP"),))
    assert "building" in result.timings


def test_a_model_too_large_is_refused_with_its_size_and_a_solver_that_fits():
    with pytest.raises(UnsupportedError, match=r"400,000 variables.* has [\d,]+; use solver=\w+"):
        slaprp.solve(slaprp.generate.silva(10, 10, 10, 5), solver="mcf")


def test_tour_models_refuse_the_other_policies():
    with pytest.raises(UnsupportedError, match=r"mtz covers the policy 'optimal'.*; use solver="):
        slaprp.solve(SMALL, "s_shape", "mtz")


@pytest.mark.parametrize(
    ("row", "gaps"),
    [
        ("A1_B5_O1_I3", (50.0, 33.2, 0.0, 0.0, 0.0)),
        pytest.param("A3_B5_O1_I5", (66.7, 46.7, 0.0, 0.0, 0.0), marks=pytest.mark.slow),
        pytest.param("A1_B5_O5_I3", (67.0, 15.3, 10.6, 8.6, 5.2), marks=pytest.mark.slow),
        pytest.param("A1_B5_O5_I5", (75.0, 28.7, 11.6, 9.2, 6.7), marks=pytest.mark.slow),
        pytest.param("A3_B5_O5_I3", (59.2, 20.9, 6.9, 6.1, 4.2), marks=pytest.mark.slow),
    ],
)
def test_root_gaps_match_the_papers_table(published, row, gaps):
    instances = [slaprp.read(published[f"SLAP-PRP_{row}_v{n}"]) for n in (1, 2, 3)]
    best = [slaprp.solve(instance).objective for instance in instances]
    for name, gap in zip(("lp", "lp_mcf", "dw", "dw_sl1", "dw_sl"), gaps, strict=True):
        bounds = [slaprp.root_bound(instance, name) for instance in instances]
        ours = sum(100 * (1 - bound / z) for bound, z in zip(bounds, best, strict=True)) / 3
        assert ours == pytest.approx(gap, abs=0.5 if name == "dw_sl" else 0.15), name


@pytest.mark.parametrize("is_small", [True, pytest.param(False, marks=pytest.mark.slow)])
@given(rng=seeds)
def test_the_interior_point_bound_is_that_of_the_simplex_method_and_never_above_it(is_small, rng):
    if is_small:
        problem = Problem(small_instance(rng, "optimal"), "optimal")
    else:
        problem = Problem(random_instance(rng, "optimal", most_orders=3), "optimal")
    optimum, _ = solved(select("mcf", problem)(problem, relaxed=True).model)
    bound = slaprp.root_bound(problem.instance, "lp_mcf")
    assert optimum * (1 - 1e-6) <= bound <= optimum * (1 + 1e-9)


@pytest.mark.parametrize("iterations", [1, 3, 6])
def test_an_unfinished_interior_point_run_has_a_valid_bound(monkeypatch, iterations):
    finished, solver = slaprp.root_bound(SMALL, "lp_mcf"), clarabel.DefaultSolver

    class Hurried:
        def __init__(self, *arguments):
            self._solver = solver(*arguments)
            self.solve = self._solver.solve

        def set_termination_callback(self, _):
            self._solver.set_termination_callback(lambda info: info.iterations >= iterations)

    monkeypatch.setattr(clarabel, "DefaultSolver", Hurried)
    result = slaprp.solve(SMALL, solver="lp_mcf")
    assert result.status == "time_limit"
    assert 0 <= result.bound <= finished
