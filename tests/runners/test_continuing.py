"""`tree=true`, `resume` and `parts`: the pieces of a search add up to one run."""

import json
import os
import signal
from pathlib import Path

import numpy as np
import pytest
from slaprp.runners.drawing.search import positions
from slaprp.runners.execution import continuing, progress
from slaprp.runners.execution.pieces import Extent, Piece
from slaprp.runners.execution.signals import signals_as_ctrl_c

import slaprp
from slaprp.core.processes import is_alive
from tests.runners import slurm_stand_in as stand_in
from tests.runners.test_config import job

CASE = "solver=regions", "instance.orders=9"  # takes some tens of nodes
HARD = "solver=regions", "instance.orders=16", "instance.order_size=5", "tree=true"  # minutes


def by_age(work):
    return sorted(work.records(), key=lambda record: record.started)


@pytest.fixture(scope="module")
def optimum():
    return slaprp.solve(job(*CASE).instance, "optimal", "regions").objective


def test_a_run_is_continued_from_its_folder_alone(work, optimum):
    keys = "node_limit=3", "tree=true", "proof=true", "seed=2", "sweep_name=mine"
    code, printed = work.call("run", *CASE, *keys, "output_dir=a")
    assert (code, "slaprp run resume=a" in printed) == (0, True), printed
    saved = Path("a/run.tree").read_bytes()
    assert work.call("run", "resume=a", "output_dir=b")[0] == 0
    first, second = by_age(work)
    assert (first.status, first.verification, first.tree_pieces) == ("node_limit", "verified", 1)
    assert (second.status, second.verification, second.tree_pieces) == ("optimal", "verified", 2)
    assert (second.objective, second.sweep) == (optimum, "mine")
    assert second.fingerprint == job(*CASE, "proof=true", "seed=2").fingerprint
    for name in ("nodes", "seconds", "cpu_seconds"):
        assert getattr(second, name) > getattr(first, name)
    assert Path("a/run.tree").read_bytes() == saved
    for name in ("tree.png", "root.png"):
        assert len(list(Path("mlartifacts").rglob(name))) == 2


@pytest.mark.slow
def test_a_mismatch_or_a_misuse_is_refused_in_one_line(work):
    assert work.call("run", *CASE, "node_limit=3", "tree=true", "output_dir=a")[0] == 0
    assert work.call("run", "resume=a/run.tree", "output_dir=b")[0] == 0
    assert work.call("run", "solver=nearest", "output_dir=c")[0] == 0
    refusals = {
        "resume=c": "this run did not record its search",
        "resume=a policy=return": "has the policy optimal, not return",
        "resume=a solver=aisles": "has the solver regions, not aisles",
        "resume=a instance.seed=5": "has another instance",
        "resume=own": "is not the folder of a run",
        "resume=absent": "is not a folder",
        "resume=.": "holds the runs of a sweep; add -m",
        "resume=true": "is for sweeps",
        "resume=a parts=2": "is for sweeps",
        "-m resume=b parts=2": "has no open nodes",
        "-m parts=2": "give its folder as resume=FOLDER",
    }
    for overrides, message in refusals.items():
        code, printed = work.call("run", *overrides.split())
        assert (code, message in printed.splitlines()[-1]) == (2, True), printed


@pytest.mark.parametrize(
    ("status", "seconds", "given", "total"),
    [
        ("time_limit", 59.98, None, 120),
        ("time_limit", 60.3, 540, 600),
        ("time_limit", 75, 10, 85),
        ("interrupted", 20, None, 60),
        ("running", 20, 5, 25),
    ],
)
def test_the_limit_of_a_piece_is_that_of_all_pieces(status, seconds, given, total):
    piece = Piece(Path(), "", "", "", status=status)
    vars(piece)["config"] = {"time_limit": 60}
    keys = ["time_limit"] if given else []
    limits = continuing.time_limits(piece, Extent(seconds), {"time_limit": given}, keys)
    assert (piece.config | limits)["time_limit"] == total


def test_leaves_are_one_apart_and_a_node_is_above_the_middle_of_its_own():
    assert positions(np.array([0]), np.array([0])).tolist() == [0.5]
    parents, depths = np.array([0, 0, 0, 1, 1]), np.array([0, 1, 1, 2, 2])
    assert positions(parents, depths).tolist() == [1.5, 1, 2.5, 0.5, 1.5]


def test_a_silent_solver_and_the_compiler_do_not_silence_the_terminal(work, capsys, monkeypatch):
    monkeypatch.setattr(progress, "LONGEST_PAUSE", 0)
    monkeypatch.setattr(progress, "SHORTEST_PAUSE", 0.01)
    with progress.RunDisplay() as display:
        display.tell("compiling")
        work.wait_until(lambda: "(compiling, " in capsys.readouterr().out)
        display.tell("")
        for nodes in (7, 8):  # the second improves nothing
            display(slaprp.Progress(1, nodes, 10, 9).in_tree(4, 3))
        row = ["8", "10", "9", "10.00%", "4", "3"]
        work.wait_until(lambda: capsys.readouterr().out.split()[-6:] == row)


