"""The checker as a program: alone, behind `slaprp verify`, and with damaged files."""

import ast
import gzip
import io
import json
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from slaprp.runners.cli import main

import slaprp
from slaprp import InputError, ProofError
from slaprp.formats.instances import as_document
from slaprp.proofs import check
from slaprp.proofs.provable import checked_instance
from tests.proofs.cases import split, text_of
from tests.proofs.test_rules import CLAIM, CLOSING, ROW, WALKS

LINES = [CLAIM, WALKS, split(0, "passes", [0, 1], [2], 1), {"node": 1}, CLOSING | {"node": 2}]
TEXT = text_of(LINES)
HEAD = TEXT[: TEXT.index(b"\n") + 1]


@pytest.fixture
def files(tmp_path):
    slaprp.write(ROW, tmp_path / "row.json")
    (tmp_path / "good.proof").write_bytes(gzip.compress(TEXT))
    (tmp_path / "bad.proof").write_bytes(gzip.compress(text_of(LINES[:-1])))
    return tmp_path


def test_the_checker_is_short_and_imports_nothing_of_ours():
    source = Path(check.__file__).read_text(encoding="utf-8")
    nodes = list(ast.walk(ast.parse(source)))
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [a.name for node in nodes if isinstance(node, ast.Import) for a in node.names]
    assert {name.split(".")[0] for name in modules} - sys.stdlib_module_names == {"numpy", "numba"}
    assert source.count("\n") <= 800


def test_a_copy_runs_without_slaprp_and_numba(files):
    shutil.copy(check.__file__, files)
    for name in ("slaprp", "numba"):  # these hide the real ones
        (files / f"{name}.py").write_text("raise ImportError")

    def run(*arguments):
        command = [sys.executable, "check.py", *arguments]
        return subprocess.run(command, cwd=files, capture_output=True, text=True)

    good, bad = run("row.json", "good.proof"), run("row.json", "bad.proof")
    assert (good.returncode, bad.returncode) == (0, 1)
    assert "no plan is shorter than 10" in good.stdout
    assert bad.stderr.startswith("Refused: bad.proof, line 3: node 2 stays open")


def test_the_command_says_what_was_proved_or_which_line_fails(files, capsys):
    main(["verify", str(files / "row.json"), str(files / "good.proof")])
    assert "has the length 10, and is optimal" in capsys.readouterr().out
    for name, code, cause in (("bad", 1, "line 3: node 2 stays open"), ("no", 2, "cannot be read")):
        with pytest.raises(SystemExit) as caught:
            main(["verify", str(files / "row.json"), str(files / f"{name}.proof")])
        assert caught.value.code == code
        assert cause in capsys.readouterr().err


def test_verify_reports_progress_and_raises_an_input_error(files):
    shown = []
    assert slaprp.verify(ROW, files / "good.proof", lambda *now: shown.append(now)).lines == 6
    assert shown[0] == (1.0, 2)
    with pytest.raises(InputError, match=r"bad\.proof, line 3") as caught:
        slaprp.verify(ROW, files / "bad.proof")
    assert isinstance(caught.value, ProofError)


@pytest.mark.parametrize("key", ["one_way", "end_aisle", "distances"])
def test_a_layout_or_an_instance_with_an_unknown_key_is_refused(key):
    document = as_document(ROW)
    for changed in (document | {key: 1}, document | {"layout": document["layout"] | {key: 1}}):
        with pytest.raises(check.RefusedError, match=f"'{key}', which the checker does not know"):
            check.Instance(changed)


