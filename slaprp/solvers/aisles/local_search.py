"""Pricing by local search over sequences. It may miss the best pattern, so it proves nothing."""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.kernels import vectors as simd
from slaprp.solvers.aisles.aisle import (
    Aisle,
    set_duals,
    start_backwards,
    start_cost,
    start_forwards,
    store_backwards,
)
from slaprp.solvers.aisles.model import Model
from slaprp.solvers.aisles.patterns import AisleVisits, move_to_front


@subroutine(allocates=False)
def improve(
    model: Model,
    aisle: Aisle,
    visits: AisleVisits,
    useful: int,
    moves: int,
    temperature: float,
    rng: np.random.Generator,
) -> float:
    """Move one useful order after another to its best position and mode. Returns the reduced cost.

    With a `temperature`, the search begins with `moves` extra moves that misjudge the cost of a
    visit by a random error, which falls from `temperature` to 0. The error lets in orders that gain
    only together.
    """
    sequence, count = visits.sequence, move_to_front(visits.sequence, useful)
    if model.modes > 1:
        set_duals(model, aisle, model.tracked, visits.modes, aisle.every_sku)
    order, cost, unimproved = int(rng.random() * len(sequence)), 0.0, 0
    for move in range(-moves if temperature else 0, moves):
        if unimproved == count:
            break
        order = (order + 1) % len(sequence)
        while not useful >> order & 1:
            order = (order + 1) % len(sequence)
        error = temperature * max(0, -move) / moves
        before, cost = cost, _move(model, aisle, visits, count, order, error, rng)
        unimproved = 0 if move < 0 or cost < before - model.tolerance else unimproved + 1
    return cost


@inlined
def _move(
    model: Model,
    aisle: Aisle,
    visits: AisleVisits,
    count: int,
    order: int,
    error: float,
    rng: np.random.Generator,
) -> float:
    """Reinsert one order where it costs least. The costs so far come from a pass forwards and the
    costs to come from a pass backwards, so a few passes price all positions."""
    sequence, modes, zeros = visits.sequence, visits.modes, simd.filled(aisle.rows, 0.0)
    row, started, without, entered = zeros, 0, 0.0, 0
    for at in range(count - 1):
        if sequence[at] == order:
            sequence[at], sequence[at + 1] = sequence[at + 1], order
        other = sequence[at]
        simd.save(aisle.rows, at, row)
        started |= 1 << other
        row = start_forwards(aisle, row, other, modes[other], started)
        if simd.min_value(row) < without:
            without, entered = simd.min_value(row), at + 1
    simd.save(aisle.rows, count - 1, row)

    # An order that stays out gets a random position, where it may later enter with others.
    lowest, position, mode = without, entered + int(rng.random() * (count - entered)), modes[order]
    for _ in range(model.modes):
        _switch_mode(model, aisle, visits, order, (modes[order] + 1) % model.modes)
        row, before, starting = zeros, started | 1 << order, start_cost(aisle, order, modes[order])
        bias = error * (2 * rng.random() - 1) if error else 0.0
        for at in range(count - 1, -1, -1):
            to_come = store_backwards(aisle, row, order, modes[order], before)
            so_far = simd.add(simd.load(aisle.rows, at), starting)
            cost = bias + simd.min_value(simd.add(so_far, to_come))
            if cost < lowest:
                lowest, position, mode = cost, at, modes[order]
            if at:
                other = sequence[at - 1]
                row = simd.minimum(start_backwards(aisle, row, other, modes[other], before), zeros)
                before ^= 1 << other
    _switch_mode(model, aisle, visits, order, mode)
    for at in range(count - 1, position, -1):
        sequence[at] = sequence[at - 1]
    sequence[position] = order
    return lowest


@inlined
def _switch_mode(model: Model, aisle: Aisle, visits: AisleVisits, order: int, mode: int) -> None:
    old, visits.modes[order] = visits.modes[order], mode
    if mode != old and model.tracked >> order & 1:
        skus = model.line_sku[model.first_line[order] : model.first_line[order + 1]]
        set_duals(model, aisle, model.tracked, visits.modes, skus)
