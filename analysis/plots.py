"""Plots of the runs of a comparison. Each case weighs the same, however many seeds it has.

A plot is as wide as a journal's column, and tells methods apart without colour too."""

import json
import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps, rc_context
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from slaprp.core.files import replacing
from slaprp.errors import counted
from slaprp.layout import Floats

from .averages import over_seeds
from .history import state_at
from .runs import CASE, CASE_AND_METHOD

SHORTEST = 0.01  # seconds; shorter times are noise
WIDTH, HEIGHT, LEGEND_LINE = 3.3, 2.3, 0.15  # inches; the height is without the legend
NAME_WIDTH = 44  # characters on a line of a legend or an axis
COLORS = [colormaps["tab20"](n) for n in (*range(0, 20, 2), *range(1, 20, 2))]  # dark ones first
MARKERS = "os^Dvx*P<>+"
DASHES = ("-", "--", "-.", ":")
STYLE: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8,
    "legend.fontsize": 7,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "lines.linewidth": 1,
    "lines.markersize": 4,
    "pdf.fonttype": 42,  # journals refuse the default, Type 3
}
UNDATED = dict.fromkeys(("CreationDate", "Creator", "Producer"))  # so a repeat gives the same bytes
CURVE_PREFIX = "curve_"  # of the file of a reported metric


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
    axes, times = figure.add_subplot(), _times(runs)
    for its_runs, style in _with_styles(runs):
        curves = [_percent_of_best(run, times) for run in its_runs.itertuples()]
        objective, bound = np.average(curves, axis=0, weights=_weights(its_runs))
        axes.step(times, objective, **style | {"linestyle": "-"})
        axes.step(times, bound, **style | {"linestyle": "--", "label": None})
    axes.set(xscale="log", xlabel="seconds", title="Objective and bound, mean over the cases")
    axes.set_ylabel("plan (solid), bound (dashed)\nin % of the best plan")
    _legend(axes)


def curve(figure: Figure, runs: pd.DataFrame, metric: str) -> None:
    """The mean of a reported metric, over the runs that have reported it by each time."""
    axes, times = figure.add_subplot(), _times(runs)
    for its_runs, style in _with_styles(runs):
        values = np.ma.masked_invalid([_metric_at(text, metric, times) for text in its_runs.curves])
        if values.count():
            means = np.ma.average(values, axis=0, weights=_weights(its_runs).to_numpy())
            axes.step(times, np.ma.filled(means, np.nan), **style)
    axes.set(xscale="log", xlabel="seconds", title="Mean over the cases")
    axes.set_ylabel(textwrap.fill(metric, NAME_WIDTH), parse_math=False)
    _legend(axes)


def scatter(figure: Figure, runs: pd.DataFrame, first: str, second: str) -> None:
    """A point for each case, at the means of its seeds."""
    runs = runs[runs.method.isin((first, second))]
    runs = runs.assign(to_proof=runs.to_proof.clip(lower=SHORTEST))
    cases = over_seeds(runs, ["to_proof", "excess", "proved"])
    both = cases.pivot(index=CASE, columns="method", values=["to_proof", "excess", "proved"])
    proved = (both.proved == 1).all(axis=1)
    figure.set_size_inches(WIDTH, 2.3 * HEIGHT)
    time_axes, excess_axes = figure.subplots(2, 1)
    longest = np.fmax(cases.to_proof.max(), 2 * SHORTEST)  # so that the axis has two labels
    worst = np.fmax(cases.excess.max(), 0.1)
    time_axes.set(xscale="log", yscale="log", title="A point for each case (dotted: no proof)")
    names = [_name(method, runs[runs.method == method]) for method in (first, second)]
    for axes, values, unit, limits in (
        (time_axes, both.to_proof, "seconds to a proof", (0.7 * SHORTEST, 1.5 * longest)),
        (excess_axes, both.excess, "excess (%)", (-0.05 * worst, 1.05 * worst)),
    ):
        axes.plot(limits, limits, color="gray", linewidth=0.6)
        for kept, marker, label in ((proved, "o", "both proved"), (~proved, "x", "not both")):
            points = values.loc[kept, first], values.loc[kept, second]
            color = COLORS[0] if marker == "o" else "black"
            axes.scatter(
                *points, 10, color=color, alpha=0.6, marker=marker, label=f"{label} ({kept.sum()})"
            )
        axes.set(xlim=limits, ylim=limits)
        for set_label, name in zip((axes.set_xlabel, axes.set_ylabel), names, strict=True):
            set_label(textwrap.fill(f"{name}: {unit}", 36), parse_math=False)
    for line in (time_axes.axvline, time_axes.axhline):
        line(np.fmax(runs.horizon.max(), SHORTEST), color="gray", linestyle=":")
    handles = time_axes.get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=2, frameon=False)


