"""The examples on a page of Markdown, and a way to run its commands in this process."""

import io
import re
import shlex
import sys
from contextlib import redirect_stdout
from unittest import mock

from slaprp.runners.cli import main

from tests.paths import ROOT

PAGES = [
    *(ROOT / name for name in ("README.md", "CONTRIBUTING.md", "results/README.md")),
    *sorted(ROOT.glob("docs/*.md")),
]


def page_id(page):
    return str(page.relative_to(ROOT))


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def commands(page):
    """Those of slaprp, each as what follows `slaprp`, with `python run.py` as `run`."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").replace("&&", "\n").splitlines()
    found = [shlex.split(line.replace("python run.py", "slaprp run"), True) for line in lines]
    return [words[1:] for words in found if words[:1] == ["slaprp"]]


def call(*arguments):
    """What the command prints. It must succeed."""
    with redirect_stdout(io.StringIO()) as output, mock.patch.object(sys, "argv", ["slaprp"]):
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            if stop.code:
                raise AssertionError(f"exit {stop.code!r} after:\n{output.getvalue()}") from None
    return output.getvalue()


def with_overrides(command, *overrides):
    """A `run` command with more overrides."""
    end = command.index("--config-dir") if "--config-dir" in command else len(command)
    keys = {override.partition("=")[0] for override in overrides}
    kept = [word for word in command[:end] if word.partition("=")[0] not in keys]
    return [*kept, *overrides, *command[end:]]
