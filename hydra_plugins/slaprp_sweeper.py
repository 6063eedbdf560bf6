"""slaprp's sweeper. Hydra finds sweepers only in this package, and imports the package in every
application, so slaprp itself is imported only when a sweep starts."""

from collections.abc import Mapping
from typing import Any

from hydra.plugins.sweeper import Sweeper


class ResumingSweeper(Sweeper):
    def __init__(self, params: Mapping[str, str] | None = None) -> None:
        """`params` is unused, since the grid reads it from each experiment's own config."""

    def setup(self, *, hydra_context: Any, task_function: Any, config: Any) -> None:
        self._context, self._task, self._config = hydra_context, task_function, config

    def sweep(self, arguments: list[str]) -> None:
        from slaprp.runners.sweep.launch import run_sweep

        run_sweep(self._context, self._task, self._config, arguments)
