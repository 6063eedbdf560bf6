"""Starting a sweep's workers as Hydra's launcher says: basic, joblib or submitit."""

import math
import os
import shutil
import site
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import platformdirs
import psutil
from hydra.core.plugins import Plugins
from hydra.core.utils import env_override

from slaprp.core import processes
from slaprp.core.threads import allowed_cores
from slaprp.errors import InputError, whole_number
from slaprp.packages import ROOT

from ..execution.job import Job
from ..execution.notices import notice
from ..tracking.errors import warn
from . import display, slurm
from .job_queue import JobQueue
from .worker import take_jobs_as_child

LOCAL_SIGNAL_DELAY = 30  # seconds before its timeout at which submitit_local ends a worker
POLL_SECONDS = 0.1  # for which one local worker is watched, before the next one is


class Launcher:
    """The launcher that a sweep's config names. The arguments are those of a Hydra sweeper."""

    def __init__(self, context: Any, task: Any, config: Any) -> None:
        self._context, self._task, self._config = context, task, config
        self._settings = config.hydra.launcher
        self.is_slurm = "array_parallelism" in self._settings
        self._is_submitit = "submitit_folder" in self._settings
        self._is_basic = "basic_launcher" in self._settings._target_
        self._is_joblib = "joblib_launcher" in self._settings._target_
        if self.is_slurm and not config.dry_run and not shutil.which("sbatch"):
            raise InputError(
                "submitit_slurm needs SLURM's sbatch, which is not on the path; "
                "on one machine, use hydra/launcher=joblib"
            )

    def workers(self, dry_run: bool) -> int:
        """How many workers to start."""
        if self._config.workers is not None:
            asked = whole_number("workers", self._config.workers)
            if asked > 1 and self._is_basic and not dry_run:  # a dry run estimates for any launcher
                notice("workers has no effect without a launcher such as hydra/launcher=joblib")
                return 1
            return asked
        if self.is_slurm:
            return self._settings.array_parallelism
        if (asked := self._settings.get("n_jobs", -1)) > 0:
            return asked
        return 1 if self._is_basic else max(1, _cores() + 1 + min(asked, -1))  # -2 is all but one

    def warn_of_timeout(self, jobs: Sequence[Job], workers: int) -> None:
        if self._is_submitit:
            key, delay = "timeout_min", self._settings.get("signal_delay_s", LOCAL_SIGNAL_DELAY)
            seconds = max(0, 60 * self._settings.timeout_min - delay)
        else:
            key, seconds = "timeout", self._settings.get("timeout") or math.inf
        # A run with a tree is continued by the next worker, so it ends in time.
        limits = [job.time_limit for job in jobs if not job.files.has_tree]
        longest_run = max((math.inf if limit is None else limit for limit in limits), default=0)
        if longest_run > seconds:
            cause = f"time_limit is {display.duration(longest_run)}"
            effect = "a run that needs longer never ends, however often it is repeated"
        elif (share := display.longest_duration(jobs, workers)) > seconds:
            cause = f"a worker's runs can take {display.duration(share)}"
            effect = "repeating the command does those that are left"
        else:
            return
        warn(
            f"{cause}, but the launcher's timeout ends a worker after {display.duration(seconds)}; "
            f"{effect}. Raise hydra.launcher.{key}."
        )

    def launch(self, queue: JobQueue, workers: int, meanwhile: Callable[[], None]) -> None:
        """Returns when every worker has ended. On SLURM, `meanwhile` is called every second."""
        if self._is_joblib:
            with env_override(self._config.hydra.job.env_set):
                _run_local_workers(queue, workers, self._settings.timeout or math.inf)
            return

        def wait(jobs: Sequence[Any]) -> None:
            if self.is_slurm:
                slurm.wait(jobs, queue, meanwhile)
            else:
                for job in jobs:
                    job.wait()
            for job in jobs:
                has_started = job.paths.stdout.exists()
                if has_started and not job.paths.result_pickle.exists() and not queue.is_done():
                    _report(f"job {job.job_id} was killed; see {job.paths.folder}", queue)

        overrides = [f"+queue='{queue.address}'", "hydra.sweep.dir=.", "hydra.job.chdir=false"]
        with ExitStack() as stack:
            if self._is_submitit:
                self._avoid_placeholders()
                stack.enter_context(_slaprp_on_path())
                stack.enter_context(_waiting_for_all_jobs(wait))
            launcher = Plugins.instance().instantiate_launcher(
                hydra_context=self._context, task_function=self._task, config=self._config
            )
            try:
                returns = launcher.launch([overrides] * workers, initial_job_idx=0)
            except Exception as error:  # launchers have no common error for a worker that died
                returns = []
                _report(error, queue)
        for returned in returns:
            try:
                returned.return_value  # noqa: B018 - raises what the worker raised
            except Exception as error:
                _report(error, queue)

    def _avoid_placeholders(self) -> None:
        """submitit and SLURM fill in `%j`, `%t` and so on anywhere in their folder's full path."""
        parent, default_end, _ = os.path.abspath(self._settings.submitit_folder).partition(
            "/.submitit/%j"
        )
        if default_end and "%" in parent:
            elsewhere = platformdirs.user_cache_path("slaprp") / "submitit"
            self._settings.submitit_folder = f"{elsewhere}/%j"
            notice(f"submitit cannot use a folder with % in its path; its logs go to {elsewhere}")


