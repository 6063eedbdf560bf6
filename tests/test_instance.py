import math

import pytest

import slaprp
from slaprp import InputError, Instance, Layout, MatrixLayout, PlanError

LAYOUT = Layout(2, 2, capacity=1)
LINE = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Layout(0, 5), "aisles must be a whole number"),
        (lambda: Layout(2.5, 5), "aisles must be a whole number"),
        (lambda: Layout(2, 5, bay_pitch=math.nan), "bay_pitch must be a number"),
        (lambda: Layout(2, 5, aisle_pitch=-1), "aisle_pitch must be a number"),
        (lambda: Layout(2, 5, depot_aisle=3), "depot_aisle must be a whole number from 1 to 2"),
        (lambda: Layout(10**5, 10**5), "at most 1,000,000 locations"),
        (lambda: MatrixLayout(["a", "a"], LINE), "'a' is named twice"),
        (lambda: MatrixLayout(["a"], LINE), "must be 2 x 2"),
        (lambda: MatrixLayout(["a", "b"], LINE, [1]), "1 capacities for 2 locations"),
        (lambda: MatrixLayout(["a", "b"], [[0, 1, 5], *LINE[1:]]), "triangle.*through 'a'"),
        (lambda: Instance(LAYOUT, []), "at least one order"),
        (lambda: Instance(LAYOUT, [["A"], []]), "order 2 is empty"),
        (lambda: Instance(LAYOUT, ["AB"]), "order 1 must be a list of SKUs"),
        (lambda: Instance(LAYOUT, [[1]]), "a SKU is a non-empty string"),
        (lambda: Instance(LAYOUT, [list("ABCDE")]), "more SKUs than slots"),
        (lambda: Instance(LAYOUT, [["A"]], {"A": (3, 1)}), "fixed SKU 'A' is outside the layout"),
        (
            lambda: Instance(LAYOUT, [["A"]], {"A": (1, 1), "B": (1, 1)}),
            "given 2 SKUs, but holds 1",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_an_instance_knows_every_sku_once():
    instance = Instance(LAYOUT, [["B", "A", "B"]], {"C": [1, 2]}, skus=["D"])
    assert (instance.orders, instance.fixed) == ((("B", "A"),), {"C": (1, 2)})
    assert instance.skus == ("D", "B", "A", "C")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"B": None}, "SKU 'B' has no location"),
        ({"Z": (2, 2)}, "SKU 'Z' is not in the instance"),
        ({"B": (1, 3)}, "SKU 'B' is outside the layout"),
        ({"B": (1, 1)}, "given 2 SKUs, but holds 1"),
        ({"A": (2, 2)}, "SKU 'A' is fixed at"),
    ],
)
def test_the_evaluator_refuses_an_invalid_plan(change, cause):
    instance, plan = Instance(LAYOUT, [["A", "B"]], {"A": (1, 1)}), {"A": (1, 1), "B": (2, 1)}
    assert slaprp.evaluate(instance, plan) == 6
    with pytest.raises(PlanError, match=cause):
        slaprp.evaluate(instance, {sku: at for sku, at in (plan | change).items() if at})


def test_generators_are_seeded_and_shaped_as_asked():
    silva, guo = slaprp.generate.silva(4, 6, 7, 5, seed=1), slaprp.generate.guo(60, 0.3, seed=1)
    assert silva == slaprp.generate.silva(4, 6, 7, 5, seed=1) != slaprp.generate.silva(4, 6, 7, 5)
    assert (len(silva.skus), list(map(len, silva.orders))) == (48, [5] * 7)
    assert (len(guo.skus), len(guo.fixed), len(guo.orders)) == (40, 28, 60)
    assert set(map(len, guo.orders)) == set(range(1, 9))
