import re
from pathlib import Path

import pytest

import slaprp

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize(
    "example", blocks("docs/python.md", "python") + blocks("README.md", "python")
)
def test_the_python_examples_prove_their_optimum(example):
    names = {}
    exec(example, names)
    assert names["result"].status == "optimal"


def test_the_json_example_is_an_instance(tmp_path):
    (tmp_path / "example.json").write_text(*blocks("docs/formats.md", "json"))
    assert slaprp.read(tmp_path / "example.json").skus == ("D", "A", "B", "C")
