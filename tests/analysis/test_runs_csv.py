import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st
from slaprp.runners.tracking import runs_csv
from slaprp.runners.tracking.record import Record

from slaprp import InputError
from slaprp.formats.tables.cells import escape, unescape

HEADER = "instance,policy,solver,status,objective\n"


@given(st.text("'=+-@ \t1.ae"))
def test_escaping_is_undone_exactly(text):
    assert unescape(escape(text)) == text


def test_runs_read_back_unchanged_and_start_no_formula(tmp_path):
    names = {
        "instance": '=cmd(),"é"',
        "policy": "return",
        "solver": "bcp",
        "record": "1",
        "fingerprint": "2",
    }
    record = Record(**names, status="optimal", objective=0.1 + 0.2, bound=-1.0, seed=2**60 + 1)
    runs_csv.write([record], tmp_path / "runs.csv")
    assert runs_csv.read(tmp_path / "runs.csv") == [record]
    (row,) = csv.DictReader((tmp_path / "runs.csv").read_text(encoding="utf-8").splitlines())
    assert (row["instance"][:2], row["bound"]) == ("'=", "-1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("instance,policy\n", "line 1: the header has no column 'solver'"),
        (HEADER + "a,return,bcp,optimal,1\nb,return,bcp\n", "line 3: the row has 3 cells"),
        (HEADER + "a,return,bcp,optimal,many\n", "line 2: objective must be a number"),
        (HEADER + "a,return,bcp,best,1\n", "line 2: unknown status 'best'"),
        (HEADER + "a,return,bcp,optimal,-1\n", "line 2: objective must be at least 0"),
        ("seconds," + HEADER + "-2,a,return,bcp,optimal,1\n", "line 2: seconds must be at least 0"),
        ("history," + HEADER + '"[[-1,1,1]]",a,return,bcp,optimal,1\n', "line 2: history is not"),
        ("curves," + HEADER + '"{""a"": [1]}",a,return,bcp,optimal,1\n', "line 2: curves is not"),
    ],
)
def test_a_fault_names_the_line(tmp_path, text, message):
    (tmp_path / "runs.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        runs_csv.read(tmp_path / "runs.csv")
