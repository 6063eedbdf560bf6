"""Replaces a proposal's lengths and savings for single orders by those for batched orders."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from slaprp.layout import Floats, Location
from slaprp.planning.carts.fitting import CartFitting
from slaprp.planning.carts.walking import BatchedWalking
from slaprp.planning.proposal import PLAN, TODAY, Carts, Group, Proposal, Step
from slaprp.planning.warehouse import LocationIndices, Placement, Warehouse

# The steps are divided into parts of about equal saving, and the orders are batched anew after
# each part. With more parts, the randomness of batching would hide what a part saves.
PARTS = 4


def with_batched_figures(
    proposal: Proposal,
    fitting: CartFitting,
    placements: dict[str, Placement],
    cart: float,
    wave: int | None,
) -> tuple[Proposal, int]:
    """Each candidate's orders are batched for it alone. Also returns the number of tours of the
    candidate that has the most which are not proved shortest."""
    compared, was_interrupted = (
        fitting.held_out or fitting.walking,
        fitting.budget.clock.interrupted,
    )
    located = {name: fitting.warehouse.location_indices(one) for name, one in placements.items()}
    candidates = {
        name: proposal.candidates[name]._replace(
            fitted=fitting.walking.measure(at).length,
            held_out=fitting.held_out.measure(at).length if fitting.held_out else None,
        )
        for name, at in located.items()
    }
    batched = {name: compared.measure(at) for name, at in located.items()}
    by_wave = {name: waves.by_wave for name, waves in batched.items() if fitting.held_out}
    tours = {name: waves.tours for name, waves in batched.items()}
    alone = {name: candidate.walking for name, candidate in proposal.candidates.items()}
    carts = Carts(cart, wave, len(batched[PLAN].by_wave), tours, alone)
    if steps := proposal.steps:
        steps = _with_batched_savings(steps, fitting, located[TODAY], located[PLAN])
    if fitting.budget.clock.interrupted and not was_interrupted:  # so that all get the same effort
        return with_batched_figures(proposal, fitting, placements, cart, wave)
    parts = [walking for walking in (fitting.walking, fitting.held_out) if walking]
    measured = ([walking.measure(at) for walking in parts] for at in located.values())
    unproved, count = max(
        (sum(w.unproved for w in one), sum(w.tours for w in one)) for one in measured
    )
    proposal = replace(proposal, candidates=candidates, held_out_lengths=by_wave, steps=steps)
    return replace(proposal, carts=carts, unproved=unproved), count


def _with_batched_savings(
    groups: tuple[Group, ...], fitting: CartFitting, today: LocationIndices, plan: LocationIndices
) -> tuple[Group, ...]:
    """The groups, with savings that add up to the measured saving at the end of each part."""
    estimates = np.array([group.saving for group in groups])
    so_far = abs(estimates).cumsum()
    parts = 1 if fitting.budget.clock.interrupted else PARTS
    inner = np.searchsorted(so_far, so_far[-1] * np.arange(1, parts) / parts) + 1
    ends = np.unique([0, *inner, len(groups)]).tolist()
    checkpoints = [today]
    for first, end in pairwise(ends[:-1]):
        at = dict(checkpoints[-1])
        for step in (step for group in groups[first:end] for step in group.steps):
            _carry_out(step, at, fitting.warehouse)
        checkpoints.append(at)
    checkpoints.append(plan)

    def group_savings(walking: BatchedWalking) -> list[float]:
        savings = -np.diff([walking.measure(at).length for at in checkpoints])
        by_part = np.split(estimates, ends[1:-1])
        return np.concatenate(list(map(_apportion, savings, by_part))).tolist()

    fitted = group_savings(fitting.walking)
    later = group_savings(fitting.held_out) if fitting.held_out else [None] * len(groups)
    return tuple(
        group._replace(saving=saving, held_out_saving=held_out)
        for group, saving, held_out in zip(groups, fitted, later, strict=True)
    )


def _carry_out(step: Step, location: LocationIndices, warehouse: Warehouse) -> None:
    """The step moves the SKU's copy at its source. A new SKU has no source."""

    def located(address: Location) -> int:
        return int(warehouse.location[warehouse.sections({step.sku: address})[step.sku]])

    copies, source = (
        warehouse.copies.of.get(step.sku, [step.sku]),
        step.source and located(step.source),
    )
    location[next((copy for copy in copies if location[copy] == source), copies[-1])] = located(
        step.target
    )


def _apportion(saving: float, estimates: Floats) -> Floats:
    """Divide a saving in proportion to the estimates, as far as their signs allow."""
    if not (size := abs(estimates).sum()):
        return np.full(len(estimates), saving / len(estimates))
    # Estimates that nearly cancel must not be scaled up until their sum fits.
    scaled = estimates * abs(saving) / size
    return scaled + (saving - scaled.sum()) * abs(estimates) / size
