"""One run, as a resolved config describes it."""

import dataclasses
import hashlib
import inspect
import math
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import IO, Any

import slaprp
from slaprp import InputError, Instance
from slaprp.core.clock import Clock
from slaprp.errors import choice, flag, number, whole_number
from slaprp.formats.documents import check_keys
from slaprp.routing import POLICIES
from slaprp.solvers import AUTO, SOLVERS, TREE_SEARCHES, outside, require, settings_for
from slaprp.solvers.bcp.settings import BRANCHINGS
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

from ..tracking.record import BATCHING_PREFIX, method_name
from . import instances
from .initial_plans import InitialPlan
from .instances import digest
from .own_code import content_hashes
from .own_solver import OwnFunction, OwnProgram

KEYS = (
    *("instance", "instance_file", "policy", "solver", "branching", "symmetry", "time_limit"),
    *("seed", "output_dir", "mlflow_experiment", "memory_limit"),
    *("instance_dir", "sweep_name", "rerun", "dry_run", "grace", "workers"),
)
# Keys at the top of the config that join the method's name, as the settings of a solver do.
COMMON_SETTINGS = ("initial_plan", "node_limit")
# sweep/names.py sets `instance_name`.
OPTIONAL_KEYS = (*COMMON_SETTINGS, "variants", "only_unproved", "instance_name")
SIDE_EFFECTS = {"model_file"}  # settings that do not change a result
SHARED_DEFAULTS = {"branching": "combined", "symmetry": True}
SOLVE_ARGUMENTS = set(inspect.signature(slaprp.solve).parameters) - {*COMMON_SETTINGS}


