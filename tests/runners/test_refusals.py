"""Commands that cannot be carried out say why, and log nothing."""

import socket
from pathlib import Path

import pytest

OWN = "run solver=auto solver.name=mine"
HEADER = "instance,policy,solver,status,record,format_version\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("run variants=[a]", "variants is for sweeps"),
        ("run dry_run=true", "dry_run is for sweeps"),
        ("run +solver.seed=1", "seed is not a setting of one solver"),
        ("run solver=auto +solver.function=math:sqrt", "needs a `name` of its own"),
        (f"{OWN} +solver.function=math:pi", "is not a function"),
        (f"{OWN} +solver.command=[./absent]", "./absent"),
        (f"{OWN} +solver.command=[sh] +solver.depends_on=[absent.c]", "no file matches 'absent.c'"),
        ("run solver=compact solver.model_file=model.txt", "must end in .lp or .mps"),
        ("run -m seed=range(2000) instance.seed=range(2000)", "a sweep has at most"),
        ("run -m time_limit=interval(1,2)", "a sweep takes lists, ranges and globs"),
        ("run -m variants=3", "variants must be a list"),
        ("run -m instance_dir=absent", "absent"),
        ("run -m batching=null", "leave it out"),
        ("tables", "holds no runs"),
    ],
)
def test_a_bad_command_names_its_cause(work, command, cause):
    code, printed = work.call(*command.split())
    assert code != 0
    assert cause in printed
    assert "Traceback" not in printed
    assert work.records() == []


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",return,bcp,optimal,a,1", "the run has no instance"),
        ("x,return,bcp,optimal,a'b,1", "record must be letters and digits"),
        ("x,return,bcp,optimal,a,99", "format version 99"),
    ],
)
def test_a_bad_row_of_runs_is_refused_with_its_line(work, row, cause):
    Path("runs.csv").write_text(HEADER + row + "\n")
    code, printed = work.call("import", "runs.csv")
    assert code != 0
    assert "line 2" in printed
    assert cause in printed


def test_the_ui_says_when_its_port_is_taken(work):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, printed = work.call("ui", f"--port={taken.getsockname()[1]}")
    assert code != 0
    assert "try --port" in printed
