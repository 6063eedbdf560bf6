"""Every table compiles and fits its pages."""

import re
import shutil
import subprocess

import pytest
from slaprp.analysis.report import write_report

from tests.analysis.records import run
from tests.paths import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex on PATH")
ODD = ("a_b%c&d#e$f\\g^h~i{", "*Łódź é ę ß λ 倉", "[x] <|> \"--' !`", "long" * 40)


def compile_tables(files, folder, options):
    texts = {file.stem: file.read_text(encoding="utf-8") for file in files}
    (preamble,) = {text.partition("\n")[0].removeprefix("% Needs ") for text in texts.values()}
    body = "\n".join(rf"See \ref{{tab:{name}}}." + f"\n{text}" for name, text in texts.items())
    document = rf"\documentclass[{options}]{{article}}{preamble}\begin{{document}}"
    (folder / "paper.tex").write_text(f"{document}\n{body}\n\\end{{document}}", encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1000:]
    log = (folder / "paper.log").read_text(errors="replace")
    assert not re.findall(r"(?:Overfull|Float too large|Missing character).*", log)
    assert set(re.findall(r"newlabel{tab:(\w+)}", (folder / "paper.aux").read_text())) == set(texts)


@pytest.mark.parametrize(
    "options", ["a4paper", pytest.param("twocolumn,12pt", marks=pytest.mark.slow)]
)
def test_many_methods_with_odd_names_fit(tmp_path, options):
    methods = [*ODD, "bcp", "regions", "compact"]
    instances = [*ODD, "A3_B5_O5_I3_v1", *(f"i{n}" for n in range(4))]
    records = [run(name, method, 99, 80, nodes=1e6) for name in instances for method in methods]
    write_report(records, tmp_path)
    compile_tables(sorted(tmp_path.glob("*.tex")), tmp_path, options)


@pytest.mark.slow
def test_the_committed_tables_fit(tmp_path):
    compile_tables(sorted((ROOT / "results" / "tables").glob("*.tex")), tmp_path, "a4paper")
