"""How figures are shown: the tables and sentences of the terminal and the report, and pages."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from slaprp import Proposal
from slaprp.errors import counted
from slaprp.formats.tables.warehouse.floor import address_text
from slaprp.planning.proposal import PLAN, RANDOM, TODAY, Candidate

from .payback import Rates, StopPoint


def length(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1_000 else f"{value:.4g}"


def rough(value: float) -> str:
    """For an estimate, which deserves two or three digits."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.{1 if abs(value) >= 1 else 2}f}"


def label(candidate: Candidate) -> str:
    names = {PLAN: "This plan", TODAY: "Today", RANDOM: "Random storage"}
    return names.get(candidate.name, f"Rule: {candidate.name}")


def interval(proposal: Proposal, other: Candidate) -> str:
    bounds = proposal.interval(other) if other.name != PLAN else None
    return "{:z.1f} to {:z.1f}%".format(*bounds) if bounds else ""


def comparison(proposal: Proposal, unit: str) -> list[list[str]]:
    """A header, and a row for each candidate."""
    candidates = proposal.candidates.values()
    columns = {f"Walking, {unit}": [label(candidate) for candidate in candidates]}
    if proposal.held_out:
        columns["Held-out orders"] = [length(candidate.walking) for candidate in candidates]
    columns["Fitted orders"] = [length(candidate.fitted) for candidate in candidates]
    columns["The plan saves"] = [
        "" if candidate.name == PLAN else f"{proposal.saving(candidate):z.1f}%"
        for candidate in candidates
    ]
    if any(intervals := [interval(proposal, candidate) for candidate in candidates]):
        columns["95% interval"] = intervals
    if TODAY in proposal.candidates:
        columns["SKUs moved"] = [f"{candidate.moves:,}" for candidate in candidates]
    return _rows(columns)


def batching(proposal: Proposal, unit: str) -> list[list[str]]:
    """A header, and for each candidate a row with what the carts save."""
    assert proposal.carts is not None
    rows = [[f"Walking, {unit}", "One order a tour", "With carts", "Batching saves", "Tours"]]
    for name, candidate in proposal.candidates.items():
        alone, batched = proposal.carts.alone[name], candidate.walking
        saving, tours = 1 - batched / alone if alone else 0, proposal.carts.tours[name]
        lengths = length(alone), length(batched)
        rows.append([label(candidate), *lengths, f"{saving:.1%}", f"{tours:,}"])
    return rows


def stopping(points: Sequence[StopPoint], rates: Rates) -> list[list[str]]:
    """A header, and a row for each point at which a crew might stop."""
    daily = rates.orders_per_day is not None
    columns = {
        "Stop after": [f"group {point.groups:,}" for point in points],
        "Moves": [f"{point.moves:,}" for point in points],
        "Saves": [f"{point.percent:z.1f}%" for point in points],
        f"{rates.unit} an order": [rough(point.per_order) for point in points],
    }
    period = "a day" if daily else "in all"
    optional = {
        f"{rates.unit} {period}": [point.per_day if daily else point.saved for point in points],
        f"Hours {period}": [point.hours_saved for point in points],
        "Hours of work": [point.hours_of_work for point in points],
    }
    for heading, values in optional.items():
        if None not in values:
            columns[heading] = [rough(value or 0.0) for value in values]
    if daily and rates.walking_speed and rates.minutes_per_move:
        days = (point.days_to_pay_back for point in points)
        columns["Days to pay back"] = ["never" if count is None else rough(count) for count in days]
    return _rows(columns)


def assumptions(rates: Rates) -> str:
    """The rates that the hours are based on, and the flags that a payback time still needs."""
    unit, speed, minutes, orders = rates
    known = {
        "--walking-speed": speed and f"{speed:g} {unit} a second",
        "--minutes-per-move": minutes and f"{minutes:g} minutes a move",
        "--orders-per-day": orders and f"{rough(orders)} orders a day",
    }
    stated = [text for text in known.values() if text]
    missing = [flag for flag, text in known.items() if not text]
    sentences = [f"At {_joined(stated)}."] if stated else []
    return " ".join(sentences + [f"Give {_joined(missing)} for days to pay back."] * bool(missing))


def aligned(rows: list[list[str]]) -> list[str]:
    """A table's lines for the terminal."""
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows]


def _rows(columns: dict[str, list[str]]) -> list[list[str]]:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _joined(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def render_page(template: Path, **values: Any) -> str:
    """Fill in the template of the report or of the pick lists."""
    import jinja2

    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template.parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters |= {"distance": length, "rough": rough, "whole": "{:,.0f}".format}
    pages.filters |= {"counted": counted, "written": address_text}
    page = pages.get_template(template.name).render(values)
    return page.encode("utf-8", "replace").decode()  # a file's name need not be valid Unicode
