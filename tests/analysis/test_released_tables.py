"""The runs of release b6a4cf1 give the figures that it wrote, which `released/` holds."""

import csv
import gzip
from pathlib import Path

import pytest
from slaprp.analysis import comparison_tables, paper_tables
from slaprp.analysis.comparison import compare
from slaprp.analysis.runs import frame
from slaprp.runners.tracking import runs_csv

from tests.paths import ROOT

RUNS = ROOT / "tests" / "released" / "b6a4cf1-results.csv.gz"  # its `results/runs.csv`
RELEASED = Path(__file__).with_name("released")


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    file = tmp_path_factory.mktemp("released") / "runs.csv"
    file.write_bytes(gzip.decompress(RUNS.read_bytes()))
    return frame(runs_csv.read(file))


@pytest.mark.slow
@pytest.mark.parametrize("make", paper_tables.TABLES)
def test_the_papers_tables_are_unchanged(runs, make):
    assert make(runs, None).csv() == (RELEASED / f"{make.__name__}.csv").read_text()


def test_the_comparison_keeps_its_columns_and_their_figures(runs):
    table = comparison_tables.by_method(compare(runs, ["regions", "bcp", "compact"], None))
    texts = table.csv(), (RELEASED / "methods.csv").read_text()
    now, before = ([row[:8] for row in csv.reader(text.splitlines())] for text in texts)
    assert now == before
