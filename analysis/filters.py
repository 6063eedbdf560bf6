"""Filtering runs by experiment, sweep or setting, for the flags of `slaprp tables`."""

import dataclasses
import json
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cache

import numpy as np
import pandas as pd
from slaprp.runners.tracking.record import setting_text

from slaprp.errors import InputError, did_you_mean
from slaprp.solvers import SOLVERS

from .selection import abridged

TUNING_PREFIX = "tuning/"  # of the name of each sweep that `slaprp tune` makes
KEYS: tuple[str, ...] = (
    "instance",
    "policy",
    "solver",
    "branching",
    "symmetry",
    "seed",
    "commit",
    "machine",
)
KEYS += ("sweep", "experiment", "verification")
SYNONYMS = {"on": "true", "off": "false"}


@dataclasses.dataclass(frozen=True)
class Filter:
    """A run passes if it matches one value of each attribute that is given. Values may hold `*`.

    Attributes:
        experiments: MLflow experiments. If no experiment has a name, the name means a sweep,
            because `experiment=NAME` sets the sweep's name.
        sweeps: Values of `sweep_name`.
        where: Texts `KEY=VALUE,VALUE`, for a field of the run, `solver.SETTING`, `instance.SIZE` or
            a column that the user has added to `runs.csv`.
    """

    experiments: Sequence[str] = ()
    sweeps: Sequence[str] = ()
    where: Sequence[str] = ()

    def __str__(self) -> str:
        named = {"experiment": self.experiments, "sweep": self.sweeps}
        parts = [f"{kind} {' or '.join(names)}" for kind, names in named.items() if names]
        return ", ".join([*parts, *self.where])

    def apply(self, runs: pd.DataFrame) -> pd.DataFrame:
        """The runs that pass. A value that no run has raises an `InputError` that lists others."""
        masks = []
        if self.experiments:
            is_sweep = _matches(runs.sweep, [*set(self.experiments) - set(runs.experiment)])
            sweeps = f"; their sweeps are {_listed(runs.sweep)}"
            names = runs.experiment.mask(is_sweep, runs.sweep)
            masks.append(_require("experiment", names, self.experiments, sweeps))
        if self.sweeps:
            masks.append(_require("sweep", runs.sweep, self.sweeps))
        for condition in self.where:
            key, equals, values = (part.strip() for part in condition.partition("="))
            if not equals:
                raise InputError(f"a condition is KEY=VALUE, not {condition!r}")
            masks.append(_require(key, values_of(runs, key), [*map(str.strip, values.split(","))]))
        if not masks:
            return runs
        if (chosen := runs[np.all(masks, axis=0)]).empty:
            counts = ", ".join(str(mask.sum()) for mask in masks)
            raise InputError(f"no run has all of {self}; each alone has {counts} runs")
        return chosen

    def unwanted_tuning(self, runs: pd.DataFrame) -> pd.Series:
        """Marks the runs of `slaprp tune`, except those that the filter asks for by their sweep or
        by an experiment that has no other runs."""
        is_tuning = runs.sweep.astype(str).str.startswith(TUNING_PREFIX)
        only_tuning = is_tuning.groupby(runs.experiment).transform("all")
        by_sweep = _matches(runs.sweep, [*self.experiments, *self.sweeps])
        return is_tuning & ~by_sweep & ~(only_tuning & _matches(runs.experiment, self.experiments))


def _require(key: str, values: pd.Series, wanted: Sequence[str], hint: str = "") -> pd.Series:
    for pattern in wanted:
        if not _matches(values, [pattern]).any():
            close = did_you_mean(pattern, set(values) - {""}, 0.7)
            raise InputError(
                f"no run has {key} {pattern!r}{close}; the runs have {_listed(values)}{hint}"
            )
    return _matches(values, wanted)


def _listed(values: pd.Series) -> str:
    return abridged(sorted(set(values) - {""})) or "none"


def _matches(values: pd.Series, wanted: Sequence[str]) -> pd.Series:
    def is_wanted(value: str) -> bool:
        return any(
            fnmatchcase(value, one) or _normalised(value) == _normalised(one) for one in wanted
        )

    return values.isin([value for value in set(values) if value and is_wanted(value)])


def _normalised(text: str) -> str | float:
    """The same for `0.50` and `0.5`, and for `False`, `false` and `off`."""
    try:
        return float(text)
    except ValueError:
        return SYNONYMS.get(text.lower(), text.lower())


def values_of(runs: pd.DataFrame, key: str) -> pd.Series:
    """Each run's value as text, which is empty if the run has no such key."""
    if key in KEYS:
        return runs[key].astype(str)
    columns = ["solver", "settings", "options", "sizes", "extra"]
    described = [_described(*row) for row in runs[columns].values]
    known = {name for values in described for name in values}
    full_key = next((k for k in (key, f"solver.{key}", f"instance.{key}") if k in known), None)
    if full_key is None:
        keys = [*KEYS, *sorted(known)]
        raise InputError(
            f"no run has the key {key!r}{did_you_mean(key, keys)}; the runs have {', '.join(keys)}"
        )
    return pd.Series([values.get(full_key, "") for values in described], runs.index)


@cache
def _described(
    solver: str, settings: str, options: str, sizes: str, extra: str
) -> Mapping[str, str]:
    # Runs of release b6a4cf1 have no `options`, only the settings that differ from the defaults.
    defaults = dataclasses.asdict(SOLVERS[solver].settings()) if solver in SOLVERS else {}
    changed = json.loads(settings or "{}")  # also has `node_limit` and `initial_plan`
    chosen = changed | json.loads(options) if options else defaults | changed
    described = {f"solver.{name}": value for name, value in chosen.items() if name not in KEYS}
    described |= {f"instance.{name}": value for name, value in json.loads(sizes or "{}").items()}
    described |= json.loads(extra or "{}")
    return {key: setting_text(value) for key, value in described.items()}
