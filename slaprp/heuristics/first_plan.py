"""The plan that an exact solver starts from, and the solver that stops there."""

from dataclasses import dataclass

from slaprp.errors import whole_number
from slaprp.heuristics.local_search import anneal, hill_climb
from slaprp.heuristics.rules import at_random
from slaprp.search import Search

STARTS = ("annealing", "hill_climbing")


def first_plan(search: Search, start: str = "annealing", effort: float = 1) -> None:
    """Offer a good plan. `hill_climbing`, from a random plan, is the paper's start.

    Annealing takes `effort` times 4,000 moves for each SKU. Either takes at most about a tenth of
    the time left.
    """
    assert search.plan is not None
    seconds = search.clock.remaining / 10 + 1e-9
    with search.timed("heuristic"):
        if start == "hill_climbing":
            hill_climb(search, at_random(search.problem, search.random), seconds)
        else:
            moves = int(4_000 * effort) * len(search.plan)
            hill_climb(search, anneal(search, search.plan, moves, seconds), seconds / 4)


@dataclass(frozen=True)
class Settings:
    moves_per_sku: int = 100_000

    def __post_init__(self) -> None:
        whole_number("moves_per_sku", self.moves_per_sku)


def run(search: Search, settings: Settings) -> None:
    assert search.plan is not None
    with search.timed("heuristic"):
        moves = settings.moves_per_sku * len(search.plan)
        hill_climb(search, anneal(search, search.plan, moves, 0.9 * search.clock.remaining + 1e-9))
