"""Checks a proof that no storage plan is shorter than a bound: python check.py INSTANCE.json PROOF

The exit code is 0 only if the proof holds. `docs/proofs.md` defines the format and argues each
rule. This file needs only NumPy, which numba speeds up, and computes in whole numbers.

A *solution* is a plan, with a listed walk for each order that passes the order's stops. A *node* is
a set of solutions, and node 0 holds them all. A line of the proof splits a node in two, or bounds
it by prices. A node is closed once none of its solutions can be shorter than the bound, and the
proof holds if no node stays open.
"""

import json
import math
import sys
import zlib
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise, product
from typing import Any, BinaryIO, NamedTuple

import numpy as np

Array = np.ndarray[Any, Any]
Json = dict[str, Any]
Kind = tuple[int, frozenset[int]]  # an order's number of free SKUs, and its fixed stops
State = tuple[tuple[int, ...], tuple[bool, ...]]  # see `shortest_tours`

POLICIES = "optimal", "return", "s_shape", "midpoint", "largest_gap"
# The services of a subaisle: none, a return from one end or both, or walking through it.
SKIP, FRONT, BACK, BOTH, ONCE, TWICE = range(6)
RULES = "split of at yes no", "walks", "slots scale picks", "visits scale picks"  # their keys
FINISHED: State = (), ()
# Against overflow: no plan has MAX_STEPS steps, and no sum of prices or scaled lengths reaches
# MAX_SUM. TOO_LONG marks an impossible length, and INFINITE an impossible price.
MAX_STEPS, TOO_LONG, MAX_SUM, INFINITE = 2**40, 2**48, 2**56, 2**60
MAX_WALKS, MAX_BYTES = 12_000_000, 2**30  # against a lack of time or memory


class RefusedError(Exception):
    line: int | None = None  # of the proof


def require(condition: object, cause: str) -> None:
    if not condition:
        raise RefusedError(cause)


def compiled(function: Any) -> Any:
    with suppress(ImportError, RuntimeError):  # numba is missing, or has no folder for its cache
        import numba

        function.__qualname__ += f".{__name__}"  # a script and a module cannot share cached code
        return numba.njit(cache=True)(function)
    return function


def with_keys(value: Any, what: str, required: Sequence[str], optional: Iterable[str] = ()) -> Json:
    require(isinstance(value, dict), f"{what} must be a JSON object")
    for key in sorted(value.keys() - {*required, *optional}):
        raise RefusedError(f"{what} has the key {key!r:.40}, which the checker does not know")
    require(value.keys() >= {*required}, f"{what} must have {', '.join(required)}")
    return value


def whole(value: Any, what: str, low: int, high: int) -> int:
    if type(value) is not int or not low <= value <= high:
        raise RefusedError(f"{what} must be a whole number from {low} to {high}")
    return value


def wholes(values: Any, what: str, low: int, high: int, *shape: int) -> Array:
    with suppress(TypeError, OverflowError, ValueError):
        numbers = np.frombuffer(array("q", values), np.int64).reshape(shape or -1)
        if not numbers.size or low <= numbers.min() <= numbers.max() <= high:
            return numbers
    count = math.prod(shape) if shape else "only"
    raise RefusedError(f"{what} must list {count} whole numbers from {low} to {high}")


def exact(value: Any, what: str) -> Fraction:
    require(type(value) in (int, float) and 0 <= value < 1e30, f"{what} must be a number from 0 on")
    return Fraction(repr(value))  # as it is written: 0.1 is one tenth


