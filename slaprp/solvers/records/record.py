"""A record and its file: a zip archive with a JSON document and the bytes of the arrays."""

import hashlib
import json
import math
import os
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.core.files import FilePath, replacing
from slaprp.errors import InputError
from slaprp.instance import Instance
from slaprp.result import Progress
from slaprp.solvers.records.log import CODES, Arrays, Columns, Frontier, OpenNode
from slaprp.solvers.records.state import RunState
from slaprp.solvers.records.steps import Extent

VERSION = 1
DOCUMENT, ARRAYS = "slaprp-tree.json", "arrays.bin"
ALIGNMENT = 8  # bytes; each array starts at a multiple, so that it can be used in place


class Case(NamedTuple):
    """What must stay the same from piece to piece."""

    instance: str  # a digest
    policy: str
    solver: str
    settings: dict[str, Any]


class Part(NamedTuple):
    """Marks a record that holds a share of the open nodes of another."""

    source: str  # that record's `identity`
    number: int  # from 1
    total: int
    bound: float  # that record's bound, which still holds for the nodes of the other parts


@dataclass(frozen=True)
class Record:
    """A search at one moment.

    Attributes:
        identity: A random text that is new at each save.
        pieces: The number of runs that have worked on the search.
        next_number: The first number that no node has.
        frontier: The open nodes, or `None` if the root was not finished.
        steps: How much of the file of proof steps belongs to the record, if it has such a file.
    """

    identity: str
    case: Case
    state: RunState
    pieces: int
    next_number: int
    nodes: Columns
    splits: list[str]
    root: Columns
    frontier: Frontier | None
    steps: Extent | None = None
    part: Part | None = None

    @property
    def open_nodes(self) -> int:
        return 1 if self.frontier is None else len(self.frontier.nodes)

    @property
    def abandoned_bound(self) -> float:
        """The lowest bound of a node that was given up."""
        is_abandoned = self.nodes["outcome"] == CODES["abandoned"]
        return float(self.nodes["bound"][is_abandoned].min(initial=math.inf))


def digest_of(instance: Instance) -> str:
    fields = instance.layout.arguments, instance.orders, instance.fixed
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()


def write_record(
    record: Record, path: FilePath, meanwhile: Callable[[], None] = lambda: None
) -> None:
    """Write the file whole or not at all. `meanwhile` is called after each array."""
    arrays: dict[int, tuple[int, NDArray[Any]]] = {}  # by `id`, as nodes may share an array

    def listed(named: Arrays) -> dict[str, int]:
        return {name: arrays.setdefault(id(a), (len(arrays), a))[0] for name, a in named.items()}

    frontier = record.frontier and {
        "nodes": [(int(n), float(b), int(d), listed(a)) for n, b, d, a in record.frontier.nodes],
        "shared": listed(record.frontier.shared),
    }
    document = {
        "format_version": VERSION,
        **vars(record),
        "state": {**record.state._asdict(), "plan": record.state.plan.tolist()},
        "nodes": listed(record.nodes),
        "root": listed(record.root),
        "frontier": frontier,
        "arrays": [(array.dtype.str, array.shape) for _, array in arrays.values()],
    }
    with replacing(path) as draft, draft.open("wb") as file:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr(DOCUMENT, json.dumps(document, default=lambda value: value.item()))
            with archive.open(ARRAYS, "w", force_zip64=True) as member:
                for _, array in arrays.values():
                    member.write(array.tobytes() + bytes(-array.nbytes % ALIGNMENT))
                    meanwhile()
        file.flush()
        os.fsync(file.fileno())


def read_record(path: FilePath) -> Record:
    try:
        with Path(path).open("rb") as file:
            if file.read(2) != b"PK":
                raise InputError("is not the record of a search tree", path)
            return _read_archive(file, path)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", path) from None


def _read_archive(file: Any, path: FilePath) -> Record:
    try:
        with zipfile.ZipFile(file) as archive:
            if DOCUMENT not in archive.namelist():
                raise InputError("is not the record of a search tree", path)
            document = json.loads(archive.read(DOCUMENT))
            if (stated := document.pop("format_version")) != VERSION:
                cause = f"has format version {stated!r}, and this slaprp reads {VERSION}"
                raise InputError(cause, path)
            return _from_document(document, _arrays(document.pop("arrays"), archive.read(ARRAYS)))
    except InputError:
        raise
    except (
        *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
        *(ValueError, LookupError, TypeError, AttributeError, OverflowError),
    ) as error:
        raise InputError(f"is damaged or cut off ({error})", path) from None


def _arrays(layouts: list[tuple[str, list[int]]], content: bytes) -> list[NDArray[Any]]:
    arrays, offset = [], 0
    for dtype, shape in layouts:
        arrays.append(np.frombuffer(content, dtype, math.prod(shape), offset).reshape(shape))
        offset += arrays[-1].nbytes + -arrays[-1].nbytes % ALIGNMENT
    return arrays


def _from_document(fields: dict[str, Any], arrays: list[NDArray[Any]]) -> Record:
    def named(numbers: dict[str, int]) -> dict[str, NDArray[Any]]:
        return {name: arrays[number] for name, number in numbers.items()}

    state = fields["state"]
    state.update(
        plan=np.array(state["plan"], np.int64),
        history=[Progress(*moment) for moment in state["history"]],
        curves={name: list(map(tuple, curve)) for name, curve in state["curves"].items()},
    )
    if frontier := fields["frontier"]:
        nodes = [OpenNode(n, bound, depth, named(a)) for n, bound, depth, a in frontier["nodes"]]
        fields["frontier"] = Frontier(nodes, named(frontier["shared"]))
    fields.update(
        case=Case(*fields["case"]),
        state=RunState(**state),
        nodes=named(fields["nodes"]),
        root=named(fields["root"]),
        steps=fields["steps"] and Extent(*fields["steps"]),
        part=fields["part"] and Part(*fields["part"]),
    )
    return Record(**fields)
