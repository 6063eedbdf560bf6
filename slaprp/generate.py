"""Seeded random instances in the style of the two published families."""

import inspect
from collections.abc import Callable

import numpy as np

from slaprp.errors import InputError, number, whole_number
from slaprp.formats.published import MAX_SKUS, guo_layout
from slaprp.instance import Instance, check_room
from slaprp.layout import Floats, Layout

MAX_LINES = 2_000_000


def silva(
    aisles: int = 3,
    bays: int = 5,
    orders: int = 5,
    order_size: int = 3,
    seed: int = 0,
    skus: int | None = None,
    aisle_pitch: float = 1,
    bay_pitch: float = 1,
    capacity: int = 2,
    fixed_share: float = 0,
) -> Instance:
    """An instance with one block, and orders of one size drawn evenly from the SKUs.

    Args:
        aisles: The number of aisles.
        bays: The number of bays along an aisle.
        orders: The number of orders.
        order_size: The number of SKUs in each order.
        seed: The same arguments and seed give the same instance.
        skus: The number of SKUs; by default one for each slot.
        aisle_pitch: The distance from one aisle to the next.
        bay_pitch: The distance from one bay to the next.
        capacity: How many SKUs a location holds.
        fixed_share: The share of SKUs, from 0 to 1, that are fixed in random slots.
    """
    layout = Layout(aisles, bays, aisle_pitch, bay_pitch, capacity=capacity)
    count = _sku_count(layout, skus)
    size_range = whole_number("order_size", order_size, 1, count), order_size
    name = f"silva_A{aisles}_B{bays}_O{orders}_I{order_size}_s{seed}"
    name += _name_suffix(silva, skus=skus, aisle_pitch=aisle_pitch, bay_pitch=bay_pitch)
    name += _name_suffix(silva, capacity=capacity, fixed_share=fixed_share)
    return _random_instance(layout, np.ones(count), orders, size_range, fixed_share, seed, name)


def guo(
    orders: int = 50,
    free_share: float = 0.2,
    seed: int = 0,
    aisles: int = 2,
    bays: int = 5,
    max_order_size: int = 8,
    skus: int | None = None,
) -> Instance:
    """An instance with two blocks, most SKUs fixed, and 80% of the demand on 20% of the SKUs.

    Args:
        orders: The number of orders.
        free_share: The share of SKUs, from 0 to 1, that may move. The others are fixed in random
            slots.
        seed: The same arguments and seed give the same instance.
        aisles: The number of aisles, each of which passes through both blocks.
        bays: The number of bays along an aisle, in one block.
        max_order_size: An order's size is drawn evenly from 1 to this.
        skus: The number of SKUs; by default one for each slot.
    """
    layout = guo_layout(2 * whole_number("aisles", aisles), bays)
    count = _sku_count(layout, skus)
    popular = max(1, count // 5)
    demand = np.where(np.arange(count) < popular, 0.8 / popular, 0.2 / max(1, count - popular))
    size_range = 1, min(whole_number("max_order_size", max_order_size), count)
    fixed_share = 1 - number("free_share", free_share, 0, 1)
    name = f"guo_A{aisles}_B{bays}_O{orders}_alpha{free_share:g}_s{seed}"
    name += _name_suffix(guo, max_order_size=max_order_size, skus=skus)
    return _random_instance(layout, demand, orders, size_range, fixed_share, seed, name)


FAMILIES = {"silva": silva, "guo": guo}


def _name_suffix(generator: Callable[..., Instance], **arguments: float | None) -> str:
    """The part of an instance's name that lists the arguments which differ from the defaults."""
    parameters = inspect.signature(generator).parameters
    return "".join(
        f"_{name}{str(value).removesuffix('.0')}"
        for name, value in arguments.items()
        if value != parameters[name].default
    )


def _sku_count(layout: Layout, skus: int | None) -> int:
    slots = layout.size * layout.capacity
    count = whole_number("skus", slots if skus is None else skus, 1, MAX_SKUS)
    check_room(layout, count)
    return count


def _random_instance(
    layout: Layout,
    demand: Floats,
    orders: int,
    size_range: tuple[int, int],
    fixed_share: float,
    seed: int,
    name: str,
) -> Instance:
    if whole_number("orders", orders) * size_range[1] > MAX_LINES:
        raise InputError(f"the generator makes up to {MAX_LINES:,} order lines")
    rng = np.random.default_rng(whole_number("seed", seed, least=0))
    skus, cumulative = [str(n + 1) for n in range(len(demand))], np.cumsum(demand) / demand.sum()
    drawn = []
    for size in rng.integers(size_range[0], size_range[1] + 1, orders).tolist():
        order: dict[int, None] = {}
        while len(order) < size:
            order.update(dict.fromkeys(np.searchsorted(cumulative[:-1], rng.random(size)).tolist()))
        drawn.append([skus[n] for n in order][:size])
    fixed_count = round(number("fixed_share", fixed_share, 0, 1) * len(skus))
    fixed_skus = rng.choice(len(skus), fixed_count, replace=False)
    slots = rng.choice(layout.size * layout.capacity, fixed_count, replace=False)
    locations = map(layout.name, slots // layout.capacity)
    fixed = {skus[n]: location for n, location in zip(fixed_skus, locations, strict=True)}
    return Instance(layout, drawn, fixed, skus, name)
