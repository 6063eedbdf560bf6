"""What the lines and points say of failures and seeds."""

import re
from itertools import combinations

import numpy as np
import pytest
from matplotlib.figure import Figure
from slaprp.analysis import plots
from slaprp.analysis.comparison import compare
from slaprp.analysis.runs import frame

from tests.analysis.records import failure, run

NAME = "_$b"  # Matplotlib would hide it from the legend, and read it as a formula


@pytest.fixture(scope="module")
def runs():
    records = [run("x", "a", 10, 10, 2), run("y", "a", 10, 10, 4), failure("y", NAME)]
    records += [run("x", NAME, 10, 10, 1, seed=seed) for seed in range(3)]
    return compare(frame([*records, failure("x", NAME, seed=3)]), None, None).runs


@pytest.mark.parametrize(
    ("plot", "ends"),
    [
        (plots.performance_profile, [100 * 0.75 / 2, 100]),
        (plots.proved_over_time, [0.75, 2]),
        (plots.convergence, [(125 + 200) / 2, 75 / 2, 100, 100]),
    ],
)
def test_each_case_weighs_the_same_and_a_failure_is_unsolved(runs, plot, ends):
    plot(figure := Figure(), runs)
    (axes,) = figure.axes
    assert [line.get_ydata()[-1] for line in axes.lines] == pytest.approx(ends)
    assert [text.get_text().strip() for text in figure.legends[0].get_texts()] == [
        f"{NAME} (3 claimed bounds)",
        "a (2 claimed bounds)",
    ]
    assert len({line.get_marker() for line in axes.lines}) == 2


def test_the_scatter_has_a_failure_at_the_limit(runs):
    plots.scatter(figure := Figure(), runs, "a", NAME)
    assert figure.axes[0].collections[1].get_offsets().tolist() == [[2, 63 / 4], [4, 60]]


@pytest.mark.parametrize("seconds", [0.011, 0.11, 0.6])
def test_no_labels_of_an_axis_overlap(seconds, tmp_path, monkeypatch):
    figures = set()
    monkeypatch.setattr(Figure, "savefig", lambda f, file, **_: (figures.add(f), file.touch()))
    runs = frame([run("x", "a", 10, 10, seconds), run("x", "b", 10, 10, 0.01)])
    plots.write_plots(compare(runs, None, None).runs, tmp_path, ["a", "b"])
    assert len(figures) == 4
    for figure in figures:
        figure.draw_without_rendering()
        axis = figure.axes[0].xaxis
        low, high = axis.get_view_interval()
        shown = [t for t in axis.get_ticklabels(which="both") if low <= t.get_position()[0] <= high]
        boxes = [text.get_window_extent() for text in shown if text.get_text()]
        assert len(boxes) >= 2
        assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_no_plot_outlives_its_runs(runs, tmp_path):
    for name in ("scatter", "convergence"):
        (tmp_path / f"{name}.png").touch()
    plots.write_plots(runs[:0], tmp_path, ["a", NAME])
    assert not list(tmp_path.iterdir())


def test_a_reported_metric_gets_a_plot_whose_pdf_is_a_column_wide_and_undated(tmp_path):
    curves = {"x": '{"my/$cols": [[0.5, 10], [1, 30]]}', "y": '{"my/$cols": [[0.8, 50]]}'}
    records = [run(name, "a", 9, 9, curves=text) for name, text in curves.items()]
    runs = compare(frame(records), None, None).runs
    plots.curve(figure := Figure(), runs, "my/$cols")
    means = figure.axes[0].lines[0].get_ydata()
    assert list(dict.fromkeys(means[np.isfinite(means)])) == [10, 30, 40]
    plots.write_plots(runs, tmp_path)
    pdf = (tmp_path / "curve_my__cols.pdf").read_bytes()
    assert re.search(rb"/MediaBox \[ 0 0 237.6 ", pdf)
    assert b"Date" not in pdf
    plots.write_plots(runs[:0], tmp_path)
    assert not list(tmp_path.iterdir())