def noise(size):
    return random.Random(0).randbytes(size // 2).hex().encode()


DAMAGED = {
    "empty": (lambda: b"", "cut off"),
    "not packed": (lambda: TEXT, "not a gzip file"),
    "cut off": (lambda: gzip.compress(TEXT)[:-3], "cut off"),
    "wrong checksum": (lambda: gzip.compress(TEXT)[:-8] + bytes(8), "damaged"),
    "padded": (lambda: gzip.compress(TEXT) + bytes(100_000), "damaged"),
    "no last line": (lambda: gzip.compress(TEXT[: TEXT.rindex(b"{")]), "cut off"),
    "a line less": (lambda: gzip.compress(TEXT.replace(b'{"node": 1}\n', b"")), '"end": 4'),
    "goes on": (lambda: gzip.compress(TEXT + b"{}"), "goes on after its last line"),
    "bomb": (lambda: gzip.compress(HEAD) + gzip.compress(bytes(10**7)) * 1000, "unpacks to far"),
    "many lines": (lambda: gzip.compress(HEAD + b'{"node":7}\n' * 10**6), "unpacks to far"),
    "endless line": (lambda: gzip.compress(HEAD + noise(3_000_000), 1), "too long"),
    "deep": (lambda: gzip.compress(HEAD + b"[" * 100_000 + b"\n"), "cannot be read"),
    "digits": (lambda: gzip.compress(HEAD + b'{"node":' + b"9" * 10**5 + b"}\n"), "cannot be read"),
    "exponent": (lambda: gzip.compress(TEXT.replace(b"10", b"1e999999999", 1)), "bound must be"),
    "not text": (lambda: gzip.compress(HEAD + b'"\xff"\n'), "cannot be read"),
}


@pytest.mark.parametrize("name", DAMAGED)
def test_a_damaged_or_huge_file_is_refused_early(name):
    make, cause = DAMAGED[name]
    file = io.BytesIO(make())
    with pytest.raises(check.RefusedError, match=cause):
        check.check(checked_instance(ROW), file)
    assert file.tell() < 10**6


def test_a_flood_of_open_nodes_is_refused(monkeypatch):
    monkeypatch.setattr(check, "MAX_BYTES", 10**6)
    flood = [split(2 * n, "sku", [0], [0], 2 * n + 1) for n in range(1000)]
    with pytest.raises(check.RefusedError, match="open nodes take too much memory"):
        check.check(checked_instance(ROW), io.BytesIO(gzip.compress(text_of([*LINES[:2], *flood]))))


VALUES = [None, True, -1, 0, 1, 2**63, 10**40, 0.5, 1e300, "", "aisles", "sku", [], [[]], [0], {}]


def fuzzed(rng):
    false_claim = CLAIM | {"bound": 12, "plan": CLAIM["plan"] | {"B": [1, 3], "C": [1, 1]}}
    lines = json.loads(json.dumps([false_claim, *LINES[1:], CLOSING | {"drop": [1]}]))
    lines.insert(rng.randint(1, 3), lines.pop())
    for _ in range(rng.randint(1, 3)):
        owner, key = lines, rng.randrange(len(lines))
        while isinstance(owner[key], list | dict) and owner[key] and rng.random() < 0.8:
            owner = owner[key]
            key = rng.choice(list(owner) if isinstance(owner, dict) else range(len(owner)))
        owner[key] = json.loads(json.dumps(rng.choice(VALUES)))
        if isinstance(owner, dict) and rng.random() < 0.2:
            owner[rng.choice(" ".join(check.RULES).split())] = owner.pop(key)
    data = bytearray(text_of(lines))
    for packs in (True, False):
        for _ in range(rng.choice((0, 0, 0, 0, 1, 3))):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 2)] = rng.randbytes(rng.randint(0, 2))
        data = bytearray(gzip.compress(data, mtime=0)) if packs else data
    return bytes(data)


@pytest.mark.parametrize("count", [600, pytest.param(40_000, marks=pytest.mark.slow)])
def test_no_fuzzed_file_crashes_the_checker_or_proves_more_than_the_optimum(count):
    rng, instance, causes = random.Random(count), checked_instance(ROW), set()
    for _ in range(count):
        try:
            assert check.check(instance, io.BytesIO(fuzzed(rng))).bound <= 10
        except check.RefusedError as error:
            causes.add(str(error)[:20])
    assert len(causes) > 20
