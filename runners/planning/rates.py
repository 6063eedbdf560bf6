"""The flags that turn walking into labour, and the `Rates` that they give."""

import re
from argparse import ArgumentParser, Namespace
from dataclasses import fields
from typing import Any

from slaprp import InputError, Rates

NAMES = tuple(field.name for field in fields(Rates))
OF_THE_COST = (
    "walking_speed",
    "level_seconds",
    "minutes_per_refill",
)  # a plan's folder keeps these


def add_rate_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("hours and money").add_argument
    add("--walking-speed", type=float, metavar="X", help="in metres (or --unit) a second")
    levels = "of a pick on each level, from the lowest; or by label, as in low=5,top=12"
    add("--level-seconds", metavar="X,X,X", help=levels)
    add("--minutes-per-refill", type=float, metavar="X", help="of handling, beside its walk (0)")
    add("--hourly-cost", type=float, metavar="X", help="turns hours into money")


def read_rates(arguments: Namespace, kept: dict[str, Any] | None = None) -> Rates:
    """The rates of the flags. Where a flag is not given, the `kept` value holds."""
    given = {name: value for name in NAMES if (value := getattr(arguments, name, None)) is not None}
    if "level_seconds" in given:
        given["level_seconds"] = _level_seconds(given["level_seconds"])
    try:
        return Rates(**(kept or {}) | given)
    except InputError as error:
        as_flags = re.sub(
            "|".join(NAMES), lambda name: f"--{name[0].replace('_', '-')}", error.cause
        )
        raise InputError(as_flags) from None


def _level_seconds(text: str) -> list[float] | dict[str, float]:
    parts = [part.rpartition("=") for part in text.split(",")]
    labels = [label.strip() for label, _, _ in parts]
    try:
        seconds = [float(value) for _, _, value in parts]
    except ValueError:
        seconds = []
    if not seconds or (any(labels) and len(set(labels) - {""}) < len(labels)):
        raise InputError(
            f"--level-seconds takes numbers such as 5,2,1.5,12, or each level once with its "
            f"number, such as low=5,top=12, and not {text!r}"
        )
    return dict(zip(labels, seconds, strict=True)) if any(labels) else seconds
