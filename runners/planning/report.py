"""`report.html`: one page that needs no other file, no script and no network."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

import slaprp
from slaprp import Floor, Group, Proposal
from slaprp.errors import counted
from slaprp.planning.comparison import PLAN, TODAY

from ..drawing.floors import WIDTH, FloorPlan, PointMap, count_picks
from ..drawing.svg import LineChart
from . import wording
from .inputs import Inputs
from .levels import level_table
from .outputs import WorkList
from .payback import Outlook, StopPoint
from .wording import render_page

SHADES = ("#fdf0c4", "#fcd884", "#f9ae4b", "#ec7a2a", "#c74a1b", "#7f2410")
ZONE_COLOURS = ("#d9d4c7", "#8ec1e8", "#a5d6a0", "#e8b0c8", "#c3b1e1", "#f2c879", "#86cfc6")
MOVES_SHOWN = 15  # if there is no work list
FREE_BINS_SHOWN = 30
# A browser lays out only the part of the work list that is open. Longer parts take it longer.
PART_STEPS, MAX_PARTS = 500, 60


def render(outlook: Outlook, inputs: Inputs, work: WorkList, unit: str) -> str:
    proposal, orders = outlook.proposal, inputs.orders
    of_floor, of_orders, *of_others = inputs.summaries
    names = [Path(source.file).name for source in orders.sources]
    costs, points = wording.compared_costs(proposal), outlook.points
    rows = list(zip(proposal.steps, points[1:], work.groups, strict=True))
    return render_page(
        Path(__file__).parent / "templates/report.html.j2",
        title=names[0] + f" and {counted(len(names) - 1, 'other file')}" * (len(names) > 1),
        version=slaprp.__version__,
        proposal=proposal,
        outlook=outlook,
        unit=unit,
        figures=wording.headline(outlook, unit),
        assumptions=wording.assumptions(outlook, unit),
        parts_table=wording.parts(outlook, unit),
        part_names=wording.PARTS,
        comparison=wording.comparison(proposal, unit),
        bars=[100 * cost / (max(costs) or 1) for cost in costs],
        backtests=proposal.backtests and wording.backtests(outlook),
        batching=proposal.carts and wording.batching(proposal, unit),
        free_bins=proposal.free_bins[:FREE_BINS_SHOWN],
        summaries=[of_orders, of_floor, *of_others],
        dated="date" in orders.columns,
        warnings=[*inputs.notices, *proposal.notices],
        new=proposal.moves[:MOVES_SHOWN],
        parts=_parts(rows),
        crews=[(crew, _parts([rows[n] for n in crew.groups])) for crew in proposal.crews],
        details=work.details,
        **_curve(outlook, unit),
        **_maps(proposal, inputs.floor),
    )


def _curve(outlook: Outlook, unit: str) -> dict[str, Any]:
    """Saving against moves."""
    proposal, points, rates = outlook.proposal, outlook.points, outlook.rates
    if len(points) < 2:
        return {"chart": None}
    main = (
        "Held-out orders"
        if proposal.held_out
        else "Expected"
        if proposal.expected
        else "Fitted orders"
    )
    lines = {main: [(point.moves, point.percent) for point in points]}
    if proposal.expected and not proposal.counts_handling:
        walking = proposal.candidates[TODAY].fitted or 1
        lines["Fitted orders"] = [(at.moves, 100 * at.fitted / walking) for at in proposal.curve]
    bounds = [(points[-1].moves, 100 * (bound or 0)) for bound in outlook.bounds]
    one_percent = outlook.before.total / 100
    axis = f"{unit} an order", one_percent
    if (hours := outlook.hours_a_year(one_percent)) is not None:
        axis = "Hours a year", hours
    elif rates.walking_speed:
        axis = "Seconds an order", one_percent / rates.walking_speed
    elif rates.orders_per_day:
        axis = f"{unit} a day", one_percent * rates.orders_per_day
    return {
        "chart": LineChart([*chain(*lines.values()), *bounds]),
        "axis": axis,
        "lines": lines,
        "bounds": bounds,
        "stopping": wording.stopping(outlook, unit),
    }


def _maps(proposal: Proposal, floor: Floor) -> dict[str, Any]:
    instance = proposal.instance
    view = (FloorPlan if floor.layout.has_aisles else PointMap)(floor, proposal.policy)
    pair = proposal.candidates.get(TODAY) or proposal.best_rule, proposal.candidates[PLAN]
    counts = [count_picks(view.router, candidate.locations, instance.orders) for candidate in pair]
    heat = list(map(view.cells, counts))
    picks = [cell.picks for cell in chain(*heat)]
    scale = np.geomspace(min(picks), max(picks) * (1 + 1e-9), len(SHADES) + 1)

    # Chosen by size alone, so that the samples do not flatter the plan.
    measured = sorted(instance.orders[-proposal.held_out :], key=len)
    samples = [measured[n] for n in sorted({len(measured) * k // 4 for k in (1, 2, 3)})]

    bins = floor.bins.values()
    zones = Counter(one.zone for one in bins if one.zone).most_common(len(ZONE_COLOURS))
    areas = view.zone_areas(bins) if zones else {}
    return {
        "view": view,
        "width": WIDTH,
        "labels": [wording.label(candidate) for candidate in pair],
        "heat": [
            [(cell, SHADES[np.searchsorted(scale[1:-1], cell.picks)]) for cell in cells]
            for cells in heat
        ],
        "legend": list(zip(SHADES, scale, strict=False)),
        "samples": [(order, [view.walk(order, c.locations) for c in pair]) for order in samples],
        "levels": level_table(proposal, floor, list(zip(pair, counts, strict=True))),
        "has_bins": bool(bins),
        "has_mixed_zones": len({(b.location, b.zone) for b in bins})
        > len({b.location for b in bins}),
        "zones": [
            (zone, colour, areas[zone])
            for (zone, _), colour in zip(zones, ZONE_COLOURS, strict=False)
        ],
        "blocked": view.centres(one.location for one in bins if not one.capacity),
    }


def _parts(rows: Sequence[tuple[Group, StopPoint, Any]]) -> list[list[Any]]:
    """Divide a work list. A row has a group, the point that it leads to, and its steps' stock."""
    parts: list[list[Any]] = []
    steps = PART_STEPS
    for group, point, carried in rows:
        if steps >= PART_STEPS:
            if len(parts) == MAX_PARTS:
                break
            parts.append([])
            steps = 0
        parts[-1].append((group, point, carried))
        steps += len(group.steps)
    return parts
