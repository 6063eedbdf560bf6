"""Pricing by local search over sequences. It may miss the best pattern, so it proves nothing."""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.kernels.vectors import add, filled, least, load, lower, save
from slaprp.solvers.aisles.aisle import Aisle, set_duals, start_cost, store_after, store_before
from slaprp.solvers.aisles.model import Model
from slaprp.solvers.aisles.patterns import Visits, move_to_front


@subroutine(allocates=False)
def improve(
    model: Model,
    aisle: Aisle,
    visits: Visits,
    live: int,
    moves: int,
    temperature: float,
    rng: np.random.Generator,
) -> float:
    """Move live orders, in turn, each to its best position and mode. Returns the reduced cost.

    At a `temperature`, as many moves come first that misjudge what a visit costs, by up to that
    much and less each time. They let in orders that gain only together.
    """
    sequence, count = visits.sequence, move_to_front(visits.sequence, live)
    if model.modes > 1:
        set_duals(model, aisle, model.tracked, visits.modes, aisle.every_sku)
    order, cost, idle = int(rng.random() * len(sequence)), 0.0, 0
    for move in range(-moves if temperature else 0, moves):
        if idle == count:
            break
        order = (order + 1) % len(sequence)
        while not live >> order & 1:
            order = (order + 1) % len(sequence)
        error = temperature * max(0, -move) / moves
        before, cost = cost, _move(model, aisle, visits, count, order, error, rng)
        idle = 0 if move < 0 or cost < before - model.noise else idle + 1
    return cost


@inlined
def _move(
    model: Model,
    aisle: Aisle,
    visits: Visits,
    count: int,
    order: int,
    error: float,
    rng: np.random.Generator,
) -> float:
    """Rows from the back and from the front meet at each position, so all cost as much as three."""
    sequence, modes, nothing = visits.sequence, visits.modes, filled(aisle.rows, 0.0)
    row, started, without, entered = nothing, 0, 0.0, 0
    for at in range(count - 1):
        if sequence[at] == order:
            sequence[at], sequence[at + 1] = sequence[at + 1], order
        other = sequence[at]
        save(aisle.rows, at, row)
        started |= 1 << other
        row = add(row, start_cost(aisle, other, modes[other]))
        row = store_after(aisle, row, other, modes[other], started)
        if least(row) < without:
            without, entered = least(row), at + 1
    save(aisle.rows, count - 1, row)

    # An order that stays out waits at a random place, where it may later enter with others.
    lowest, position, mode = without, entered + int(rng.random() * (count - entered)), modes[order]
    for _ in range(model.modes):
        _switch_mode(model, aisle, visits, order, (modes[order] + 1) % model.modes)
        row, before, own = nothing, started | 1 << order, start_cost(aisle, order, modes[order])
        bias = error * (2 * rng.random() - 1) if error else 0.0
        for at in range(count - 1, -1, -1):
            so_far = add(load(aisle.rows, at), own)
            cost = bias + least(add(so_far, store_before(aisle, row, order, modes[order], before)))
            if cost < lowest:
                lowest, position, mode = cost, at, modes[order]
            if at:
                other = sequence[at - 1]
                row = store_before(aisle, row, other, modes[other], before)
                row = lower(add(row, start_cost(aisle, other, modes[other])), nothing)
                before ^= 1 << other
    _switch_mode(model, aisle, visits, order, mode)
    for at in range(count - 1, position, -1):
        sequence[at] = sequence[at - 1]
    sequence[position] = order
    return lowest


@inlined
def _switch_mode(model: Model, aisle: Aisle, visits: Visits, order: int, mode: int) -> None:
    old, visits.modes[order] = visits.modes[order], mode
    if mode != old and model.tracked >> order & 1:
        skus = model.skus[model.first_line[order] : model.first_line[order + 1]]
        set_duals(model, aisle, model.tracked, visits.modes, skus)
