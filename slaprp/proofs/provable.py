"""Which problems can have a proof. The checker's own limits decide, before any search."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields

from slaprp.errors import UnsupportedError
from slaprp.formats.instances import as_document
from slaprp.instance import Instance
from slaprp.proofs import check
from slaprp.solvers.problem import Problem

KNOWN_FIELDS = {"layout", "orders", "fixed", "skus", "name"}


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except check.RefusedError as error:
        raise UnsupportedError(f"this case cannot have a proof: {error}") from None


def checked_instance(instance: Instance) -> check.Instance:
    """The instance as the checker reads it. Raises `UnsupportedError` if the checker cannot."""
    with _refusing():
        cause = "the checker knows parallel aisles, and not a matrix of distances"
        check.require(instance.layout.has_aisles, cause)
        for field in fields(instance):
            is_used = field.name not in KNOWN_FIELDS and getattr(instance, field.name)
            check.require(not is_used, f"the checker does not know an instance's {field.name!r}")
        return check.Instance(as_document(instance))


def check_provable(problem: Problem) -> None:
    """Raise `UnsupportedError` if no solver can prove a bound of this problem."""
    instance = checked_instance(problem.instance)
    with _refusing():
        instance.layout.require_policy(problem.policy)
        # Solvers round their bounds to the granularity, and the checker to its step.
        is_same = math.isclose(instance.layout.step, problem.granularity, rel_tol=1e-12)
        check.require(is_same, "the layout's distances need too many decimals; round them")
        for kind in set(instance.kinds):
            check.WalkLister(instance, problem.policy, kind)


def check_all_walks(problem: Problem) -> None:
    """Raise `UnsupportedError` if the checker may be unable to list all the walks of the orders,
    which it must for a solver that does not list them itself."""
    instance = checked_instance(problem.instance)
    with _refusing():
        count = sum(check.WalkLister(instance, problem.policy, k).count for k in {*instance.kinds})
        check.require(
            count <= check.MAX_WALKS,
            f"the orders have {count:,.0f} walks, and the checker lists {check.MAX_WALKS:,}; "
            "regions and aisles need fewer",
        )


def check_aisle_tables(problem: Problem) -> None:
    """Raise `UnsupportedError` if the checker cannot follow the bound of aisle search."""
    with _refusing():
        checked_instance(problem.instance).require_aisle_rule(problem.policy)
