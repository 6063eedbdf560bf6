"""What `slaprp export` takes out of the store: its runs, and their best plans."""

from collections import Counter
from pathlib import Path

import slaprp

from . import runs_csv
from .store import Store


def export_runs(store: Store, file: Path) -> tuple[int, int]:
    """Returns how many runs the store has, and how many others the file had and keeps."""
    records = store.records()
    earlier = runs_csv.read(file) if file.exists() else []
    known = {record.record for record in records}
    kept = [record for record in earlier if record.record not in known]
    runs_csv.write(records + kept, file)
    return len(records), len(kept)


def export_plans(store: Store, folder: Path, unproved: bool) -> int:
    """Write `POLICY/INSTANCE.csv` for each of `Store.plans`, and return their number."""
    plans = list(store.plans(unproved))
    namesakes = Counter((record.instance.casefold(), record.policy) for record, _ in plans)
    for record, result in plans:
        name = Path(record.instance).name
        if namesakes[record.instance.casefold(), record.policy] > 1:
            name += f"_{record.fingerprint[:8]}"
        if any(isinstance(location, str) for location in result.assignment.values()):
            slaprp.write_result(result, folder / record.policy / f"{name}.json")
        else:
            slaprp.write_plan(result.assignment, folder / record.policy / f"{name}.csv")
    return len(plans)
