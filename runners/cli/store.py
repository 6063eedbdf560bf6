"""The commands on the tracking store: `ui`, `export`, `import` and `sync`."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from slaprp import InputError, write_plan, write_result
from slaprp.errors import counted

from ..tracking import outbox, runs_csv
from ..tracking.record import Record
from ..tracking.store import DEFAULT_EXPERIMENT, Store, public_uri
from ..tracking.ui import serve

RUNS_CSV = Path("results", "runs.csv")
STOPPED = ("interrupted", "cancelled")


def ui(arguments: Namespace) -> None:
    """Browse the runs in the MLflow UI, on this machine only."""
    serve(arguments.port)


def export(arguments: Namespace) -> None:
    """Write the store's runs to a CSV file. Runs and columns that only the file has are kept."""
    if arguments.unproved and not arguments.plans:
        raise InputError("--unproved needs --plans")
    file, store = arguments.file, Store()
    in_file, columns = runs_csv.read_with_extra_columns(file) if file.exists() else ([], [])
    cells = {record.record: record.extra_cells for record in in_file}
    records = [run.with_extra_cells(cells.get(run.record, {})) for run in store.records()]
    in_store = {record.record for record in records}
    kept = [record for record in in_file if record.record not in in_store]
    written = _without_repeats(records + kept) if arguments.latest else records + kept
    runs_csv.write(written, file, columns)
    print(f"Exported {counted(len(records), 'run')} to {file}, beside {len(kept)} that only it has")
    if dropped := len(records) + len(kept) - len(written):
        print(f"Left out {counted(dropped, 'run')} with a later repeat")
    if arguments.plans:
        _export_plans(store, arguments.plans, arguments.unproved)


def _without_repeats(records: list[Record]) -> list[Record]:
    """Of the runs with one fingerprint, the latest that Ctrl-C did not end. A run that contradicts
    another shows a fault, and so does a rejected proof. Then nothing may be left out."""
    from slaprp.analysis.grading import contradictions, rejected_proofs
    from slaprp.analysis.runs import frame

    runs = frame(records)
    if found := contradictions(runs) + rejected_proofs(runs):
        raise InputError(f"--latest would hide a fault, so nothing was written: {found[0]}")
    ranked = sorted(records, key=lambda run: (run.status not in STOPPED, run.started or 0))
    latest = {run.fingerprint or run.record: run.record for run in ranked}
    return [run for run in records if latest[run.fingerprint or run.record] == run.record]


def _export_plans(store: Store, folder: Path, unproved: bool) -> None:
    """Write `POLICY/INSTANCE.csv` for each of `Store.plans`, or `.json` for a matrix layout."""
    plans = list(store.plans(unproved))
    namesakes = Counter((record.instance.casefold(), record.policy) for record, _ in plans)
    for record, result in plans:
        name = Path(record.instance).name
        if namesakes[record.instance.casefold(), record.policy] > 1:
            name += f"_{record.fingerprint[:8]}"
        if any(isinstance(location, str) for location in result.assignment.values()):
            write_result(result, folder / record.policy / f"{name}.json")
        else:
            write_plan(result.assignment, folder / record.policy / f"{name}.csv")
    print(f"Wrote {counted(len(plans), 'best plan' if unproved else 'optimal plan')} to {folder}")


def import_(arguments: Namespace) -> None:
    """Add the runs of a CSV file to the store."""
    (records, columns), store = runs_csv.read_with_extra_columns(arguments.file), Store()
    known = {record.record: record for record in store.records()}
    new = [record for record in records if record.record not in known]
    experiments = [arguments.experiment or run.experiment or DEFAULT_EXPERIMENT for run in new]
    for experiment in dict.fromkeys(experiments):  # a refusal should come before the first run
        store.prepare(experiment)
    for record, experiment in zip(new, experiments, strict=True):
        store.log(record, experiment)
    blank = dict.fromkeys(columns, "")
    had = [(known[run.record], run.extra_cells) for run in records if run.record in known]
    edited = [old.with_extra_cells(blank | cells) for old, cells in had]
    store.set_extra_cells([run for run in edited if run != known[run.record]])
    store.tag_claims()
    print(f"Imported {counted(len(new), 'run')} into {public_uri()}; it had {len(had)} already")


def sync(arguments: Namespace) -> None:
    """Log the runs that wait on disk because their store was down or refused them."""
    waiting = outbox.waiting_for_any_store()
    refused = outbox.deliver(Store(), waiting, arguments.experiment)
    print(f"Logged {counted(len(waiting) - len(refused), 'run')} to {public_uri()}")
    if refused:
        raise SystemExit(f"error: {outbox.FOLDER} still holds {counted(len(refused), 'run')}")


def _add_ui_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=5000)


def _add_export_flags(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, default=RUNS_CSV)
    parser.add_argument(
        "--plans", type=Path, metavar="FOLDER", help="also write a plan for each proved optimum"
    )
    parser.add_argument("--unproved", action="store_true", help="and the best plan of other cases")
    parser.add_argument("--latest", action="store_true", help="of repeated runs, keep the latest")


def _add_import_flags(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, default=RUNS_CSV)
    _add_experiment_flag(parser)


def _add_experiment_flag(parser: ArgumentParser) -> None:
    parser.add_argument("--experiment", help="the MLflow experiment; by default each run's own")


COMMANDS = {
    ui: _add_ui_flags,
    export: _add_export_flags,
    import_: _add_import_flags,
    sync: _add_experiment_flag,
}
