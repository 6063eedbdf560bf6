"""Writes the folder of one release: what its user has on disk, and what the release offered.

    git worktree add ../release COMMIT
    PYTHONPATH=../release python tests/released/freeze.py

Only the release's code runs here, with the commands in `sweeps/COMMIT.txt`. Its files are kept as
it wrote them, except that the database becomes SQL, that the working folder and the host get
neutral names, and that large files which slaprp never reads are left out.
"""

import dataclasses
import inspect
import json
import os
import pkgutil
import re
import shlex
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import chdir, closing
from pathlib import Path

import yaml

import slaprp
from slaprp.routing.router import POLICIES
from slaprp.solvers import SOLVERS

HERE = Path(__file__).resolve().parent
CHECKOUT = Path(slaprp.__file__).resolve().parents[1]
RELEASES = FIRST, SECOND = "b6a4cf1", "037634f"
FOLDER = "/WORKING_FOLDER"

# What the manual shows outside `slaprp.__all__`, from the second release on. Users call or
# construct these, so their parameters and attributes are released too.
CALLED = """
    analysis.runs.frame analysis.runs_csv.read analysis.selection.select batching.batch_waves
    errors.check_limits errors.whole_number routing.policy.Move routing.policy.Place
    routing.policy.Policy runners.tracking.Store.records solvers.problem.Problem.length
    solvers.search.Search.offer solvers.search.Search.raise_bound solvers.search.Search.tick
    solvers.solver.Solver Batching.summary Orders.spelling Proposal.interval Proposal.saving
    Proposal.verdict Result.summary
"""
# Of these, only the name is released.
NAMED = """
    layout.Location routing.policy.START routing.policy.Service.BACK routing.policy.Service.FRONT
    routing.policy.Service.PASS runners.tracking.Store solvers.problem.Problem solvers.search.Search
"""

PROGRAM = """\
#!/bin/sh
# Stores the SKUs two by two, and copies its input to its log.
awk '{ print > "/dev/stderr" }
$1 == "skus" { printf "plan"; for (n = 0; n < $2; n++) printf " %d", n / 2 + 1; print "" }'
"""
# For each of two warehouses, the flags of `slaprp plan` that describe its floor.
FLOORS = {
    "grid": "--locations shop/bins.csv --aisle-pitch 3.5 --bay-pitch 1.2 --depot-aisle B",
    "matrix": "--locations shop/bins.csv --distances shop/distances.csv --depot dock",
}


def sweeps(release):
    """The commands that filled the release's store, each as its words after `slaprp`."""
    lines = (HERE / "sweeps" / f"{release}.txt").read_text().splitlines()
    return [shlex.split(line) for line in lines]


def warehouse_commands(floor):
    """The commands that made the folder `shop/FLOOR`, checked it and wrote its pick lists."""
    orders, folder, today = "shop/orders.csv", f"shop/{floor}", "--today shop/stock.csv"
    return (
        f"plan {orders} {FLOORS[floor]} {today} --zones shop/zones.csv --out {folder}",
        f"check {orders} {folder} {today}",
        f"batch {orders} {folder} --cart 2 --day 2026-01-05 --out {folder}/picks",
    )


def resolve(name):
    """What `slaprp.NAME` is. `solve` is a module as well as a function, and means the function."""
    is_top_level = name.partition(".")[0] in slaprp.__all__
    return pkgutil.resolve_name(f"slaprp:{name}" if is_top_level else f"slaprp.{name}")


def call(command):
    program = [sys.executable, "-c", "from runners.cli import main; main()"]
    environment = os.environ | {"PYTHONPATH": str(CHECKOUT), "COLUMNS": "200"}  # no flag is wrapped
    environment.pop("MLFLOW_TRACKING_URI", None)
    return subprocess.check_output([*program, *shlex.split(command)], env=environment, text=True)


def write_lines(file, lines):
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    Path(file).write_text("".join(f"{line}\n" for line in lines))


