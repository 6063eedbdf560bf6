"""A run that batches orders for a given storage, and the choice between the two kinds of run."""

import dataclasses
from collections.abc import Callable
from functools import cached_property, lru_cache
from pathlib import Path
from typing import IO, Any

import slaprp
from slaprp import InputError, Progress, Result
from slaprp.batching import METHODS, read_sizes
from slaprp.errors import choice, number
from slaprp.formats.documents import check_keys, write_document
from slaprp.layout import Location
from slaprp.solvers import AUTO, SOLVERS

from ..tracking.record import BATCHING_PREFIX
from . import instances
from .instances import digest
from .job import COMMON_SETTINGS, Job
from .search_files import SEARCH_KEYS

KEYS = ("method", "cart", "sizes", "storage", "storage_time_limit")
SIZES = ("orders", "lines")
BATCHES, VERSION = "batches.json", 1
PLANS_KEPT = 64  # in memory, so that a sweep's batching methods share a plan that took long


def job_for(config: dict[str, Any]) -> Job:
    return BatchingJob(config) if "batching" in config else Job(config)


class BatchingJob(Job):
    """A job that batches orders. The cart and the storage count as part of its instance, so it
    shares neither a name nor a hash with a storage run, and is never graded against one."""

    extra_files = (BATCHES,)

    def __init__(self, config: dict[str, Any]) -> None:
        settings = config["batching"]
        check_keys("batching", settings, KEYS, ())
        others = {key: value for key, value in config.items() if key != "batching"}
        unused = [key for key in COMMON_SETTINGS if others.pop(key, None) is not None]
        unused += [key for key in SEARCH_KEYS if others.pop(key, None)]
        super().__init__(others | {"solver": {"name": AUTO}})
        self.config, self.ignored = config, [*self.ignored, *unused]
        self._method = choice("batching method", settings["method"], METHODS)
        self._cart = number("batching.cart", settings["cart"])
        self._counted = choice("batching.sizes", settings["sizes"], SIZES)
        storages = [AUTO, *(name for name, solver in SOLVERS.items() if not solver.relaxation)]
        self._storage = choice("batching.storage", settings["storage"], storages)
        self._storage_time = number("batching.storage_time_limit", settings["storage_time_limit"])
        if self.time_limit is None:
            raise InputError("a batching run needs a time_limit")
        self.solver, self.branching, self.symmetry = (
            BATCHING_PREFIX + self._method,
            "combined",
            True,
        )
        self._plan_hash: str | None = None

    @property
    def identity(self) -> tuple[str, str]:
        name, content = super().identity
        counted = " lines" * (self._counted == "lines")
        # A sweep's `instance_name` already includes the cart and the storage.
        if not self.config.get("instance_name"):
            name = f"{name} cart={self._cart:g}{counted} {self._storage}"
        case = [content, self._cart, self._counted, self._storage, self._storage_time]
        return name, digest([BATCHING_PREFIX, *case])

    @property
    def sizes(self) -> dict[str, Any]:
        """They include the plan's hash, since a solver that meets its time limit may vary."""
        case = {"cart": self._cart, "counted": self._counted, "storage": self._storage}
        return super().sizes | case | ({"plan": self._plan_hash} if self._plan_hash else {})

    @property
    def starts_processes(self) -> bool:
        return False

    @property
    def all_settings(self) -> dict[str, Any]:
        return {}

    @property
    def effective_config(self) -> dict[str, Any]:
        unused = ("solver", "branching", "symmetry")
        return {key: value for key, value in super().effective_config.items() if key not in unused}

    def check_solver(self) -> None:
        read_sizes(len(self.instance.orders), self._cart, self._order_sizes)
        self._plan_hash = digest(self._plan)

    def solve(
        self, progress: Callable[[Progress], None] | None = None, journal: IO[bytes] | None = None
    ) -> Result:
        """The result has the figures, and `batches.json` the plan, the batches and their routes."""
        assert self.time_limit is not None
        batching = slaprp.batch(
            *(self.instance, self._plan, self._cart, self._order_sizes),
            *(self.policy, self.time_limit, self.seed),
            method=self._method,
        )
        routes = [route._asdict() for route in batching.routes]
        document = dataclasses.asdict(batching) | {"routes": routes, "assignment": self._plan}
        write_document(Path(self.output_dir, BATCHES), document, VERSION)
        return Result(
            status=batching.status,
            objective=batching.objective,
            bound=batching.bound,
            seconds=batching.seconds,
            policy=self.policy,
            solver=self.solver,
            notes=(f"{len(batching.batches)} batches",),
            history=(Progress(batching.seconds, 0, batching.objective, batching.bound),),
        )

    @property
    def _order_sizes(self) -> list[int]:
        return [len(order) if self._counted == "lines" else 1 for order in self.instance.orders]

    @cached_property
    def _plan(self) -> dict[str, Location]:
        return _storage_plan(self.source, self.policy, self._storage, self._storage_time)


@lru_cache(maxsize=PLANS_KEPT)
def _storage_plan(source: str, policy: str, solver: str, time_limit: float) -> dict[str, Location]:
    result = slaprp.solve(instances.load(source), policy, solver, time_limit)
    if result.status == "interrupted":
        raise KeyboardInterrupt
    return result.assignment
