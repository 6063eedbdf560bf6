"""Child processes, with the system's process groups and `fork`, and without them."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from multiprocessing import get_context

import psutil
import pytest

from slaprp.core import processes
from slaprp.formats.tables import calamine
from tests.core.portable import portable_environment
from tests.paths import ROOT


def echo(parent, greeting):
    parent.send(greeting)
    parent.send(parent.recv())


def sleep_with_a_child(parent):
    sleeper = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(100)"])
    try:
        parent.send(sleeper.pid)
        while True:
            time.sleep(0.02)
    except KeyboardInterrupt:
        parent.send("interrupted")
        time.sleep(100)


def messages(child):
    return child.messages(tick=lambda: None)


def wait_for_end(*pids):
    deadline = time.monotonic() + 30
    while any(map(processes.is_alive, pids)):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_child_talks_both_ways_and_its_end_is_reported():
    with processes.fork(echo, "hello") as child:
        child.send([1, 2])
        received = messages(child)
        assert [next(received), next(received)] == ["hello", [1, 2]]
        with pytest.raises(processes.ChildEndedError, match="ended with exit code 0"):
            next(received)


def test_a_crash_is_reported_although_a_grandchild_holds_the_connection():
    def crash(parent):
        if not (pid := os.fork()):
            time.sleep(100)
        parent.send(pid)
        os.kill(os.getpid(), signal.SIGTERM)

    with processes.fork(crash) as child:
        grandchild = psutil.Process(next(messages(child)))
        with pytest.raises(processes.ChildEndedError, match="ended by SIGTERM"):
            next(messages(child))
    grandchild.kill()


def greet_from_a_child(greetings):
    with processes.fork(echo, "hello") as child:
        greetings.put(next(messages(child)))


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
@pytest.mark.parametrize("kind", [threading.Thread, get_context("fork").Process])
def test_a_thread_or_a_daemonic_process_can_have_children(kind):
    greetings = get_context("fork").SimpleQueue()
    caller = kind(target=greet_from_a_child, args=(greetings,), daemon=True)
    caller.start()
    caller.join()
    assert not greetings.empty()
    assert greetings.get() == "hello"


@pytest.mark.parametrize("has_groups", [True, False])
def test_a_spawned_child_is_interrupted_and_then_killed_with_its_child(monkeypatch, has_groups):
    monkeypatch.setattr(processes, "HAS_GROUPS", has_groups)
    with processes.spawn(sleep_with_a_child) as child:
        sleeper = next(messages(child))
        child.interrupt()
        assert next(messages(child)) == "interrupted"
    assert child.wait(0) == processes.KILLED
    wait_for_end(sleeper)


@pytest.mark.parametrize("has_groups", [True, False])
def test_all_that_a_program_wrote_is_read_after_its_end(monkeypatch, has_groups):
    monkeypatch.setattr(processes, "HAS_GROUPS", has_groups)
    command = [sys.executable, "-S", "-u", "-c", "for n in range(1000): print(n)"]
    with tempfile.TemporaryFile() as file, processes.RunningProgram(command, file, file) as program:
        first = program.read(0)
        assert program.wait() == 0
        output = first + program.kill_and_read_rest()
    assert list(map(int, output.split())) == list(range(1000))


PARENT = """
import sys, time
from slaprp.core import processes
from tests.core.test_processes import messages, sleep_with_a_child

program = processes.RunningProgram(["sh", "-c", "sleep 100 & echo $!; wait"], sys.stdin, sys.stderr)
children = [processes.spawn(sleep_with_a_child), processes.fork(sleep_with_a_child)]
pids = [pid for child in children if child for pid in (child.pid, next(messages(child)))]
print(*pids, program.pid, int(program.read(60)), flush=True)
time.sleep(100)
"""


@pytest.mark.parametrize("is_portable", [False, True])
def test_no_process_outlives_a_parent_that_is_killed(tmp_path, is_portable):
    environment = os.environ | (portable_environment(tmp_path) if is_portable else {})
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE}
    command = [sys.executable, "-c", PARENT]
    with subprocess.Popen(command, cwd=ROOT, env=environment, **streams) as parent:
        pids = list(map(int, parent.stdout.readline().split()))
        assert sum(map(processes.is_alive, pids)) == (4 if is_portable else 6)
        parent.kill()
    wait_for_end(*pids)


# It has no `if __name__ == "__main__"`, so a child that imported it would print again.
USERS_SCRIPT = """
import sys
import slaprp
from slaprp.formats.tables import calamine

tiny = slaprp.Instance(slaprp.Layout(2, 2), [["A", "B"], ["B", "C"]], {"A": (1, 2)})
one_aisle = slaprp.Instance(slaprp.Layout(1, 3, capacity=1), tiny.orders)
result = slaprp.solve(one_aisle, "return", "compact", time_limit=60, warm_start=False)
print(result.status, result.objective, "scip" in result.timings)
print(slaprp.solve(slaprp.generate.silva(5, 10, 10, 5), solver="mcf", time_limit=0.5).status)
hanging = [sys.executable, "-S", "-u", "-c", "import time; print('plan 2 1 1'); time.sleep(100)"]
result = slaprp.solve(tiny, solver=slaprp.Program(hanging), time_limit=1)
print(result.status, result.objective)
with open(sys.argv[1], "rb") as file:
    print(calamine.sheets(file.read(), "xls", file.name))
"""


def test_a_users_script_works_without_fork_and_process_groups(tmp_path):
    (tmp_path / "script.py").write_text(USERS_SCRIPT)
    environment = os.environ | portable_environment(tmp_path)
    xls = ROOT / "tests" / "formats" / "orders" / "week.xls"
    command = [sys.executable, tmp_path / "script.py", xls]
    assert subprocess.check_output(command, env=environment, text=True).splitlines() == [
        "optimal 10.0 True",
        "time_limit",
        "time_limit 6.0",
        str(calamine.sheets(xls.read_bytes(), "xls", xls)),
    ]