def fill_the_store(release):
    shutil.copytree(CHECKOUT / "examples/own_solver", "examples/own_solver")
    instance = slaprp.generate.guo(orders=6, free_share=0.3, bays=2, max_order_size=3)
    slaprp.write(instance, "instance.json")
    small = slaprp.generate.silva(aisles=2, bays=2, orders=3, order_size=2, aisle_pitch=2.5)
    matrix = slaprp.MatrixLayout(list("abcd"), small.layout.distances, capacity=[3, 2, 2, 1])
    slaprp.write(slaprp.Instance(matrix, small.orders, {"1": "d"}, small.skus), "matrix.json")

    for sweep in sweeps(release):
        call(shlex.join(sweep))
    call("export runs.csv")
    shutil.rmtree("outputs")

    # While the store is unusable, a run waits on disk.
    Path("mlflow.db").rename("away.db")
    Path("mlflow.db").write_text("not a database")
    call("run instance_file=instance.json solver=regions output_dir=outputs/waiting")
    Path("away.db").replace("mlflow.db")


def write_a_program():
    settings = ["name: in_pairs", "command: [own/in_pairs.sh]", "depends_on: [own/*.txt]", "n: 2"]
    write_lines("own/solver/in_pairs.yaml", settings)
    write_lines("own/data.txt", ["The fingerprint of a run covers this file."])
    Path("own/in_pairs.sh").write_text(PROGRAM)
    Path("own/in_pairs.sh").chmod(0o755)


def write_tables():
    """Only those that have figures without the published instances."""
    call("tables")
    for file in Path("tables").iterdir():
        if file.name not in ("methods.csv", "pairs.csv", "instances.csv", "batching.csv"):
            file.unlink()


def plan_a_grid():
    # These codes are the ones that a plan file has to escape or quote.
    codes = {"1": "007", "2": "=A1", "3": "a;b"}
    orders = slaprp.generate.silva(aisles=2, bays=3, orders=12).orders
    lines = [f"{n},{codes.get(sku, sku)}\n" for n, order in enumerate(orders) for sku in order]
    Path("orders.csv").write_text("".join(["order,sku\n", *lines]))
    call(
        "plan orders.csv --aisles 2 --bays 2 --blocks 2 --aisle-pitch 3.5 --bay-pitch 1.2 "
        "--end-gap 2 --capacity 3 --depot-aisle 2 --depot-cross-aisle 2 --depot-offset 0.5"
    )
    for name in ("report.html", "moves.csv"):  # slaprp does not read these
        Path("plan", name).unlink()
    plan = slaprp.read_plan("plan/plan.csv", slaprp.read_layout("plan/layout.yaml"))
    Path("plan", "as_read.json").write_text(json.dumps(plan) + "\n")


def describe_a_warehouse():
    """Twelve bins at six points. Aisle C is cold, and the bin of SKU 1 is blocked."""
    points = {f"{aisle}{bay}": (aisle, bay) for aisle in "ABC" for bay in ("01", "02")}
    bins = {
        f"{aisle}-{bay}-{side}": (aisle, bay) for aisle, bay in points.values() for side in "LR"
    }
    rows = [
        f"{code},{aisle},{bay},{aisle}{bay},{'cold' if aisle == 'C' else 'dry'},"
        f"{2 if code == 'B-02-R' else 1},{'yes' if code == 'A-01-L' else ''}"
        for code, (aisle, bay) in bins.items()
    ]
    write_lines("shop/bins.csv", ["location,aisle,bay,point,zone,capacity,blocked", *rows])
    names, walks = ["dock", *points], slaprp.Layout(3, 2, aisle_pitch=2.5).distances
    rows = [",".join([name, *map(str, row)]) for name, row in zip(names, walks, strict=True)]
    write_lines("shop/distances.csv", [",".join(["", *names]), *rows])
    stock = [f"{sku},{code}" for sku, code in zip(range(1, 11), bins, strict=False)]
    write_lines("shop/stock.csv", ["sku,location", *stock])
    write_lines("shop/zones.csv", ["sku,zone", "2,dry", "9,cold", "10,cold; dry"])
    orders = slaprp.generate.silva(aisles=3, bays=2, orders=12, skus=10).orders
    rows = [f"{n},{sku},2026-01-0{5 + n // 6}" for n, order in enumerate(orders) for sku in order]
    write_lines("shop/orders.csv", ["order,sku,date", *rows])


def plan_the_warehouse(floor):
    plan, check, batch = warehouse_commands(floor)
    call(plan)
    Path("shop", floor, "check.txt").write_text(call(check))
    call(batch)
    for page in Path("shop", floor).rglob("*.html"):
        page.unlink()


