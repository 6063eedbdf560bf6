"""The one entry point to every solver."""

import dataclasses
import math
from collections.abc import Callable
from typing import Any

from slaprp.clock import Clock
from slaprp.errors import InputError, choice, flag, number, whole_number
from slaprp.heuristics.rules import by_turnover
from slaprp.instance import Instance
from slaprp.problem import Problem
from slaprp.result import Progress, Result
from slaprp.search import OutOfTime, Search
from slaprp.bcp import tree, settings


def solve(instance, policy="optimal", time_limit=60, seed=0, plain=False, progress=None, **options):
    clock = Clock(time_limit)
    with clock.running():
        search = Search(Problem(instance, policy), clock, seed, progress)
        search.offer(by_turnover(search.problem))
        try:
            (tree.root_bound if plain else tree.run)(search, settings.Settings(**options))
            finished = True
        except OutOfTime:
            finished = False
        return search.relaxation("bcp", finished) if plain else search.result("bcp", finished)
