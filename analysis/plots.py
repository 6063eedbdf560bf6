"""Plots of the runs of a comparison. Each case weighs the same, however many seeds it has."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure

from slaprp.core.files import replacing
from slaprp.layout import Floats

from .averages import over_seeds
from .history import state_at
from .runs import CASE, CASE_AND_METHOD

SHORTEST = 0.01  # seconds; shorter times are noise
NAME_WIDTH = 36  # characters on a line of a legend or an axis
COLORS = [colormaps["tab20"](n) for n in (*range(0, 20, 2), *range(1, 20, 2))]  # dark ones first


def performance_ratios(runs: pd.DataFrame) -> pd.Series:
    """Each run's time over that of the fastest method on its case; infinite if it proved nothing.

    A method's time is its mean over the seeds, as their minimum would reward running many.
    """
    case, seconds = [runs[key] for key in CASE], runs.to_proof.clip(lower=SHORTEST)
    means = seconds.groupby([*case, runs.method]).transform("mean")
    fastest = means.where(runs.proved).groupby(case).transform("min")
    return (seconds.where(runs.proved) / fastest).clip(lower=1).fillna(np.inf)


def performance_profile(figure: Figure, runs: pd.DataFrame) -> None:
    axes = figure.add_subplot()
    _cumulative(axes, runs, performance_ratios(runs), 1, share=True)
    axes.set(xlabel="time over that of the fastest method", ylabel="cases proved (%)")
    axes.set(title="Performance profile", ylim=(-2, 102))


def proved_over_time(figure: Figure, runs: pd.DataFrame) -> None:
    axes, cases = figure.add_subplot(), runs.groupby(CASE).ngroups
    seconds = runs.seconds.clip(lower=SHORTEST).where(runs.proved).fillna(np.inf)
    _cumulative(axes, runs, seconds, SHORTEST, share=False)
    axes.set(xlabel="seconds", ylabel=f"cases proved, of {cases}")
    axes.set(title="Cases proved against time", ylim=(-0.02 * cases, 1.02 * cases))
    axes.locator_params(axis="y", integer=True)


def convergence(figure: Figure, runs: pd.DataFrame) -> None:
    axes = figure.add_subplot()
    times = np.geomspace(SHORTEST, max(1.05 * np.nanmax([0, *runs.seconds]), 1), 200)
    for its_runs, style in _with_styles(runs):
        curves = [_percent_of_best(run, times) for run in its_runs.itertuples()]
        objective, bound = np.average(curves, axis=0, weights=_weights(its_runs))
        axes.step(times, objective, where="post", **style)
        axes.step(times, bound, where="post", color=style["color"], linestyle="--")
    axes.set(xscale="log", xlabel="seconds", ylabel="% of the best plan, mean over the cases")
    axes.set_title("Objective (solid) and bound (dashed) over time")
    _legend(axes)


def scatter(figure: Figure, runs: pd.DataFrame, first: str, second: str) -> None:
    """A point for each case, at the means of its seeds."""
    runs = runs[runs.method.isin((first, second))]
    runs = runs.assign(to_proof=runs.to_proof.clip(lower=SHORTEST))
    cases = over_seeds(runs, ["to_proof", "excess", "proved"])
    both = cases.pivot(index=CASE, columns="method", values=["to_proof", "excess", "proved"])
    proved = (both.proved == 1).all(axis=1)
    time_axes, excess_axes = figure.subplots(1, 2)
    longest, worst = np.fmax(cases.to_proof.max(), SHORTEST), np.fmax(cases.excess.max(), 0.1)
    time_axes.set(xscale="log", yscale="log", title="Seconds to a proof (dotted: none)")
    excess_axes.set_title("Excess over the best plan (%)")
    for axes, values, limits in (
        (time_axes, both.to_proof, (0.7 * SHORTEST, 1.5 * longest)),
        (excess_axes, both.excess, (-0.05 * worst, 1.05 * worst)),
    ):
        axes.plot(limits, limits, color="gray", linewidth=1)
        for kept, marker, label in ((proved, "o", "both proved"), (~proved, "x", "not both")):
            points = values.loc[kept, first], values.loc[kept, second]
            axes.scatter(*points, s=18, alpha=0.6, marker=marker, label=f"{label} ({kept.sum()})")
        axes.set(xlim=limits, ylim=limits, box_aspect=1)
        axes.set_xlabel(textwrap.fill(first, NAME_WIDTH), parse_math=False)
        axes.set_ylabel(textwrap.fill(second, NAME_WIDTH), parse_math=False)
    for line in (time_axes.axvline, time_axes.axhline):
        line(np.fmax(runs.horizon.max(), SHORTEST), color="gray", linestyle=":", linewidth=1)
    figure.legend(*time_axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)


def write_plots(runs: pd.DataFrame, folder: Path, methods: Sequence[str] = ()) -> None:
    """The scatter shows the first two `methods`. The file of a plot without runs is deleted."""
    plots: list[Callable[..., None]] = [performance_profile, proved_over_time, convergence, scatter]
    for plot in plots:
        path = folder / f"{plot.__name__}.png"
        if runs.empty or (plot is scatter and len(methods) < 2):
            path.unlink(missing_ok=True)
            continue
        figure = Figure(figsize=(7, 4.5), dpi=130, layout="constrained")
        plot(figure, runs, *(methods[:2] if plot is scatter else ()))
        for axes in figure.axes:
            axes.grid(alpha=0.3)
        with replacing(path) as draft:
            figure.savefig(draft)


def _with_styles(runs: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
    for number, (method, its_runs) in enumerate(runs.groupby("method")):
        # Matplotlib leaves a label that starts with an underscore out of the legend.
        label = " " * method.startswith("_") + textwrap.fill(method, NAME_WIDTH)
        yield its_runs, {"label": label, "color": COLORS[number % len(COLORS)]}


def _weights(runs: pd.DataFrame) -> pd.Series:
    return 1 / runs.groupby(CASE_AND_METHOD).seed.transform("size")


def _legend(axes: Any) -> None:
    """A long legend goes beside the plot, where it hides no line."""
    labels = axes.get_legend_handles_labels()[1]
    if (lines := sum(1 + label.count("\n") for label in labels)) > 5:
        axes.figure.set_size_inches(9.5, max(4.5, 0.22 * lines + 1))
        legend = axes.figure.legend(loc="outside right upper", fontsize="small")
    else:
        legend = axes.legend(loc="best")
    for text in legend.get_texts():
        text.set_parse_math(False)


def _cumulative(
    axes: Any, runs: pd.DataFrame, values: pd.Series, start: float, share: bool
) -> None:
    """For each method, the number or the share of cases whose value is at most x."""
    end = 1.5 * max([start * 2, *values[np.isfinite(values)]])
    for its_runs, style in _with_styles(runs):
        weights = _weights(its_runs)
        finite = values[its_runs.index].loc[np.isfinite].sort_values()
        counts = np.cumsum([0, *weights[finite.index], 0])
        heights = 100 * counts / weights.sum() if share else counts
        axes.step([start, *finite, end], heights, where="post", **style)
    axes.set(xscale="log", xlim=(start, end))
    _legend(axes)


def _percent_of_best(run: Any, times: Floats) -> Floats:
    """A run's objective and bound at the given times, in percent of the best plan."""
    if run.best == 0:  # nothing to walk, so there is no ratio
        return np.full((2, len(times)), 100.0)
    objective, bound = 100 / run.best * state_at(run, times).T
    if np.isnan(run.objective):
        objective = np.full(len(times), 100 + run.excess)
    return np.array([objective, np.nan_to_num(bound)])