def _run_local_workers(queue: JobQueue, workers: int, timeout: float) -> None:
    """What `hydra/launcher=joblib` does. joblib's own pool would end all workers if one died."""
    deadline = time.monotonic() + timeout
    with ExitStack() as stack:
        running = [
            stack.enter_context(processes.spawn(take_jobs_as_child, queue.address, number))
            for number in range(workers)
        ]
        while running and time.monotonic() < deadline:
            child = running.pop(0)
            try:
                if error := child.receive(POLL_SECONDS):
                    _report(error, queue)
                else:
                    running.append(child)
            except processes.ChildEndedError as ended:
                if ended.exit_code:
                    _report(f"it {processes.describe_exit(ended.exit_code)}", queue)
        if running:
            _report(f"it passed hydra.launcher.timeout, {timeout:g} s", queue)


def _cores() -> int:
    """The physical cores, since two runs on one core's threads would spoil each other's times."""
    physical = psutil.cpu_count(logical=False) or 1
    return min(physical, len(allowed_cores()) or physical)


@contextmanager
def _slaprp_on_path() -> Iterator[None]:
    """submitit starts its workers afresh, and they must find a checkout that is not installed."""
    before = os.environ.get("PYTHONPATH")
    if str(ROOT) not in site.getsitepackages():
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), before]))
    try:
        yield
    finally:
        os.environ.pop("PYTHONPATH", None)
        if before is not None:
            os.environ["PYTHONPATH"] = before


@contextmanager
def _waiting_for_all_jobs(wait: Callable[[Sequence[Any]], None]) -> Iterator[None]:
    """Hydra's launcher returns at the first submitit job that fails, and does not expose the
    others. So the method that submits the jobs is replaced by one that also calls `wait`. Hydra
    gets only the jobs that have a result, since it would wait again for the others."""
    from submitit import AutoExecutor

    submit = AutoExecutor.map_array

    def submit_and_wait(*arguments: Any) -> Any:
        jobs = submit(*arguments)
        wait(jobs)
        return [job for job in jobs if job.paths.result_pickle.exists()]

    AutoExecutor.map_array = submit_and_wait  # type: ignore[assignment]
    try:
        yield
    finally:
        del AutoExecutor.map_array  # the inherited one applies again


def _report(cause: Exception | str, queue: JobQueue) -> None:
    if not queue.is_stopping():
        kind = f"{type(cause).__name__}: " if isinstance(cause, Exception) else ""
        warn(f"a worker failed: {kind}{cause}")
