"""`slaprp compare`: the folders of several plans side by side, such as with and without carts."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from slaprp import InputError
from slaprp.errors import number, reported_at
from slaprp.formats.documents import parse_document
from slaprp.formats.text import read_text, write_text

from .folder import MAX_BYTES, REPORT, SUMMARY
from .inputs import same_file
from .summary import FORMAT_VERSION
from .wording import PARTS, aligned, render_page, rough

MEASURED_ON = {"backtests": "backtests", "held_out": "held-out orders", "fitted": "fitted orders"}
MOVES = {
    "hours": "Hours of moving",
    "money": "Cost of the moves",
    "days_to_pay_back": "Days to pay back",
}
SETTINGS = ("policy", "cart", "max_moves", "payback_days")  # beside the rates


class WhatIf(NamedTuple):
    """What is shown of one folder."""

    name: str
    figures: dict[str, str]  # by heading, as far as the folder has them
    settings: dict[str, str]
    floor: list[str]
    basis: tuple[str, ...]  # what must be equal for a fair comparison: the orders and so on
    costs: list[list[float]]  # the parts of an order's cost, today and planned
    cost_unit: str


def compare(arguments: Namespace) -> None:
    """Put the results of several plans side by side, such as with another depot or with carts."""
    if len(arguments.folders) < 2:
        raise InputError("give two folders or more, each made by `slaprp plan`")
    cases = list(map(_read, arguments.folders))
    kept = (folder / name for folder in arguments.folders for name in (REPORT, SUMMARY))
    if any(same_file(arguments.out, file) for file in kept):
        cause = "belongs to a plan, and would be replaced; choose another --out"
        raise InputError(cause, arguments.out)
    settings = [row for row in _rows(cases, lambda case: case.settings) if len(set(row[1:])) > 1]
    shared = set.intersection(*(set(case.floor) for case in cases))
    floors = [
        (case.name, own) for case in cases if (own := [t for t in case.floor if t not in shared])
    ]
    table = [
        ["", *(case.name for case in cases)],
        *_rows(cases, lambda case: case.figures),
        *settings,
    ]
    warnings = _warnings(cases)
    page = render_page(
        Path(__file__).parent / "templates/compare.html.j2",
        cases=cases,
        table=table,
        floors=floors,
        warnings=warnings,
        parts=PARTS,
        has_bars=len({case.cost_unit for case in cases}) == 1,
        longest=max(sum(parts) for case in cases for parts in case.costs) or 1,
    )
    write_text(arguments.out, page)
    print(*aligned(table), "", sep="\n")
    for name, own in floors:
        print(f"The floor of {name} has {'; '.join(own)}.")
    for warning in warnings:
        print(f"warning: {warning}")
    print(f"Wrote {arguments.out}")


def add_compare_flags(parser: ArgumentParser) -> None:
    parser.add_argument("folders", nargs="+", type=Path, help="each the --out of a plan")
    parser.add_argument("--out", type=Path, default=Path("compare.html"), help="(compare.html)")


def _read(folder: Path) -> WhatIf:
    if not (path := folder / SUMMARY).is_file():
        cause = f"has no {SUMMARY}; make the plan again" if folder.is_dir() else "is no folder"
        raise InputError(cause, folder)
    document = parse_document(read_text(path, MAX_BYTES), path, FORMAT_VERSION)
    try:
        with reported_at(path):
            return _what_if(str(folder), document)
    except (KeyError, TypeError, AttributeError, ValueError, OverflowError) as error:
        if isinstance(error, InputError):
            raise
        lacking = f": it lacks {error}" * isinstance(error, KeyError)
        raise InputError(f"is not as `slaprp plan` writes it{lacking}", path) from None


def _what_if(name: str, summary: dict[str, Any]) -> WhatIf:
    saving, rates, moves = summary["expected_saving"], summary["rates"], summary["moves"] or {}
    hours, money, speed = summary["hours_a_year"], summary["money_a_year"], rates["walking_speed"]
    unit = "Seconds" if speed else str(summary["unit"])
    costs = [
        [
            number(part, summary["an_order"][when][part], -1e18, 1e18) / (speed or 1)
            for part in PARTS
        ]
        for when in ("today", "plan")
    ]
    before = "today" if saving["against"] == "today" else "at random"
    numbers = {
        f"Hours a year, {before}": hours["today"],
        "Hours a year, planned": hours["plan"],
        "Hours saved a year": hours["saved"],
        "Money a year, planned": money["plan"],
        "Money saved a year": money["saved"],
        f"{unit} an order, {before}": sum(costs[0]),
        f"{unit} an order, planned": sum(costs[1]),
    }
    figures = {heading: rough(value) for heading, value in numbers.items() if value is not None}
    if saving["share"] is not None:
        figures["Expected saving"] = f"{saving['share']:z.1%}"
    if saving["low"] is not None:
        figures["Its interval"] = f"{100 * saving['low']:z.1f} to {saving['high']:z.1%}"
    if moves:
        figures["Moves"] = f"{moves['count']:,}"
    figures |= {MOVES[key]: rough(moves[key]) for key in MOVES if moves.get(key) is not None}
    settings = {key: summary[key] for key in SETTINGS} | rates
    shown = {key.replace("_", " ").capitalize(): _text(value) for key, value in settings.items()}
    basis = str(summary["orders_hash"]), MEASURED_ON.get(saving["measured_on"], "other orders")
    return WhatIf(name, figures, shown, list(map(str, summary["floor"])), basis, costs, unit)


def _text(value: object) -> str:
    if isinstance(value, dict):
        return ",".join(f"{label}={_text(one)}" for label, one in value.items())
    if isinstance(value, list):
        return ",".join(map(_text, value))
    return f"{value:.4g}" if isinstance(value, float) else "" if value is None else str(value)


def _rows(cases: Sequence[WhatIf], cells: Callable[[WhatIf], dict[str, str]]) -> list[list[str]]:
    headings = dict.fromkeys(heading for case in cases for heading in cells(case))
    return [[heading, *(cells(case).get(heading) or "-" for case in cases)] for heading in headings]


def _warnings(cases: Sequence[WhatIf]) -> list[str]:
    first, warnings = cases[0], []
    for case in cases[1:]:
        if case.basis[0] != first.basis[0]:
            warnings.append(f"{case.name} was planned on other orders than {first.name}.")
        if case.basis[1] != first.basis[1]:
            warnings.append(
                f"{case.name} was measured on {case.basis[1]}, "
                f"and {first.name} on {first.basis[1]}."
            )
    return warnings
