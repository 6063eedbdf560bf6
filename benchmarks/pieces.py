"""The nodes that a search needs when it is cut into four pieces, as a ratio to one whole run."""

import argparse
import tempfile
from itertools import product
from pathlib import Path
from typing import Any

import slaprp

PIECES = 4


def in_pieces(case: dict[str, Any], limit: dict[str, Any], path: Path) -> tuple[int, float]:
    """The nodes of the search, and the megabytes of its largest record."""
    result, size = slaprp.solve(**case, **limit, tree=path), 0
    for piece in range(2, PIECES + 1):
        size, bound = max(size, path.stat().st_size), result.bound or 0
        result = slaprp.solve(**case, **limit if piece < PIECES else {}, resume=path)
        if (result.bound or 0) < bound:
            raise SystemExit(f"the bound fell from {bound} to {result.bound}")
    return result.nodes, size / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver")
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--policies", nargs="+", default=["optimal"])
    arguments = parser.parse_args()
    for file, policy in product(arguments.instances, arguments.policies):
        case: dict[str, Any] = {"instance": slaprp.read(file), "policy": policy}
        whole = slaprp.solve(**(case := case | {"solver": arguments.solver}))
        print(f"{file.stem} {policy}: {whole.nodes} nodes, {whole.seconds:.1f} s", end="")
        limits = {"node_limit": whole.nodes // PIECES + 1, "time_limit": whole.seconds / PIECES}
        for name, value in limits.items():
            with tempfile.TemporaryDirectory() as folder:
                nodes, megabytes = in_pieces(case, {name: value}, Path(folder, "run.tree"))
            print(f"; by {name} {nodes / whole.nodes:.2f} x, {megabytes:.1f} MB", end="")
        print(flush=True)


if __name__ == "__main__":
    main()
