"""The published instances: their names, where they are kept, and their download."""

import hashlib
import os
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import platformdirs

from slaprp import InputError
from slaprp.core.files import replacing

REPOSITORY = "https://raw.githubusercontent.com/prunett/SLAPRP"
SOURCE = f"{REPOSITORY}/b3b4c1de3a08db8edb9caafd0315ec3cbcef830d/instances"
# The larger instances, which the paper does not use, are only in an earlier commit.
EXTENDED_SOURCE = (
    f"{REPOSITORY}/e506ab328c9061c16aa7b8b3891ec504f10f33b6/src/instances_silva_extended"
)
MAX_BYTES = 1_000_000  # far above any of the files; a download stops there
DOWNLOADS_AT_ONCE = 4  # more would be quicker, and ask more of the server
SECONDS_FOR_ANSWER = 30  # longer suits a slow line, and delays the error if there is no line


@cache
def checksums() -> dict[Path, str]:
    """The SHA-256 of each file, by its path in the data folder."""
    lines = Path(__file__).with_name("published.sha256").read_text().splitlines()
    return {Path(path): digest for digest, path in map(str.split, lines)}


@cache
def paths() -> dict[str, Path]:
    return {path.stem: path for path in checksums()}


def data_folder() -> Path:
    return Path(os.environ.get("SLAPRP_DATA") or platformdirs.user_cache_dir("slaprp"))


def find(name: str) -> Path:
    path = data_folder() / paths()[name]
    if not path.is_file():
        raise InputError("is missing; `slaprp fetch` downloads the published instances", path)
    return path.resolve()


def is_copy(file: Path) -> bool:
    """Whether this is a published instance under its own name, wherever it is kept."""
    return file.stem in paths() and _is_intact(file, checksums()[paths()[file.stem]])


def fetch(source: str | None, extended_source: str | None) -> tuple[int, int]:
    """Download the files that are missing or damaged. Returns their number, and that of all the
    files with a source."""
    folder, urls = data_folder(), {}
    for path in checksums():
        if path.parent.name != "extended" and source:
            urls[path] = f"{source.rstrip('/')}/{path.parent.name}_small/{path.name}"
        elif path.parent.name == "extended" and extended_source:
            urls[path] = f"{extended_source.rstrip('/')}/{path.name}"
    wanted = [path for path in urls if not _is_intact(folder / path, checksums()[path])]
    with ThreadPoolExecutor(DOWNLOADS_AT_ONCE) as pool:
        list(pool.map(lambda path: _download(urls[path], folder, path), wanted))
    return len(wanted), len(urls)


def _is_intact(file: Path, digest: str) -> bool:
    return file.is_file() and hashlib.sha256(file.read_bytes()).hexdigest() == digest


def _download(url: str, folder: Path, path: Path) -> None:
    import requests

    try:
        with requests.get(url, timeout=SECONDS_FOR_ANSWER, stream=True) as response:
            response.raise_for_status()
            content = b""
            for chunk in response.iter_content(MAX_BYTES):
                if len(content := content + chunk) > MAX_BYTES:
                    break
    except requests.RequestException as error:
        cause = error if isinstance(error, requests.HTTPError) else type(error).__name__
        raise InputError(f"cannot be downloaded: {cause}", url) from None
    if hashlib.sha256(content).hexdigest() != checksums()[path]:
        raise InputError("does not match its checksum, and was not kept", url)
    with replacing(folder / path) as draft:
        draft.write_bytes(content)
