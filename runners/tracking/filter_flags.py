"""The flags with which `slaprp tables` and `slaprp pack` choose among the runs."""

from argparse import ArgumentParser
from functools import partial


def add_filter_flags(parser: ArgumentParser) -> None:
    add_list = partial(parser.add_argument, nargs="+", action="extend", default=[])
    add_list("--experiment", metavar="NAME", help="only runs of these MLflow experiments")
    add_list("--sweep", metavar="NAME", help="only runs with one of these sweep names")
    example = "as in policy=return,s_shape or solver.cuts=none"
    add_list("--where", "--setting", metavar="KEY=VALUE", help=f"only such runs, {example}")
