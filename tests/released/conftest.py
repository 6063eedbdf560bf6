import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.released.freeze import FOLDER, HERE, RELEASES


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture
def stored(release, tmp_path, monkeypatch):
    """The working folder of a user of the release, as the release left it."""
    shutil.copytree(HERE / release / "stored", tmp_path, dirs_exist_ok=True)
    for file in [tmp_path / "mlflow.sql", *tmp_path.glob("outputs/unlogged/*.json")]:
        file.write_text(file.read_text().replace(FOLDER, str(tmp_path)))
    with closing(sqlite3.connect(tmp_path / "mlflow.db")) as database:
        database.execute("PRAGMA synchronous = OFF")
        database.executescript((tmp_path / "mlflow.sql").read_text())
    if "SLAPRP_DATA" in os.environ:
        monkeypatch.setenv("SLAPRP_DATA", str(Path(os.environ["SLAPRP_DATA"]).resolve()))
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    monkeypatch.chdir(tmp_path)
    return tmp_path
