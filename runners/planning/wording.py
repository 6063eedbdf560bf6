"""How figures are shown: the tables and sentences of the terminal and the report, and pages."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from slaprp import Proposal
from slaprp.errors import counted
from slaprp.formats.tables.warehouse.floor import address_text
from slaprp.planning.comparison import PLAN, RANDOM, TODAY, weights_of
from slaprp.planning.proposal import Candidate
from slaprp.planning.rates import WEEK

from .payback import Outlook

PARTS = {"walking": "Walking", "picking": "Reaching the levels", "refilling": "Refilling"}


def length(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1_000 else f"{value:.4g}"


def rough(value: float) -> str:
    """For an estimate, which deserves two or three digits."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:z.{1 if abs(value) >= 1 else 2}f}"


def label(candidate: Candidate) -> str:
    names = {PLAN: "This plan", TODAY: "Today", RANDOM: "Random storage"}
    return names.get(candidate.name, f"Rule: {candidate.name}")


def interval(proposal: Proposal, other: Candidate) -> str:
    bounds = proposal.interval(other) if other.name != PLAN else None
    return "{:z.1f} to {:z.1f}%".format(*bounds) if bounds else ""


def compared_costs(proposal: Proposal) -> list[float]:
    """What each candidate costs by the proposal's evidence."""
    tests = proposal.evidence
    totals = [[test.cost(name).total for name in proposal.candidates] for test in tests]
    return np.average(totals, axis=0, weights=weights_of(tests)).tolist()


def comparison(proposal: Proposal, unit: str) -> list[list[str]]:
    """A header, and a row for each candidate."""
    candidates, in_hours = proposal.candidates.values(), proposal.counts_handling

    def cell(cost: float) -> str:
        return length((proposal.rates.hours(cost) or 0.0) if in_hours else cost)

    columns = {"Labour, hours" if in_hours else f"Walking, {unit}": list(map(label, candidates))}
    if proposal.held_out or proposal.backtests:
        heading = "Held-out orders" if proposal.held_out else "After a cut-off"
        columns[heading] = list(map(cell, compared_costs(proposal)))
    columns["Fitted orders"] = [cell(proposal.on_fitted.cost(one.name).total) for one in candidates]
    columns["The plan saves"] = [
        "" if candidate.name == PLAN else f"{proposal.saving(candidate):z.1f}%"
        for candidate in candidates
    ]
    if any(intervals := [interval(proposal, candidate) for candidate in candidates]):
        columns["95% interval" if len(proposal.evidence) == 1 else "Interval"] = intervals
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


def backtests(outlook: Outlook) -> list[list[str]]:
    """A header, and a row for each backtest."""
    tests, rule = outlook.proposal.backtests, outlook.proposal.best_rule.name
    before = "today" if outlook.against == TODAY else "random storage"
    return _rows(
        {
            "Cut-off": [str(test.cut_off or f"order {test.fitted + 1:,}") for test in tests],
            "Orders fitted": [f"{test.fitted:,}" for test in tests],
            "Orders after": [f"{test.orders:,}" for test in tests],
            "Lines of new SKUs": [f"{test.new_lines:.1%}" for test in tests],
            "Forecast": [f"{test.forecast:z.1%}" for test in tests],
            f"Saved on {before}": [f"{test.saving(outlook.against):z.1%}" for test in tests],
            f"On {rule}": [f"{test.saving(rule):z.1%}" for test in tests],
        }
    )


def headline(outlook: Outlook, unit: str) -> list[tuple[str, str]]:
    """The figures that a manager asks for first, each with the words that follow it."""
    return [*_savings(outlook, unit), *_moves(outlook)]


def _savings(outlook: Outlook, unit: str) -> Iterator[tuple[str, str]]:
    proposal, rates, bounds = outlook.proposal, outlook.rates, outlook.bounds
    caveat = "" if proposal.expected else ", if the fitted orders came again"
    if (hours := outlook.hours_saved(outlook.share)) is not None:
        ends = (rough(outlook.hours_saved(share) or 0.0) for share in bounds)
        span = "; from {} to {}".format(*ends) if bounds else ""
        yield f"{rough(hours)} hours", f"saved a year{caveat}{span}"
    elif rates.orders_per_day:
        distance = outlook.share * outlook.before.total * rates.orders_per_day
        yield f"{rough(distance)} {unit}", f"saved a day{caveat}"
    if (money := rates.money(hours)) is not None:
        yield f"{money:z,.0f}", f"saved a year, at {rates.hourly_cost:g} an hour"
    change = "less" if outlook.share >= 0 else "more"
    change += " labour" if proposal.counts_handling else " walking"
    before = "today" if outlook.against == TODAY else "random storage"
    when = "in the coming month" if proposal.backtests else "on the fitted orders"
    when = "on the held-out orders" if proposal.held_out else when
    percents = (100 * (share or 0.0) for share in bounds)
    span = "; the saving's interval is {:z.1f} to {:z.1f}%".format(*percents) if bounds else ""
    yield f"{abs(outlook.share):.1%}", f"{change} than {before} {when}{span}"


