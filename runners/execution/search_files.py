"""What a run keeps of its search, and where it takes a search up: the keys `tree`, `proof`,
`verify` and `resume`."""

from collections.abc import Collection
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from slaprp import InputError
from slaprp.errors import flag
from slaprp.solvers import AUTO, SOLVERS

from .pieces import PIECE, PROOF, TREE, Extent, Piece, extent_of

SEARCH_KEYS = ("tree", "proof", "verify", "resume")
# The harness sets these for a run that continues another. `piece_limit` is the time that the user
# gave that piece, and `part` is the file of the open nodes that were dealt to a run.
PIECE_KEYS = ("piece_limit", "changed_midway", "part")


class SearchFiles:
    """In a config with `resume`, the limits on time and nodes are those of all pieces together.

    Attributes:
        has_tree: Whether the run records its search.
        has_proof: Whether the solver is asked for a proof.
        verifies: Whether that proof is checked after the run.
        part: The tree of the open nodes that were dealt to this run, or None.
        ignored: The keys that were set to no effect.
    """

    def __init__(self, config: dict[str, Any], solver: str, own_settings: Collection[str]) -> None:
        """`own_settings` are those of a user's solver, which keeps a `proof` of its own."""
        self._config = config
        verify, resume = config.get("verify"), config.get("resume")
        if not isinstance(resume, str | bool | None):
            raise InputError(f"resume is the folder of a run, not {resume!r}; quote a number")
        wants_tree = flag("tree", config.get("tree", False)) or bool(resume)
        wants_proof = flag("proof", config.get("proof", False))
        wants_proof |= verify is not None and flag("verify", verify)
        if solver in SOLVERS:
            can_record = SOLVERS[solver].record is not None
            can_prove = SOLVERS[solver].check_proof is not None
        else:
            can_record, can_prove = solver == AUTO, "proof" not in own_settings
        self.has_tree, self.has_proof = wants_tree and can_record, wants_proof and can_prove
        self.part = Path(config["part"]) if config.get("part") else None
        self.verifies = self.has_proof and verify is not False and not self.part
        unused = {"tree": wants_tree and not can_record, "proof": wants_proof and not can_prove}
        self.ignored = [key for key, is_unused in unused.items() if is_unused]

    @property
    def folder(self) -> Path:
        return Path(str(self._config["output_dir"])).resolve()

    @cached_property
    def earlier(self) -> Piece | None:
        """The piece that this run continues. A part has one only if its job was requeued."""
        if self.part:
            return Piece.at(self.folder) if (self.folder / PIECE).exists() else None
        resume = self._config.get("resume")
        return Piece.at(Path(resume)) if self.has_tree and isinstance(resume, str) else None

    @cached_property
    def extent(self) -> Extent:
        """How far the search had come before this run."""
        with suppress(InputError):  # the run will say so
            if self.part:
                return extent_of(self.part)
            if self.earlier:
                return self.earlier.extent
        return Extent()

    @property
    def arguments(self) -> dict[str, Path]:
        """For `slaprp.solve`."""
        if self.part:  # it is saved in place, and keeps the lines of a proof if the whole tree did
            return {"resume": self.part}
        arguments = {"tree": self.folder / TREE} if self.has_tree else {}
        arguments |= {"proof": self.folder / PROOF} if self.has_proof else {}
        return arguments | ({"resume": self.earlier.tree_file} if self.earlier else {})

    def remove_stale_files(self) -> None:
        """An earlier run in the same folder must not lend this one its tree or its proof."""
        is_in_place = self.earlier and self.earlier.folder.resolve() == self.folder
        names = [] if is_in_place else [PIECE, *[TREE] * self.has_tree]
        for name in (*names, *[PROOF] * self.has_proof):
            (self.folder / name).unlink(missing_ok=True)
