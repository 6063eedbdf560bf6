import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import linprog
from scipy.sparse import csc_array

from slaprp.solvers.bcp.primal_dual import Program, iterate
from tests.compiled import compiled
from tests.strategies import seeds

iterate = compiled(iterate)


@pytest.mark.slow
@given(rng=seeds)
def test_it_converges_to_the_optimum_of_the_simplex_method(rng):
    draw = np.random.default_rng(rng.getrandbits(32))
    matrix, costs = draw.integers(-1, 3, (6, 12)).astype(float), 10 * draw.random(12)
    lower, blocks = matrix @ np.full(12, 0.25) - 0.1, np.kron(np.eye(3), np.ones(4))
    optimum = linprog(costs, -matrix, -lower, blocks, np.ones(3)).fun
    sparse = csc_array(matrix)
    indices = sparse.indptr.astype(np.uint32), sparse.indices.astype(np.uint32)
    program = Program(costs, lower, np.arange(0, 13, 4), *indices, sparse.data, np.ones(6))
    means = iterate(program, np.zeros(12), np.zeros(6), 0.3, 5_000)
    assert lower @ means.duals + means.minima.sum() == pytest.approx(optimum, rel=1e-2)
    assert blocks @ means.columns == pytest.approx(1)