def _moves(outlook: Outlook) -> Iterator[tuple[str, str]]:
    for end in outlook.points[-1:]:
        work = "" if end.hours_of_work is None else f", or {rough(end.hours_of_work)} hours of work"
        if (money := outlook.rates.money(end.hours_of_work)) is not None:
            work += f" that cost {money:,.0f}"
        yield counted(end.moves, "move"), f"in {counted(end.groups, 'group')}{work}"
        if end.days_to_pay_back == math.inf:
            yield "No payback", "as the moves save nothing"
        elif end.days_to_pay_back:
            yield f"{rough(end.days_to_pay_back)} days", "to pay back all the moves"


def parts(outlook: Outlook, unit: str) -> list[list[str]]:
    """A header, and a row for each part of the cost."""
    rates, (before, after) = outlook.rates, (outlook.before, outlook.after)
    heading, scale = f"{unit} an order", 1.0
    if (hours := outlook.hours_a_year(1.0)) is not None:
        heading, scale = "Hours a year", hours
    elif rates.walking_speed:
        heading, scale = "Seconds an order", 1 / rates.walking_speed
    rows = [row for row in zip(PARTS.values(), before, after, strict=True) if any(row[1:])]
    rows += [("All", before.total, after.total)] * (len(rows) != 1)
    today = "Today" if outlook.against == TODAY else "Random storage"
    cells = [
        [name, *(rough(scale * one) for one in (old, new, old - new))] for name, old, new in rows
    ]
    return [[heading, today, "This plan", "Saved"], *cells]


def stopping(outlook: Outlook, unit: str) -> list[list[str]]:
    """A header, and a row for each point at which a crew might stop."""
    points, rates = outlook.milestones, outlook.rates
    columns = {
        "Stop after": [f"group {point.groups:,}" for point in points],
        "Moves": [f"{point.moves:,}" for point in points],
        "Saves": [f"{point.percent:z.1f}%" for point in points],
    }
    daily = [rates.orders_per_day and rates.orders_per_day * point.per_order for point in points]
    optional: dict[str, Sequence[float | None]] = {}
    if not outlook.proposal.counts_handling:
        optional = {
            f"{unit} an order": [point.per_order for point in points],
            f"{unit} a day": daily,
        }
    optional |= {
        "Hours a day": [None if saved is None else rates.hours(saved) for saved in daily],
        "Hours a year": [outlook.hours_a_year(point.per_order) for point in points],
        "Hours of work": [point.hours_of_work for point in points],
        "Days to pay back": [point.days_to_pay_back for point in points],
    }
    for heading, values in optional.items():
        if None not in values:
            columns[heading] = ["never" if one == math.inf else rough(one or 0.0) for one in values]
    return _rows(columns)


def assumptions(outlook: Outlook, unit: str) -> str:
    """The rates that the hours are based on, and the flags that a payback time still needs."""
    rates = outlook.rates
    speed, minutes, orders = rates.walking_speed, rates.minutes_per_move, rates.orders_per_day
    walk, week = " beside its walk" * bool(speed), f"{rates.days_per_week or WEEK:.2g} days a week"
    known = {
        "--walking-speed": speed and f"{speed:g} {unit} a second",
        "--minutes-per-move": minutes and f"{minutes:g} minutes a move{walk}",
        "--orders-per-day": orders and f"{rough(orders)} orders a day on {week}",
    }
    stated = [text for text in known.values() if text]
    missing = [flag for flag, text in known.items() if not text]
    sentences = [f"At {_joined(stated)}."] if stated else []
    if outlook.before.refilling:
        handling = f"{rates.minutes_per_refill:g} minutes of handling (--minutes-per-refill)"
        sentences.append(f"A refill is a walk from the depot and back, a pick, and {handling}.")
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
    """Fill in the template of a page."""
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
