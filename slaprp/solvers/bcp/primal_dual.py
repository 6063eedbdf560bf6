"""A first-order method for a linear program whose columns form blocks that each sum to one.

It is the primal-dual method of Chambolle and Pock (2011), with the adaptive step size of Applegate
and others (2021). In each iteration the columns move towards lower reduced costs, and then a row's
dual rises if the row is violated and falls if it is slack. No basis is kept, so the method can go
on from any point after columns or rows have changed.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Floats, Ints

MEAN_WEIGHT = 0.1  # of the latest point in the running means; less is steadier, but lags behind
# The step size is this share of the largest that was just stable. More is faster, and oscillates.
SAFETY, MAX_GROWTH, MAX_STEP = 0.6, 1.1, 10.0


class Program(NamedTuple):
    """Minimise the `costs` with each row at least `lower`. The matrix is stored by column, with
    indices that have no sign, which spares numba's check for negative ones."""

    costs: Floats
    lower: Floats
    block_start: Ints
    column_start: NDArray[np.uint32]
    rows: NDArray[np.uint32]
    values: Floats
    dual_scale: Floats  # by row: how fast its dual moves


class Means(NamedTuple):
    """The running means of the iterations, which are far steadier than the last point."""

    columns: Floats
    duals: Floats
    reduced_costs: Floats
    slacks: Floats
    minima: Floats  # by block: the lowest reduced cost
    step: float  # for the next call


@subroutine(fastmath=True)
def iterate(program: Program, point: Floats, duals: Floats, step: float, count: int) -> Means:
    """Improve `point` and `duals` in place, by `count` iterations."""
    start, lower, dual_scale = program.block_start, program.lower, program.dual_scale
    block_scale = _block_scales(program)
    for block in range(len(block_scale)):
        _onto_simplex(point[start[block] : start[block + 1]])
    mean_point, mean_duals = point.copy(), duals.copy()
    costs, trial = np.empty(len(point)), np.empty(len(point))
    sums, trial_sums, trial_duals = np.empty(len(duals)), np.empty(len(duals)), duals.copy()
    _reduced_costs(program, duals, costs)
    _row_sums(program, point, sums)
    for _ in range(count):
        movement = interaction = 0.0
        for block, scale in enumerate(block_scale):
            begin, end = start[block], start[block + 1]
            moved = _descend(point[begin:end], costs[begin:end], step * scale, trial[begin:end])
            movement += moved / scale
        _row_sums(program, trial, trial_sums)
        for row in range(len(duals)):
            violation = lower[row] - 2 * trial_sums[row] + sums[row]
            trial_duals[row] = max(0.0, duals[row] + step * dual_scale[row] * violation)
            change = trial_duals[row] - duals[row]
            movement += change * change / dual_scale[row]
            interaction += change * (trial_sums[row] - sums[row])
        stable = movement / (2 * abs(interaction)) if interaction else MAX_STEP
        is_accepted, step = step <= stable, min(SAFETY * stable, MAX_GROWTH * step, MAX_STEP)
        if is_accepted:
            _advance(trial, point, mean_point)
            _advance(trial_duals, duals, mean_duals)
            sums, trial_sums = trial_sums, sums
            _reduced_costs(program, duals, costs)
    _reduced_costs(program, mean_duals, costs)
    _row_sums(program, mean_point, sums)
    for row in range(len(sums)):
        sums[row] -= lower[row]
    minima = np.empty(len(block_scale))
    for block in range(len(minima)):
        minima[block] = costs[start[block]]
        for cost in costs[start[block] : start[block + 1]]:
            minima[block] = min(minima[block], cost)
    return Means(mean_point, mean_duals, costs, sums, minima, step)


@inlined(allocates=True, fastmath=True)
def _block_scales(program: Program) -> Floats:
    """How fast each block moves: the more its columns stir the duals, the slower."""
    start, column_start = program.block_start, program.column_start
    scales = np.empty(len(start) - 1)
    for block in range(len(scales)):
        total = 0.0
        for entry in range(column_start[start[block]], column_start[start[block + 1]]):
            total += program.values[entry] ** 2 * program.dual_scale[program.rows[entry]]
        scales[block] = (start[block + 1] - start[block]) / (total or program.dual_scale[0])
    return scales


@inlined(fastmath=True)
def _descend(point: Floats, costs: Floats, step: float, trial: Floats) -> float:
    """Write the block's next point into `trial`, and return the square of its distance."""
    for column in range(len(trial)):
        trial[column] = point[column] - step * costs[column]
    _onto_simplex(trial)
    distance = 0.0
    for column in range(len(trial)):
        distance += (trial[column] - point[column]) ** 2
    return distance


@inlined(fastmath=True)
def _onto_simplex(point: Floats) -> None:
    """Project onto the vectors that are not negative and sum to one, by Michelot's method."""
    level, previous = point[0], -1
    for value in point:
        level = max(level, value)
    level -= 1
    while True:
        total, above = 0.0, 0
        for column in range(len(point)):
            total += point[column] if point[column] > level else 0.0
            above += point[column] > level
        if above == previous or above == 0:
            break
        level, previous = max(level, (total - 1) / above), above
    for column in range(len(point)):
        point[column] = max(0.0, point[column] - level)


@inlined(fastmath=True)
def _advance(trial: Floats, current: Floats, mean: Floats) -> None:
    for n in range(len(trial)):
        current[n] = trial[n]
        mean[n] += MEAN_WEIGHT * (trial[n] - mean[n])


@inlined
def _reduced_costs(program: Program, duals: Floats, costs: Floats) -> None:
    for column in range(len(costs)):
        cost = program.costs[column]
        for entry in range(program.column_start[column], program.column_start[column + 1]):
            cost -= program.values[entry] * duals[program.rows[entry]]
        costs[column] = cost


@inlined
def _row_sums(program: Program, point: Floats, sums: Floats) -> None:
    for row in range(len(sums)):
        sums[row] = 0.0
    for column in range(len(point)):
        if point[column] > 0:
            for entry in range(program.column_start[column], program.column_start[column + 1]):
                sums[program.rows[entry]] += program.values[entry] * point[column]
