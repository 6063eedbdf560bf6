"""`slaprp.route` against the network model of Heßler and Irnich, solved by HiGHS.

    python -m benchmarks.scattered scattered.jsonl --every 6

Each line of the file has the fields of a one-block `Layout`, `picks`, the published `length`, and
`cplex_seconds`. slaprp solves all instances, and HiGHS one in `--every`, on one thread. The time
to build the model is not counted.
"""

import argparse
import json
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from scipy.sparse import csc_matrix

import slaprp

FIELDS = ("aisles", "bays", "aisle_pitch", "bay_pitch", "depot_aisle")
# A state of Ratliff and Rosenthal has the degrees at an aisle's back and front (Uneven, Even or 0),
# and its number of pieces. For each state, the states after these actions in an aisle:
ACTIONS = ("pass", "back", "front", "gap", "twice", "void")
IN_AISLE = {
    "UU1": ("EE1", "UU1", "UU1", "UU1", "UU1", "UU1"),
    "E01": ("UU1", "E01", "EE2", "EE2", "EE1", "E01"),
    "0E1": ("UU1", "EE2", "0E1", "EE2", "EE1", "0E1"),
    "EE1": ("UU1", "EE1", "EE1", "EE1", "EE1", "EE1"),
    "EE2": ("UU1", "EE2", "EE2", "EE2", "EE1", "EE2"),
    "000": ("UU1", "E01", "0E1", "EE2", "EE1", "000"),
    "001": (None, None, None, None, None, "001"),
}
# For each state, the states in the next aisle, with the number of walks along the cross aisles.
ONWARD = {
    "UU1": {"UU1": 2},
    "E01": {"E01": 2, "EE2": 4, "001": 0},
    "0E1": {"0E1": 2, "EE2": 4, "001": 0},
    "EE1": {"E01": 2, "0E1": 2, "EE1": 4, "001": 0},
    "EE2": {"EE2": 4},
    "000": {"000": 0},
    "001": {"001": 0},
}
Action = tuple[str, float, frozenset[int]]  # its name, its length, and the lines that it serves


def aisle_actions(lines_at: dict[float, set[int]], sure: set[int], length: float) -> list[Action]:
    """The actions that serve each line in `sure`. Of those that serve the same lines in the same
    way, only the shortest is kept."""
    depths, shortest = sorted(lines_at), dict[tuple[str, frozenset[int]], float]()

    def candidates() -> Iterator[tuple[str, float, list[float]]]:
        yield from (("pass", length, depths), ("twice", 2 * length, depths), ("void", 0, []))
        for n, depth in enumerate(depths):
            yield "front", 2 * depth, depths[: n + 1]
            yield "back", 2 * (length - depth), depths[n:]
        for n, m in combinations(range(len(depths)), 2):
            yield "gap", 2 * (depths[n] + length - depths[m]), depths[: n + 1] + depths[m:]

    for name, walk, passed in candidates():
        served = frozenset[int]().union(*(lines_at[depth] for depth in passed))
        if sure <= served:
            shortest[name, served] = min(walk, shortest.get((name, served), walk))
    return [(name, walk, served) for (name, served), walk in shortest.items()]


