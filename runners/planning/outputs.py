"""Writing the folder of `slaprp plan`, and what it shares with that of `slaprp batch`."""

import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, NamedTuple

from slaprp import Floor, InputError, Layout, MatrixLayout, Proposal, Step, read_layout
from slaprp.core.files import remove_drafts, replacing
from slaprp.errors import reported_at
from slaprp.formats.documents import write_document
from slaprp.formats.layouts import write_layout
from slaprp.formats.tables import workbook
from slaprp.formats.tables.numbers import Quantity
from slaprp.formats.tables.warehouse.floor import address_text
from slaprp.formats.tables.warehouse.writing import write_bins, write_distances, write_sizes
from slaprp.formats.tables.warehouse.zones import write_zones
from slaprp.formats.tables.writing import write_rows
from slaprp.formats.text import write_text

from .folder import (
    BINS,
    CREWS,
    DISTANCES,
    FREE_BINS,
    LAYOUT,
    MOVES,
    PLAN,
    REPORT,
    SETTINGS,
    SIZES,
    STEPS,
    SUMMARY,
    WORKBOOK,
    ZONES,
    Settings,
)
from .inputs import Inputs, same_file
from .payback import Outlook
from .summary import FORMAT_VERSION

ALWAYS_WRITTEN = (PLAN, WORKBOOK, MOVES, REPORT, SUMMARY, SETTINGS)
OPTIONAL = (STEPS, CREWS, FREE_BINS, BINS, DISTANCES, ZONES, SIZES)  # earlier copies are deleted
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


class Documents(NamedTuple):
    settings: Settings
    summary: dict[str, Any]
    report: str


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
    outlook: Outlook,
    inputs: Inputs,
    work: WorkList,
    documents: Documents,
) -> list[str]:
    """Write a proposal's files, and return their names."""
    proposal, floor, layout = outlook.proposal, inputs.open_floor, inputs.floor.layout
    sheets = {"plan": _plan_rows(proposal, floor)}
    writers: dict[str, Callable[[Path], None]] = {
        PLAN: lambda path: write_rows(path, sheets["plan"]),
        WORKBOOK: lambda path: workbook.write(path, sheets),
        MOVES: lambda path: write_rows(path, _move_rows(proposal, floor)),
        REPORT: lambda path: write_text(path, documents.report),
        SUMMARY: lambda path: write_document(path, documents.summary, FORMAT_VERSION),
        SETTINGS: documents.settings.write,
    }
    if inputs.today is not None:
        sheets["steps"] = _step_rows(outlook, work)
        writers[STEPS] = lambda path: write_rows(path, sheets["steps"])
    if proposal.crews:
        by_crew = [_crew_rows(n, crew.groups, work) for n, crew in enumerate(proposal.crews, 1)]
        sheets |= {f"crew {n}": rows for n, rows in enumerate(by_crew, 1)}
        joined = [by_crew[0][0], *(row for rows in by_crew for row in rows[1:])]
        writers[CREWS] = lambda path: write_rows(path, joined)
    if proposal.free_bins:
        sheets["free bins"] = _free_bin_rows(proposal, floor)
        writers[FREE_BINS] = lambda path: write_rows(path, sheets["free bins"])
    if isinstance(layout, Layout) and LAYOUT in names:
        writers[LAYOUT] = lambda path: write_layout(layout, path)
    if isinstance(layout, MatrixLayout):
        writers[DISTANCES] = lambda path: write_distances(layout, path)
    if floor.bins:
        writers[BINS] = lambda path: write_bins(floor, path)
    if inputs.zones:
        writers[ZONES] = lambda path: write_zones(inputs.zones, path)
    if sized := {sku: one for sku, one in inputs.articles.items() if one.volume or one.weight}:
        writers[SIZES] = lambda path: write_sizes(sized, path)
    write_together(folder, writers, OPTIONAL)
    return list(writers)


def _plan_rows(proposal: Proposal, floor: Floor) -> list[Row]:
    rows: list[Row] = [("sku", "aisle", "bay", "location")]
    for sku, address in floor.by_location(proposal.addresses):
        rows.append((sku, *floor.aisle_and_bay(address), str(address)))
    return rows if floor.bins else [row[:-1] for row in rows]


def _step_rows(outlook: Outlook, work: WorkList) -> list[Row]:
    """A group's own figures are in its first row."""
    proposal, rates = outlook.proposal, outlook.rates
    labour = ["hours_saved_a_year", "minutes_of_work"][
        : (outlook.hours_a_year(1) is not None) * (1 + bool(rates.minutes_per_move))
    ]
    rows: list[Row] = [("group", "sku", "from", "to", "saving", *work.details.headings, *labour)]
    for number, (group, payoff, steps) in enumerate(
        zip(proposal.steps, proposal.payoffs, work.groups, strict=True), 1
    ):
        saving = round(group.saving, 8)  # without the noise of subtracting long walks
        hours = (
            round(outlook.hours_saved(payoff.share) or 0, 4),
            round(60 * (rates.hours(payoff.work) or 0), 2),
        )
        figures: Row = [int(saving) if saving == int(saving) else saving, *hours[: len(labour)]]
        for (sku, source, target), stock in steps:
            bins = address_text(source), address_text(target)
            rows.append(
                (number, sku, *bins, figures[0], *work.details.cells(sku, stock), *figures[1:])
            )
            figures = [""] * len(figures)
    return rows


def _crew_rows(crew: int, groups: Sequence[int], work: WorkList) -> list[Row]:
    rows: list[Row] = [("group", "sku", "from", "to", "crew", *work.details.headings)]
    for group in groups:
        for (sku, source, target), stock in work.groups[group]:
            bins = address_text(source), address_text(target)
            rows.append((group + 1, sku, *bins, crew, *work.details.cells(sku, stock)))
    return rows


def _free_bin_rows(proposal: Proposal, floor: Floor) -> list[Row]:
    rows: list[Row] = [("new_sku", "aisle", "bay", "location")]
    rows += [(n, *floor.aisle_and_bay(at), str(at)) for n, at in enumerate(proposal.free_bins, 1)]
    return rows if floor.bins else [row[:-1] for row in rows]


def _move_rows(proposal: Proposal, floor: Floor) -> list[Row]:
    rows: list[Row] = [(*MOVE_COLUMNS, "from_location", "to_location")]
    for sku, source, target, orders in proposal.moves:
        before = floor.aisle_and_bay(source) if source else ("", "")
        codes = address_text(source), address_text(target)
        rows.append((sku, *before, *floor.aisle_and_bay(target), orders, *codes))
    return rows if floor.bins else [row[: len(MOVE_COLUMNS)] for row in rows]
