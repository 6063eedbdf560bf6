import hashlib
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from slaprp.runners.execution import published as catalogue

FILES = {"silva/one.txt": b"1 1\n", "guo/two.txt": b"2 2\n", "extended/three.txt": b"3 3\n"}


@pytest.fixture
def mirror(work, monkeypatch):
    sums = {Path(name): hashlib.sha256(content).hexdigest() for name, content in FILES.items()}
    catalogue.paths()
    monkeypatch.setattr(catalogue, "checksums", lambda: sums)
    monkeypatch.setenv("SLAPRP_DATA", "data")
    for name, content in FILES.items():
        file = Path("mirror", name.replace("/", "_small/"))
        file.parent.mkdir(parents=True)
        file.write_bytes(content)
    server = ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory="mirror")
    )
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}"
    server.shutdown()
    server.server_close()


def test_fetch_downloads_what_is_missing_or_damaged(work, mirror, monkeypatch):
    monkeypatch.setattr(catalogue, "SOURCE", mirror)
    monkeypatch.setattr(catalogue, "EXTENDED_SOURCE", f"{mirror}/extended_small")
    assert "Downloaded 3 files; all 3" in work.call("fetch")[1]
    Path("data/guo/two.txt").write_text("damaged")
    assert "Downloaded 1" in work.call("fetch")[1]
    assert {name: Path("data", name).read_bytes() for name in FILES} == FILES


def test_with_a_mirror_no_other_address_is_asked(work, mirror, monkeypatch):
    for name in ("SOURCE", "EXTENDED_SOURCE"):
        monkeypatch.setattr(catalogue, name, f"{mirror}/absent")
    code, printed = work.call("fetch", "--source", mirror)
    assert (code, "Downloaded 2" in printed, "--extended-source" in printed) == (0, True, True)
    assert "Downloaded 1" in work.call("fetch", f"--extended-source={mirror}/extended_small/")[1]
    assert {name: Path("data", name).read_bytes() for name in FILES} == FILES


@pytest.mark.parametrize(("content", "message"), [(b"tampered", "checksum"), (None, "404")])
def test_a_wrong_or_absent_file_is_not_kept(work, mirror, content, message):
    file = Path("mirror/guo_small/two.txt")
    file.write_bytes(content) if content else file.unlink()
    code, printed = work.call("fetch", "--source", mirror)
    assert (code, message in printed.splitlines()[-1]) == (2, True)
    assert not Path("data/guo/two.txt").exists()


def test_the_checksums_are_those_of_the_published_files(published, extended):
    found = {
        name: hashlib.sha256(path.read_bytes()).hexdigest()
        for name, path in (published | extended).items()
    }
    assert found == {path.stem: digest for path, digest in catalogue.checksums().items()}