def use_the_release(release):
    if release != FIRST:
        write_a_program()
    fill_the_store(release)
    plan_a_grid()
    if release != FIRST:
        write_tables()
        describe_a_warehouse()
        for floor in FLOORS:
            plan_the_warehouse(floor)
        for picture in Path("mlartifacts").rglob("*.png"):
            picture.unlink()


def make_portable():
    with closing(sqlite3.connect("mlflow.db")) as database:
        database.execute("UPDATE tags SET value = 'host' WHERE key = 'host'")
        Path("mlflow.sql").write_text("\n".join(database.iterdump()) + "\n")
    for file in [*Path().glob("mlflow.db*"), *Path().rglob(".lock")]:
        file.unlink()
    for folder in list(Path().rglob("__pycache__")):
        shutil.rmtree(folder)
    for file in Path().rglob("*"):
        if file.suffix in (".sql", ".json", ".yaml", ".csv"):
            file.write_bytes(file.read_bytes().replace(bytes(Path.cwd()), FOLDER.encode()))


def examples(release):
    """The code blocks of the release's manual."""
    yield f"# The examples in the manual of {release}\n"
    for page in [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]:
        blocks = re.findall(r"```(?:python|sh|json|yaml)\n.*?```\n", page.read_text(), re.S)
        if blocks and page.name != "benchmarks.md":  # those are not installed
            yield from (f"## {page.name}\n", *blocks)


def parameters(function):
    """As they are written, with a `*` before those that need their keyword."""
    listed = inspect.signature(function).parameters.values()
    plain = inspect.Signature([one.replace(annotation=one.empty) for one in listed])
    return re.sub("<function .*? at 0x.*?>", "<function>", str(plain))[1:-1].split(", ")


def config_keys(config):
    """Those of a YAML file's content, with nested ones as `batching.cart`."""
    for key, value in config.items():
        if key not in ("defaults", "hydra"):
            yield key
            if isinstance(value, dict):
                yield from (f"{key}.{inner}" for inner in config_keys(value))


def flags(help_text):
    """Those that the usage line or the list of options has, and not those that a text mentions."""
    declared = re.findall(r"^(?:usage:|  -).*?(?=  |$)", help_text, re.M)
    return sorted(set(re.findall(r"--[a-z-]+", " ".join(declared))))


def interface(release):
    def attributes(kind):
        fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
        return sorted({*vars(kind), *(field.name for field in fields)})

    called, named = ([], []) if release == FIRST else (CALLED.split(), NAMED.split())
    names = [*slaprp.__all__, "generate.silva", "generate.guo", *called]
    public = {name: resolve(name) for name in names if name != "generate"}
    for name in named:
        resolve(name)
    commands = re.findall(r"^    (\w+) ", call("--help"), re.M)
    if release == FIRST:  # its `run --help` is Hydra's
        commands.remove("run")
    for name in ("PlanError", "UnsupportedError"):
        assert parameters(public.pop(name)) == parameters(slaprp.InputError)
    configs = {
        str(file.relative_to(CHECKOUT / "conf").with_suffix("")): yaml.safe_load(file.read_text())
        for file in sorted(CHECKOUT.glob("conf/**/*.yaml"))
    }
    return {
        "names": slaprp.__all__,
        "other_names": named,
        "parameters": {name: parameters(value) for name, value in public.items()},
        "attributes": {
            name: [member for member in attributes(value) if not member.startswith("_")]
            for name, value in public.items()
            if inspect.isclass(value)
        },
        "solvers": list(SOLVERS),
        "policies": list(POLICIES),
        "flags": {name: flags(call(f"{name} --help")) for name in commands},
        "config_keys": {
            name: list(config_keys(config))
            for name, config in configs.items()
            if not name.startswith("hydra")
        },
    }


def main():
    release = subprocess.check_output(["git", "-C", CHECKOUT, "rev-parse", "HEAD"], text=True)[:7]
    if release not in RELEASES:
        raise SystemExit(f"PYTHONPATH must name a checkout of {' or '.join(RELEASES)}")
    frozen = HERE / release
    offered = yaml.safe_dump(
        interface(release), sort_keys=False, default_flow_style=None, width=100
    )
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        use_the_release(release)
        make_portable()
        shutil.rmtree(frozen, ignore_errors=True)
        shutil.copytree(folder, frozen / "stored")
    (frozen / "examples.md").write_text("\n".join(examples(release)))
    (frozen / "interface.yaml").write_text(offered)


if __name__ == "__main__":
    main()
