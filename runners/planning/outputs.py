"""The folder that `slaprp plan` fills, and from which other commands read the floor again."""

import tempfile
from argparse import Namespace
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from slaprp import Floor, InputError, Layout, MatrixLayout, Proposal, read_layout
from slaprp.core.files import replacing
from slaprp.errors import reported_at
from slaprp.formats.layouts import write_layout
from slaprp.formats.tables import workbook
from slaprp.formats.tables.warehouse.floor import address_text
from slaprp.formats.tables.warehouse.floor_files import write_bins, write_distances
from slaprp.formats.tables.warehouse.zones import write_zones
from slaprp.formats.tables.writing import write_rows
from slaprp.formats.text import write_text

from .inputs import Stock, same_file

PLAN, STEPS, LAYOUT = "plan.csv", "steps.csv", "layout.yaml"
BINS, DISTANCES, ZONES = "layout-bins.csv", "layout-distances.csv", "layout-zones.csv"
ALWAYS_WRITTEN = (PLAN, "plan.xlsx", "moves.csv", "report.html")
OPTIONAL = (STEPS, BINS, DISTANCES, ZONES)  # an earlier plan's copies are deleted
MOVE_COLUMNS = ("sku", "from_aisle", "from_bay", "to_aisle", "to_bay", "orders")

Row = Sequence[str | float]


def file_names(folder: Path, floor: Floor, layout_file: Path | None) -> list[str]:
    """The files that a plan for this floor may replace."""
    writes_layout = floor.layout.has_aisles
    # A layout that was read from this folder, and is unchanged, keeps its file.
    if writes_layout and layout_file and same_file(layout_file, folder / LAYOUT):
        with suppress(InputError):  # beside bins, the file need not be a whole layout
            writes_layout = read_layout(layout_file) != floor.layout
    return [*ALWAYS_WRITTEN, *OPTIONAL, *[LAYOUT] * writes_layout]


def prepare(folder: Path, names: Sequence[str], inputs: Iterable[Path]) -> None:
    """Make the folder. Fail now, rather than after the search, if the files cannot be written."""
    for file in inputs:
        if any(same_file(file, folder / name) for name in names):
            cause = "is an input, and the results would replace it; choose another --out"
            raise InputError(cause, file)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = f"cannot be the folder for the results: {error.strerror}"
        raise InputError(cause, folder) from None
    for name in names:
        if (folder / name).is_dir():
            raise InputError("is a folder, and cannot be written", folder / name)


def write_together(folder: Path, writers: Mapping[str, Callable[[Path], None]]) -> None:
    """Write each named file. No earlier file is replaced until all the new ones are complete."""
    with ExitStack() as drafts:
        for name, writer in writers.items():
            with reported_at(folder / name):
                writer(drafts.enter_context(replacing(folder / name)))


def write(
    folder: Path, names: list[str], proposal: Proposal, stock: Stock, report: str
) -> list[str]:
    """Write a proposal's files, and return their names."""
    floor, layout = stock.floor, stock.floor.layout
    sheets = {"plan": _plan_rows(proposal, floor)}
    writers: dict[str, Callable[[Path], None]] = {
        PLAN: lambda path: write_rows(path, sheets["plan"]),
        "plan.xlsx": lambda path: workbook.write(path, sheets),
        "moves.csv": lambda path: write_rows(path, _move_rows(proposal, floor)),
        "report.html": lambda path: write_text(path, report),
    }
    if stock.today is not None:
        sheets["steps"] = _step_rows(proposal)
        writers[STEPS] = lambda path: write_rows(path, sheets["steps"])
    if isinstance(layout, Layout) and LAYOUT in names:
        writers[LAYOUT] = lambda path: write_layout(layout, path)
    if isinstance(layout, MatrixLayout):
        writers[DISTANCES] = lambda path: write_distances(layout, path)
    if floor.bins:
        writers[BINS] = lambda path: write_bins(floor, path)
    if stock.zones:
        writers[ZONES] = lambda path: write_zones(stock.zones, path)
    write_together(folder, writers)
    for name in set(OPTIONAL) - writers.keys():
        try:
            (folder / name).unlink(missing_ok=True)
        except OSError as error:
            cause = f"is from an earlier plan, and cannot be deleted: {error.strerror}"
            raise InputError(cause, folder / name) from None
    return list(writers)


def use_folder(arguments: Namespace, folder: Path) -> bool:
    """Point the flags of `add_floor_flags` at the files of a plan, if `folder` has them."""
    present = {name: folder / name for name in (LAYOUT, *OPTIONAL) if (folder / name).is_file()}
    arguments.locations, arguments.distances = present.get(BINS), present.get(DISTANCES)
    arguments.depot = None  # the table of distances has it under a name of its own
    arguments.layout = None if arguments.distances else present.get(LAYOUT)
    if "zones" in arguments and not arguments.zones:
        arguments.zones = present.get(ZONES)
    return bool(arguments.layout or arguments.distances)


def _plan_rows(proposal: Proposal, floor: Floor) -> list[Row]:
    rows: list[Row] = [("sku", "aisle", "bay", "location")]
    for sku, address in floor.by_location(proposal.bins or proposal.assignment):
        rows.append((sku, *floor.aisle_and_bay(address), str(address)))
    return rows if floor.bins else [row[:-1] for row in rows]


def _step_rows(proposal: Proposal) -> list[Row]:
    rows: list[Row] = [("group", "sku", "from", "to", "saving")]
    for number, group in enumerate(proposal.steps, 1):
        saving = round(group.saving, 8)  # without the noise of subtracting long walks
        cell: str | float = int(saving) if saving == int(saving) else saving
        for sku, source, target in group.steps:
            rows.append((number, sku, address_text(source), address_text(target), cell))
            cell = ""
    return rows


def _move_rows(proposal: Proposal, floor: Floor) -> list[Row]:
    rows: list[Row] = [(*MOVE_COLUMNS, "from_location", "to_location")]
    for sku, source, target, orders in proposal.moves:
        before = floor.aisle_and_bay(source) if source else ("", "")
        codes = address_text(source), address_text(target)
        rows.append((sku, *before, *floor.aisle_and_bay(target), orders, *codes))
    return rows if floor.bins else [row[: len(MOVE_COLUMNS)] for row in rows]
