"""Sweeps on SLURM: the waiting by itself, and then whole sweeps on a stand-in."""

import os
import signal
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from slaprp.runners.sweep import slurm
from slaprp.runners.sweep.job_queue import JobQueue, Outcome

from tests.runners import slurm_stand_in as stand_in
from tests.runners.test_sweep import WAITING, calls


def outcome(status):
    return Outcome("run", status, "", status == "cancelled", False, "id")


@pytest.fixture
def queue(tmp_path):
    return JobQueue.create(tmp_path / "queue", [{}, {}], ends_with_caller=False, workers_log=True)


def take(queue, worker):
    return next(queue.take(worker, queue.is_stopping), [None])[0]


@pytest.fixture
def wait(queue, monkeypatch, tmp_path):
    """Waits for two workers while squeue gives these answers, in which None is a failure. Returns
    the cancelled jobs. The first worker has started, and has a result after the last answer."""

    def run(*answers):
        answers, cancelled = list(answers), []

        def output_of(command):
            if command[0] == "scancel":
                cancelled.extend(command[1:])
                return b""
            if (answer := answers.pop(0)) is None:
                return b""
            rows = [f"7_{n} {state}" for n, state in enumerate(answer.split())]
            return "\n".join(["JOBID STATE", "6 RUNNING", *rows]).encode()

        monkeypatch.setattr(slurm, "output_of", output_of)
        monkeypatch.setattr(slurm, "SHORTEST_PAUSE", 0)
        monkeypatch.setattr(slurm, "PAUSE_SHARE", 0)
        jobs = [
            SimpleNamespace(
                job_id=name, paths=SimpleNamespace(stdout=log), done=lambda: not answers
            )
            for name, log in (("7_0", tmp_path), ("7_1", tmp_path / "no log"))
        ]
        slurm.wait(jobs, queue, meanwhile=lambda: None)
        assert not answers
        return cancelled

    return run


def test_a_pending_worker_is_cancelled_when_no_run_is_left_for_it(queue, wait):
    assert wait("RUNNING PENDING", "RUNNING RUNNING", "COMPLETED COMPLETED") == []
    for _ in range(2):
        queue.finish("0.0", take(queue, "0.0"), outcome("optimal"))
    assert wait("RUNNING PENDING", "COMPLETED CANCELLED") == ["7_1"]


def test_a_stopped_sweep_cancels_pending_workers_and_in_the_end_all(queue, wait, monkeypatch):
    queue.stop()
    assert wait("RUNNING PENDING", "COMPLETED CANCELLED") == ["7_1"]
    monkeypatch.setattr(slurm, "SECONDS_TO_END", -1)
    assert wait("RUNNING SUSPENDED") == ["7_0", "7_1"]


@pytest.mark.parametrize("last", ["FAILED OUT_OF_MEMORY", ""])
def test_killed_workers_end_the_waiting_and_a_failure_of_squeue_does_not(wait, last):
    assert wait("RUNNING RUNNING", None, "RUNNING COMPLETING", last) == []


def test_without_squeue_a_worker_that_has_no_log_counts_as_pending(queue, wait, capsys):
    queue.stop()
    assert wait(None, None, None) == ["7_1"]
    assert capsys.readouterr().err.count("squeue does not list the workers") == 1


@pytest.mark.parametrize("was_killed", [False, True])
def test_a_requeued_worker_is_waited_for_and_takes_its_run_again(queue, wait, was_killed):
    assert (take(queue, "1.0"), take(queue, "0.0")) == (0, 1)
    queue.finish("0.0", 1, outcome("optimal"))
    if not was_killed:
        queue.finish("1.0", 0, outcome("cancelled"))
    assert len(queue.outcomes()) == 2 - was_killed
    assert wait("COMPLETED PENDING", "COMPLETED RUNNING", "COMPLETED COMPLETED") == []
    assert [take(queue, worker) for worker in ("0.0", "1.1", "1.0")] == [None, None, 0]
    queue.finish("1.0", 0, outcome("optimal"))
    assert (queue.is_done(), queue.outcomes()) == (True, [outcome("optimal")] * 2)


def test_without_slurm_the_launcher_is_refused(work, monkeypatch):
    monkeypatch.setenv("PATH", str(work.folder))
    code, printed = work.call("run", "-m", "hydra/launcher=submitit_slurm")
    assert (code, "needs SLURM's sbatch" in printed) == (2, True)


@pytest.fixture
def sweep(work, monkeypatch):
    """Starts a sweep whose first worker has done two runs, and stays in the third until `go`."""
    stand_in.install(monkeypatch)

    def start(workers):
        launcher = "hydra/launcher=submitit_slurm", f"workers={workers}"
        process = work.start(*WAITING, *launcher, *work.faulty)
        work.wait_until(lambda: "2" in calls())
        return process

    yield start
    for task, state in stand_in.states().items():
        if state == "RUNNING":
            stand_in.send(task, signal.SIGKILL)


@pytest.mark.slow
def test_only_the_command_writes_to_sqlite_and_it_cancels_the_spare_worker(work, sweep):
    process = sweep(workers=2)
    work.wait_until(lambda: work.statuses() == ["feasible"] * 2)
    worker = psutil.Process(int((stand_in.TASKS / "7_0").read_text()))
    assert not [file for file in worker.memory_maps() if "sqlalchemy" in file.path]
    Path("go").touch()
    assert process.wait(100) == 0, process.output()
    assert (work.statuses(), stand_in.state("7_1")) == (["feasible"] * 4, "CANCELLED")
    assert "warning: a worker" not in process.output()


@pytest.mark.slow
def test_ctrl_c_ends_a_sweep_that_has_a_pending_worker(work, sweep):
    process = sweep(workers=2)
    os.killpg(process.pid, signal.SIGINT)
    assert process.wait(100) == 130, process.output()
    assert stand_in.states() == {"7_0": "COMPLETED", "7_1": "CANCELLED"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "third"), [(signal.SIGTERM, ["cancelled"]), (signal.SIGKILL, [])]
)
def test_a_signal_to_the_only_worker_ends_the_sweep(work, sweep, number, third):
    process = sweep(workers=1)
    stand_in.send("7", number)
    assert process.wait(100) == 1, process.output()
    assert (work.statuses(), calls()) == ([*third, "feasible", "feasible"], ["0", "1", "2"])


@pytest.mark.slow
def test_a_requeued_worker_finishes_the_sweep(work, sweep, monkeypatch):
    process = sweep(workers=1)
    first = psutil.Process(int((stand_in.TASKS / "7").read_text()))
    monkeypatch.setenv("PYTHONPATH", first.environ()["PYTHONPATH"])
    process.send_signal(signal.SIGSTOP)  # or it might see the task end before it is pending
    stand_in.send("7", signal.SIGTERM)
    work.wait_until(lambda: stand_in.state("7") == "COMPLETED")
    Path("go").touch()
    again = stand_in.start("7")
    process.send_signal(signal.SIGCONT)
    assert (again.wait(100), process.wait(100)) == (0, 0), process.output()
    assert (work.statuses(), calls()) == (["cancelled", *["feasible"] * 4], list("01223"))
