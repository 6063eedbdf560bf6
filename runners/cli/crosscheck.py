"""`slaprp crosscheck`: a user's plug-ins against enumeration."""

import random
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import slaprp
from slaprp import InputError, Instance
from slaprp.bcp import Cut, Node
from slaprp.errors import choice, counted, whole_number
from slaprp.routing import POLICIES
from slaprp.solvers.bcp.settings import PLUG_INS

from ..execution.enumeration import Plans, random_instance
from ..execution.plugins import PlugIns
from ..exit_codes import FAILED

SOLVERS = ("bcp_paper", "bcp")
TIME_LIMIT = 60  # for one run, which takes a few hundredths of a second with our own rules
TOLERANCE = 1e-6  # relative, of a length or of a cut's right-hand side
FAULT_FILE = Path("crosscheck-fault.json")


def crosscheck(arguments: Namespace) -> None:
    """Check plug-ins of branch-cut-and-price against enumeration, on small random instances."""
    plug_ins = PlugIns({name: getattr(arguments, name) for name in PLUG_INS})
    if not plug_ins:
        raise InputError("name a plug-in to check, as in --branch my/rules.py:my_rule")
    policies = [choice("policy", policy, POLICIES) for policy in arguments.policies]
    count, answers = whole_number("--count", arguments.count), Counter[str]()
    with plug_ins.loaded() as functions:
        for number in range(count):
            rng = random.Random(f"{arguments.seed} {number}")
            policy = policies[number % len(policies)]
            instance = random_instance(rng, policy)
            plans = Plans(instance, policy)
            watched = {name: _watched(name, f, plans, answers) for name, f in functions.items()}
            # A first plan is mostly optimal here, which would hide a wrong bound. Without our cuts
            # the trees are deeper, and the plug-ins are called more often.
            settings = {"first_plan": False, "cuts": rng.choice(("none", "none", "all"))}
            for solver in SOLVERS:
                if fault := _fault(instance, policy, solver, settings | watched, plans.optimum):
                    _report(fault, instance, policy, solver, settings, arguments)
            if (number + 1) % 20 == 0:
                print(f"{number + 1:,} of {count:,} instances are right", flush=True)
    print(f"No fault in {counted(count * len(SOLVERS), 'run')} of {' and '.join(SOLVERS)}.")
    for name in functions:
        print(f"{name} answered {counted(answers[name], 'time')}")
    if idle := [name for name in functions if not answers[name]]:
        print(f"warning: {' and '.join(idle)} never answered, and so went untested")


def _watched(
    name: str, function: Callable[[Node], Any], plans: Plans, answers: Counter[str]
) -> Callable[[Node], Any]:
    """The plug-in, with its answers counted and its cuts tried on every plan."""

    def call(node: Node) -> Any:
        answer = function(node)
        if name == "separate" and answer is not None and not isinstance(answer, Cut):
            answer = list(answer)
            for cut in answer:
                _check_cut(cut, plans)
        answers[name] += bool(answer) if name == "separate" else answer is not None
        return answer

    return call


def _check_cut(cut: Any, plans: Plans) -> None:
    try:
        sums = plans.left_side(cut)
        is_violated = sums.min() < cut.at_least - TOLERANCE * max(1, abs(cut.at_least))
    except (AttributeError, LookupError, TypeError, ValueError):
        return  # the solver says what is wrong with a malformed cut
    if is_violated:
        raise InputError(
            f"separate returned {cut!r}, but its terms sum to {sums.min():g} for the plan "
            f"{plans.assignment(int(sums.argmin()))}"
        )


def _fault(
    instance: Instance, policy: str, solver: str, settings: dict[str, Any], optimum: float
) -> str | None:
    try:
        result = slaprp.solve(instance, policy, solver, TIME_LIMIT, **settings)
    except InputError as error:
        return str(error)
    if result.status == "interrupted":
        raise KeyboardInterrupt
    if result.status != "optimal":
        return result.notes[-1] if result.status == "crashed" else f"it ended with {result.status}"
    assert result.objective is not None
    if result.objective > optimum * (1 + TOLERANCE):
        return f"it calls {result.objective:g} optimal, but enumeration finds {optimum:g}"
    return None


def _report(
    fault: str,
    instance: Instance,
    policy: str,
    solver: str,
    settings: dict[str, Any],
    arguments: Namespace,
) -> None:
    slaprp.write(instance, FAULT_FILE)
    settings = settings | {name: getattr(arguments, name) for name in PLUG_INS}
    keys = [f"solver.{key}={value}" for key, value in settings.items() if value is not None]
    print(
        f"A fault with {solver} under {policy} routing: {fault}\n\nTo repeat the run:\n"
        f"slaprp run instance_file={FAULT_FILE} policy={policy} solver={solver} {' '.join(keys)}"
    )
    raise SystemExit(FAILED)


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    for name in PLUG_INS:
        flag = f"--{name.replace('_', '-')}"
        add(flag, metavar="FILE.py:FUNCTION", help=f"the plug-in `{name}`")
    add("--policies", nargs="+", default=list(POLICIES), metavar="POLICY", help="default: all")
    add("--count", type=int, default=100, help="the number of instances (default: 100)")
    add("--seed", type=int, default=0, help="of the instances (default: 0)")


COMMANDS = {crosscheck: _add_flags}
