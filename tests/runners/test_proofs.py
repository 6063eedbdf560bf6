"""`proof=true` in runs and sweeps: what is verified, what fails, and what is done again."""

import dataclasses
from functools import cache
from pathlib import Path

import pytest
from slaprp.runners.execution.job import Job
from slaprp.runners.execution.perform import make_record, perform
from slaprp.runners.sweep.missing import missing_runs

import slaprp
from tests.runners.test_config import job
from tests.runners.test_pack import write

SOLVER = """
import slaprp

def solve(instance, policy, time_limit, seed, fault, proof=None):
    best = slaprp.solve(instance, policy, "regions")
    if fault == "cut off":
        slaprp.solve(instance, policy, "regions", proof=proof)
        open(proof, "r+b").truncate(60)
    elif fault == "policy":
        slaprp.solve(instance, "s_shape", "regions", proof=proof)
    elif fault == "weak":
        slaprp.solve(instance, policy, "regions", time_limit=0, proof=proof)
    elif fault != "no file":
        slaprp.solve(instance, policy, "regions", proof=proof)
    return best.assignment if fault == "no bound" else slaprp.Answer(best.assignment, best.bound)
"""
SMALL = "solver=regions", "instance.orders=4", "policy=return"


@cache
def small_config():
    return job(*SMALL).config


def small(**changes):
    return Job(small_config() | changes)


def own_job(fault, **solver):
    write("mine.py", SOLVER)
    solver = solver or {"function": "mine.py:solve", "fault": fault}
    return small(proof=True, output_dir="out", solver={"name": "mine", **solver})


@pytest.mark.slow
def test_a_single_run_is_verified_off_its_clock(work):
    code, printed = work.call("run", *SMALL, "proof=true", "output_dir=out")
    assert (code, "the proof is verified: the plan is optimal" in printed) == (0, True)
    (record,) = work.records()
    assert (record.method, record.verification) == ("regions proof=true", "verified")
    assert record.seconds == slaprp.read_result("out/result.json").seconds
    (run,) = work.client().search_runs(["1"])
    assert (run.data.tags["claim"], run.data.metrics["verify_seconds"] > 0) == ("verified", True)
    (logged,) = Path("mlartifacts").rglob("run.proof")
    assert slaprp.verify(small().instance, logged).bound == record.objective


@pytest.mark.parametrize(
    ("fault", "status", "verification", "is_claim"),
    [
        ("none", "optimal", "verified", False),
        ("no bound", "optimal", "verified", False),
        ("no file", "optimal", "", True),
        ("weak", "optimal", "weaker", True),
        ("cut off", "bad_proof", "rejected", False),
        ("policy", "bad_proof", "rejected", False),
    ],
)
def test_only_a_proof_of_what_an_own_solver_states_replaces_its_claim(
    work, fault, status, verification, is_claim
):
    write("out/run.proof", "left by an earlier run")
    record, result = perform(own_job(fault), False), slaprp.read_result("out/result.json")
    assert (record.status, record.verification) == (status, verification), record.reason
    assert record.is_claim == result.is_claim == is_claim
    assert record.has_failed == (record.bound is None) == (result.status != "optimal")


def test_our_own_optimum_fails_if_its_proof_falls_short(work, monkeypatch):
    verify = slaprp.verify
    weaker = type("Verdict", (), {"policy": "return", "bound": 1.0})
    monkeypatch.setattr(slaprp, "verify", lambda *given: verify(*given) and weaker)
    code, printed = work.call("run", *SMALL, "proof=true")
    assert (code, work.statuses()) == (1, ["bad_proof"])
    assert "error: bad_proof: the proof is rejected: it proves the bound 1, but" in printed


def test_a_proof_makes_another_method_and_a_tree_or_a_check_only_a_repeat(work):
    plain, proving, rule = small(), small(proof=True), {"name": "nearest"}
    assert small(tree=True).fingerprint == plain.fingerprint != proving.fingerprint
    assert small(verify=True).fingerprint == proving.fingerprint
    assert small(solver=rule, proof=True).fingerprint == small(solver=rule).fingerprint
    unchecked = make_record(proving, "optimal", "", 0, verification="unchecked")
    complete = dataclasses.replace(unchecked, verification="verified", tree_pieces=1)
    for verify, tree, repeats in ((False, False, 0), (None, False, 1), (False, True, 1)):
        asked = small(proof=True, verify=verify, tree=tree)
        assert missing_runs([asked], [complete]) == []
        assert len(missing_runs([asked], [unchecked])) == asked.rerun == repeats


@pytest.mark.parametrize("sweep", [(), pytest.param(("-m",), marks=pytest.mark.slow)])
def test_a_solver_without_proofs_is_refused(work, sweep):
    code, printed = work.call("run", *sweep, "solver=heuristic", "proof=true")
    assert (code, "heuristic writes no proofs" in printed) == (2, True)


@pytest.mark.slow
def test_a_program_hands_in_a_proof(work):
    instance = small().instance
    best = slaprp.solve(instance, "return", "regions", proof="made.proof")
    plan = " ".join(str(instance.layout.index(best.assignment[sku]) + 1) for sku in instance.skus)
    write("mine.sh", f'cp made.proof "${{1#--proof=}}"; echo plan {plan}; echo bound {best.bound}')
    record = perform(own_job(None, command=["sh", "mine.sh"]), False)
    assert (record.status, record.verification, record.is_claim) == ("optimal", "verified", False)


@pytest.mark.slow
def test_adding_proofs_to_a_finished_sweep_gives_verified_runs_that_can_be_packed(work):
    sweep = "run", "-m", *SMALL[1:], "solver=regions,nearest"
    assert work.call(*sweep)[0] == 0
    code, printed = work.call(*sweep, "proof=true", "verify=false")
    assert (code, "1 is missing" in printed, "Not verified: 1 proof" in printed) == (0, True, True)
    code, printed = work.call(*sweep, "proof=true")
    assert (code, "1 verified optimal" in printed) == (0, True), printed
    assert "0 are missing.\n" in work.call(*sweep, "proof=true")[1]
    assert "Verified by the checker: regions proof=true 1 bound" in work.call("tables")[1]

    assert work.call("pack", "study")[0] == 0
    (instance,) = Path("study/instances").iterdir()
    proofs = list(Path("study/runs").glob("*/run.proof"))
    assert [work.call("verify", instance, proof)[0] for proof in proofs] == [0, 0]


@pytest.mark.slow
def test_a_run_outlasts_the_death_of_its_checker(work):
    kill = "slaprp.verify = lambda *_: __import__('os')._exit(3)\n"
    write("mine.py", SOLVER + kill)
    write("own/solver/mine.yaml", "name: mine\nfunction: mine.py:solve\nfault: none")
    work.call("run", "-m", *SMALL[1:], "solver=mine", "proof=true", "--config-dir", "own")
    (record,) = work.records()
    assert (record.status, record.verification, record.is_claim) == ("optimal", "unchecked", True)
