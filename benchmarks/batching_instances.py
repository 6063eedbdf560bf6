"""The public instances of order batching, and the values of Wahlen and Gschwind (2023).

They state no licence, and are not part of slaprp. `docs/benchmarks.md` says where they are.
"""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from slaprp import InputError, Instance, Layout
from slaprp.layout import Location

END_GAP = 1.5  # with which the values were found, although Muter and Öncan's files say 1
VALUES = "wahlen_gschwind_2023"
POLICY_NAMES = {"s_shape": "traversal", "largest_gap": "largest gap"}


class Case(NamedTuple):
    """The first arguments of `slaprp.batch`."""

    instance: Instance
    assignment: dict[str, Location]
    capacity: float
    sizes: list[float] | None


class PublishedValue(NamedTuple):
    length: float
    is_proved: bool


def read_case(file: Path) -> Case:
    """Cells count from 0 at the far end, and an order's size is the weight of its articles."""
    header, weights, locations = {}, {}, {}
    orders: list[list[str]] = []
    sizes: list[float] = []
    lines = 0
    for number, words in _lines(file):
        fields = dict(zip(words[::2], words[1::2], strict=False))
        try:
            if words[0] == "NUM_ARTICLES_IN_ORDER":
                orders.append([])
                sizes.append(0)
                lines += int(words[2])
            elif words[1:2] == [":"]:
                header[words[0]] = words[2]
            elif "WEIGHT" in fields:
                weights[fields["ID"]] = float(fields["WEIGHT"])
            elif "CELL" in fields:
                bay = int(header["NUM_CELLS"]) - int(fields["CELL"])
                locations[fields["ID"]] = int(fields["AISLE"]) + 1, bay
            elif words[0] == "ID":
                orders[-1].append(fields["ID"])
                sizes[-1] += weights[fields["ID"]] * int(fields["QUANTITY"])
        except (LookupError, ValueError):
            raise InputError("this line cannot be read", file, number) from None
    if len(orders) != int(header.get("NUM_ORDERS", -1)) or sum(map(len, orders)) != lines:
        raise InputError("the file is cut short", file)
    layout = Layout(
        int(header["NUM_AISLES"]),
        int(header["NUM_CELLS"]),
        float(header["DISTANCE_AISLE_TO_AISLE"]),
        float(header["DISTANCE_CELL_TO_CELL"]),
        depot_aisle=int(header["DEPOT_AISLE"]) + 1,
        capacity=len(locations),
        end_gap=END_GAP,
    )
    instance = Instance(layout, orders, name=file.stem)
    assignment: dict[str, Location] = {sku: locations[sku] for sku in instance.skus}
    return Case(instance, assignment, float(header["PICKER_CAPACITY"]), sizes)


def read_value(file: Path, policy: str) -> PublishedValue:
    """The best known length for an instance's file, from the tables beside its folder."""
    if file.parent.name == "MuterOencan":
        orders, capacity, number = file.stem.split("_")
        table, number = "MO", str(int(number) + 1)
    else:
        series, orders, capacity, number = file.stem.split("-")
        demand = "CBD" if file.parent.name == "HennWaescherClassBased" else "UDD"
        table = f"HW_{demand}_{'LargestGap' if series.endswith('l') else 'Traversal'}"
    path = file.parents[1] / VALUES / f"detailedResults-{table}.csv"
    policies, _, _, *rows = csv.reader(path.read_text("latin-1").splitlines(), delimiter=";")
    column = policies.index(POLICY_NAMES.get(policy, policy))
    for row in rows:
        if row[:3] == [capacity, orders, number]:
            return PublishedValue(float(row[column]), row[column + 1] == "True")
    raise InputError(f"there is no row for {file.name}", path)


def _lines(file: Path) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(file.read_text("latin-1").split("\n"), 1):
        if words := line.split():
            yield number, words
