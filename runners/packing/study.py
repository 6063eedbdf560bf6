"""Packing a study: its runs, all that repeats them, and a README."""

import dataclasses
import json
import os
import platform
import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import jinja2
import yaml

import slaprp
from slaprp import InputError
from slaprp.errors import counted

from ..execution import provenance
from ..execution.initial_plans import SAVED_PLANS
from ..execution.pieces import CONFIG, PROOF
from ..sweep.display import duration
from ..tracking import runs_csv
from ..tracking.record import Record, as_text
from ..tracking.store import RESULT_FILE, StoreError
from .contents import Contents, without_folders
from .repeat import Repeat
from .requirements import requirements
from .stored import StoredRuns

MAX_SEARCHED_BYTES = 10_000_000  # of each file, for the author's paths


class PackedStudy:
    """The chosen runs of a store, as the contents of a folder.

    Attributes:
        records: The runs as they are packed.
        left_out: The runs that the repeat cannot do, by the reason.
    """

    def __init__(self, store: StoredRuns, records: Sequence[Record], extra: Sequence[Path]) -> None:
        self.contents = Contents()
        self.repeat = Repeat(self.contents)
        self.left_out: dict[str, list[Record]] = defaultdict(list)
        self._include(extra)
        self.records = [self._pack_run(store, record) for record in records]
        with_plan = [record for record in records if record.objective is not None]
        if lacking := sum(RESULT_FILE not in store.files_of(record) for record in with_plan):
            self.contents.note(
                f"The store has no {RESULT_FILE} of {counted(lacking, 'run')} with a plan, as "
                "happens to imported and to failed runs."
            )
        proved = [record for record in records if record.verification]
        self.has_proofs = any(PROOF in store.files_of(record) for record in proved)
        if lacking := sum(PROOF not in store.files_of(record) for record in proved):
            self.contents.note(
                f"The store lacks the proof of {counted(lacking, 'run')}, as happens to imported "
                "runs and to very large proofs."
            )
        if self.repeat.variants:
            self.repeat.finish()
        self._note_absolute_paths()
        with tempfile.TemporaryDirectory() as folder:
            runs_csv.write(self.records, file := Path(folder, "runs.csv"))
            self.contents.add(Path(file.name), file.read_bytes())
        self.contents.add(Path("requirements.txt"), requirements(self.records, self.contents))

    def write(self, folder: Path, selection: str) -> None:
        self.contents.add(Path("README.md"), self._readme(folder.resolve().name, selection))
        self.contents.write(folder)

    def _include(self, paths: Sequence[Path]) -> None:
        for path in (Path(os.path.abspath(path)) for path in paths):
            if not path.exists():
                raise InputError("cannot be included, as there is no such file or folder", path)
            place = self.contents.place(path)
            for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
                below = file.relative_to(path)
                if file.is_file() and not any(
                    p.startswith((".", "__pycache__")) for p in below.parts
                ):
                    self.contents.add(place / below, file)

    def _pack_run(self, store: StoredRuns, record: Record) -> Record:
        """Returns the record without the author's paths."""
        reason, config = None, store.logged_config(record)
        try:
            config = self.repeat.add(record, store.config_of(record))
        except StoreError:
            raise
        except InputError as error:
            reason = without_folders(str(error))
        folder = Path("runs", record.record)
        for name, content in store.files_of(record).items():
            if name == RESULT_FILE:
                content = re.sub(rb'(?m)^  "notes": .*', _notes_without_folders, content)
            if name != CONFIG:
                self.contents.add(folder / name, content)
        if config:
            config = self.contents.portable(config | {"output_dir": folder.as_posix()})
            self.contents.add(folder / CONFIG, yaml.safe_dump(config, sort_keys=False))
        packed = dataclasses.replace(
            record,
            settings=self._portable_json(record.settings),
            options=self._portable_json(record.options),
            reason=without_folders(record.reason),
        )
        if packed.method != record.method:
            self.contents.note(
                f"A setting is a path, which was made relative, so a method's name is now "
                f"{packed.method}."
            )
        if reason:
            self.left_out[reason].append(packed)
        return packed

    def _portable_json(self, text: str) -> str:
        return text and json.dumps(self.contents.portable(json.loads(text)), sort_keys=True)

    def _note_absolute_paths(self) -> None:
        """Code is copied as it is, so an absolute path in it can only be pointed out."""
        folders = [os.fsencode(f"{f}{os.sep}") for f in (Path.cwd(), Path.home()) if f != f.parent]
        for path, file in self.contents.files.items():
            if isinstance(file, Path):
                with suppress(OSError), file.open("rb") as source:  # copying it will tell the fault
                    start = source.read(MAX_SEARCHED_BYTES)
                    if any(folder in start for folder in folders):
                        self.contents.note(f"{path} holds an absolute path of the author's.")

    def _readme(self, title: str, selection: str) -> str:
        methods = defaultdict(list)
        for record in self.records:
            methods[record.method].append(record)
        left_out = {record for records in self.left_out.values() for record in records}
        latest = {r.fingerprint: r for r in self.records if r not in left_out}
        instances = set(self.repeat.instances.values())
        pages = jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).parent),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            keep_trailing_newline=True,
        )
        pages.filters |= {"counted": counted, "code": _code, "tally": _tally}
        return pages.get_template("README.md.j2").render(
            title=title,
            selection=selection,
            records=self.records,
            methods=sorted(methods.items()),
            repeats=len(self.repeat.variants),
            took=duration(sum(record.seconds or 0 for record in latest.values())),
            left_out=self.left_out,
            not_repeated=len(left_out),
            notes=self.contents.notes,
            own_files=[
                path.as_posix()
                for path, file in sorted(self.contents.files.items())
                if isinstance(file, Path) and path not in instances and path.parent != SAVED_PLANS
            ],
            has_saved_plans=any(path.parent == SAVED_PLANS for path in self.contents.files),
            has_proofs=self.has_proofs,
            version=slaprp.__version__,
            commit=provenance.commit(),
            python=platform.python_version(),
        )


def _notes_without_folders(line: re.Match[bytes]) -> bytes:
    return without_folders(line[0].decode()).encode()


def _code(text: object) -> str:
    """Users' text as Markdown that shows it as it is, on one line."""
    line = " ".join(str(text).split())
    fence = "`" * (1 + max(map(len, re.findall("`+", line)), default=0))
    return f"{fence} {line} {fence}" if "`" in line else f"`{line}`"


def _tally(records: Sequence[Record], field: str) -> str:
    """Each value of a field, with the number of runs that have it."""
    texts = Counter(as_text(record)[field] or "none" for record in records)
    return ", ".join(f"{_code(text)} ({count:,})" for text, count in texts.most_common())
