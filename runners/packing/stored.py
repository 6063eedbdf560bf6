"""What the store has of each run besides its record: its files, and the config that it ran with."""

import json
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import yaml

from slaprp import InputError
from slaprp.solvers import AUTO, SOLVERS

from ..execution import published
from ..execution.batching_job import BATCHES
from ..execution.job import KEYS, SHARED_DEFAULTS
from ..execution.pieces import CONFIG, PROOF
from ..tracking.errors import store_errors
from ..tracking.record import BATCHING_PREFIX, Record
from ..tracking.store import IS_RECORD, RESULT_FILE, Store

# Logs and tracebacks stay out, as they may show paths and environment variables.
PACKED_FILES = (CONFIG, RESULT_FILE, BATCHES, PROOF)
BLANK_CONFIG = dict.fromkeys(KEYS) | SHARED_DEFAULTS | {"rerun": False, "grace": 30, "seed": 0}
INSTANCE_KEYS = ("instance", "instance_file", "batching")
METHOD_KEYS = ("solver", "initial_plan", "node_limit")
NAMED_KEYS = ("proof", "tree", "changed_midway")  # at the top of a config, and in a method's name

Config = dict[str, Any]


class StoredRuns(Store):
    """The runs of the store, whose files are downloaded when they are first asked for."""

    def __init__(self) -> None:
        super().__init__()
        logged = self._read(IS_RECORD)
        self.all = sorted((record for _, record in logged), key=lambda record: record.started)
        self._run_ids = {record: run.info.run_id for run, record in logged}
        self._downloaded: dict[Record, dict[str, bytes]] = {}
        self._of_instance, self._of_method = defaultdict(list), defaultdict(list)
        for record in reversed(self.all):
            self._of_instance[record.instance_hash].append(record)
            self._of_method[record.method].append(record)

    def files_of(self, record: Record) -> dict[str, bytes]:
        if record not in self._downloaded:
            run_id, client = self._run_ids[record], self._client
            with store_errors(), tempfile.TemporaryDirectory() as folder:
                self._downloaded[record] = {
                    file.path: Path(
                        client.download_artifacts(run_id, file.path, folder)
                    ).read_bytes()
                    for file in client.list_artifacts(run_id)
                    if file.path in PACKED_FILES
                }
        return self._downloaded[record]

    def logged_config(self, record: Record) -> Config | None:
        try:
            config = yaml.safe_load(self.files_of(record).get(CONFIG, b""))
        except yaml.YAMLError:
            return None
        return config if isinstance(config, dict) else None

    def config_of(self, record: Record) -> Config:
        """An imported run has no config, and neither has one that was refused before it began.
        Its config is then put together from its record and from the configs of other runs, and
        its fingerprint must show whether that config is right."""
        if config := self.logged_config(record):
            return BLANK_CONFIG | config
        config = BLANK_CONFIG | self._borrowed(
            self._of_instance[record.instance_hash], INSTANCE_KEYS
        )
        if record.instance in published.paths():
            config |= {"instance": {"published": record.instance}, "instance_file": None}
        if not record.instance_hash or not (config["instance"] or config["instance_file"]):
            raise InputError("the store has no config.yaml that tells the instance")
        if record.is_batching:
            method = record.solver.removeprefix(BATCHING_PREFIX)
            config["batching"] = config.get("batching", {}) | {"method": method}
        else:
            settings = json.loads(record.settings or "{}")
            config |= {key: settings.pop(key) for key in METHOD_KEYS if key in settings}
            if record.solver in (AUTO, *SOLVERS):
                config |= {key: settings.pop(key) for key in NAMED_KEYS if key in settings}
            config["solver"] = {"name": record.solver, **settings}
            config |= self._borrowed(self._of_method[record.method], METHOD_KEYS)
        fields = ("policy", "branching", "time_limit", "seed")
        config |= {name: getattr(record, name) for name in fields}
        return config | {"symmetry": record.symmetry == "on"}

    def _borrowed(self, others: list[Record], keys: tuple[str, ...]) -> Config:
        config = next(filter(None, map(self.logged_config, others)), None) or {}
        return {key: config[key] for key in keys if key in config}
