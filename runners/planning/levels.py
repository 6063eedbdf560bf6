"""The report's table of how many picks each level of the racks has."""

from collections import Counter

from slaprp import Floor, Proposal
from slaprp.formats.tables.cells import label_key
from slaprp.planning.proposal import Candidate

from ..drawing.floors import PickCounts
from .wording import label


def level_table(
    proposal: Proposal, floor: Floor, counted: list[tuple[Candidate, PickCounts]]
) -> list[list[str]]:
    """A header and a row for each level, or nothing if the plan knows no levels."""
    if not (seconds := proposal.rates.seconds_by_level(floor.bins.values())):
        return []
    bins, shares = Counter(one.level for one in floor.bins.values() if one.capacity), []
    for candidate, picks in counted:
        by_level: dict[object, float] = dict.fromkeys(seconds, 0.0)
        for sku, location, count in picks:
            own = (floor.bins[str(code)] for code in candidate.addresses[sku])
            levels = [one.level for one in own if one.location == location and one.level in seconds]
            if levels:  # of two bins at one stop, the picker takes the quicker
                by_level[min(levels, key=seconds.__getitem__)] += count
        shares.append(
            {level: count / (sum(by_level.values()) or 1) for level, count in by_level.items()}
        )
    named = proposal.rates.level_seconds if isinstance(proposal.rates.level_seconds, dict) else {}
    position = {label_key(str(name)): n for n, name in enumerate(named)}
    keys = {level: label_key(str(level)) for level in seconds}
    rows = [["Level", "Seconds a pick", "Bins", *(label(candidate) for candidate, _ in counted)]]
    for level in sorted(
        seconds, key=lambda one: (position.get(keys[one], 0), keys[one]), reverse=True
    ):
        cells = (f"{share[level]:.1%}" for share in shares)
        rows.append([str(level), f"{seconds[level]:g}", f"{bins[level]:,}", *cells])
    return rows
