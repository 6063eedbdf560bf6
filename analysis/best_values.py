"""Tables of the best plan and bound of each case, and of which optima have a verified proof."""

import pandas as pd
from slaprp.runners.tracking.claims import CLAIMED, REFUTED

from slaprp.errors import counted
from slaprp.routing import POLICIES

from .runs import WITH_RESULT
from .selection import provenance
from .table import Cell, Column, Row, Table

OPTIMA = "optima"
OF_THE_PAPER = r"^SLAP-PRP_|^SLAPRP_Guo_"


def optima(runs: pd.DataFrame) -> list[Table]:
    """The table for the paper's own instances, if any run on them has a verified proof."""
    runs = runs[runs.published.str.contains(OF_THE_PAPER, na=False)]
    caption = "Best plans and bounds of the paper's instances"
    return [table(OPTIMA, caption, runs)] if runs.verified.any() else []


def table(name: str, caption: str, runs: pd.DataFrame) -> Table:
    runs = runs[runs.status.isin(WITH_RESULT)]
    is_claim = runs.claim.isin((CLAIMED, REFUTED))
    cases = runs.assign(bound=runs.bound.mask(is_claim)).groupby(["label", "policy"])
    best = cases.agg(
        plan=("objective", "min"), bound=("bound", "max"), verified=("verified", "any")
    )
    with_proofs = set(runs.policy[runs.verified])
    columns = {
        (policy, figure): Column(figure, 10, policy, style="g")
        for policy in policies(runs)
        for figure in ("plan", "bound", *["verified"] * (policy in with_proofs))
    }
    rows: dict[str, Row] = {}
    for (label, policy), values in best.iterrows():
        cells = rows.setdefault(label, Row((label,), {})).cells
        cells |= {columns[policy, figure]: Cell(values[figure]) for figure in ("plan", "bound")}
        if policy in with_proofs:
            cells[columns[policy, "verified"]] = Cell(text="yes" if values["verified"] else "no")
    notes = [
        "The shortest plan and the highest bound of any run, whatever its method and time limit. "
        "Where they are equal, the plan is optimal.",
        *provenance(runs),
    ]
    if with_proofs:
        verified = counted(int(best.verified.sum()), "case")
        notes.insert(
            1, f"Verified: the checker has accepted a proof of the optimum, in {verified}."
        )
    if count := int(is_claim.sum()):
        notes.append(f"Left out, as only claimed by outside code: {counted(count, 'bound')}.")
    return Table(name, caption, ("instance",), [*rows.values()], notes, [*columns.values()])


def policies(runs: pd.DataFrame) -> list[str]:
    ran = set(runs.policy)
    return [policy for policy in dict.fromkeys([*POLICIES, *sorted(ran)]) if policy in ran]
