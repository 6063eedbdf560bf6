"""A user's plug-ins for branch-cut-and-price, as a config names them."""

import re
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from slaprp import InputError

from .own_code import Code
from .own_solver import OwnFunction


class PlugIns:
    """Each plug-in is named like a user's solver: `path/to/file.py:function` or `module.function`.

    Attributes:
        functions: The plug-ins that are set, by the solver's setting, such as `branch`.
    """

    def __init__(self, references: Mapping[str, Any]) -> None:
        self.functions = {}
        for setting, reference in references.items():
            if reference is None:
                continue
            if not isinstance(reference, str) or not re.search(r"[.:]", reference.strip(".:")):
                raise InputError(
                    f"{setting} names a function, as in my/rules.py:my_rule, not {reference!r}"
                )
            if reference.endswith(".py") and ":" not in Path(reference).name:
                raise InputError(f"{setting} needs the function too, as in {reference}:my_rule")
            self.functions[setting] = OwnFunction(reference, role=f"plug-in {setting}")

    def __bool__(self) -> bool:
        return bool(self.functions)

    @property
    def names(self) -> dict[str, str]:
        """Each plug-in as `module.function`, which does not depend on where its file is."""
        return {
            setting: ".".join(re.split(r"[./\\:]", one.reference.replace(".py:", ":"))[-2:])
            for setting, one in self.functions.items()
        }

    @cached_property
    def code(self) -> Code:
        parts = [function.code for function in self.functions.values()]
        return Code(
            frozenset().union(*(part.files for part in parts)),
            frozenset().union(*(part.libraries for part in parts)),
        )

    @contextmanager
    def loaded(self) -> Iterator[dict[str, Any]]:
        """Import the plug-ins. Those of one file share its module, and so its variables."""
        with ExitStack() as stack:
            yield {
                setting: stack.enter_context(function.loaded(Path()))
                for setting, function in self.functions.items()
            }
