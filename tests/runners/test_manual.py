"""The manual's examples, followed as a new user would."""

import re
import shutil
from pathlib import Path

import pytest

import slaprp
from tests.markdown import PAGES, blocks, call, commands, page_id, with_overrides
from tests.paths import ROOT

TUTORIAL, EXTENDING = ROOT / "docs/tutorial.md", ROOT / "docs/extending.md"


def test_the_tutorial_leads_from_an_instance_to_a_compared_sweep(work):
    Path("shop.json").write_text(*blocks(TUTORIAL, "json"))
    single, check, sweep, tables, ui = commands(TUTORIAL)
    (summary,) = blocks(TUTORIAL, "text")
    assert summary in call(*single)
    assert {"plan.png", "result.json", "config.yaml"} <= {f.name for f in Path("first").iterdir()}
    assert "s_shape" in call(*check)
    call(*with_overrides(sweep, "instance.seed=0"))
    call(*tables)
    header, _, *rows = re.findall(r"^\| (.*) \|$", Path("tables/methods.md").read_text(), re.M)
    table = [dict(zip(header.split(" | "), row.split(" | "), strict=True)) for row in rows]
    assert {"runs", "excess", "time"} <= table[0].keys()
    proved = {row["method"]: row["proved"] for row in table}
    assert proved == {"regions": "1", "bcp": "1", "nearest": "0"}
    assert Path("tables/pairs.md").exists()
    assert ui == ["ui"]  # which test_ui.py starts


def test_every_python_example_runs(work):
    call("run", *work.tiny, "solver=regions")  # for the examples that read the store
    examples = [(page_id(page), block) for page in PAGES for block in blocks(page, "python")]
    results = []
    for page, example in examples:
        exec(compile(example, page, "exec"), names := {"__name__": "__main__"})
        results += [value for value in names.values() if isinstance(value, slaprp.Result)]
    assert results
    assert {result.status for result in results} == {"optimal"}


@pytest.mark.slow
def test_a_solver_and_a_policy_each_take_a_module_a_line_and_a_yaml_file(work):
    copy = work.folder / "checkout"
    for folder in ("slaprp", "runners", "analysis", "conf", "hydra_plugins"):
        # The compiled kernels come along, but not those that another process is still writing.
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns(".*"))
    shutil.copy(ROOT / "run.py", copy)
    for block in blocks(EXTENDING, "python") + blocks(EXTENDING, "yaml"):
        (copy / re.search(r"^# (\S+/\S+)$", block, re.M)[1]).write_text(block)
    for line, table, file in re.findall(
        r"Add `(.*?)` to `(\w+)` in `(.*?)`", EXTENDING.read_text()
    ):
        opening = f"\n{table} = {{\n"
        (copy / file).write_text((copy / file).read_text().replace(opening, f"{opening}{line}\n"))

    # Both at once, as the edit would make any other solver compile again.
    (_, *with_solver), _ = commands(EXTENDING)
    process = work.start(*with_solver, "policy=own", program=(copy / "run.py",))
    assert process.wait() == 0, process.output()
    (record,) = work.records()
    assert (record.method, record.policy, record.status) == ("mine tries=200", "own", "feasible")
    assert 0 < record.bound < record.objective