class Layout:
    """Parallel aisles. Everything counts from 0, and distances are in half *steps*."""

    def __init__(self, fields: Any) -> None:
        ones = "blocks", "depot_aisle", "depot_cross_aisle", "aisle_pitch", "bay_pitch"
        defaults = dict.fromkeys(ones, 1) | {"capacity": 2, "end_gap": None, "depot_offset": 0}
        given = defaults | with_keys(fields, "the layout", ("aisles", "bays"), defaults)
        self.aisles, self.bays = (whole(given[key], key, 1, 200) for key in ("aisles", "bays"))
        self.blocks = whole(given["blocks"], "blocks", 1, 200 // self.aisles)
        self.size = self.aisles * self.blocks * self.bays
        self.capacity = whole(given["capacity"], "capacity", 1, 10**6)
        self.depot_aisle = whole(given["depot_aisle"], "depot_aisle", 1, self.aisles) - 1
        self.depot_cross = whole(given["depot_cross_aisle"], "the depot", 1, self.blocks + 1) - 1
        self.is_plain = self.blocks == 1 and self.depot_cross == 0
        first = "bay_pitch" if given["end_gap"] is None else "end_gap"
        lengths = [exact(given[k], k) for k in ("aisle_pitch", "bay_pitch", first, "depot_offset")]
        require(all(lengths[:3]), "the pitches and the end gap must be above 0")
        lengths[:2] = lengths[0] * (self.aisles > 1), lengths[1] * (self.bays > 1)
        # A closed walk crosses each line between two aisles or two bays an even number of times.
        # So its length is a multiple of twice the greatest common divisor of these lengths.
        denominator = math.lcm(*(length.denominator for length in lengths))
        self.step = 2 * Fraction(math.gcd(*(int(n * denominator) for n in lengths)), denominator)
        self.pitch, bay_pitch, gap, self.offset = (int(2 * n / self.step) for n in lengths)
        self.depths = [gap + bay * bay_pitch for bay in range(self.bays)]
        self.height = self.depths[-1] + gap
        self.longest = self.offset + self.aisles * (self.blocks + 1) * (self.height + self.pitch)

    def location(self, name: Any) -> int:
        require(isinstance(name, list | tuple) and len(name) == 2, "a location is [aisle, bay]")
        bays, aisle = self.blocks * self.bays, whole(name[0], "an aisle", 1, self.aisles)
        return (aisle - 1) * bays + whole(name[1], "a bay", 1, bays) - 1

    def require_policy(self, policy: Any) -> None:
        require(policy in POLICIES, f"the policy must be one of {', '.join(POLICIES)}")
        is_monotone = self.is_plain or policy in ("optimal", "return")
        require(is_monotone, f"in this layout, an added stop can shorten a route under {policy}")
        require(policy != "optimal" or self.blocks <= 4, "optimal is checked in up to 4 blocks")

    def services(self, policy: str, bays: Iterable[int]) -> list[int]:
        """What each service walks inside a subaisle to pass the stops at these bays."""
        height, stops = self.height, sorted(bays)
        if not (depths := [self.depths[bay] for bay in stops]):
            return [0, TOO_LONG, TOO_LONG, TOO_LONG, height, 2 * height]
        gaps = [after - before for before, after in pairwise([0, *depths, height])]
        gap = gaps[sum(2 * bay < self.bays for bay in stops)] if policy == "midpoint" else max(gaps)
        return [TOO_LONG, *(2 * (height - n) for n in (gaps[-1], gaps[0], gap)), height, 2 * height]

    def cross_walk(self, visited: Any) -> Array:
        """The steps out to the furthest aisle on each side and back, by aisle and route."""
        sideways = self.pitch * visited * (np.arange(self.aisles)[:, None] - self.depot_aisle)
        return self.offset + sideways.max(axis=0, initial=0) - sideways.min(axis=0, initial=0)

    def routes(self, policy: str, inside: Array) -> Array:
        """The routes' lengths in steps. `inside` has `services` by subaisle, service and route."""
        if policy == "optimal":
            return self.shortest_tours(inside) // 2
        own = inside.reshape(self.aisles, self.blocks, *inside.shape[1:])
        visited = (has_stop := own[:, :, SKIP] > 0).any(axis=1)
        if policy == "return":  # from the depot's cross aisle to the furthest stop on either side
            block = np.arange(self.blocks)[:, None] - self.depot_cross
            behind = has_stop * (block >= 0) * (2 * self.height * block + own[:, :, FRONT])
            before = has_stop * (block < 0) * (2 * self.height * (-block - 1) + own[:, :, BACK])
            return self.cross_walk(visited) + (behind.max(axis=1) + before.max(axis=1)).sum(0) // 2
        rank, count = visited.cumsum(axis=0), visited.sum(axis=0)
        if policy == "s_shape":  # through each aisle; of an odd number, turn back in the last
            service = np.where((rank == count) & (count % 2 == 1), FRONT, ONCE)
        else:  # through the first and the last aisle, and into the others from both ends
            service = np.where(count == 1, FRONT, np.where((rank > 1) & (rank < count), BOTH, ONCE))
        walked = visited * np.take_along_axis(inside, service[:, None], axis=1)[:, 0]
        return self.cross_walk(visited) + walked.sum(axis=0) // 2

    def shortest_tours(self, inside: Array) -> Array:
        """A tour is a connected set of paths, of which an even number meet at each crossing. It is
        built from left to right. For the latest crossing on each cross aisle, a state has the
        number of its connected piece (0 for none), and whether an odd number of paths meet."""
        cross_aisles = self.blocks + 1
        lengths: dict[State, Any] = {((0,) * cross_aisles, (False,) * cross_aisles): 0}
        for aisle in range(self.aisles):
            depot = serve, self.depot_cross, [(FRONT, 2 * self.offset)]  # hangs on like a return
            choices: list[Any] = [depot] * (aisle == self.depot_aisle)
            subaisles = inside[aisle * self.blocks : (aisle + 1) * self.blocks]
            choices += [(serve, block, enumerate(own)) for block, own in enumerate(subaisles)]
            times = [(n, n * self.pitch) for n in range(3 if aisle + 1 < self.aisles else 1)]
            for move, where, options in choices + [(go_on, n, times) for n in range(cross_aisles)]:
                before, lengths = lengths, {}
                for (option, length), state in product(options, before):
                    if new := move(state, where, option):
                        total = before[state] + length
                        lengths[new] = np.minimum(lengths[new], total) if new in lengths else total
        return lengths[FINISHED]


@cache
def serve(state: State, block: int, service: int) -> State | None:
    """The state after a service of the subaisle between the crossings `block` and `block + 1`."""
    if service == SKIP or state == FINISHED:
        return state if service == SKIP else None
    pieces, odd = list(state[0]), list(state[1])
    for end in {FRONT: [block], BACK: [block + 1]}.get(service, [block, block + 1]):
        pieces[end], odd[end] = pieces[end] or -1 - end, odd[end] ^ (service == ONCE)
    if service in (ONCE, TWICE):
        pieces = [pieces[block] if piece == pieces[block + 1] else piece for piece in pieces]
    return tuple(piece and 1 + pieces.index(piece) for piece in pieces), tuple(odd)


@cache
def go_on(state: State, cross_aisle: int, times: int) -> State | None:
    """The state after the cross aisle is walked to the next aisle 0, 1 or 2 times."""
    if state == FINISHED or state[1][cross_aisle] != times % 2:
        return state if state == FINISHED and not times else None
    pieces, left = list(state[0]), state[0][cross_aisle]
    pieces[cross_aisle] = (left or -1) if times else 0
    if left and left not in pieces:  # nothing can join that piece any more
        return None if any(pieces) else FINISHED
    return tuple(piece and 1 + pieces.index(piece) for piece in pieces), state[1]


class Instance:
    """Numbers the free SKUs, and the different orders that have any, as they first appear. An order
    *line* is a free SKU in an order. Lines are numbered by SKU, and then by order."""

    def __init__(self, document: Any) -> None:
        optional = "fixed", "skus", "format_version"
        with_keys(document, "the instance", ("layout", "orders"), optional)
        whole(document.get("format_version", 1), "the instance's format_version", 1, 1)
        self.layout, self.orders = Layout(document["layout"]), document["orders"]
        lists = [*self.orders, document.get("skus", [])]
        are_lists = all(isinstance(skus, list | tuple) for skus in lists)
        require(are_lists and self.orders and all(self.orders), "orders must be lists of SKUs")
        self.longest = len(self.orders) * self.layout.longest  # in steps; no plan is longer
        require(self.longest < MAX_STEPS, "the distances have too many decimals; round them")
        self.fixed = {s: self.layout.location(at) for s, at in document.get("fixed", {}).items()}
        self.names = {sku for skus in [*lists, self.fixed] for sku in skus}
        free = dict.fromkeys(sku for order in self.orders for sku in order if sku not in self.fixed)
        number, merged = {sku: n for n, sku in enumerate(free)}, Counter[Any]()
        for order in self.orders:
            stops = frozenset(self.fixed[sku] for sku in order if sku not in free)
            merged[tuple(sorted({number[sku] for sku in order if sku in free})), stops] += 1
        self.all_fixed = {stops: weight for (skus, stops), weight in merged.items() if not skus}
        self.skus = [list(skus) for skus, _ in merged if skus]  # this and the next two by order
        self.kinds = [(len(skus), stops) for skus, stops in merged if skus]
        self.weights = np.array([weight for (skus, _), weight in merged.items() if skus], np.int64)
        lines = sorted((sku, order) for order, skus in enumerate(self.skus) for sku in skus)
        require(len(lines) * self.layout.size <= 2_000_000, "the instance has too many order lines")
        self.line_sku, self.line_order = np.array(lines, np.int64).reshape(-1, 2).T
        self.orders_of = [self.line_order[self.line_sku == n].tolist() for n in range(len(free))]
        is_first = np.diff(self.line_sku, prepend=-1) > 0  # of the lines of its SKU
        self.first_lines, self.later_lines = np.flatnonzero(is_first), np.flatnonzero(~is_first)
        self.by_order = np.argsort(self.line_order, kind="stable")
        self.starts = np.cumsum([0, *map(len, self.skus)])  # of each order's lines in `by_order`
        taken = np.bincount(np.array([*self.fixed.values()], np.int64), minlength=self.layout.size)
        require(taken.max() <= self.layout.capacity, "the fixed SKUs do not fit")
        self.room = np.minimum(self.layout.capacity - taken, len(free))
        self.max_price = MAX_SUM // int(2 * len(lines) + self.room.sum() + 3 * self.layout.aisles)

    def length(self, policy: str, routes: dict[frozenset[int], int]) -> int:
        """The total steps of routes, each given by its stops and by how often it is walked."""
        layout, bays, weights = self.layout, self.layout.bays, list(routes.values())
        inside = np.empty((layout.aisles * layout.blocks, 6, len(routes)), np.int64)
        for n, (route, stops) in product(range(len(inside)), enumerate(routes)):
            own = [stop % bays for stop in stops if stop // bays == n]
            inside[n, :, route] = layout.services(policy, own)
        return int(layout.routes(policy, inside) @ weights) if routes else 0

    def plan_length(self, policy: str, plan: Any) -> int:
        require(isinstance(plan, dict) and {*plan} == self.names, "the plan is of other SKUs")
        at = {sku: self.layout.location(name) for sku, name in plan.items()}
        require(self.fixed.items() <= at.items(), "the plan moves a fixed SKU")
        require(max(Counter(at.values()).values()) <= self.layout.capacity, "the plan does not fit")
        return self.length(policy, Counter(frozenset(at[s] for s in o) for o in self.orders))

    def require_aisle_rule(self, policy: str) -> None:
        layout = self.layout  # in a single aisle, every policy turns back
        require(policy == "return" or layout.aisles == 1, "aisles is checked under return only")
        require(layout.is_plain and layout.aisles <= 10, "aisles is checked in one small block")
        slots = min(int(self.room.reshape(layout.aisles, -1).sum(1).max()), len(self.orders_of))
        require(8 * (slots + 1) << len(self.skus) <= MAX_BYTES, "an aisle's table is too large")


@lru_cache(maxsize=400)
class Shapes:
    """The parts of a subaisle that a route can pass: all of it, or some bays from the front and
    some from the back, each as far as a stop. Arrays are by shape."""

    def __init__(self, layout: Layout, policy: str, block: int, usable: bytes, *fixed: int) -> None:
        bays, depths = layout.bays, [0, *layout.depths]
        stops = [bay for bay in range(bays) if usable[bay] or bay in fixed]
        fronts, backs = [0, *(bay + 1 for bay in stops)], [0, *(bays - bay for bay in stops[::-1])]
        if policy in ("return", "s_shape"):  # these enter only from the depot's side
            fronts, backs = (fronts, [0]) if block >= layout.depot_cross else ([0], backs)
        shapes = [(front, back) for front, back in product(fronts, backs) if front + back < bays]
        shapes = [(f, b) for f, b in shapes if not any(f <= bay < bays - b for bay in fixed)]
        shapes = sorted(shapes, key=sum) + [(bays, 0)] * bool(stops)
        number = {shape: n for n, shape in enumerate(shapes)}
        next_front, next_back = dict(pairwise(fronts)), dict(pairwise(backs))
        self.passed = np.array([[not f <= n < bays - b for n in range(bays)] for f, b in shapes])
        self.services = np.array([layout.services(policy, p.nonzero()[0]) for p in self.passed]).T
        # The picks that a shape needs; the shortest shape with those picks and returns from the
        # same ends, which is its *outline*; and the steps that its returns add to the outline's.
        self.picks, self.outline, self.extra = np.zeros((3, len(shapes)), np.int64)
        self.larger, outlines = np.full((3, len(shapes)), -1), dict[Any, int]()  # -1 is none
        for n, (front, back) in enumerate(shapes):
            turns = [front - 1] * (front > 0) + [bays - back] * (back > 0)
            picks = not fixed if front == bays else sum(bay not in fixed for bay in turns)
            outline = outlines.setdefault((front > 0, back > 0, front == bays, picks), n)
            extra = depths[front] + depths[back] - sum(depths[end] for end in shapes[outline])
            self.picks[n], self.outline[n], self.extra[n] = picks, outline, extra
            larger = (bays, 0), (next_front.get(front, -1), back), (front, next_back.get(back, -1))
            self.larger[:, n] = [number.get(shape, -1) if front < bays else -1 for shape in larger]


class WalkLister:
    """The walks of a kind of order. A walk has a shape in each subaisle, needs no more picks than
    the order has, and is as long as the route with a stop at every bay of its shapes. The route of
    any plan passes the shapes of a walk that is no longer. A walk that can grow at no cost is left
    out, as the larger walk holds the same stops."""

    def __init__(self, instance: Instance, policy: str, kind: Kind) -> None:
        self.layout, self.policy, self.size = instance.layout, policy, kind[0]
        layout, self.usable, self.subaisles = instance.layout, instance.room > 0, []
        rows, picks = np.zeros((1, 0), np.int16), np.zeros(1, np.int64)
        for n, usable in enumerate(self.usable.reshape(-1, layout.bays)):
            fixed = sorted(stop % layout.bays for stop in kind[1] if stop // layout.bays == n)
            shapes = Shapes(layout, policy, n % layout.blocks, usable.tobytes(), *fixed)
            outlines = np.unique(shapes.outline).astype(np.int16)
            row, own = np.nonzero(picks[:, None] + shapes.picks[outlines] <= self.size)
            require(len(row) * (n + 1) <= MAX_WALKS, "an order has too many walks to list")
            rows, picks = np.c_[rows[row], outlines[own]], picks[row] + shapes.picks[outlines[own]]
            self.subaisles.append(shapes)
        # If a walk of outlines can take a whole subaisle at no cost, then so can all its fillings.
        # A filling that cannot makes just the returns of its shapes, and is `extra` steps longer.
        self.outlines, self.shortest = self.cannot_grow(rows, ways=1)
        sizes = [np.bincount(s.outline)[self.outlines[:, n]] for n, s in enumerate(self.subaisles)]
        self.count = float(np.prod(sizes, axis=0, dtype=float).sum())  # of all fillings

    def measure(self, rows: Array) -> Array:
        lengths = np.empty(len(rows), np.int64)
        for part in (slice(start, start + 4096) for start in range(0, len(rows), 4096)):
            inside = [s.services.take(rows[part, n], axis=1) for n, s in enumerate(self.subaisles)]
            lengths[part] = self.layout.routes(self.policy, np.array(inside))
        return lengths

    def cannot_grow(self, rows: Array, ways: int) -> tuple[Array, Array]:
        """The walks that the first `ways` of `larger` would all lengthen, and their steps."""
        lengths, is_kept = self.measure(rows), np.ones(len(rows), np.bool_)
        spare = self.size - sum(s.picks[rows[:, n]] for n, s in enumerate(self.subaisles))
        for way, (n, shapes) in product(range(ways), enumerate(self.subaisles)):
            larger, picks = shapes.larger[way, rows[:, n]], shapes.picks
            may_grow = is_kept & (larger >= 0) & (picks[larger] - picks[rows[:, n]] <= spare)
            grown = rows[may_grow]
            grown[:, n] = larger[may_grow]
            is_kept[may_grow] = self.measure(grown) > lengths[may_grow]
        return rows[is_kept], lengths[is_kept]

    def walks(self, limit: int, max_bytes: int) -> tuple[Array, Array]:
        """The locations and the steps of the walks below `limit`, and last of an artificial walk
        that passes everything and so stands for all the others."""
        waiting, passed, steps, tried = [(0, self.outlines, self.shortest)], [], list[Array](), 0
        while waiting:
            n, rows, lengths = waiting.pop()
            if n == len(self.subaisles):
                tried, (rows, lengths) = tried + len(rows), self.cannot_grow(rows, ways=3)
                passed += [np.hstack([s.passed[rows[:, n]] for n, s in enumerate(self.subaisles)])]
                steps, max_bytes = [*steps, lengths], max_bytes - 2 * passed[-1].size
                require(tried <= MAX_WALKS and max_bytes > 0, "an order has too many walks to list")
            elif len(rows) * len((shapes := self.subaisles[n]).extra) > 1_000_000:
                waiting += [(n, rows[half::2], lengths[half::2]) for half in range(2)]
            else:  # fill in the shapes of subaisle n
                lengths = lengths[:, None] + shapes.extra
                row, shape = np.nonzero((rows[:, n, None] == shapes.outline) & (lengths < limit))
                (rows := rows[row])[:, n] = shape
                waiting.append((n + 1, rows, lengths[row, shape]))
        return np.vstack([*passed, self.usable]) & self.usable, np.concatenate([*steps, [limit]])


@compiled
def unite(passed: Array, rows: Array, orders: Array, reached: Array) -> None:
    for n in range(len(rows)):
        for location in range(passed.shape[1]):
            reached[orders[n], location] |= passed[rows[n], location]


@compiled
def price_walks(prices: Array, starts: Array, rooms: Array, walks: Any, best: Array) -> Array:
    """A walk's value is its cost plus the cheapest placement of its order's lines on it. `values`
    comes with lower bounds, and gets the values that may be below the order's `best`. Lowers `best`
    and returns its placements. Each line gets in by a cheapest chain of moves: a shortest path."""
    (passed, rows, orders, costs, values), size = walks, prices.shape[1]
    work = np.empty((6, max(len(prices), size)), np.int64)
    at, best_at = work[0], work[1]  # by line
    spots, free, chain_cost, mover = work[2], work[3], work[4], work[5]  # by location of the walk
    for n, order in enumerate(orders):
        if values[n] >= best[order]:
            continue
        count, values[n] = 0, costs[n]
        for location in range(size):
            spots[count], free[count] = location, rooms[order, location]
            count += passed[rows[n], location] & (rooms[order, location] > 0)
        for line in range(starts[order], starts[order + 1]):
            end, cheapest, is_changed = 0, INFINITE, True
            for spot in range(count):
                chain_cost[spot], mover[spot] = prices[line, spots[spot]], line
                if free[spot] and chain_cost[spot] < cheapest:
                    end, cheapest = spot, chain_cost[spot]
            while is_changed:
                is_changed = False
                for other in range(starts[order], line):
                    if chain_cost[at[other]] >= cheapest:  # moving on from there cannot gain
                        continue
                    lifted = chain_cost[at[other]] - prices[other, spots[at[other]]]
                    for spot in range(count):
                        price = prices[other, spots[spot]]
                        if price < INFINITE and lifted + price < chain_cost[spot]:
                            chain_cost[spot], mover[spot], is_changed = lifted + price, other, True
                            if free[spot] and chain_cost[spot] < cheapest:
                                end, cheapest = spot, chain_cost[spot]
            if cheapest == INFINITE:
                values[n] = INFINITE
                break
            values[n], free[end] = values[n] + cheapest, free[end] - 1
            while mover[end] != line:
                moved = mover[end]
                at[moved], end = end, at[moved]
            at[line] = end
        if values[n] < best[order]:
            best[order] = values[n]
            for line in range(starts[order], starts[order + 1]):
                best_at[line] = spots[at[line]]
    return best_at


@compiled
def price_aisle(starts: Array, entering: int, needs: Array, prizes: Array, forced: Array) -> Array:
    """The least cost of an aisle, by its number of SKUs: the walking in it, less the SKUs' prizes.
    It is filled from the back. An order *starts* at its deepest pick, and pays `starts[order, k]`
    if `k` SKUs are still to be stored. A SKU is stored once all its orders (the bits of `needs`)
    have started, or never. The orders in `entering` must start, and `forced` SKUs be stored."""
    orders, width = starts.shape
    to_come = np.empty((1 << orders, width), np.int64)  # by the set of started orders, and k
    row, ready = np.empty(width, np.int64), np.empty(len(needs), np.int64)
    for started in range(len(to_come) - 1, -1, -1):
        count = 0
        for sku in range(len(needs)):  # find the SKUs that wait for just one order
            missing, ready[count] = needs[sku] & ~started, sku
            count += (missing != 0) & (missing & (missing - 1) == 0)
        for k in range(width):
            to_come[started, k] = INFINITE if k or entering & ~started else 0
        for order in range(orders):
            if not started >> order & 1:
                for k in range(width):
                    row[k] = to_come[started | 1 << order, k]
                for n in range(count):
                    prize, is_forced, fewer = prizes[ready[n]], forced[ready[n]], INFINITE
                    for k in range(width if needs[ready[n]] >> order & 1 else 0):
                        stored, fewer = fewer - prize, row[k]
                        row[k] = stored if is_forced else min(stored, fewer)
                for k in range(width):
                    to_come[started, k] = min(to_come[started, k], row[k] + starts[order, k])
    return to_come[0]


@dataclass
class Node:
    """The solutions that keep to some splits. `allowed` and `walks` also leave out what no solution
    below the bound can use. Nodes share arrays, so an array is replaced and never changed."""

    allowed: Array  # by SKU and location
    split_allowed: Array  # what the splits alone allow
    walks: Array  # the numbers of all orders' walks, ascending
    answers: tuple[tuple[int, str, bytes, bool], ...] = ()  # of splits: order, kind, set and side
    line: int = 1  # the latest about this node

    def barring(self, skus: Any, locations: Array) -> "Node":
        (kept := np.ones_like(self.allowed))[skus] = ~locations
        return replace(self, allowed=self.allowed & kept, split_allowed=self.split_allowed & kept)

    def size(self) -> int:  # in bytes, roughly
        return 4096 + 2 * self.allowed.size + self.walks.nbytes + 8 * len(self.answers)


class Tree:
    """The open nodes, and the rules that change them. `bound` is in steps."""

    def __init__(self, instance: Instance, policy: str, bound: int) -> None:
        self.instance, self.layout, self.policy = instance, instance.layout, policy
        self.bound, self.constant = bound, instance.length(policy, instance.all_fixed)
        allowed = np.tile(instance.room > 0, (len(instance.orders_of), 1))
        # Without a free SKU there is one plan, and the claim has shown it to reach the bound.
        self.open, self.bytes = {0: Node(allowed, allowed, np.empty(0))} if len(allowed) else {}, 0
        self.lister = cache(lambda kind: WalkLister(instance, policy, kind))
        self.has_walks = self.is_split = self.by_aisles = False

    def follow(self, step: Json, line: int) -> None:
        """Apply one line of the proof. A line about a node that is not open changes nothing."""
        keys = next((keys for keys in map(str.split, RULES) if keys[0] in step), [])
        with_keys(step, "the line", ["node", *keys], ["drop"] * ("slots" in keys))
        if not (node := self.open.pop(number := whole(step["node"], "node", 0, 2**63), None)):
            return
        node.line, nodes, self.bytes = line, {number: node}, self.bytes - node.size()
        if "walks" in step:
            self.choose_walks(node, step["walks"])
        elif "split" in step:
            require(self.has_walks, "the root needs walks or prices before it is split")
            numbers, self.is_split = [whole(step[k], k, 0, 2**63) for k in ("yes", "no")], True
            nodes = dict(zip(numbers, self.split(node, step), strict=True))
            require(sum(child not in self.open for child in nodes) == 2, "a number is taken")
        elif self.closes(node, step) if self.has_walks else self.closes_root(node, step):
            return
        require(keys, f"node {number} has a matching, and its shortest walks are below the bound")
        self.open |= nodes
        self.bytes += sum(child.size() for child in nodes.values())
        require(self.bytes < MAX_BYTES, f"{len(self.open):,} open nodes take too much memory")

    def choose_walks(self, root: Node, limits: Any) -> None:
        """Start the root afresh, with the walks below a limit for each order, or with "aisles"."""
        require(not self.is_split, "the walks cannot change after a split")
        kinds, self.by_aisles, left = self.instance.kinds, limits == "aisles", MAX_BYTES
        lists = {kind: self.aisle_walks(kind) for kind in kinds if self.by_aisles}
        limits = [] if self.by_aisles else wholes(limits, "walks", 0, MAX_STEPS, len(kinds))
        for order in np.argsort(limits)[::-1]:  # orders of one kind share their highest limit
            if (kind := kinds[order]) not in lists:
                lists[kind] = self.lister(kind).walks(min(limits[order], self.bound), left)
                left -= lists[kind][0].size + 40 * len(lists[kind][1]) * kinds.count(kind)
        require(left > 0, "the orders have too many walks to list")
        # Each walk of each order has a number, and by that a row of `passed`, an order and a cost.
        self.passed, steps = (np.concatenate(part) for part in zip(*lists.values(), strict=True))
        of_row = np.repeat(range(len(lists)), [len(own) for _, own in lists.values()])
        rows = [np.flatnonzero(of_row == list(lists).index(kind)) for kind in kinds]
        self.row, self.order = np.concatenate(rows), np.repeat(range(len(rows)), [*map(len, rows)])
        weights = self.instance.weights[self.order]
        self.cost, self.has_walks = weights * steps[self.row], True
        root.walks = np.flatnonzero(steps[self.row] <= (self.bound - 1) // weights).astype(np.int32)
        root.allowed = root.split_allowed

    def closes_root(self, root: Node, step: Json) -> bool:
        """Without a line of "walks", the orders have all their walks. The lists are lengthened only
        until these prices drop the artificial walks, since they then drop all longer walks too."""
        limits = self.bound * np.array([self.lister(k).count < 20_000 for k in self.instance.kinds])
        while True:
            self.choose_walks(root, limits.tolist())
            if self.closes(root, {key: step[key] for key in step.keys() - {"drop"}}):
                return True
            artificial = np.flatnonzero(np.diff(self.order, append=-1))  # each order's last walk
            if not (is_left := np.isin(artificial, root.walks)).any():
                return "drop" in step and self.closes(root, step)
            limits = self.cost[artificial] // self.instance.weights
            limits += is_left * (1 + limits // 6)

    def split(self, node: Node, step: Json) -> tuple[Node, Node]:
        """The children: the first member has the property, or no member has it. A solution in which
        only another member has it is left out, as an exchange turns it into one of the first."""
        instance, kind, inside = self.instance, step["split"], np.zeros(self.layout.size, np.bool_)
        require(kind in ("sku", "picks", "passes"), 'split must be "sku", "picks" or "passes"')
        count = len(instance.orders_of if kind == "sku" else instance.skus)
        members = list(dict.fromkeys(wholes(step["of"], "of", 0, count - 1).tolist()))
        require(members, "the split has no member")
        first, inside[wholes(step["at"], "at", 0, len(inside) - 1)] = members[0], True
        for other in members[1:]:
            if kind == "sku":  # each of the two must be free to take the location of the other
                barred = node.allowed[other] & inside & ~node.split_allowed[first]
                barred |= node.allowed[first] & ~inside & ~node.split_allowed[other]
                same = instance.orders_of[first] == instance.orders_of[other] and not barred.any()
            else:
                same = self.description(node, first) == self.description(node, other)
            require(same, f"the members {first} and {other} cannot be exchanged in this node")
        if kind == "sku":
            return node.barring(first, ~inside), node.barring(members, inside)
        orders, passes = self.order[node.walks], np.zeros(len(node.walks), np.bool_)
        for own in (orders == member for member in members):
            passes[own] = self.passed.take(self.row[node.walks[own]], axis=0) @ inside
        answer = first, kind, inside.tobytes(), True
        yes = replace(node, walks=node.walks[passes | (orders != first)])
        yes.answers = (*node.answers, answer)
        if kind == "picks":
            return yes, node.barring(np.concatenate([instance.skus[o] for o in members]), inside)
        denied = tuple((member, kind, answer[2], False) for member in members)
        return yes, replace(node, walks=node.walks[~passes], answers=node.answers + denied)

    def description(self, node: Node, order: int) -> object:
        """Two orders with the same description can be exchanged, each with its unshared SKUs."""
        instance, skus = self.instance, self.instance.skus[order]
        shared = [sku for sku in skus if len(instance.orders_of[sku]) > 1]
        unshared = sorted(node.split_allowed[sku].tobytes() for sku in skus if sku not in shared)
        answers = {answer[1:] for answer in node.answers if answer[0] == order}
        return instance.kinds[order], instance.weights[order], shared, unshared, answers

    def closes(self, node: Node, step: Json) -> bool:
        """Whether the line's prices close the node. If not, they narrow it."""
        instance, size, aisles = self.instance, self.layout.size, self.layout.aisles
        scale, lines = step.get("scale", 1), len(instance.line_sku)
        whole(scale, "scale", 1, MAX_SUM // instance.longest)

        def read(key: str, sign: int, *shape: int) -> Array:  # a line without prices stands for 0s
            prices = step.get(key) if len(step) > 1 else [0] * math.prod(shape)
            return wholes(prices, key, sign * instance.max_price, instance.max_price, *shape)

        (self.narrow_aisles if self.by_aisles else self.narrow)(node)
        if not node.allowed.any(axis=1).all() or (len(step) == 1 and not self.has_matching(node)):
            return True
        if self.by_aisles:
            visits = read("visits", -1, len(instance.skus), aisles)
            return self.aisle_rule(node, scale, visits, read("picks", -1, lines, aisles))
        slots, picks = read("slots", 0, size), read("picks", -1, lines - len(node.allowed), size)
        drop = wholes(step.get("drop", []), "drop", 0, node.allowed.size - 1).tolist()
        return self.price_rule(node, scale, slots, picks, drop)

    def narrow(self, node: Node) -> None:
        """A SKU lies where each of its orders has a walk left."""
        reached = np.zeros((len(self.instance.skus), self.layout.size), np.bool_)
        unite(self.passed, self.row[node.walks], self.order[node.walks], reached)
        by_line = reached[self.instance.line_order]
        node.allowed = node.allowed & np.logical_and.reduceat(by_line, self.instance.first_lines)

    def has_matching(self, node: Node) -> bool:
        """Whether all SKUs can be placed at once, as the lines of a walk past everything."""
        room, zero, best = self.instance.room[None], np.zeros(1, np.int64), np.ones(1, np.int64)
        prices, walk = np.where(node.allowed, 0, INFINITE), (room > 0, zero, zero, zero, zero - 1)
        price_walks(prices, np.array([0, len(prices)]), room, walk, best)
        return best[0] == 0

    def slack(self, node: Node, scale: int, rest: int, values: Array, least: Array) -> int:
        """The node's bound is `rest` plus each order's `least` value. Returns by how much it could
        rise without closing the node, and drops the walks whose `values` raise it by more."""
        slack = scale * (self.bound - 1 - self.constant) - rest - sum(least.tolist())
        if slack < 0 or least.max() > INFINITE // 2:
            return -1
        node.walks = node.walks[values - least[self.order[node.walks]] <= slack]
        return slack

    def price_rule(self, node: Node, scale: int, slots: Array, picks: Array, drop: Any) -> bool:
        """The lines of a SKU share the price of its slot. All lines together then pay no more than
        the price of all slots, which the bound takes off again."""
        instance, starts = self.instance, self.instance.starts
        paid = np.zeros((len(instance.line_sku), len(slots)), np.int64)
        paid[instance.later_lines] = picks
        paid[instance.first_lines] = slots - np.add.reduceat(paid, instance.first_lines)
        skus = instance.line_sku[instance.by_order]  # from here on, lines are sorted by order
        paid = np.where(node.allowed[skus], paid[instance.by_order], INFINITE)
        # A SKU with one location left takes a slot from the orders that do not have it.
        settled = node.allowed & (node.allowed.sum(axis=1) == 1)[:, None]
        rooms = instance.room - settled.sum(axis=0) + np.add.reduceat(settled[skus], starts[:-1])
        rows, orders, costs = (table[node.walks] for table in (self.row, self.order, self.cost))
        values, least = np.full(len(rows), -INFINITE), np.full(len(rooms), INFINITE)
        price_walks(paid, starts, rooms, (self.passed, rows, orders, scale * costs, values), least)
        required = [(o, np.frombuffer(s, bool)) for o, k, s, _ in node.answers if k == "picks"]

        def cheapest(order: int, own: Array, prices: Array, limit: int) -> int:
            """The least value of the walks `own` with the order's required picks, up to `limit`."""
            best, lines = np.full(len(rooms), limit), range(starts[order], starts[order + 1])
            walks = self.passed, rows[own], orders[own], scale * costs[own], values[own]
            at = price_walks(prices, starts, rooms, walks, best)[lines]
            for inside in (s for o, s in required if o == order and best[order] < limit):
                if not inside[at].any():  # then try each line as the first to lie in the set
                    for line in lines:
                        within, prices = prices.copy(), prices.copy()
                        within[line, ~inside] = prices[line, inside] = INFINITE
                        limit = cheapest(order, own, within, limit)
                    return limit
            return int(best[order])

        for order in {order for order, _ in required}:
            least[order] = cheapest(order, np.flatnonzero(orders == order), paid, INFINITE)
        slack = self.slack(node, scale, -int(slots @ instance.room), values, least)
        for sku, at in (divmod(cell, len(slots)) for cell in drop):
            left, prices = slack if node.allowed[sku, at] else -1, paid.copy()
            prices[skus == sku, :at] = prices[skus == sku, at + 1 :] = INFINITE
            for order in (order for order in instance.orders_of[sku] if left >= 0):
                begin, end = np.searchsorted(orders, [order, order + 1])
                own = begin + np.flatnonzero(self.passed[rows[begin:end], at])
                limit = int(least[order]) + left + 1
                left = limit - 1 - cheapest(order, own, prices, limit)
            require(left < 0, f"the prices do not rule out SKU {sku} at location {at}")
        node.allowed.flat[drop] = False  # `narrow` has given the node an array of its own
        return slack < 0

    def fixed_depths(self, kind: Kind) -> Array:
        """By aisle: the steps to an order's deepest fixed stop and back, or 0."""
        (depths := np.zeros(self.layout.size, np.int64))[list(kind[1])] = 1
        return (depths.reshape(self.layout.aisles, -1) * self.layout.depths).max(axis=1)

    def aisle_walks(self, kind: Kind) -> tuple[Array, Array]:
        """Here a walk is the set of aisles with a stop, and counts only the cross aisles."""
        self.instance.require_aisle_rule(self.policy)
        enters = np.array(list(product([False, True], repeat=self.layout.aisles))[1:])
        fixed = self.fixed_depths(kind) > 0
        enters = enters[enters[:, fixed].all(axis=1) & (enters[:, ~fixed].sum(axis=1) <= kind[0])]
        return np.repeat(enters, self.layout.bays, axis=1), self.layout.cross_walk(enters.T)

    def by_aisle(self, node: Node) -> tuple[Any, Array, Array]:
        """The aisles that may hold each SKU, those that each walk enters, and `fixed_depths`."""
        holds = node.allowed.reshape(-1, self.layout.aisles, self.layout.bays).any(axis=2)
        fixed = np.array([self.fixed_depths(kind) for kind in self.instance.kinds])
        return holds, self.passed[self.row[node.walks], :: self.layout.bays], fixed

    def narrow_aisles(self, node: Node) -> None:
        """Drop walks that miss a SKU or enter an aisle in vain, and bar SKUs from full aisles."""
        room, before = self.instance.room.reshape(self.layout.aisles, -1).sum(axis=1), np.empty(0)
        while not np.array_equal(before, before := node.allowed):
            (holds, enters, fixed), is_kept = self.by_aisle(node), np.ones(len(node.walks), bool)
            for order, skus in enumerate(self.instance.skus):
                own = self.order[node.walks] == order
                in_vain = ~holds[skus].any(axis=0) & (fixed[order] == 0)
                is_kept[own] = (enters[own] @ holds[skus].T).all(axis=1) & ~(enters[own] @ in_vain)
            node.walks, is_settled = node.walks[is_kept], holds.sum(axis=1) == 1
            self.narrow(node)
            has_room = holds[is_settled].sum(axis=0) < room
            node.allowed[~is_settled] &= np.repeat(has_room, self.layout.bays)

    def aisle_rule(self, node: Node, scale: int, visits: Array, picks: Array) -> bool:
        """Orders pay for their visits and picks in each aisle, and the aisles earn the same."""
        instance, (holds, enters, fixed), rest = self.instance, self.by_aisle(node), 0
        values, of_order = scale * self.cost[node.walks], []
        sets, bits = np.arange(1 << self.layout.aisles)[:, None], 1 << np.arange(self.layout.aisles)
        for order, ordered in enumerate(instance.skus):
            of_order.append(own := self.order[node.walks] == order)
            # The least price of the lines so far, by the set of aisles with a stop (as bits).
            paid = np.where(sets == (fixed[order] > 0) @ bits, 0, INFINITE)[:, 0]
            for prices in np.where(holds[ordered], picks[instance.line_order == order], INFINITE):
                by_aisle = np.minimum(paid[sets], paid[sets & ~bits]) + prices
                paid = by_aisle.min(axis=1, where=sets & bits > 0, initial=INFINITE)
            values[own] += paid[enters[own] @ bits] + enters[own] @ visits[order]
        prizes = np.add.reduceat(picks, instance.first_lines)
        for aisle, room in enumerate(instance.room.reshape(self.layout.aisles, -1)):
            orders = [order for order, own in enumerate(of_order) if enters[own, aisle].any()]
            entering = sum(1 << n for n, o in enumerate(orders) if enters[of_order[o], aisle].all())
            skus = np.flatnonzero(holds[:, aisle])
            needs = [sum(1 << orders.index(o) for o in instance.orders_of[sku]) for sku in skus]
            slots = np.repeat(self.layout.depths, room)[: len(skus)]
            depths = np.maximum(np.append(0, slots), fixed[orders, aisle, None])
            starts = scale * instance.weights[orders, None] * depths - visits[orders, aisle, None]
            arrays = np.array(needs, np.int64), prizes[skus, aisle], holds[skus].sum(axis=1) == 1
            cost = price_aisle(np.where(depths, starts, INFINITE), entering, *arrays).min()
            if cost > INFINITE // 2:
                return True
            rest += int(cost)
        least = np.array([values[own].min() for own in of_order])
        return self.slack(node, scale, rest, values, least) < 0


class Verdict(NamedTuple):
    """Under `policy`, no plan is shorter than `bound`. The proof's plan is `objective` long."""

    policy: str
    bound: float
    objective: float
    is_optimal: bool
    lines: int

    def summary(self) -> str:
        """What was proved, in words."""
        proved = f"Verified: under {self.policy}, no plan is shorter than {self.bound:.15g}."
        quality = "optimal" if self.is_optimal else "not proved optimal"
        return f"{proved} The proof's plan has the length {self.objective:.15g}, and is {quality}."


def read_lines(file: BinaryIO, max_length: int) -> Iterator[Any]:
    """The JSON values of a gzip file, which is unpacked in small pieces."""
    unpacker, packed, rest, size = zlib.decompressobj(wbits=31), b"", b"", 0
    while packed := packed or file.read(8192):
        unpacker = zlib.decompressobj(wbits=31) if unpacker.eof else unpacker
        text, packed = unpacker.decompress(packed), unpacker.unused_data
        size += len(text) + 300 * text.count(b"\n")
        require(size < 300 * file.tell() + 2**20, "the file unpacks to far more than a proof does")
        *lines, rest = (rest + text).split(b"\n")
        yield from map(json.loads, lines)
        require(len(rest) <= max_length, "the line is too long")
    require(unpacker.eof, "the file is cut off")
    yield from map(json.loads, [rest] if rest else [])


def check(instance: Instance, file: BinaryIO, progress: Callable[[int], object] = id) -> Verdict:
    """Check a proof, or raise `RefusedError`. `progress` gets the number of each finished line."""
    size = len(instance.line_sku) * instance.layout.size + len(str(instance.names))
    steps, line, unit = read_lines(file, 2**20 + 50 * size), 1, instance.layout.step
    try:
        claim = with_keys(next(steps), "the claim", ("format_version", "policy", "bound", "plan"))
        whole(claim["format_version"], "format_version", 1, 1)
        instance.layout.require_policy(policy := claim["policy"])
        length, bound = instance.plan_length(policy, claim["plan"]), exact(claim["bound"], "bound")
        require(bound <= length * unit, "the plan is shorter than the bound")
        tree, line = Tree(instance, policy, math.ceil(bound / unit)), 2
        while isinstance(step := next(steps), dict) and "end" not in step:
            tree.follow(step, line)
            progress(line)
            line += 1
        require(step == {"end": line - 1}, f'expected a step, or {{"end": {line - 1}}}')
        require(next(steps, steps) is steps, "the proof goes on after its last line")
        for number, node in tree.open.items():
            line = node.line
            raise RefusedError(f"node {number} stays open: it may hold a plan below the bound")
        return Verdict(policy, float(bound), float(length * unit), tree.bound == length, line)
    except (StopIteration, zlib.error):
        refusal = RefusedError("the file is cut off, damaged, or not a gzip file")
    except (ValueError, RecursionError) as error:  # such as Python's limits on digits and nesting
        refusal = RefusedError(f"the line cannot be read: {error!s:.80}")
    except RefusedError as error:
        refusal = error
    refusal.line = line
    raise refusal


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: python check.py INSTANCE.json PROOF")
    try:
        with open(path := sys.argv[1], "rb") as document, open(sys.argv[2], "rb") as proof:
            instance, path = Instance(json.loads(document.read(50_000_000))), sys.argv[2]
            print(check(instance, proof).summary())
    except (RefusedError, OSError, ValueError, TypeError, AttributeError, RecursionError) as error:
        line = getattr(error, "line", None)
        sys.exit(f"Refused: {path}{f', line {line}' if line else ''}: {error}")
