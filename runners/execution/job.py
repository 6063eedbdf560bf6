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
from slaprp import InputError, Instance, UnsupportedError
from slaprp.core.clock import Clock
from slaprp.errors import choice, flag, number, whole_number
from slaprp.formats.documents import check_keys
from slaprp.routing import POLICIES
from slaprp.solve import check_resume
from slaprp.solvers import (
    AUTO,
    SOLVERS,
    TREE_SEARCHES,
    outside,
    require,
    require_proof,
    settings_for,
)
from slaprp.solvers.bcp.settings import BRANCHINGS, PLUG_INS
from slaprp.solvers.outside.function import accepts
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

from ..tracking.record import BATCHING_PREFIX, method_name
from . import instances
from .initial_plans import InitialPlan
from .instances import digest
from .own_code import Code, content_hashes
from .own_solver import OwnFunction, OwnProgram
from .pieces import Piece, added_figures
from .plugins import PlugIns
from .search_files import PIECE_KEYS, SEARCH_KEYS, SearchFiles

KEYS = (
    *("instance", "instance_file", "policy", "solver", "branching", "symmetry", "time_limit"),
    *("seed", "output_dir", "mlflow_experiment", "memory_limit"),
    *("instance_dir", "sweep_name", "rerun", "dry_run", "grace", "workers"),
)
# Keys at the top of the config that join the method's name, as the settings of a solver do.
COMMON_SETTINGS = ("initial_plan", "node_limit")
# sweep/names.py sets `instance_name`.
OPTIONAL_KEYS = (
    *(*COMMON_SETTINGS, *SEARCH_KEYS, *PIECE_KEYS),
    *("variants", "only_unproved", "parts", "instance_name"),
)
SIDE_EFFECTS = {"model_file"}  # settings that do not change a result
SHARED_DEFAULTS = {"branching": "combined", "symmetry": True}
SOLVE_ARGUMENTS = set(inspect.signature(slaprp.solve).parameters) - {*COMMON_SETTINGS, *SEARCH_KEYS}


