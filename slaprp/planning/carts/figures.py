"""Replaces a proposal's lengths and savings for single orders by those for batched orders."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from slaprp.instance import locate
from slaprp.layout import Floats
from slaprp.planning.carts.fitting import CartFitting
from slaprp.planning.carts.walking import BatchedWalking
from slaprp.planning.proposal import PLAN, TODAY, Carts, Group, Proposal
from slaprp.planning.warehouse import LocationIndices

# The steps are divided into parts of about equal saving, and the orders are batched anew after
# each part. With more parts, the randomness of batching would hide what a part saves.
PARTS = 4


def with_batched_figures(
    proposal: Proposal, fitting: CartFitting, cart: float, wave: int | None
) -> Proposal:
    """Each candidate's orders are batched for it alone."""
    layout, compared = proposal.instance.layout, fitting.held_out or fitting.walking
    located = {name: locate(layout, one.assignment) for name, one in proposal.candidates.items()}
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
    return replace(
        proposal, candidates=candidates, held_out_lengths=by_wave, steps=steps, carts=carts
    )


def _with_batched_savings(
    groups: tuple[Group, ...], fitting: CartFitting, today: LocationIndices, plan: LocationIndices
) -> tuple[Group, ...]:
    """The groups, with savings that add up to the measured saving at the end of each part."""
    estimates = np.array([group.saving for group in groups])
    so_far = abs(estimates).cumsum()
    inner = np.searchsorted(so_far, so_far[-1] * np.arange(1, PARTS) / PARTS) + 1
    ends = np.unique([0, *inner, len(groups)]).tolist()
    checkpoints = [today]
    for first, end in pairwise(ends[:-1]):
        at = dict(checkpoints[-1])
        for sku, _, target in (step for group in groups[first:end] for step in group.steps):
            at |= fitting.warehouse.location_indices(fitting.warehouse.sections({sku: target}))
        checkpoints.append(at)
    checkpoints.append(plan)

    def group_savings(walking: BatchedWalking) -> list[float]:
        savings = -np.diff([walking.measure(at).length for at in checkpoints])
        parts = np.split(estimates, ends[1:-1])
        return np.concatenate(list(map(_apportion, savings, parts))).tolist()

    fitted = group_savings(fitting.walking)
    later = group_savings(fitting.held_out) if fitting.held_out else [None] * len(groups)
    return tuple(
        group._replace(saving=saving, held_out_saving=held_out)
        for group, saving, held_out in zip(groups, fitted, later, strict=True)
    )


def _apportion(saving: float, estimates: Floats) -> Floats:
    """Divide a saving in proportion to the estimates, as far as their signs allow."""
    if not (size := abs(estimates).sum()):
        return np.full(len(estimates), saving / len(estimates))
    # Estimates that nearly cancel must not be scaled up until their sum fits.
    scaled = estimates * abs(saving) / size
    return scaled + (saving - scaled.sum()) * abs(estimates) / size
