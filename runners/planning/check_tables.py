"""The tables of `slaprp check`: walking and hours under each policy."""

from slaprp import Rates
from slaprp.planning.comparison import Measured

from .wording import PARTS, length


def walking_table(
    walking: dict[str, Measured], today: dict[str, Measured], orders: int, has_carts: bool
) -> list[list[str]]:
    rows = [["Policy", "Walking", "An order", *["Tours"] * has_carts]]
    rows[0] += ["Today", "The plan saves"] * bool(today)
    for policy, one in walking.items():
        row = [
            policy,
            f"{one.cost.walking:.10g}",
            length(one.cost.walking / orders),
            *[str(one.tours)] * has_carts,
        ]
        if today:
            before = today[policy].cost.walking
            row += [
                f"{before:.10g}",
                f"{100 * (1 - one.cost.walking / before) if before else 0:z.1f}%",
            ]
        rows.append(row)
    return rows


def hours_by_part(measured: Measured, rates: Rates) -> dict[str, float]:
    """By part of the cost, and in all."""
    parts = measured.cost._asdict() | {"total": measured.cost.total}
    return {part: rates.hours(distance) or 0.0 for part, distance in parts.items()}


def hours_table(
    plan: dict[str, Measured], today: dict[str, Measured], rates: Rates
) -> list[list[str]]:
    has_money = rates.hourly_cost is not None
    rows = [
        [
            "Hours",
            *PARTS.values(),
            "All",
            *["Money"] * has_money,
            *["Today", "The plan saves"] * bool(today),
        ]
    ]
    for policy, one in plan.items():
        hours = hours_by_part(one, rates)
        row = [
            policy,
            *map(length, hours.values()),
            *[f"{rates.money(hours['total']) or 0:,.2f}"] * has_money,
        ]
        if today:
            before = hours_by_part(today[policy], rates)["total"]
            row += [length(before), f"{1 - hours['total'] / before if before else 0:z.1%}"]
        rows.append(row)
    return rows
