"""A node of the tree: the walks that each order, and the aisles that each SKU, may still take."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from slaprp.kernels.vectors import Singles
from slaprp.layout import Flags, Ints
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.model import Model

REWARD = 3  # times `max_depth_cost`; more enforces branching better, and adds rounding error


class Shares(NamedTuple):
    """A fractional solution of the relaxation: the share of each option."""

    walks: Singles  # by order and walk
    aisles: Singles  # by SKU and aisle


@dataclass
class Node:
    walks: Flags  # by order and walk: whether the walk is allowed
    aisles: Flags  # by SKU and aisle: whether the aisle is allowed
    multipliers: Singles  # by aisle and link
    bound: float  # proved by exact pricing, here or at an ancestor
    estimate: float  # of what exact pricing would prove at these multipliers
    depth: int = 0
    shares: Shares | None = None  # from its last ascent
    number: int = 0  # in the record and the proof; the tree numbers a child when it keeps it
    seconds: float = 0.0  # spent on this node

    def child(self) -> "Node":
        """A copy, one level down, to be narrowed."""
        arrays = {name: getattr(self, name).copy() for name in ("walks", "aisles", "multipliers")}
        return replace(self, **arrays, depth=self.depth + 1, shares=None, seconds=0.0)

    @property
    def settled(self) -> bool:
        """Whether each order has one walk left, and each SKU one aisle."""
        return bool(self.walks.sum() == len(self.walks) and self.aisles.sum() == len(self.aisles))


class Domain(NamedTuple):
    """What a node allows, in the form that kernels take.

    An aisle earns a reward for each SKU and each order that the node forces into it. Every plan of
    the node earns all these rewards, so the bound stays valid when their sum is added back.
    """

    walks: Ints  # the allowed walks, order by order
    first_walk: Ints  # by order: where its walks start
    offsets: Singles  # added to the multipliers: rewards, and minus infinity on barred links
    rewards: float  # their sum


def propagate(model: Model, room: Ints, node: Node) -> bool:
    """Drop the walks and the aisles that contradict each other. False if no plan is left."""
    visits, sizes = model.services != Service.SKIP, np.diff(model.first_line)
    starts = model.first_line[:-1]
    while True:
        by_line = node.aisles[model.line_sku]
        reaches_all = np.logical_and.reduceat(by_line @ visits.T, starts)
        could_stop = np.logical_or.reduceat(by_line, starts) | model.fixed_visits
        node.walks &= reaches_all & ~(~could_stop @ visits.T)
        if not node.walks.any(axis=1).all():
            return False
        reached = np.repeat(node.walks @ visits, sizes, axis=0)[model.lines_by_sku]
        aisles = node.aisles & np.logical_and.reduceat(reached, model.first_of_sku[:-1])
        settled = aisles.sum(axis=1) == 1
        aisles[~settled] &= aisles[settled].sum(axis=0) < room
        if (aisles == node.aisles).all():
            return _fits(aisles, room)
        node.aisles = aisles


def _fits(aisles: Flags, room: Ints) -> bool:
    """Hall's condition: each set of aisles has room for the SKUs that are confined to it."""
    sets = np.arange(1 << len(room))[:, None] >> np.arange(len(room)) & 1
    return bool(((~(aisles @ (sets == 0).T)).sum(axis=0) <= sets @ room).all())


def domain_of(model: Model, node: Node) -> Domain:
    lines, reward = len(model.line_sku), np.float32(REWARD * model.max_depth_cost)
    offsets = np.zeros((len(node.multipliers), model.modes, model.links), np.float32)
    settled = node.aisles & (node.aisles.sum(axis=1) == 1)[:, None]
    forced = ~(node.walks @ (model.services == Service.SKIP))
    offsets[:, :, model.lines_by_sku[model.first_of_sku[:-1]]] = reward * settled.T[:, None]
    offsets[:, :, :lines] += np.where(node.aisles[model.line_sku].T[:, None], 0, -np.inf)
    in_mode = model.services == Service.FRONT, model.services > Service.FRONT
    for mode in range(model.modes):
        possible = (node.walks @ in_mode[mode]).T
        offsets[:, mode, lines:] = np.where(possible, reward * forced.T, -np.inf)
        offsets[:, mode, :lines][~possible[:, model.line_order]] = -np.inf
    first_walk = np.append(0, np.cumsum(node.walks.sum(axis=1)))
    rewards = float(reward) * int(settled.sum() + forced.sum())
    on_reaches = np.zeros(forced.T.shape, np.float32)
    on_links = np.hstack([offsets.reshape(len(offsets), -1), on_reaches])
    return Domain(np.nonzero(node.walks)[1].copy(), first_walk, on_links, rewards)
