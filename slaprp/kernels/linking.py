"""Compiles each subroutine only as far as its callers need.

numba optimises every function and makes machine code of it, and does both again in each caller,
which gets a copy. A subroutine, ours or numba's own, never runs but as such a copy. So here both
steps are left to the kernel at the top, which saves a third of the time to compile.

This replaces private methods of numba, so it is done only on the versions that it was tested with.
On any other, kernels are compiled in numba's own way.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numba

KNOWN_VERSIONS = {(0, 68)}  # of numba
WRAPPERS = ("_ZN7cpython", "cfunc.")  # how the names of functions that run from outside begin


@contextmanager
def assembling_only_kernels(context: Any) -> Iterator[None]:
    """Apply the patch within the block. The caller holds numba's compiler lock."""
    if numba.version_info.short not in KNOWN_VERSIONS:
        yield
        return
    from numba.core.runtime import rtsys

    rtsys.initialize(context)  # numba's runtime has no wrapper, and yet needs machine code
    codegen = context.codegen()
    usual, codegen._library_class = codegen._library_class, _library_class()
    try:
        yield
    finally:
        codegen._library_class = usual


@cache
def _library_class() -> type:
    from numba.core.codegen import JITCodeLibrary
    from numba.core.targetconfig import ConfigStack

    class Library(JITCodeLibrary):
        @property
        def _is_called_from_outside(self) -> bool:
            return any(
                function.name.startswith(WRAPPERS) for function in self._final_module.functions
            )

        def _optimize_functions(self, module: Any) -> None:
            """Keep the quick first passes only for code that allocates nothing. That code
            is the hottest, and is a tenth slower without them."""
            module.data_layout = self.codegen._data_layout
            if (flags := ConfigStack.top_or_none()) and not flags.nrt:
                for function in module.functions:
                    if not function.is_declaration and not function.name.startswith(WRAPPERS):
                        passes, builder = self.codegen._function_pass_manager()
                        passes.run(function, builder)

        def _optimize_final_module(self) -> None:
            if self._is_called_from_outside:
                super()._optimize_final_module()

        def _finalize_final_module(self) -> None:
            if not self._is_called_from_outside:
                self._finalized = True
                self._get_module_for_linking()  # takes the copy for the callers, and keeps it
                for function in self.get_defined_functions():
                    function.linkage = "available_externally"  # LLVM emits no code for these
            super()._finalize_final_module()

    return Library
