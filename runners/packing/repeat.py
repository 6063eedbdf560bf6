"""The experiment that repeats the packed runs, with one variant for each run."""

import json
import math
import re
import tempfile
from pathlib import Path
from typing import Any

import yaml
from hydra.core.override_parser.types import Quote, QuotedString
from omegaconf import OmegaConf

import slaprp
from slaprp import InputError
from slaprp.solvers import AUTO, SOLVERS

from ..execution.batching_job import job_for
from ..execution.initial_plans import saved_file
from ..execution.instances import describe
from ..execution.job import SIDE_EFFECTS, Job
from ..sweep.grid import OVERRIDE
from ..tracking.record import Record
from .contents import Contents
from .own_solvers import pack_own_solver, pack_plug_ins
from .stored import BLANK_CONFIG, Config

EXPERIMENT = Path("conf", "experiment", "repeat.yaml")
HEADER = "# @package _global_\n# Each variant is one of the packed runs.\n"
BATCHING_SUFFIX = re.compile(r" cart=.*")  # of an instance's name
OPTIONAL_KEYS = ("branching", "node_limit", "memory_limit", "grace")  # given unless the default


class Repeat:
    """Packs what each run needs, provided that it is still as it was when the run was made.

    Attributes:
        variants: The overrides of each run to repeat, by its fingerprint.
        instances: The packed file of each instance, by its name and hash.
    """

    def __init__(self, contents: Contents) -> None:
        self.variants: dict[str, str] = {}
        self.instances: dict[tuple[str, str], Path] = {}
        self._contents = contents
        self._solvers: dict[str, dict[str, Any]] = {}  # each config as logged, and as packed

    def add(self, record: Record, config: Config) -> Config:
        """Returns the run's config with the folder's paths. An `InputError` says why the run
        cannot be repeated."""
        if config.get("changed_midway"):
            raise InputError("the search was continued with other settings or code")
        config = config | {"resume": None}  # the repeat does all pieces as one run
        job = job_for(config)
        file = self._pack_instance(job, record).as_posix()
        self._check_unchanged(job, record)
        packed: Config = {"instance": None, "instance_file": file}
        values: Config = {"instance_file": file, "instance_name": record.instance}
        values |= {"policy": job.policy}
        if record.is_batching:
            values |= {"batching": "search"}  # any option of the group brings the keys below
            values |= {f"batching.{key}": value for key, value in config["batching"].items()}
        else:
            values["solver"] = self._pack_solver(job, packed)
            if plan := _initial_plan(job):
                values["initial_plan"] = packed["initial_plan"] = self._pack_initial_plan(job, plan)
        limit = config["time_limit"] if job.time_limit is not None else None
        values |= {"time_limit": limit, "seed": job.seed}
        values |= {k: config[k] for k in OPTIONAL_KEYS if config.get(k) != BLANK_CONFIG.get(k)}
        values |= {"symmetry": "off"} if not job.symmetry else {}
        values |= {key: True for key in ("tree", "proof") if config.get(key)}
        values |= {"verify": False} if config.get("verify") is False else {}
        values |= {"sweep_name": record.sweep} if record.sweep else {}
        overrides = [f"{key}={_as_override(value)}" for key, value in values.items()]
        if OVERRIDE.findall(" ".join(overrides)) != overrides:
            raise InputError("a name has both kinds of quotes, which an experiment cannot hold")
        # A run that both a sweep and a tuning made is repeated under the sweep's name.
        if job.fingerprint not in self.variants or not _is_tuning_run(job, record):
            self.variants[job.fingerprint] = " ".join(overrides)
        return config | packed

    def finish(self) -> None:
        experiment = {
            "mlflow_experiment": EXPERIMENT.stem,
            "instance_name": None,
            "hydra": {"mode": "MULTIRUN"},
            "variants": list(self.variants.values()),
        }
        text = yaml.safe_dump(experiment, sort_keys=False, allow_unicode=True, width=math.inf)
        self._contents.add(EXPERIMENT, HEADER + text)

    def _pack_instance(self, job: Job, record: Record) -> Path:
        instance, file = job.instance, json.loads(job.source).get("file")
        if job.identity[1] != record.instance_hash:
            if file:
                raise InputError("has changed since the run", file)
            raise InputError("the generator now gives another instance")
        name = BATCHING_SUFFIX.sub("", record.instance) if record.is_batching else record.instance
        key = (name, describe(job.source).content)
        if key not in self.instances:
            ending = Path(file).suffix if file else ".json"
            self.instances[key] = self._contents.free_path(key, "instances", name, ending)
            content = Path(file).absolute() if file else _as_json(instance)
            self._contents.add(self.instances[key], content)
        return self.instances[key]

    def _check_unchanged(self, job: Job, record: Record) -> None:
        name = job.solver if job.own else job.method
        for own in [job.own] if job.own else job.plug_ins.functions.values():
            if gone := [file for file in own.code.files if not file.is_file()]:
                raise InputError(f"this file of {name} is gone", min(gone))
            if not own.code.files:
                raise InputError(f"the module of {own.reference} is gone")
        if job.fingerprint == record.fingerprint or _is_tuning_run(job, record):
            return
        if job.fingerprint_without_code == record.fingerprint:
            self._contents.note(
                f"Some runs of {job.solver} did not record which code they ran. Its code is packed "
                "as it is now."
            )
        elif job.code and not record.versions.endswith(f" {job.code_hash}"):
            raise InputError(f"the code of {name} has changed since the run")
        elif (plan := _initial_plan(job)) and plan not in (AUTO, *SOLVERS):
            raise InputError("this initial plan has changed since the run", plan)
        else:
            raise InputError(f"slaprp {slaprp.__version__} reads the config as another run")

    def _pack_solver(self, job: Job, packed: Config) -> str:
        """Returns the option of the group `solver` that has all the solver's settings."""
        solver = job.config["solver"]
        left_out = (*SIDE_EFFECTS, "initial_plan")  # the variant gives the plan
        if (key := json.dumps(solver, sort_keys=True)) not in self._solvers:
            self._solvers[key] = (
                pack_own_solver(job.own, solver, self._contents)
                if job.own
                else {name: value for name, value in solver.items() if name not in left_out}
                | pack_plug_ins(job.plug_ins, self._contents)
            )
        packed["solver"] = self._solvers[key]
        # Our own YAML file would be found first if the names were the same.
        name = job.solver.replace("/", "_") if job.own else f"packed_{job.solver}"
        text = OmegaConf.to_yaml(_escaped(packed["solver"]))
        path = self._contents.free_path(text, "conf/solver", name, ".yaml")
        self._contents.add(path, text)
        return path.stem

    def _pack_initial_plan(self, job: Job, plan: str) -> str:
        """Returns the value of `initial_plan` for the folder."""
        if plan in (AUTO, *SOLVERS):
            # The plan that the solver made goes along, as on another machine it might make another.
            if (saved := saved_file(plan, job.source, job.policy, job.seed)).is_file():
                self._contents.add(saved, saved.absolute())
            return plan
        # The file keeps its name, which is part of the method's name.
        file = Path(plan).expanduser().absolute()
        path = self._contents.free_path(file, "initial_plans", file.stem) / file.name
        self._contents.add(path, file)
        return path.as_posix()


