"""The pieces of a search. A piece is one run with `tree=true`, which a later run can continue.

Each piece has its own folder. `piece.json` is written there before the solver starts, so that a
piece which is killed can be found and continued although the store never hears of it.
"""

import dataclasses
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from slaprp import InputError
from slaprp.formats.documents import MAX_BYTES, parse_document, write_document
from slaprp.formats.text import read_text, write_text
from slaprp.trees import read_tree

from .instances import digest

CONFIG, PIECE, TREE, PROOF = "config.yaml", "piece.json", "run.tree", "run.proof"
PARTS = "parts"  # the folder of the trees into which a piece's open nodes were dealt
VERSION = 1
INDEX = Path("outputs", "searches")  # a folder for each search, with the path of each of its pieces


class Extent(NamedTuple):
    """How far a search has come, over all its pieces."""

    seconds: float = 0.0
    nodes: int = 0
    open_nodes: int = 0
    is_finished: bool = False
    has_proof: bool = False


def extent_of(file: Path) -> Extent:
    tree = read_tree(file)
    return Extent(tree.seconds, tree.node_count, tree.open_nodes, tree.is_finished, tree.has_proof)


@dataclasses.dataclass(frozen=True)
class Piece:
    """What `piece.json` says of a run.

    Attributes:
        folder: The run's folder.
        search: The run's fingerprint without its limits, which all pieces of a search share.
        fingerprint: The run's own fingerprint.
        instance_hash: The hash of the instance's content.
        count: The pieces so far, with this one.
        parts: The number of parts into which this piece was dealt, or 0.
        status: The run's status, or `running` if it has not ended or was killed.
        is_done: Whether the run has a result that a sweep would not repeat.
        figures: The CPU time and peak memory of all pieces so far. Empty if one was killed.
    """

    folder: Path
    search: str
    fingerprint: str
    instance_hash: str
    count: int = 1
    parts: int = 0
    status: str = "running"
    is_done: bool = False
    figures: dict[str, float] = dataclasses.field(default_factory=dict)

    @classmethod
    def at(cls, folder: Path) -> "Piece":
        if not folder.is_dir():
            raise InputError("is not a folder; resume takes the folder of a run", folder)
        if not (file := folder / PIECE).is_file():
            cause = "only a run with tree=true can be continued"
            if (folder / CONFIG).is_file():
                raise InputError(f"this run did not record its search; {cause}", folder)
            raise InputError(f"is not the folder of a run; {cause}", folder)
        try:
            return cls(folder, **parse_document(read_text(file, MAX_BYTES), file, VERSION))
        except TypeError:
            raise InputError("is not as slaprp writes it", file) from None

    @cached_property
    def config(self) -> dict[str, Any]:
        file = self.folder / CONFIG
        with suppress(yaml.YAMLError):
            config = yaml.safe_load(read_text(file, MAX_BYTES))
            if isinstance(config, dict) and isinstance(config.get("solver"), dict):
                return config
        raise InputError("is not the config of a run", file)

    @property
    def tree_file(self) -> Path:
        return self.folder / TREE

    @property
    def part_files(self) -> list[Path]:
        return part_files(self.folder, self.parts)

    @cached_property
    def extent(self) -> Extent:
        return extent_of(self.tree_file)

    def save(self) -> None:
        fields = dataclasses.asdict(self)
        del fields["folder"]
        write_document(self.folder / PIECE, fields, VERSION)

    def add_to_index(self) -> None:
        """The path starts in the working folder if it can, so that this folder can be moved."""
        folder = self.folder.resolve()
        with suppress(ValueError):
            folder = folder.relative_to(Path.cwd())
        write_text(INDEX / self.search / digest(str(folder)), str(folder))


def pieces_of(search: str) -> list[Piece]:
    """The pieces of a search that still have a tree that can be read."""
    pieces = []
    for entry in sorted((INDEX / search).glob("[!.]*")):
        with suppress(InputError):  # its folder was deleted, or it has saved no tree
            piece = Piece.at(Path(read_text(entry, MAX_BYTES)))
            if piece.search == search and piece.extent:  # or another run has taken the folder
                pieces.append(piece)
    return pieces


def part_files(folder: Path, count: int) -> list[Path]:
    return [folder / PARTS / f"part-{number}.tree" for number in range(1, count + 1)]


def added_figures(*pieces: dict[str, float]) -> dict[str, float]:
    """The CPU time and the peak memory of pieces together, or nothing if one piece lacks them."""
    if not all(pieces):
        return {}
    return {
        "cpu_seconds": round(sum(figures["cpu_seconds"] for figures in pieces), 3),
        "peak_megabytes": max(figures["peak_megabytes"] for figures in pieces),
    }