class Job:
    """A run that is yet to be done. Making a job checks its whole config, except for the instance,
    which is read when it is first needed.

    Attributes:
        own: The user's function or program, or None for a built-in solver.
        options: The solver's settings.
        settings: The options that differ from their defaults, and the common settings that are set.
        initial_plan: The plan to start from, or None.
        node_limit: The most nodes to solve, or None.
        branching: The branching rule, or the default if the solver takes none.
        symmetry: Whether symmetry is used, or the default if the solver has no such setting.
        ignored: The keys at the top of the config that were set to no effect.
    """

    extra_files: tuple[str, ...] = ()  # that `solve` writes, to be logged with the run

    def __init__(self, config: dict[str, Any]) -> None:
        check_keys("the config", config, KEYS, OPTIONAL_KEYS)
        self.config = config
        self.policy = choice("policy", config["policy"], POLICIES)
        self.seed = whole_number("seed", config["seed"], least=0)
        self.time_limit = self._optional_number("time_limit")
        self.memory_limit = self._optional_number("memory_limit")
        self.grace = number("grace", config["grace"])
        self.rerun = flag("rerun", config["rerun"])
        self.options = dict(config["solver"])
        self.solver = self.options.pop("name", None)
        self.own = self._own_solver()
        if taken := self.options.keys() & SOLVE_ARGUMENTS:
            raise InputError(f"{min(taken)} is not a setting of one solver; set it at the top")

        self.branching = choice("branching", config["branching"], BRANCHINGS)
        self.symmetry = flag("symmetry", config["symmetry"])
        self.ignored = self._without_effect(self.solver)
        if "branching" in self.ignored:
            self.branching = "combined"
        if "symmetry" in self.ignored:
            self.symmetry = True
        if "twins" in _setting_names(self.solver):  # what region search calls its use of symmetry
            twins = flag("twins", self.options.get("twins", True))
            self.symmetry = self.options["twins"] = self.symmetry and twins
        given, self.node_limit = map(self._common_setting, COMMON_SETTINGS)
        self.initial_plan = None
        if given is not None:
            self.initial_plan = InitialPlan(given, self.source, self.policy, self.seed)
        self.settings = self._changed_settings() | self._common_settings

    @property
    def output_dir(self) -> Path:
        return Path(str(self.config["output_dir"]))

    @cached_property
    def source(self) -> str:
        return instances.source_of(self.config)

    @property
    def instance(self) -> Instance:
        return instances.load_as(self.source, self.identity[0])

    @property
    def identity(self) -> tuple[str, str]:
        """The instance's name and the hash of its content."""
        described = instances.describe(self.source)
        return str(self.config.get("instance_name") or described.name), described.content

    @property
    def sizes(self) -> dict[str, Any]:
        return instances.describe(self.source).sizes

    @property
    def method(self) -> str:
        return method_name(self.solver, self.branching, self.symmetry, self.settings)

    @property
    def name(self) -> str:
        return f"{self.identity[0]} {self.policy} {self.method}"

    @property
    def starts_processes(self) -> bool:
        return self.own is not None or (self.solver != AUTO and SOLVERS[self.solver].forks)

    @cached_property
    def code_hash(self) -> str | None:
        """The hash of the files of a user's solver."""
        return digest(content_hashes(self.own.code.files)) if self.own else None

    @cached_property
    def fingerprint(self) -> str:
        """The hash of all that affects the result. Settings count only where they differ from
        their defaults, so that adding a setting does not change the fingerprints of stored runs."""
        without_code = self.fingerprint_without_code
        return digest([without_code, self.code_hash]) if self.own else without_code

    @property
    def fingerprint_without_code(self) -> str:
        """The fingerprint without a user's code. Stored runs that did not record code have it."""
        content, reference = self.identity[1], self.own.reference if self.own else None
        parts = [content, self.policy, self.method, reference, self.time_limit, self.seed]
        return digest([*parts, self.initial_plan.content] if self.initial_plan else parts)

    def tuning_fingerprint(self, sweep: str) -> str:
        """The fingerprint of this run within `slaprp tune`. With the usual fingerprint, a later
        sweep would skip the run, and that sweep's tables would lack it."""
        return hashlib.sha256(f"{sweep} {self.fingerprint}".encode()).hexdigest()[:20]

    @property
    def all_settings(self) -> dict[str, Any]:
        """The solver's settings as they take effect, defaults included."""
        options = self.options if self.own else dataclasses.asdict(self._checked_settings())
        return options | self._common_settings

    @property
    def effective_config(self) -> dict[str, Any]:
        """The config, in which keys that have no effect show the values that apply."""
        config = self.config | {"branching": self.branching, "symmetry": self.symmetry}
        config |= {key: None for key in COMMON_SETTINGS if key in self.ignored}
        config["solver"] = config["solver"] | self.options
        if config["instance_file"] is not None:
            config["instance"] = None
        return config

    def check_solver(self) -> None:
        """Raise now what `solve` would raise on reading the instance or finding its solver."""
        problem = Problem(self.instance, self.policy)
        if self.own:
            self.code_hash  # noqa: B018 - cached now, in case the code is edited during the run
            with self.own.loaded(self.output_dir):
                pass
        elif self.solver != AUTO:
            require(self.solver, problem)
        if self.initial_plan:
            self.initial_plan.assignment  # noqa: B018 - read or made now, off the run's clock

    def solve(
        self,
        progress: Callable[[slaprp.Progress], None] | None = None,
        journal: IO[bytes] | None = None,
    ) -> slaprp.Result:
        """The reports of a user's solver are also written to `journal`."""
        plan = self.initial_plan.assignment if self.initial_plan else None
        if self.own:
            # Not through `slaprp.solve`, whose arguments a user's settings may be named like.
            instance, limit = self.instance, self.time_limit
            with self.own.loaded(self.output_dir) as solver:
                clock = Clock(math.inf if limit is None else limit)
                with clock.running():
                    run = SolverRun(
                        outside.prepared(instance, self.policy), clock, self.seed, progress
                    )
                    result = outside.solve(
                        solver, run, self.options, plan, self.node_limit, journal
                    )
            return dataclasses.replace(result, solver=self.solver)
        result = slaprp.solve(
            *(self.instance, self.policy, self.solver, self.time_limit, self.seed),
            *(self.branching, self.symmetry, progress),
            initial_plan=plan,
            node_limit=self.node_limit,
            **self.options,
        )
        unused = self._without_effect(result.solver) if self.solver == AUTO else []
        notes = [f"{key} had no effect, as {result.solver} does not take it" for key in unused]
        return dataclasses.replace(result, notes=(*result.notes, *notes))

    def _optional_number(self, key: str) -> float | None:
        given = self.config[key]
        return None if given is None or given == math.inf else number(key, given)

    def _common_setting(self, key: str) -> Any:
        """The value of `initial_plan` or `node_limit`, or None if it has no effect. Under `solver`,
        such a key means the same for a built-in solver, and is a user's solver's own setting."""
        under_solver = None if self.own else self.options.pop(key, None)
        if (value := self.config.get(key) if under_solver is None else under_solver) is None:
            return None
        if key == "node_limit":
            value = whole_number(key, value)
        if self.own:
            has_effect = key not in self.options
        elif key == "node_limit":
            has_effect = self.solver in (AUTO, *TREE_SEARCHES)
        else:
            has_effect = self.solver == AUTO or not SOLVERS[self.solver].relaxation
        if not has_effect:
            self.ignored.append(key)
        return value if has_effect else None

    @property
    def _common_settings(self) -> dict[str, Any]:
        values = self.initial_plan.name if self.initial_plan else None, self.node_limit
        return {key: value for key, value in zip(COMMON_SETTINGS, values, strict=True) if value}

    def _own_solver(self) -> OwnFunction | OwnProgram | None:
        """The user's solver, if there is one. The keys that describe it leave the options."""
        own: OwnFunction | OwnProgram
        if (function := self.options.pop("function", None)) is not None:
            own = OwnFunction(function)
        elif (command := self.options.pop("command", None)) is not None:
            own = OwnProgram(command, self.options.pop("depends_on", None))
        else:
            choice("solver", self.solver, [AUTO, *SOLVERS])
            return None
        if not isinstance(self.solver, str) or self.solver in (AUTO, *SOLVERS):
            raise InputError("a solver with a `function` or a `command` needs a `name` of its own")
        if self.solver.startswith(BATCHING_PREFIX):
            raise InputError(f"a solver's name cannot begin with {BATCHING_PREFIX!r}")
        return own

    def _without_effect(self, solver: str) -> list[str]:
        """Which of `branching` and `symmetry` are set although this solver ignores them."""
        names = _setting_names(solver)
        taken = SHARED_DEFAULTS.keys() if solver == AUTO else names
        unused = [key for key in SHARED_DEFAULTS if key not in taken]
        if "twins" in names and "symmetry" in unused:
            unused.remove("symmetry")
        return [key for key in unused if self.config[key] != SHARED_DEFAULTS[key]]

    def _checked_settings(self) -> Any:
        return settings_for(self.solver, self.options, self.branching, self.symmetry)

    def _changed_settings(self) -> dict[str, Any]:
        if self.own:
            return self.options
        defaults = type(self._checked_settings())()
        return {
            name: value
            for name, value in self.options.items()
            if value != getattr(defaults, name) and name not in SIDE_EFFECTS
        }


def _setting_names(solver: str) -> list[str]:
    fields = dataclasses.fields(SOLVERS[solver].settings) if solver in SOLVERS else ()
    return [field.name for field in fields]
