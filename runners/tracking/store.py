"""The MLflow store, as a collection of records."""

import math
import re
import socket
import tempfile
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from slaprp import InputError, Result, read_result
from slaprp.solvers import AUTO, SOLVERS

from . import artifacts, claims, database, entries, views
from .address import database_file, is_server, public_uri, tracking_uri
from .errors import RefusedError, StoreError, deleted_experiment, store_errors, warn
from .record import VERIFIED, Record, check_id

__all__ = ["DEFAULT_EXPERIMENT", "RESULT_FILE", "Store", "StoreError", "public_uri", "tracking_uri"]

DEFAULT_EXPERIMENT = "slaprp"
RESULT_FILE = "result.json"
# Without this tag the UI opens an experiment on its page for language models.
EXPERIMENT_TAGS = {"mlflow.experimentKind": "custom_model_development"}
IS_RECORD = "tags.record != ''"  # the search for the MLflow runs that hold a record
IS_OUTSIDE = " and ".join(f"params.solver != '{name}'" for name in (AUTO, *SOLVERS))
COMPLETE = ("FINISHED", "FAILED")  # a killed logger leaves its run RUNNING
DATABASE_SERVERS = ("postgresql", "mysql", "mssql", "sqlite+")  # how their addresses begin
PAGE_SIZE = 1000  # runs or experiments in one answer: fewer queries, against a server's timeout
SECONDS_UNTIL_WARNING = 5  # that a server is silent; its requests time out much later
EXPERIMENTS_PER_SEARCH = 500  # each is a variable of one SQL statement


