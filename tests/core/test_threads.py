import os
import threading

import pytest

from slaprp.core.clock import Clock
from slaprp.core.threads import start_threads
from slaprp.kernels import out_of_time
from slaprp.solvers.solver import thread_count


def test_items_run_at_the_same_time_and_each_thread_sees_the_clock():
    meeting = threading.Barrier(3, timeout=60)

    def work(item):
        meeting.wait()
        return item, out_of_time()

    with Clock(0).running(), start_threads(4) as threads:
        assert threads.map(work, "abc") == [("a", True), ("b", True), ("c", True)]


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="the system has no affinities")
def test_threads_share_out_the_cores_and_the_caller_gets_all_back_after_an_error():
    cores = os.sched_getaffinity(0)
    with start_threads(len(cores)) as threads:
        shares = threads.map(lambda _: os.sched_getaffinity(0), range(len(cores)))
    assert sorted(core for share in shares for core in share) == sorted(cores)
    with pytest.raises(ZeroDivisionError), start_threads(2) as threads:
        threads.map(lambda item: 1 / item, [1, 0])
    assert os.sched_getaffinity(0) == cores


def test_all_cores_are_only_those_that_a_cluster_grants(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {4, 5, 6}, raising=False)
    assert (thread_count(0), thread_count(8)) == (3, 8)