def write_plots(runs: pd.DataFrame, folder: Path, methods: Sequence[str] = ()) -> None:
    """Each plot as PNG, and without its title as PDF. The scatter shows the first two `methods`.
    The files of a plot without runs are deleted."""
    plots: dict[str, Callable[[Figure, pd.DataFrame], None]] = {
        plot.__name__: plot for plot in (performance_profile, proved_over_time, convergence)
    }
    stale = {*plots, "scatter", *(file.stem for file in folder.glob(f"{CURVE_PREFIX}*.pdf"))}
    if len(methods) >= 2:
        plots["scatter"] = partial(scatter, first=methods[0], second=methods[1])
    reported = (json.loads(text) for text in runs.curves if text)
    for metric in sorted({name for curves in reported for name in curves if curves[name]}):
        name = CURVE_PREFIX + re.sub(r"\W", "_", metric.lower())[:50]
        while name in plots:
            name += "_"
        plots[name] = partial(curve, metric=metric)
    for name in stale:
        for ending in ("png", "pdf"):
            (folder / f"{name}.{ending}").unlink(missing_ok=True)
    with rc_context(STYLE):
        for name, plot in plots.items() if len(runs) else ():
            plot(figure := Figure((WIDTH, HEIGHT), dpi=220, layout="constrained"), runs)
            for axes in figure.axes:
                axes.grid(alpha=0.3)
                _number_logarithmic_ticks(axes)
            with replacing(folder / f"{name}.png") as draft:
                figure.savefig(draft)
            for axes in figure.axes:
                axes.set_title("")
            with replacing(folder / f"{name}.pdf") as draft:
                figure.savefig(draft, metadata=UNDATED)


def _number_logarithmic_ticks(axes: Any) -> None:
    """Label the powers of ten as plain numbers, and on a short axis also 2 and 5 times them.
    Matplotlib's own labels of a short axis run into each other at this width."""
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log":
            low, high = axis.get_view_interval()
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())


def _name(method: str, runs: pd.DataFrame) -> str:
    """The method's name, with the number of its claims that are not confirmed."""
    count = int(runs.claimed.sum())
    return f"{method} ({counted(count, 'claimed bound')})" if count else method


def _with_styles(runs: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
    for number, (method, its_runs) in enumerate(runs.groupby("method")):
        # Matplotlib leaves a label that starts with an underscore out of the legend.
        label = " " * method.startswith("_") + textwrap.fill(_name(method, its_runs), NAME_WIDTH)
        style = {"label": label, "color": COLORS[number % len(COLORS)], "where": "post"}
        style |= {"linestyle": DASHES[number % len(DASHES)], "fillstyle": "none"}
        # Each method's markers start elsewhere, so that equal lines do not hide each other's.
        spacing = (0.037 * number % 0.17, 0.17)
        yield its_runs, style | {"marker": MARKERS[number % len(MARKERS)], "markevery": spacing}


def _weights(runs: pd.DataFrame) -> pd.Series:
    return 1 / runs.groupby(CASE_AND_METHOD).seed.transform("size")


def _times(runs: pd.DataFrame) -> Floats:
    return np.geomspace(SHORTEST, max(1.05 * np.nanmax([0, *runs.seconds]), 1), 200)


def _metric_at(curves: str, metric: str, times: Floats) -> Floats:
    """NaN before the first report. The last value holds from then on."""
    rows = np.array([[-1, None], *json.loads(curves or "{}").get(metric, ())], float)
    return rows[np.searchsorted(rows[:, 0], times, side="right") - 1, 1]


def _legend(axes: Any) -> None:
    """The legend goes below the plot, where it hides no line."""
    if not (labels := axes.get_legend_handles_labels()[1]):
        return
    columns = min(3, max(1, (NAME_WIDTH + 8) // (max(map(len, labels)) + 8)))
    lines = -(-sum(1 + label.count("\n") for label in labels) // columns)
    axes.figure.set_size_inches(WIDTH, HEIGHT + LEGEND_LINE * lines)
    legend = axes.figure.legend(
        loc="outside lower center", ncols=columns, frameon=False, handlelength=3, columnspacing=1
    )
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
        # Markers sit on points only, so a line also gets points between its steps.
        steps = np.array([start, *finite, end])
        points = np.union1d(steps, np.geomspace(start, end, 50))
        axes.step(points, heights[np.searchsorted(steps, points, side="right") - 1], **style)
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