class Store:
    """The store that `MLFLOW_TRACKING_URI` names, or `mlflow.db` in the working folder."""

    def __init__(self) -> None:
        self._uri, self._file = tracking_uri(), database_file()
        self._names: dict[str, str] = {}  # of the experiments, by id

    def create(self) -> None:
        """Make the store if there is none. One of an older MLflow is backed up and upgraded."""
        with store_errors():
            self._client  # noqa: B018

    def prepare(self, experiment: str) -> None:
        """Make the store and the experiment, or raise a `StoreError` that says why runs could not
        be logged there. To be called before solving."""
        self.create()
        silence = f"{public_uri()} has not answered for {SECONDS_UNTIL_WARNING:g} s; still waiting"
        timer = threading.Timer(SECONDS_UNTIL_WARNING, warn, [silence])
        timer.daemon = True
        if is_server() and threading.current_thread() is threading.main_thread():  # a user waits
            timer.start()
        try:
            with store_errors():
                self._experiment_id(str(experiment))
        finally:
            timer.cancel()

    def records(self) -> list[Record]:
        """The records of all experiments. An unreadable run is left out, with a warning."""
        return [record for _, record in self._read(IS_RECORD)]

    def latest_experiment(self) -> str | None:
        """The id of the experiment that has the latest run."""
        with store_errors():
            runs = [
                run
                for group in self._experiment_groups(refresh=True)
                for run in self._client.search_runs(group, IS_RECORD, max_results=1)
            ]
        return max(runs, key=_start_time).info.experiment_id if runs else None

    def add_views(self, experiment_id: str) -> None:
        """Add our saved views of the UI to an experiment, unless it has them with all columns."""
        with store_errors():
            present = self._client.get_experiment(experiment_id).tags
            for key, view in views.tags().items():
                if views.CLAIM_COLUMN not in present.get(key, ""):
                    self._client.set_experiment_tag(experiment_id, key, view)

    def tag_claims(self) -> None:
        """Bring the tag `claim` of all runs up to date. Logging a run does so for its instance,
        but not for runs of older releases or without a hash, nor after a run was deleted."""
        with store_errors():
            has_outside = self._has(f"{IS_RECORD} and {IS_OUTSIDE}", refresh=True)
            if has_outside or self._has(f"tags.{entries.CLAIM_TAG} != ''"):
                self._tag_claims(IS_RECORD)

    def _tag_claims(self, condition: str) -> None:
        logged = self._read(condition, quietly=True)
        verdicts = claims.verdicts([record for _, record in logged])
        for (run, _), verdict in zip(logged, verdicts, strict=True):
            if verdict and verdict != run.data.tags.get(entries.CLAIM_TAG):
                self._client.set_tag(run.info.run_id, entries.CLAIM_TAG, verdict, synchronous=True)

    def set_extra_cells(self, records: Sequence[Record]) -> None:
        """Replace the cells of the user's columns in these runs, which the store has."""
        by_id = {record.record: record for record in records}
        for run, old in self._read(IS_RECORD, quietly=True) if records else ():
            if record := by_id.get(old.record):
                texts = entries.tags(record) | dict(entries.long_text_tags(record))
                with store_errors():
                    for key in sorted({*texts, *run.data.tags}):
                        if key.partition(".")[0] != "extra":
                            continue
                        if key in texts:
                            self._client.set_tag(run.info.run_id, key, texts[key], synchronous=True)
                        else:
                            self._client.delete_tag(run.info.run_id, key)

    def plans(self, unproved: bool) -> Iterator[tuple[Record, Result]]:
        """For each instance and policy, the earliest proved run that has its result. With
        `unproved`, where there is no proof, the earliest such run with the shortest plan. A claim
        is no proof until it is confirmed."""
        cases = defaultdict(list)
        logged = sorted(self._read(IS_RECORD), key=lambda pair: _start_time(pair[0]))
        verdicts, proofs = claims.verdicts([record for _, record in logged]), defaultdict(list)
        for (run, record), verdict in zip(logged, verdicts, strict=True):
            if not record.is_batching:
                case = record.instance, record.instance_hash, record.policy
                cases[case].append((run, record))
                if record.status == "optimal" and verdict in ("", claims.CONFIRMED, VERIFIED):
                    proofs[case].append((run, record))
        for case, runs in cases.items():
            for run, record in proofs[case] or (_shortest(runs) if unproved else ()):
                if result := self._result(run):
                    yield record, result
                    break

    def _result(self, run: Any) -> Result | None:
        """The run's `result.json`, which an imported run lacks."""
        with store_errors(), tempfile.TemporaryDirectory() as folder:
            if any(
                file.path == RESULT_FILE for file in self._client.list_artifacts(run.info.run_id)
            ):
                file = self._client.download_artifacts(run.info.run_id, RESULT_FILE, folder)
                try:
                    return read_result(file)
                except InputError as error:
                    warn(f"the {RESULT_FILE} of {_describe(run)} is left out: {error.cause}")
        return None

    def log(
        self, record: Record, experiment: str, files: Sequence[Path] = (), unless_done: bool = False
    ) -> None:
        """Log a record, unless the store has it. With `unless_done`, it is also skipped if the
        store has a finished run with the same fingerprint."""
        if record.fingerprint:
            check_id("fingerprint", record.fingerprint)
        with store_errors():
            experiment_id = self._experiment_id(experiment)
            for run in self._search(f"tags.fingerprint = '{record.fingerprint}'"):
                same = run.data.tags.get("record") == record.record
                if run.info.status not in COMPLETE:
                    if same:
                        self._client.delete_run(run.info.run_id)
                elif same or (unless_done and _is_done(run)):
                    break
            else:
                self._write(record, experiment_id, files)
            # The run is complete by now, so of two that are logged at once, one sees the other.
            if re.fullmatch(r"\w+", record.instance_hash):
                same_instance = f"tags.instance_hash = '{record.instance_hash}'"
                if self._has(f"tags.{entries.CLAIM_TAG} != '' and {same_instance}"):
                    self._tag_claims(same_instance)

    def _write(self, record: Record, experiment_id: str, files: Sequence[Path]) -> None:
        from mlflow.entities import Metric, Param, RunTag

        tags = entries.tags(record) | ({"host": socket.gethostname()} if files else {})
        run = self._client.create_run(
            experiment_id, int(1000 * record.started), tags, entries.run_name(record)
        )
        run_id, start = run.info.run_id, run.info.start_time
        # Whatever MLFLOW_ENABLE_ASYNC_LOGGING says, a run must be whole before it is FINISHED.
        log_batch = partial(self._client.log_batch, run_id, synchronous=True)
        metrics = [Metric(key, value, start + ms, ms) for key, value, ms in entries.metrics(record)]
        log_batch(metrics, [Param(key, value) for key, value in entries.params(record).items()])
        for key, value in entries.long_text_tags(
            record
        ):  # one by one, as a request holds at most 1 MB
            log_batch(tags=[RunTag(key, value)])
        for file in files:
            self._client.log_artifact(run_id, str(file))
        ended = start + int(1000 * (record.seconds or 0))
        self._client.set_terminated(run_id, "FAILED" if record.has_failed else "FINISHED", ended)

    def _read(self, condition: str, quietly: bool = False) -> list[tuple[Any, Record]]:
        if self._file and not self._file.exists():
            return []
        with store_errors():
            runs = self._search(condition, refresh=True)
        readable = []
        for run in runs:
            if run.info.status in COMPLETE:
                try:
                    experiment = self._names[run.info.experiment_id]
                    readable.append((run, entries.as_record(run, experiment)))
                except InputError as error:
                    cure = "You can delete it in `slaprp ui`."
                    if not quietly:
                        warn(f"{_describe(run)} is left out: {error}. {cure}")
        return readable

    def _has(self, condition: str, refresh: bool = False) -> bool:
        groups = self._experiment_groups(refresh)
        return any(self._client.search_runs(group, condition, max_results=1) for group in groups)

    def _search(self, condition: str, refresh: bool = False) -> list[Any]:
        # Keyed by id, because a run can appear on two pages if another is logged meanwhile.
        runs = {
            run.info.run_id: run
            for group in self._experiment_groups(refresh)
            for run in _all_pages(partial(self._client.search_runs, group, condition))
        }
        return list(runs.values())

    def _experiment_groups(self, refresh: bool) -> list[list[str]]:
        """The ids of all experiments that are not deleted, in groups that one search can take."""
        if refresh:
            experiments = _all_pages(self._client.search_experiments)
            self._names = {experiment.experiment_id: experiment.name for experiment in experiments}
        ids, size = list(self._names), EXPERIMENTS_PER_SEARCH
        return [ids[start : start + size] for start in range(0, len(ids), size)]

    def _experiment_id(self, name: str) -> str:
        """Never cached, as an experiment can be deleted or renamed during a sweep."""
        experiment = self._client.get_experiment_by_name(name) or self._create_experiment(name)
        if experiment.lifecycle_stage != "active":
            raise deleted_experiment(name, experiment.experiment_id)
        self._experiment_groups(refresh=experiment.experiment_id not in self._names)
        return experiment.experiment_id

    def _create_experiment(self, name: str) -> Any:
        from mlflow.exceptions import MlflowException

        location = artifacts.location(self._file) if self._file else None
        try:
            self._client.create_experiment(name, location, EXPERIMENT_TAGS | views.tags())
        except MlflowException as error:
            if error.error_code != "RESOURCE_ALREADY_EXISTS":  # another worker was first
                raise
        if experiment := self._client.get_experiment_by_name(name):
            return experiment
        raise RefusedError(f"the experiment {name!r} is taken, and hidden from you", public_uri())

    @cached_property
    def _client(self) -> Any:
        from mlflow import MlflowClient  # takes seconds, so it waits until it is needed

        if self._file:
            database.create_or_upgrade(self._file)
        elif self._uri.startswith(DATABASE_SERVERS):
            database.refuse_outdated(self._uri)
        client = MlflowClient(self._uri)
        if self._file:
            artifacts.correct_paths(self._file)
        return client


def _all_pages(search: Callable[..., Any]) -> Iterator[Any]:
    token = None
    while True:
        page = search(max_results=PAGE_SIZE, page_token=token)
        yield from page
        if not (token := page.token):
            return


def _is_done(run: Any) -> bool:
    try:
        return entries.as_record(run, experiment="").is_done
    except InputError:  # a sweep cannot see this run, so its repeat must be logged
        return False


def _shortest(runs: list[tuple[Any, Record]]) -> list[tuple[Any, Record]]:
    """The runs with the shortest plan."""
    lengths = [record.objective for _, record in runs if record.objective is not None]
    shortest = min(lengths, default=math.inf)
    return [(run, record) for run, record in runs if record.objective == shortest]


def _start_time(run: Any) -> int:
    return run.info.start_time


def _describe(run: Any) -> str:
    return f"run {run.info.run_id} ({run.info.run_name[:60]})"
