"""`report.html`: one page that needs no other file, no script and no network."""

from collections import Counter
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

import slaprp
from slaprp import Floor, Proposal
from slaprp.errors import counted
from slaprp.planning.proposal import PLAN, TODAY

from ..drawing.floors import WIDTH, FloorPlan, PointMap
from ..drawing.svg import LineChart
from . import payback, wording
from .inputs import Inputs
from .outputs import WorkList
from .payback import Rates, StopPoint
from .wording import render_page

SHADES = ("#fdf0c4", "#fcd884", "#f9ae4b", "#ec7a2a", "#c74a1b", "#7f2410")
ZONE_COLOURS = ("#d9d4c7", "#8ec1e8", "#a5d6a0", "#e8b0c8", "#c3b1e1", "#f2c879", "#86cfc6")
MOVES_SHOWN = 15  # if there is no work list
# A browser lays out only the part of the work list that is open. Longer parts take it longer.
PART_STEPS, MAX_PARTS = 500, 60


def render(proposal: Proposal, inputs: Inputs, rates: Rates) -> str:
    orders, work = inputs.orders, WorkList.of(proposal, inputs)
    of_floor, of_orders, *of_others = inputs.summaries
    names = [Path(source.file).name for source in orders.sources]
    points = payback.stop_points(proposal, rates)
    return render_page(
        Path(__file__).parent / "templates/report.html.j2",
        title=names[0] + f" and {counted(len(names) - 1, 'other file')}" * (len(names) > 1),
        version=slaprp.__version__,
        proposal=proposal,
        rates=rates,
        comparison=wording.comparison(proposal, rates.unit),
        batching=proposal.carts and wording.batching(proposal, rates.unit),
        longest=max(candidate.walking for candidate in proposal.candidates.values()) or 1,
        summaries=[of_orders, of_floor, *of_others],
        dated="date" in orders.columns,
        warnings=[*inputs.notices, *proposal.notices],
        new=proposal.moves[:MOVES_SHOWN],
        parts=_parts(proposal, points, work),
        details=work.details,
        **_savings(proposal, points, rates),
        **_maps(proposal, inputs.floor),
    )


def _savings(proposal: Proposal, points: list[StopPoint], rates: Rates) -> dict[str, Any]:
    if len(points) < 2:
        return {"outcome": None}
    today, milestones = proposal.candidates[TODAY], payback.milestones(points)
    lines = {"fitted": [(at.moves, 100 * at.fitted / (today.fitted or 1)) for at in proposal.curve]}
    if proposal.held_out:
        lines["held-out"] = [(point.moves, point.percent) for point in points]
    measured = proposal.held_out or len(proposal.instance.orders)
    bounds = [(points[-1].moves, bound) for bound in proposal.interval(today) or ()]
    return {
        "outcome": points[-1],
        "interval": wording.interval(proposal, today),
        "chart": LineChart([*chain(*lines.values()), *bounds]),
        "one_percent": today.walking / 100 / measured * (rates.orders_per_day or 1),
        "lines": lines,
        "bounds": bounds,
        "milestones": milestones,
        "stopping": wording.stopping(milestones, rates),
        "assumptions": wording.assumptions(rates),
    }


def _maps(proposal: Proposal, floor: Floor) -> dict[str, Any]:
    instance = proposal.instance
    view = (FloorPlan if floor.layout.has_aisles else PointMap)(floor, proposal.policy)
    pair = proposal.candidates.get(TODAY) or proposal.best_rule, proposal.candidates[PLAN]
    heat = [view.cells(candidate.locations, instance.orders) for candidate in pair]
    picks = [cell.picks for cell in chain(*heat)]
    levels = np.geomspace(min(picks), max(picks) * (1 + 1e-9), len(SHADES) + 1)

    # Chosen by size alone, so that the samples do not flatter the plan.
    measured = sorted(instance.orders[-proposal.held_out :], key=len)
    samples = [measured[n] for n in sorted({len(measured) * k // 4 for k in (1, 2, 3)})]

    bins = floor.bins.values()
    zones = Counter(one.zone for one in bins if one.zone).most_common(len(ZONE_COLOURS))
    return {
        "view": view,
        "width": WIDTH,
        "labels": [wording.label(candidate) for candidate in pair],
        "heat": [
            [(cell, SHADES[np.searchsorted(levels[1:-1], cell.picks)]) for cell in cells]
            for cells in heat
        ],
        "legend": list(zip(SHADES, levels, strict=False)),
        "samples": [(order, [view.walk(order, c.locations) for c in pair]) for order in samples],
        "has_bins": bool(bins),
        "zones": [
            (zone, colour, view.area(one.location for one in bins if one.zone == zone))
            for (zone, _), colour in zip(zones, ZONE_COLOURS, strict=False)
        ],
        "blocked": view.centres(one.location for one in bins if not one.capacity),
    }


def _parts(proposal: Proposal, points: list[StopPoint], work: WorkList) -> list[list[Any]]:
    """The work list: each group, with the point that it leads to and the stock of each step."""
    parts: list[list[Any]] = []
    steps = PART_STEPS
    for group, point, carried in zip(proposal.steps, points[1:], work.groups, strict=True):
        if steps >= PART_STEPS:
            if len(parts) == MAX_PARTS:
                break
            parts.append([])
            steps = 0
        parts[-1].append((group, point, carried))
        steps += len(group.steps)
    return parts
