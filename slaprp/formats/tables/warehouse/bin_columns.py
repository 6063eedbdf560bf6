"""Choosing the columns of a list of bins. Headings suggest them, and their values must agree."""

import re

from slaprp.formats.tables import headings
from slaprp.formats.tables.options import TableFile
from slaprp.formats.tables.table import listed
from slaprp.formats.tables.warehouse.file import WarehouseFile, open_file
from slaprp.formats.tables.warehouse.restrictions import use_states

COORDINATE = re.compile("(pos|position|coord|coordinate|loc)?[xy](pos|coord|coordinate)?(m|ft|mm)?")
RACK_ROW_RANK = 2  # of headings such as "Row", which may mean one side of an aisle


def open_bins(given: TableFile) -> WarehouseFile:
    role_sets = ("aisle", "bay"), ("location",), ("code",)
    file = open_file(given, "the columns location, aisle and bay", *role_sets)
    for role in ("aisle", "bay", "zone", "capacity"):
        file.use(role)
    use_states(file)
    _use_codes(file)
    file.chosen = {"location": file.chosen["location"], **file.chosen}  # shown first
    return file


def require_aisles_and_bays(file: WarehouseFile) -> None:
    coordinates = [cell for cell in file.header if COORDINATE.fullmatch(headings.plain(cell))]
    if len(coordinates) > 1 and not {"aisle", "bay"} <= file.chosen.keys():
        raise file.table.error(
            f"has the coordinates {listed(coordinates)}, which do not say where pickers can walk. "
            "If they count aisles and bays, name them with --aisle-column and --bay-column; for "
            "any other floor, give the walks between the bins with --distances"
        )
    file.require("aisle", "bay")
    heading = file.heading("aisle")
    if headings.rank(heading, "aisle") == RACK_ROW_RANK and not file.is_named("aisle"):
        file.notices.append(
            f"Each {heading!r} of {file.path} is read as an aisle. If two of them face each other "
            "across one aisle, add a column 'aisle'."
        )


def _use_codes(file: WarehouseFile) -> None:
    """Choose the column whose values tell the bins apart.

    Some systems say "location" for the whole building, and others "bin" for one part of a code.
    """
    unread = file.unread
    usual = [n for n in headings.ranked(file.header, "bin") if n in unread]
    vague = headings.ranked(file.header, "code")
    likely = [
        file.candidates("location"),
        usual,
        [n for n in vague if vague[n] == 0],
        [n for n in unread if headings.mentions_bins(file.header[n])],
    ]
    unlikely = [[n for n in vague if vague[n]], [n for n in unread if _has_codes(file, n)]]
    samples = {n: file.sample(n) for tier in likely + unlikely for n in tier}
    rows = max(map(len, samples.values()), default=0)
    share = {n: len(set(texts)) / rows if rows else 1 for n, texts in samples.items()}
    unique = {n for n in share if share[n] > 0.5 and len(set(samples[n])) == len(samples[n])}
    if file.is_own_choice("location"):
        likely, unlikely = likely[:1], []
    # A likely column with a few codes twice has a mistake, which a row number must not hide.
    choices = [[n for n in tier if n in unique] for tier in likely]
    choices += [[n for n in tier if share[n] > 0.5] for tier in likely[:3]]
    choices += [[n for n in tier if n in unique] for tier in unlikely] + likely[:3]
    columns = next(filter(None, choices), [])
    # People read a name on the shelf, and not the number that their system gives the bin.
    names = [n for n in columns if not all(map(str.isdecimal, samples[n]))]
    file.use("location", names or columns)
    if "location" not in file.chosen:
        file.require("location")


def _has_codes(file: WarehouseFile, column: int) -> bool:
    """Whether every value has a digit and no space, and is more than a number."""
    texts = file.sample(column)
    is_code = re.compile(r"(?=.*\d)(?![\d.,]+$)\S+").fullmatch
    return bool(texts) and "date" not in file.header[column].lower() and all(map(is_code, texts))