def _is_tuning_run(job: Job, record: Record) -> bool:
    """Whether the record is of this job in `slaprp tune`."""
    return job.tuning_fingerprint(record.sweep) == record.fingerprint


def _initial_plan(job: Job) -> str | None:
    """A file's path or a solver's name. A built-in solver also takes it as a setting."""
    plan = None if job.own else job.config["solver"].get("initial_plan")
    plan = plan or job.config.get("initial_plan")
    return str(plan) if plan and "initial_plan" not in job.ignored else None


def _as_json(instance: slaprp.Instance) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        slaprp.write(instance, file := Path(folder, "instance.json"))
        return file.read_bytes()


def _escaped(value: Any) -> Any:
    """The value with no text that OmegaConf would take for an interpolation."""
    if isinstance(value, dict):
        return {key: _escaped(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_escaped(item) for item in value]
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", value) if isinstance(value, str) else value


def _as_override(value: Any) -> str:
    """A value as Hydra reads it. Text is quoted if it has symbols, or might pass for a number."""
    if not isinstance(value, str):
        return json.dumps(value)
    is_word = re.fullmatch(r"[A-Za-z][\w./-]*", value, re.ASCII)
    if is_word and value.lower() not in ("null", "true", "false", "inf", "nan"):
        return value
    return QuotedString(
        _escaped(value), Quote.double if "'" in value else Quote.single
    ).with_quotes()