def network_model(layout: slaprp.Layout, picks: list[list[list[int]]]) -> highspy.Highs:
    """One unit of flow through the state graph, whose edges must serve every line."""
    lines = [[(aisle, layout.depths[bay - 1]) for aisle, bay in line] for line in picks]
    lines.append([(layout.depot_aisle, 0.0)])
    edges: list[tuple[Any, Any, float, frozenset[int]]] = []
    for aisle in range(1, layout.aisles + 1):
        lines_at, counts = defaultdict(set), Counter[int]()
        for number, line in enumerate(lines):
            for depth in (depth for at, depth in line if at == aisle):
                lines_at[depth].add(number)
                counts[number] += 1
        sure = {number for number, count in counts.items() if count == len(lines[number])}
        for name, walk, served in aisle_actions(lines_at, sure, layout.block_length):
            for state, targets in IN_AISLE.items():
                if target := targets[ACTIONS.index(name)]:
                    edges.append(((aisle, "-", state), (aisle, "+", target), walk, served))
        for state, onward in ONWARD.items():
            for target, walks in onward.items():
                ends = (aisle, "+", state), (aisle + 1, "-", target)
                edges.append((*ends, walks * layout.aisle_pitch, frozenset()))
    row: dict[Any, int] = defaultdict(lambda: len(lines) + len(row))
    entries = [
        entry
        for n, (source, target, _, served) in enumerate(edges)
        for entry in ((row[source], n, 1), (row[target], n, -1), *((r, n, 1) for r in served))
    ]
    rows, columns, values = np.array(entries).T
    matrix, flow = csc_matrix((values.astype(float), (rows, columns))), np.zeros(rows.max() + 1)
    flow[row[1, "-", "000"]], flow[row[layout.aisles + 1, "-", "001"]] = 1, -1
    lower, upper = flow.copy(), flow.copy()
    lower[: len(lines)], upper[: len(lines)] = 1, np.inf
    highs, count = highspy.Highs(), len(edges)
    for option, value in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)):
        highs.setOptionValue(option, value)
    highs.addRows(
        len(lower), lower, upper, 0, np.zeros(0, np.int32), np.zeros(0, np.int32), flow[:0]
    )
    costs, bounds = np.array([edge[2] for edge in edges]), (np.zeros(count), np.ones(count))
    highs.addCols(
        count, costs, *bounds, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
    )
    highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
    return highs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("instances", type=Path)
    parser.add_argument(
        "--every", type=int, default=1, help="HiGHS gets one in so many; 0 for none"
    )
    parser.add_argument("--time-limit", type=float, default=60, help="for HiGHS on an instance")
    arguments = parser.parse_args()
    cases = list(map(json.loads, arguments.instances.read_text().splitlines()))
    layouts = [slaprp.Layout(**{name: case[name] for name in FIELDS}) for case in cases]
    slaprp.route(layouts[-1], cases[-1]["picks"])  # loads the kernels
    ours, theirs, right, stopped = [], {}, 0, 0
    for number, (case, layout) in enumerate(zip(cases, layouts, strict=True)):
        began = time.perf_counter()
        right += slaprp.route(layout, case["picks"]).length == case["length"]
        ours.append(time.perf_counter() - began)
        if arguments.every and number % arguments.every == 0:
            highs = network_model(layout, case["picks"])
            highs.setOptionValue("time_limit", arguments.time_limit)
            began = time.perf_counter()
            highs.run()
            theirs[number] = time.perf_counter() - began
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                stopped += 1
            elif round(highs.getObjectiveValue()) != case["length"]:
                raise RuntimeError(f"the model misses the published length of {case['name']}")
    print(f"slaprp gives {right} of {len(cases)} published lengths.")
    print("| Instances | Method | Mean s | Longest s |\n| --- | --- | --- | --- |")
    cplex = [case["cplex_seconds"] for case in cases]
    methods: dict[str, Any] = {"slaprp": ours, "CPLEX, published": cplex}
    for numbers, more in ((range(len(cases)), {}), (list(theirs), {"HiGHS": theirs})):
        for name, seconds in (methods | more).items() if numbers else ():
            times = [seconds[number] for number in numbers]
            print(f"| {len(times)} | {name} | {np.mean(times):.4f} | {max(times):.3f} |")
    if theirs:
        share = sum(ours[number] for number in theirs) / sum(theirs.values())
        ratios = [ours[number] / seconds for number, seconds in theirs.items()]
        print(f"slaprp takes {share:.4f} of HiGHS's time,")
        print(f"and on one instance at most {max(ratios):.3f}. HiGHS was stopped on {stopped}.")


if __name__ == "__main__":
    main()