class Job:
    """A run that is yet to be done. Making a job checks its whole config, except for the instance,
    which is read when it is first needed.

    Attributes:
        own: The user's function or program, or None for a built-in solver.
        plug_ins: The user's plug-ins for a built-in solver.
        files: Whether the run has a tree and a proof, and the piece that it continues.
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

        names = _setting_names(self.solver)
        self.plug_ins = PlugIns({key: self.options.get(key) for key in PLUG_INS if key in names})
        self.files = SearchFiles(config, self.solver, self.options if self.own else ())
        self.branching = choice("branching", config["branching"], BRANCHINGS)
        self.symmetry = flag("symmetry", config["symmetry"])
        self.ignored = [*self._without_effect(self.solver), *self.files.ignored]
        if "branching" in self.ignored:
            self.branching = "combined"
        if "symmetry" in self.ignored:
            self.symmetry = True
        if "twins" in names:  # what region search calls its use of symmetry
            twins = flag("twins", self.options.get("twins", True))
            self.symmetry = self.options["twins"] = self.symmetry and twins
        given, self.node_limit = map(self._common_setting, COMMON_SETTINGS)
        self.initial_plan = None
        if given is not None:
            self.initial_plan = InitialPlan(given, self.source, self.policy, self.seed)
        self.settings = self._changed_settings() | self._common_settings | self._search_settings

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
        part = f" {self.files.part.stem}" if self.files.part else ""
        return f"{self.identity[0]} {self.policy} {self.method}{part}"

    @property
    def seconds_left(self) -> float | None:
        """The time limit, less the time of the earlier pieces."""
        limit = self.time_limit
        return None if limit is None else max(0.0, limit - self.files.extent.seconds)

    @property
    def starts_processes(self) -> bool:
        return self.own is not None or (self.solver != AUTO and SOLVERS[self.solver].forks)

    @property
    def code(self) -> Code | None:
        """The user's solver or plug-ins, with what they import."""
        return self.own.code if self.own else self.plug_ins.code if self.plug_ins else None

    @cached_property
    def code_hash(self) -> str | None:
        return digest(content_hashes(self.code.files)) if self.code else None

    @cached_property
    def fingerprint(self) -> str:
        """The hash of all that affects the result. Settings count only where they differ from
        their defaults, so that adding a setting does not change the fingerprints of stored runs."""
        without_code = self.fingerprint_without_code
        return digest([without_code, self.code_hash]) if self.code else without_code

    @property
    def fingerprint_without_code(self) -> str:
        """The fingerprint without a user's code. Stored runs that did not record code have it."""
        return self._digest(self.method, self.time_limit)

    @cached_property
    def search(self) -> str:
        """The hash of all that affects the result but the limits, so the same for all pieces."""
        settings = {key: value for key, value in self.settings.items() if key != "node_limit"}
        method = method_name(self.solver, self.branching, self.symmetry, settings)
        return digest([self._digest(method, None), self.code_hash])

    def _digest(self, method: str, time_limit: float | None) -> str:
        content, reference = self.identity[1], self.own.reference if self.own else None
        parts = [content, self.policy, method, reference, time_limit, self.seed]
        return digest([*parts, self.initial_plan.content] if self.initial_plan else parts)

    def tuning_fingerprint(self, sweep: str) -> str:
        """The fingerprint of this run within `slaprp tune`. With the usual fingerprint, a later
        sweep would skip the run, and that sweep's tables would lack it."""
        return hashlib.sha256(f"{sweep} {self.fingerprint}".encode()).hexdigest()[:20]

    @property
    def all_settings(self) -> dict[str, Any]:
        """The solver's settings as they take effect, defaults included."""
        options = self.options if self.own else dataclasses.asdict(self._checked_settings())
        references = {key: self.options[key] for key in self.plug_ins.functions}
        return options | references | self._common_settings | self._search_settings

    @property
    def effective_config(self) -> dict[str, Any]:
        """The config, in which keys that have no effect show the values that apply."""
        config = self.config | {"branching": self.branching, "symmetry": self.symmetry}
        config |= {key: None for key in COMMON_SETTINGS if key in self.ignored}
        config |= {"tree": self.files.has_tree, "proof": self.files.has_proof}
        config["solver"] = config["solver"] | self.options
        if config["instance_file"] is not None:
            config["instance"] = None
        return config

    def check_solver(self) -> None:
        """Raise now what `solve` would raise on reading the instance or finding its solver."""
        problem = Problem(self.instance, self.policy)
        self.code_hash  # noqa: B018 - cached now, in case the code is edited during the run
        if self.own:
            with self.own.loaded(self.output_dir) as solver:
                if self.files.has_proof and callable(solver) and not accepts(solver, "proof"):
                    raise UnsupportedError(
                        f"{self.solver} has no parameter `proof` to write one to"
                    )
        elif self.solver != AUTO:
            require(self.solver, problem)
            with self.plug_ins.loaded() as functions:
                if self.files.has_proof:
                    require_proof(self.solver, problem, self._checked_settings(functions))
        if earlier := self.files.arguments.get("resume"):
            with self.plug_ins.loaded() as functions:
                check_resume(
                    *(self.instance, self.policy, self.solver, earlier, self.files.has_proof),
                    *(self.branching, self.symmetry),
                    **(self.options | functions),
                )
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
            options = self.options | {key: str(file) for key, file in self.files.arguments.items()}
            with self.own.loaded(self.output_dir) as solver:
                clock = Clock(math.inf if limit is None else limit)
                with clock.running():
                    run = SolverRun(
                        outside.prepared(instance, self.policy), clock, self.seed, progress
                    )
                    result = outside.solve(solver, run, options, plan, self.node_limit, journal)
            return dataclasses.replace(result, solver=self.solver)
        with self.plug_ins.loaded() as functions:
            result = slaprp.solve(
                *(self.instance, self.policy, self.solver, self.seconds_left, self.seed),
                *(self.branching, self.symmetry, progress),
                initial_plan=plan,
                node_limit=self.node_limit and max(1, self.node_limit - self.files.extent.nodes),
                **(self.options | functions | self.files.arguments),
            )
        unused = self._without_effect(result.solver) if self.solver == AUTO else []
        notes = [f"{key} had no effect, as {result.solver} does not take it" for key in unused]
        return dataclasses.replace(result, notes=(*notes, *result.notes))

    def new_piece(self) -> Piece | None:
        """This run as a piece of its search, or None if it records no tree."""
        if not self.files.has_tree:
            return None
        count = 1 + (self.files.earlier.count if self.files.earlier else 0)
        return Piece(self.files.folder, self.search, self.fingerprint, self.identity[1], count)

    def all_figures(self, measured: dict[str, float]) -> dict[str, float]:
        """The CPU time and the peak memory of this run with the earlier pieces."""
        earlier = self.files.earlier
        return added_figures(earlier.figures, measured) if earlier else measured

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

    @property
    def _search_settings(self) -> dict[str, bool]:
        """Writing a proof takes time, so it makes another method. Recording a tree does not, but
        for `auto`, which then chooses among the solvers that can record one."""
        values = {
            "proof": self.files.has_proof,
            "tree": self.files.has_tree and self.solver == AUTO,
            "changed_midway": bool(self.config.get("changed_midway")),
        }
        return {key: value for key, value in values.items() if value}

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

    def _checked_settings(self, plug_ins: dict[str, Any] | None = None) -> Any:
        """The plug-ins are None unless they are given, since loading them runs the user's code."""
        options = self.options | (plug_ins or dict.fromkeys(self.plug_ins.functions))
        return settings_for(self.solver, options, self.branching, self.symmetry)

    def _changed_settings(self) -> dict[str, Any]:
        if self.own:
            return self.options
        defaults = type(self._checked_settings())()
        return {
            name: value
            for name, value in self.options.items()
            if value != getattr(defaults, name) and name not in SIDE_EFFECTS
        } | self.plug_ins.names


def _setting_names(solver: str) -> list[str]:
    fields = dataclasses.fields(SOLVERS[solver].settings) if solver in SOLVERS else ()
    return [field.name for field in fields]
