"""The space of a tuning: the settings that it varies, and the values that each may take."""

import copy
import json
import re
from collections.abc import Collection, Mapping
from itertools import product
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import IntervalSweep, Override, Quote, QuotedString
from optuna.distributions import CategoricalDistribution, FloatDistribution, IntDistribution

from slaprp.errors import InputError, choice
from slaprp.solvers import AUTO, SOLVERS

from ..execution.job import Job

Distribution = CategoricalDistribution | FloatDistribution | IntDistribution
Space = dict[str, Distribution]  # by the key of an override
Settings = dict[str, Any]  # a value for some keys of a space

TOP_LEVEL = ("branching", "symmetry")  # settings that stand at the top of the config
MAX_CHOICES = 1000
DIGITS = 3  # significant digits of a drawn number; more would only lengthen the overrides
FACTOR = 4  # by default, a number of a user's solver is divided and multiplied by up to this
# A built-in solver's default space has all its flags, and any of these settings that it takes.
BUILT_IN_SPACE = (
    "solver.cuts=none,sl1,all",
    "solver.cut_depth=int(interval(0,10))",
    "solver.cut_rounds=int(interval(1,12))",
    "solver.cut_violation=tag(log,interval(0.01,0.5))",
    "solver.aisle_threshold=interval(0,0.5)",
    "solver.smoothing=interval(0,0.9)",
    "solver.moves_per_sku=tag(log,int(interval(1000,3000000)))",
)


def split_overrides(arguments: list[str]) -> tuple[Space, list[str]]:
    """The space that the lists and intervals of settings describe, and all other overrides."""
    space, others = {}, []
    for override in OverridesParser.create().parse_overrides(arguments):
        key = override.key_or_group
        if override.is_hydra_override():
            raise InputError(f"{override.input_line}: tuning does its runs here, one at a time")
        if override.is_sweep_override() and (key in TOP_LEVEL or key.startswith("solver.")):
            space[key] = _distribution(override)
        else:
            others.append(str(override.input_line))
    return space, others


def default_space(job: Job, fixed: Collection[str]) -> Space:
    """The space to search if the user gives none. The keys in `fixed` are left out."""
    usual = split_overrides(list(BUILT_IN_SPACE))[0]
    space: Space = {}
    for name, value in job.options.items():
        key = f"solver.{name}"
        if isinstance(value, bool):
            space[key] = CategoricalDistribution([True, False])
        elif job.solver in (AUTO, *SOLVERS):
            space |= {key: usual[key]} if key in usual else {}
        elif isinstance(value, int) and value > 0:
            space[key] = IntDistribution(max(1, value // FACTOR), value * FACTOR, log=True)
        elif isinstance(value, float) and value > 0:  # a value below 1 may well be a share
            high = min(value * FACTOR, 1) if value < 1 else value * FACTOR
            space[key] = FloatDistribution(value / FACTOR, high, log=True)
    space = {key: values for key, values in space.items() if key not in fixed}
    if not space:
        raise InputError(
            f"{job.solver} has no setting to tune by default; give a space, as in solver.NAME=1,2,3"
        )
    return space


def check(space: Space, job: Job) -> None:
    """Refuse a key that the solver lacks, or a value that it would not take."""
    for key, values in space.items():
        if key not in TOP_LEVEL:
            choice(f"setting of {job.solver}", key.removeprefix("solver."), list(job.options))
        tried = values.choices if isinstance(values, CategoricalDistribution) else _ends(values)
        methods = {Job(applied(job.config, {key: value})).method for value in tried}
        if len(methods) == 1 < len(set(tried)):
            raise InputError(f"{key} has no effect on {job.solver}")


def defaults(space: Space, job: Job) -> Settings:
    shared = {"branching": job.branching, "symmetry": "on" if job.symmetry else "off"}
    given = shared | {f"solver.{name}": value for name, value in job.options.items()}
    return {key: given[key] for key in space}


def all_settings(space: Space, max_size: int) -> list[Settings]:
    """Every point of the space, or an empty list if it has more than `max_size`."""
    axes: list[Any] = []
    size = 1
    for values in space.values():
        if isinstance(values, FloatDistribution):
            return []
        if isinstance(values, IntDistribution):
            axes.append(range(values.low, values.high + 1))
        else:
            axes.append(values.choices)
        size *= len(axes[-1])
    return [dict(zip(space, p, strict=True)) for p in product(*axes)] if size <= max_size else []


def rounded(space: Space, drawn: Settings) -> Settings:
    """Round each drawn number to `DIGITS`, unless its interval is too narrow for that."""
    settings = dict(drawn)
    for key, values in space.items():
        if isinstance(values, FloatDistribution):
            short = float(f"{drawn[key]:.{DIGITS}g}")
            is_narrow = values.high - values.low < abs(short) * 10 ** (2 - DIGITS)
            if values.low <= short <= values.high and not is_narrow:
                settings[key] = short
    return settings


def applied(config: Mapping[str, Any], settings: Settings) -> dict[str, Any]:
    changed = copy.deepcopy(dict(config))
    for key, value in settings.items():
        if key == "symmetry":
            changed[key] = choice(key, value, ("on", "off")) == "on"
        elif key in TOP_LEVEL:
            changed[key] = value
        else:
            changed["solver"][key.removeprefix("solver.")] = value
    return changed


def as_overrides(settings: Settings) -> list[str]:
    return [f"{key}={_text(value)}" for key, value in settings.items()]


def describe(values: Distribution) -> str:
    if isinstance(values, CategoricalDistribution):
        return ", ".join(map(_text, values.choices))
    return f"{values.low:g} to {values.high:g}" + " on a log scale" * values.log


def _ends(values: FloatDistribution | IntDistribution) -> tuple[float, float]:
    return values.low, values.high


def _distribution(override: Override) -> Distribution:
    sweep: Any = override.value()
    try:
        if isinstance(sweep, IntervalSweep):
            kind: Any = IntDistribution if isinstance(sweep.start, int) else FloatDistribution
            return kind(sweep.start, sweep.end, log="log" in sweep.tags)
        if not override.is_choice_sweep() and not override.is_range_sweep():
            raise ValueError("a space is a list, a range() or an interval()")
        listed: list[Any] = []
        for value in override.sweep_iterator():
            listed.append(value.text if isinstance(value, QuotedString) else value)
            if isinstance(value, list | dict) or len(listed) > MAX_CHOICES:
                raise ValueError(f"a list has up to {MAX_CHOICES} plain values; use interval()")
        return CategoricalDistribution(list(dict.fromkeys(listed)))
    except ValueError as error:
        raise InputError(f"{override.input_line}: {error}") from None


def _text(value: Any) -> str:
    """A value as text that Hydra reads back as the same value."""
    if not isinstance(value, str):
        return json.dumps(value)
    is_word = re.fullmatch(r"[A-Za-z_]\w*", value)
    if is_word and value.lower() not in ("true", "false", "null", "inf", "nan"):
        return value
    return QuotedString(value, Quote.single).with_quotes()
