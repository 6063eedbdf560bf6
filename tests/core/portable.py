"""A stand-in for Windows: interpreters that lack `fork`, process groups and `resource`."""

import os

from tests.paths import ROOT

SITECUSTOMIZE = """
import os, sys
import psutil  # its Linux build needs `resource`
del os.fork, os.killpg, os.setsid, os.getpgid, os.getpgrp
sys.modules["resource"] = None
"""


def portable_environment(folder):
    """The variables that hide these from a new interpreter and from all its descendants."""
    (folder / "portable").mkdir()
    (folder / "portable" / "sitecustomize.py").write_text(SITECUSTOMIZE)
    return {"PYTHONPATH": os.pathsep.join([str(folder / "portable"), str(ROOT)])}
