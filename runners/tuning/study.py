"""Optuna's study of a space of settings. Given the same runs it draws the same trials, so a
repeated command finds its earlier trials in the store, and goes on from there."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

import optuna
import pandas as pd
from optuna.distributions import BaseDistribution
from slaprp.analysis import paired
from slaprp.analysis.averages import SECONDS_SHIFT
from slaprp.analysis.runs import CASE, UNSOLVED, frame
from slaprp.analysis.selection import EXCESS_WITHOUT_PLAN, select

from slaprp.errors import InputError

from ..tracking.claims import REFUTING_TOLERANCE
from ..tracking.record import Record
from .space import Settings, Space, all_settings, as_overrides, rounded

DRAWS_PER_TRIAL = 10  # in a small space, Optuna often draws settings that were tried


class Trial(NamedTuple):
    """One choice of settings, run on all training instances."""

    settings: Settings
    changes: list[str]  # the overrides that set it apart from the defaults
    score: float  # less is better; of times, it is the mean logarithm
    shown_score: float  # the same, in seconds or percent
    runs: int
    proved: int
    unsolved: int  # runs that failed, were refused, came late or claimed a false bound


class Study:
    """The trials so far. `measure_name` is a key of `paired.MEASURES`; without one, it is time if
    the defaults prove a case, and excess otherwise."""

    def __init__(self, runs_with: Callable[[Settings], list[Record]], measure: str | None) -> None:
        self._runs_with, self.measure_name = runs_with, measure or ""
        self.trials: list[Trial] = []
        self._first_lengths: dict[tuple[str, str], float] = {}  # of each case's first plan
        self._shortest: dict[tuple[str, str], float] = {}  # of each case's plans so far

    @property
    def measure(self) -> paired.Measure:
        return paired.MEASURES[self.measure_name]

    @property
    def winner(self) -> Trial:
        """The best trial. Scores are rounded, so that the defaults, which come first, win a tie."""
        return min(self.trials, key=lambda trial: round(trial.score, paired.DIGITS))

    def explore(self, space: Space, defaults: Settings, count: int, seed: int) -> Iterator[Trial]:
        """Try the defaults, and then up to `count` other settings."""
        distributions: dict[str, BaseDistribution] = dict(space)
        optuna.logging.set_verbosity(optuna.logging.WARNING)
        study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
        yield (first := self._try(defaults))
        with suppress(ValueError, TypeError):  # the defaults need not lie in the space
            study.add_trial(
                optuna.trial.create_trial(
                    params=defaults, distributions=distributions, value=first.score
                )
            )
        if listed := all_settings(space, count + 1):
            yield from map(self._try, [other for other in listed if other != defaults][:count])
            return
        for _ in range(DRAWS_PER_TRIAL * count):
            drawn = study.ask(distributions)
            settings = rounded(space, drawn.params)
            trial = next((trial for trial in self.trials if trial.settings == settings), None)
            if trial is None:
                yield (trial := self._try(settings))
            study.tell(drawn, trial.score)
            if len(self.trials) > count:
                return

    def _try(self, settings: Settings) -> Trial:
        records = self._runs_with(settings)
        if not self.trials and all(r.status in ("bad_input", "unsupported") for r in records):
            raise InputError(f"the defaults run on no training instance: {records[0].reason}")
        runs = self._counted(records)
        self.measure_name = self.measure_name or ("time" if runs.proved.any() else "excess")
        score = float(paired.by_instance(runs, self.measure).to_numpy().mean())
        shown = self.measure.shown(score) - SECONDS_SHIFT * self.measure.is_ratio
        defaults = self.trials[0].settings if self.trials else settings
        changes = as_overrides({key: v for key, v in settings.items() if v != defaults[key]})
        counts = len(runs), int(runs.proved.sum()), int(runs.outcome.isin(UNSOLVED).sum())
        self.trials.append(Trial(settings, changes, score, shown, *counts))
        return self.trials[-1]

    def _counted(self, records: list[Record]) -> pd.DataFrame:
        """The runs as the tables count them, except for the excess. It is measured from the case's
        first plan, so that later trials change no score, and never exceeds that of a crash.
        A claimed bound above a known plan counts as a crash, or false proofs would win on time."""
        runs = frame(records)
        for case, best in runs.groupby(CASE).best.min().dropna().items():
            self._first_lengths.setdefault(case, best)
            self._shortest[case] = min(best, self._shortest.get(case, best))
        shortest = [self._shortest.get(tuple(case), math.inf) for case in runs[CASE].to_numpy()]
        is_false = runs.bound > pd.Series(shortest) * (1 + REFUTING_TOLERANCE)
        is_false &= pd.Series([record.is_claim for record in records])
        runs.loc[is_false, ["outcome", "proved"]] = "failed", False
        best = [self._first_lengths.get(tuple(case)) for case in runs[CASE].to_numpy()]
        counted = select(runs.assign(best=pd.Series(best, dtype=float))).runs
        return counted.assign(excess=counted.excess.clip(upper=EXCESS_WITHOUT_PLAN))
