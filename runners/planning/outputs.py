"""Writing the folder of `slaprp plan`, and what it shares with that of `slaprp batch`."""

import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from slaprp import Floor, InputError, Layout, MatrixLayout, Proposal, Step, read_layout
from slaprp.core.files import remove_drafts, replacing
from slaprp.errors import reported_at
from slaprp.formats.layouts import write_layout
from slaprp.formats.tables import workbook
from slaprp.formats.tables.numbers import Quantity
from slaprp.formats.tables.warehouse.floor import address_text
from slaprp.formats.tables.warehouse.writing import write_bins, write_distances
from slaprp.formats.tables.warehouse.zones import write_zones
from slaprp.formats.tables.writing import write_rows
from slaprp.formats.text import write_text

from .folder import (
    BINS,
    DISTANCES,
    LAYOUT,
    MOVES,
    PLAN,
    REPORT,
    SETTINGS,
    STEPS,
    WORKBOOK,
    ZONES,
    Settings,
)
from .inputs import Inputs, same_file

ALWAYS_WRITTEN = (PLAN, WORKBOOK, MOVES, REPORT, SETTINGS)
OPTIONAL = (STEPS, BINS, DISTANCES, ZONES)  # an earlier plan's copies are deleted
MOVE_COLUMNS = ("sku", "from_aisle", "from_bay", "to_aisle", "to_bay", "orders")

Row = Sequence[str | float]


class Details(NamedTuple):
    """The columns that a list has beside its SKUs, as far as any of its rows can fill them."""

    descriptions: Mapping[str, str]
    headings: list[str]

    @classmethod
    def of(
        cls, descriptions: Mapping[str, str], rows: Sequence[tuple[str, Quantity | None]]
    ) -> "Details":
        is_known = {
            "quantity": any(quantity for _, quantity in rows),
            "unit": any(quantity and quantity.unit for _, quantity in rows),
            "description": any(sku in descriptions for sku, _ in rows),
        }
        return cls(descriptions, [heading for heading in is_known if is_known[heading]])

    def cells(self, sku: str, quantity: Quantity | None) -> Row:
        number, unit = quantity or ("", "")
        cells: dict[str, str | float] = {
            "quantity": int(number) if number.isdecimal() else number,
            "unit": unit,
            "description": self.descriptions.get(sku, ""),
        }
        return [cells[heading] for heading in self.headings]


class WorkList(NamedTuple):
    """A proposal's groups of steps, each step with the stock that it carries."""

    groups: list[list[tuple[Step, Quantity | None]]]
    details: Details

    @classmethod
    def of(cls, proposal: Proposal, inputs: Inputs) -> "WorkList":
        held, groups = dict(inputs.today.quantities if inputs.today else {}), []
        for group in proposal.steps:
            steps = [(s, held.pop((s.sku, s.source or ""), None)) for s in group.steps]
            held |= {(step.sku, step.target): stock for step, stock in steps if stock}
            groups.append(steps)
        rows = [(step.sku, stock) for steps in groups for step, stock in steps]
        return cls(groups, Details.of(inputs.descriptions, rows))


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
        remove_drafts(folder)
    except OSError as error:
        cause = f"cannot be the folder for the results: {error.strerror}"
        raise InputError(cause, folder) from None
    for name in names:
        if (folder / name).is_dir():
            raise InputError("is a folder, and cannot be written", folder / name)


def write_together(
    folder: Path, writers: Mapping[str, Callable[[Path], None]], optional: Iterable[str]
) -> None:
    """Write each named file, and delete the earlier copies of the `optional` ones that are not.

    No earlier file is replaced until all the new ones are complete.
    """
    with ExitStack() as drafts:
        for name, writer in writers.items():
            with reported_at(folder / name):
                writer(drafts.enter_context(replacing(folder / name)))
    for name in set(optional) - writers.keys():
        try:
            (folder / name).unlink(missing_ok=True)
        except OSError as error:
            cause = f"is from an earlier run, and cannot be deleted: {error.strerror}"
            raise InputError(cause, folder / name) from None


def write(
    folder: Path,
    names: list[str],
    proposal: Proposal,
    inputs: Inputs,
    settings: Settings,
    report: str,
) -> list[str]:
    """Write a proposal's files, and return their names."""
    floor, layout = inputs.open_floor, inputs.floor.layout
    sheets = {"plan": _plan_rows(proposal, floor)}
    writers: dict[str, Callable[[Path], None]] = {
        PLAN: lambda path: write_rows(path, sheets["plan"]),
        WORKBOOK: lambda path: workbook.write(path, sheets),
        MOVES: lambda path: write_rows(path, _move_rows(proposal, floor)),
        REPORT: lambda path: write_text(path, report),
        SETTINGS: settings.write,
    }
    if inputs.today is not None:
        sheets["steps"] = _step_rows(proposal, WorkList.of(proposal, inputs))
        writers[STEPS] = lambda path: write_rows(path, sheets["steps"])
    if isinstance(layout, Layout) and LAYOUT in names:
        writers[LAYOUT] = lambda path: write_layout(layout, path)
    if isinstance(layout, MatrixLayout):
        writers[DISTANCES] = lambda path: write_distances(layout, path)
    if floor.bins:
        writers[BINS] = lambda path: write_bins(floor, path)
    if inputs.zones:
        writers[ZONES] = lambda path: write_zones(inputs.zones, path)
    write_together(folder, writers, OPTIONAL)
    return list(writers)


def _plan_rows(proposal: Proposal, floor: Floor) -> list[Row]:
    rows: list[Row] = [("sku", "aisle", "bay", "location")]
    for sku, address in floor.by_location(proposal.addresses):
        rows.append((sku, *floor.aisle_and_bay(address), str(address)))
    return rows if floor.bins else [row[:-1] for row in rows]


def _step_rows(proposal: Proposal, work: WorkList) -> list[Row]:
    rows: list[Row] = [("group", "sku", "from", "to", "saving", *work.details.headings)]
    for number, (group, steps) in enumerate(zip(proposal.steps, work.groups, strict=True), 1):
        saving = round(group.saving, 8)  # without the noise of subtracting long walks
        cell: str | float = int(saving) if saving == int(saving) else saving
        for (sku, source, target), stock in steps:
            bins = address_text(source), address_text(target)
            rows.append((number, sku, *bins, cell, *work.details.cells(sku, stock)))
            cell = ""
    return rows


def _move_rows(proposal: Proposal, floor: Floor) -> list[Row]:
    rows: list[Row] = [(*MOVE_COLUMNS, "from_location", "to_location")]
    for sku, source, target, orders in proposal.moves:
        before = floor.aisle_and_bay(source) if source else ("", "")
        codes = address_text(source), address_text(target)
        rows.append((sku, *before, *floor.aisle_and_bay(target), orders, *codes))
    return rows if floor.bins else [row[: len(MOVE_COLUMNS)] for row in rows]
