"""What other runs say about a claim, which is a bound from outside code."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from .record import VERIFIED, Record

CLAIMED, CONFIRMED, REFUTED = "claimed", "confirmed", "refuted"
# Both are relative. Between the two a claim stays a claim, so noise neither confirms nor refutes.
CONFIRMING_TOLERANCE, REFUTING_TOLERANCE = 1e-9, 1e-6


def verdicts(records: Sequence[Record], instances: Iterable[str] | None = None) -> list[str]:
    """For each run, `refuted` if some plan is shorter than its claim, `confirmed` if one of our
    solvers or a verified proof has a bound at least as high, and else `claimed`. A run with a
    verified proof of its own gets `verified`, and any other run without a claim gets "".

    `instances` identifies each run's instance. By default, its hash does."""
    runs = list(zip(records, _hashes(records) if instances is None else instances, strict=True))
    shortest: dict[tuple[str, str], float] = defaultdict(lambda: math.inf)
    highest: dict[tuple[str, str], float] = defaultdict(lambda: -math.inf)
    for record, instance in runs:
        if record.objective is not None:
            for policy in (record.policy, "optimal"):  # no policy's routes beat optimal routing
                shortest[instance, policy] = min(shortest[instance, policy], record.objective)
        if not record.is_claim and not record.has_failed:
            case = instance, record.policy
            highest[case] = max(highest[case], _stated_bound(record))

    def verdict(record: Record, case: tuple[str, str]) -> str:
        if not record.is_claim and not record.is_verified:
            return ""
        bound = _stated_bound(record)
        if bound > shortest[case] * (1 + REFUTING_TOLERANCE) + 1e-12:
            return REFUTED
        if record.is_verified:
            return VERIFIED
        is_reached = highest[case] >= bound - abs(bound) * CONFIRMING_TOLERANCE > -math.inf
        return CONFIRMED if is_reached else CLAIMED

    return [verdict(record, (instance, record.policy)) for record, instance in runs]


def _stated_bound(record: Record) -> float:
    """An optimum is its own bound."""
    stated = record.bound, record.objective if record.status == "optimal" else None
    return max((value for value in stated if value is not None), default=-math.inf)


def _hashes(records: Sequence[Record]) -> list[str]:
    """A run without a hash gets that of the only instance of its name, or else the name."""
    by_name: dict[str, set[str]] = defaultdict(set)
    for record in records:
        by_name[record.instance] |= {record.instance_hash} - {""}
    only = {name: min(hashes) for name, hashes in by_name.items() if len(hashes) == 1}
    return [r.instance_hash or only.get(r.instance, r.instance) for r in records]