@pytest.mark.slow
def test_a_search_with_other_settings_is_a_method_of_its_own(work):
    assert work.call("run", *CASE, "node_limit=2", "tree=true", "output_dir=a")[0] == 0
    code, printed = work.call("run", "resume=a", "proof=true")
    assert (code, "begun without proof=true" in printed) == (2, True)
    assert work.call("run", "resume=a", "seed=1", "node_limit=1", "output_dir=a")[0] == 0
    assert by_age(work)[-1].method == "regions changed_midway=true node_limit=3"
    assert "continued with other settings" in work.call("pack", "study")[1]


@pytest.mark.slow
@pytest.mark.parametrize("again", ["resume=true", "resume=sweep"])
def test_a_sweep_continues_its_unproved_runs(work, again):
    grid = "run", "-m", *HARD[:1], "instance.orders=2,16", *HARD[2:]
    assert work.call(*grid, "time_limit=1", "output_dir=sweep")[0] == 0
    command = (*grid, "time_limit=2") if again == "resume=true" else grid[:2]
    code, printed = work.call(*command, again)
    assert (code, "continued by 1 of the 1 run" in printed) == (0, True), printed
    easy, first, second = by_age(work)
    assert (easy.status, second.time_limit, second.tree_pieces) == ("optimal", 2, 2)
    assert second.seconds > first.seconds
    assert second.bound >= first.bound
    assert "0 are missing" in work.call(*command, again)[1]
    assert work.call("tables")[0] == 0
    notes = Path("tables/methods.md").read_text()
    assert all(text in notes for text in ("Time limit: 2 s", "all pieces added: regions 1 run"))


@pytest.mark.slow
@pytest.mark.parametrize("launcher", ["joblib", "submitit_local"])
def test_open_nodes_are_dealt_out_and_gathered_into_one_proof(work, optimum, launcher):
    assert (
        work.call("run", *CASE, "node_limit=4", "proof=true", "tree=true", "output_dir=a")[0] == 0
    )
    dealing = "parts=2", "time_limit=50", f"hydra/launcher={launcher}", "workers=2"
    code, printed = work.call("run", "-m", "resume=a", *dealing, "output_dir=b")
    assert (code, "2 finished" in printed or "optimal" in printed) == (0, True), printed
    first, whole = by_age(work)
    assert (whole.status, whole.objective, whole.verification) == ("optimal", optimum, "verified")
    assert whole.time_limit == pytest.approx(first.seconds + 100, abs=0.01)
    parts = [slaprp.read_tree(file) for file in Path("b/parts").glob("*.tree")]
    assert whole.nodes == first.nodes + sum(part.node_count for part in parts)
    assert "is one part of a search" in work.call("run", "resume=b/parts/part-1")[1]

    Path("b/run.tree").unlink()  # as if the command had been killed before it gathered
    assert work.call("run", "resume=b")[0] == 0
    assert (by_age(work)[-1].nodes, by_age(work)[-1].verification) == (whole.nodes, "verified")


def test_a_stop_signal_acts_as_ctrl_c_even_where_ctrl_c_is_ignored():
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        with pytest.raises(KeyboardInterrupt), signals_as_ctrl_c():
            signal.raise_signal(signal.SIGTERM)
    finally:
        signal.signal(signal.SIGINT, previous)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "keys"),
    [
        (signal.SIGTERM, ()),
        (signal.SIGUSR2, ("memory_limit=5000",)),
        (signal.SIGKILL, ()),
        (signal.SIGKILL, ("-m",)),
    ],
)
def test_a_run_that_gets_a_signal_can_be_continued(work, number, keys):
    process = work.start(*HARD, *keys, "time_limit=6", "output_dir=a")
    work.wait_until(lambda: list(Path("a").rglob("run.tree")))
    os.killpg(process.pid, number)
    assert process.wait() == (-number if number == signal.SIGKILL else 130), process.output()
    assert work.statuses() == ([] if number == signal.SIGKILL else ["interrupted"])
    again = (*HARD, *keys, "time_limit=6") if "-m" in keys else ("resume=a",)
    assert work.call("run", *again)[0] == 0
    last = by_age(work)[-1]
    assert (last.status, last.time_limit, last.tree_pieces) == ("time_limit", 6, 2)


@pytest.mark.slow
def test_a_worker_that_slurm_warns_saves_its_search_is_requeued_and_goes_on(work, monkeypatch):
    stand_in.install(monkeypatch)
    slurm = "hydra/launcher=submitit_slurm", "workers=1", "hydra.launcher.max_num_timeout=1"
    process = work.start("-m", *HARD, "time_limit=6", *slurm, "output_dir=a")
    work.wait_until(lambda: list(Path("a").rglob("run.tree")))
    (worker, *_) = stand_in.send("7", signal.SIGUSR2)
    monkeypatch.setenv("PYTHONPATH", worker.environ()["PYTHONPATH"])
    work.wait_until(lambda: stand_in.state("7") == "PENDING" and not is_alive(worker.pid))
    again = stand_in.start("7")
    assert (again.wait(100), process.wait(100)) == (0, 0), process.output()
    first, second = by_age(work)
    assert (first.status, second.status, second.tree_pieces) == ("interrupted", "time_limit", 2)
    assert json.loads(second.history)[0] == json.loads(first.history)[0]
