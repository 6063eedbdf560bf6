"""The readers of bins, distances, stock and zones."""

import csv
import io
import random
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import slaprp
from slaprp import (
    Bin,
    InputError,
    Layout,
    MatrixLayout,
    TableFile,
    read_articles,
    read_floor,
    read_plan,
    read_stock,
    read_zones,
)
from slaprp.formats.tables import workbook
from slaprp.formats.tables.options import SharedHeadings
from slaprp.formats.tables.warehouse.assignments import open_assignment
from slaprp.formats.tables.warehouse.codes import compare_skus
from slaprp.formats.tables.warehouse.stock import StockReader, from_export, is_export
from slaprp.formats.tables.warehouse.writing import write_bins, write_distances

BINS = """location,aisle,bay,zone,capacity,blocked
A1-1,A01,1,Kühl,,no
A1-2,A01,2,Kühl,2,
A4-1,A04,1,dry,1,yes
A4-4,A04,4,dry,3,no
=B,B01,4,,1,no
"""
STOCK = "sku,location\n007,A1-2\nMüsli,A1-2\nB,A4-1\n"
ZONES = "sku,zone\n007,Kühl\nMüsli,dry\nMüsli,Kühl\nB,\n"
ARTICLES = "sku,description,weight\n007,Tee,2.5\nMüsli,Hafer,1\n"
SQUARE = ",depot,Tür,Q\ndepot,0,2.5,3\nTür,2.5,0,4\nQ,3,1,0\n"
PAIRS = "from,to,distance\ndepot,Tür,2.5\ndepot,Q,3\nTür,Q,4\nQ,Tür,1\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def floor(folder):
    return read_floor(saved(BINS, "bins.csv"))


def saved(text, name="file.csv"):
    Path(name).write_text(text, "utf-8")
    return name


def bins_at(aisles, bays, /, **fields):
    rows = [f"{aisle}/{bay},{aisle},{bay}" for aisle in aisles.split() for bay in bays.split()]
    return read_floor(saved("\n".join(["location,aisle,bay", *rows])), **fields)


def first_bins(path, floor):
    opened = open_assignment(TableFile(path), floor)
    return StockReader(opened, floor, first_bin=True, is_plan=False).read()


@pytest.mark.parametrize("heading", ["From Bin", "Lagerplatz", "Primary bin", "Bin label (new)"])
def test_bins_may_be_headed_as_in_an_export_or_in_a_master_file(heading):
    assert list(read_floor(saved(f"{heading},aisle,bay\nA1,1,1\n")).bins) == ["A1"]


def test_an_export_does_not_take_a_primary_bin_for_the_bin_of_a_pick():
    assert slaprp.read_orders(saved("order,sku,primary bin\n1,A,A1\n")).locations == {}


def test_bins_have_their_locations_zones_and_capacities(floor):
    assert floor.layout == Layout(5, 4, capacity=3)
    assert list(floor.bins.values()) == [
        Bin("A1-1", (1, 1), "Kühl", 1),
        Bin("A1-2", (1, 2), "Kühl", 2),
        Bin("A4-1", (4, 1), "dry", 0),
        Bin("A4-4", (4, 4), "dry", 3),
        Bin("=B", (5, 4), None, 1),
    ]


@pytest.mark.parametrize(
    ("labels", "positions"),
    [
        ("1 2 10", [1, 2, 10]),
        ("101 103.0 0104", [1, 3, 4]),
        ("0 1", [1, 2]),
        ("A07 A9 a10", [1, 3, 4]),
        ("H j Z AA", [1, 2, 3, 4]),
        ("A09 A10 B01 B03", [1, 2, 3, 5]),
        ("12 12A 14", [1, 2, 4]),
        ("Aisle-2 Aisle-5", [1, 4]),
    ],
)
def test_numbers_keep_their_spacing_and_letters_their_order(labels, positions):
    floor = bins_at(" ".join(reversed(labels.split())), labels)
    assert [floor.bins[f"{own}/{own}"].location for own in labels.split()] == [
        (at, at) for at in positions
    ]


def test_bins_without_an_aisle_are_left_out_on_request(floor):
    skipping = read_floor(saved(BINS + "DOCK,,\nTotal"), skip_incomplete=True)
    assert (skipping, skipping.notices) == (
        floor,
        ("Incomplete rows of file.csv (2) were left out.",),
    )


def test_spacing_that_may_not_be_meant_gets_a_notice():
    assert not bins_at("1 2 4", "1 2").notices
    assert "between '2' and '99'" in bins_at("1 2 99", "1 2").notices[0]
    assert "2 times --bay-pitch" in bins_at("1", "2 4 6 8").notices[0]


def test_blocks_by_their_number_by_their_cross_aisles_or_by_a_column():
    even = bins_at("C E", "1 2 3 4 5 6", blocks=3, depot_aisle="e", depot_cross_aisle=2)
    assert even.layout == Layout(2, 2, blocks=3, depot_aisle=2, depot_cross_aisle=2, capacity=1)
    uneven = bins_at("C", "1 2 5 6 7", cross_aisle_after=["2"])
    assert [one.location[1] for one in uneven.bins.values()] == [1, 2, 3, 4, 5]
    assert (uneven.layout.block_bays, uneven.notices) == ((2, 3), ())
    assert bins_at("C", "1 2 5 6", cross_aisle_after=["3"]).layout.block_bays == (3, 2)
    assert bins_at("C", "1 2 3 4 5", blocks=2, bays=3).layout.block_bays == (3, 2)
    assert bins_at("C", "1 2 3 4 5", block_bays=[1, 4]).bins["C/5"].location == (1, 5)
    file = saved("location,block,aisle,bay\nP,B,1,1\nQ,B,1,2\nR,A,1,1\nS,A,1,2")
    assert [one.location[1] for one in read_floor(file, blocks=2).bins.values()] == [3, 4, 1, 2]
    with pytest.raises(InputError, match=r"line 1: .* names 2 blocks; give --blocks 2"):
        read_floor(file)
    with pytest.raises(InputError, match=r"5 bays, from '1' to '5', .* --cross-aisle-after"):
        bins_at("C", "1 2 3 4 5", blocks=2)


def test_the_depot_is_at_an_aisle_by_its_label():
    assert bins_at("A05 A09", "1", depot_aisle="7").layout.depot_aisle == 3
    assert bins_at("C E F", "1", depot_aisle="2").layout.depot_aisle == 2
    with pytest.raises(InputError, match="no aisle '1'; they run from '101' to '103'"):
        bins_at("101 103", "1", depot_aisle="1")


def test_bays_that_repeat_their_aisle_lie_level_or_get_a_question():
    def lines(bay):
        rows = (f"{a}-{n},{a},{bay.format(a, n)}" for a in "12" for n in "1234")
        return "\n".join(["location,aisle,bay", *rows])

    assert read_floor(saved(lines("{}-{}"))).layout.bays == 4
    with pytest.raises(InputError, match="one ends at '104', and another starts at '201'"):
        read_floor(saved(lines("{}0{}")))


@pytest.mark.parametrize(
    ("heading", "usable", "blocked"),
    [
        ("Status", "Active", "DAMAGED"),
        ("Active", "TRUE", "0"),
        ("Active", "x", ""),
        ("Locked", "", "X"),
    ],
)
def test_a_bin_is_blocked_in_the_words_of_its_system(heading, usable, blocked):
    text = f"Location Code,Bin Code,Aisle,Bay,{heading}\nW,P,1,1,{usable}\nW,Q,1,1,{blocked}"
    bins = read_floor(saved(text), capacity=4).bins
    assert (bins["P"].capacity, bins["Q"].capacity) == (4, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BINS + "A1-1,A01,3", "line 7: bin 'A1-1' is on line 2 already"),
        (BINS + ",A01,3", "line 7: has no location code"),
        (BINS + "X,A01,", "line 7: bin 'X' has no bay"),
        (BINS + "X,DOCK,1", "line 7: it is not clear where aisle 'DOCK' lies"),
        (BINS + "X,A01,C", "line 7: it is not clear where bay 'C' lies"),
        (BINS + "X,A01,1.5", "line 7: the bay '1.5' is not a whole number"),
        (BINS + "X,A01,-1", "line 7: the bay '-1' is not"),
        (BINS + "X,A01,1,,1.000", "line 7: the capacity '1.000' is not a whole number"),
        (BINS + "X,A01,1,,1,soon", "line 7: it is not clear if 'soon' under 'blocked'"),
        (BINS + "X,A01,999999", "span 5 aisles of 999,999 bays"),
        ("location,way,bay\nX,1,1", "line 1: has no column 'aisle', only 'location', 'way'"),
        ("bin id,bin name,aisle,bay\nY,X,1,1", "line 1: 'bin id' and 'bin name' could each be"),
        ("location,aisle,bay", "line 1: has no bins"),
        ("a;b\n1,5;2", "has no header with the columns location, aisle and bay"),
    ],
)
def test_bad_bins_are_refused_at_their_line(text, message):
    with pytest.raises(InputError, match=f"file.csv.*{message}"):
        read_floor(saved(text))


@pytest.mark.parametrize("text", [SQUARE, PAIRS, "x,Q,Depot,Tür\nQ,,,1\nTür,4,,\ndepot,3,-,2.5"])
def test_distances_as_a_square_as_pairs_or_with_half_left_out(text):
    layout = read_floor(distances=saved(text)).layout
    order = [0, layout.index("Tür") + 1, layout.index("Q") + 1]
    assert layout.distances[np.ix_(order, order)].tolist() == [[0, 2.5, 3], [2.5, 0, 4], [3, 1, 0]]


@pytest.mark.parametrize("cell", ["1200.5", "1200,5", "1,200.5", "1.200,5", "1\xa0200,50"])
def test_a_distance_as_any_country_writes_it(cell):
    floor = read_floor(distances=saved(f"depot;from;Tür\n0;depot;{cell}\n;Tu\u0308r;0"))
    assert floor.layout.distances.tolist() == [[0, 1200.5], [1200.5, 0]]


def test_bins_may_share_a_point_and_the_point_without_any_is_the_depot():
    bins = saved("location,point,capacity\nQ,,1\nT1,tür,2\nT2,Tür,3", "bins.csv")
    floor = read_floor(bins, saved(SQUARE.replace("depot", "Packing")))
    assert floor.layout == MatrixLayout(["Q", "Tür"], [[0, 3, 2.5], [3, 0, 1], [2.5, 4, 0]], [1, 5])
    with pytest.raises(InputError, match=r"line 2: .* no distances for '0Q'; it has 'Q'"):
        read_floor(saved("location\n0Q", "bins.csv"), "file.csv")


def test_a_detour_that_is_shorter_by_rounding_is_taken():
    floor = read_floor(distances=saved(",depot,P,Q\ndepot,0,1.1,2.3\nP,,0,1.1\nQ,,,0"))
    assert floor.layout.distances[0, 2] == pytest.approx(2.2)
    assert "put down to rounding" in floor.notices[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SQUARE.replace("2.5,3", "2.5,30"), "line 2: from 'depot' to 'Q' is 30, but only 6.5 thr"),
        (SQUARE.replace("0,4", "0,-4"), "line 3: '-4' is not a distance"),
        (SQUARE.replace("\nQ", "\nR"), "line 4: the header has no column for the point 'R'"),
        (SQUARE.replace("depot", "dock"), "no point called 'depot'; .* --depot, such as"),
        (PAIRS + "Q,Tür,2", "line 6: .* is on line 5 already"),
        (PAIRS + "Q,R,2", "has no distance between 'depot' and 'R'"),
        ("from;to;distance\ndepot;P;1,200", "line 2: the comma in '1,200' could mark"),
        ("a,b\n1,2,0", "is no table of distances"),
    ],
)
def test_bad_distances_are_refused_at_their_line(text, message):
    with pytest.raises(InputError, match=f"file.csv.*{message}"):
        read_floor(distances=saved(text))


def test_a_floor_that_was_written_reads_back_without_its_flags():
    floor = bins_at("C =E", "1 2 5 6 7", cross_aisle_after=["2"], depot_aisle="=E")
    write_bins(floor, "bins.csv")
    assert read_floor("bins.csv", **floor.layout.arguments) == floor
    assert read_floor("bins.csv", **floor.layout.arguments | {"depot_aisle": "=E"}) == floor
    floor = read_floor(distances=saved(SQUARE), depot="q", capacity=2)
    write_bins(floor, "bins.csv")
    write_distances(floor.layout, "distances.csv")
    again = read_floor("bins.csv", "distances.csv")
    assert (again.layout, again.bins) == (floor.layout, floor.bins)


def test_stock_may_list_empty_bins_lots_and_a_second_kind_of_location(floor):
    text = (
        "Item,Location,Bin\nA,Main,a1-1\nA,Main,A1-1\n,Main,A1-2\nB,Main,A4-1\nB,Main,R9\nC,Main,"
    )
    stock = read_stock(saved(text), floor, skip_unknown_bins=True)
    assert (stock, list(stock.left_out.values())) == ({"A": "A1-1", "B": "A4-1"}, [1, 1, 1, 1])
    assert read_stock(saved("sku,aisle,bay\nA,a4,04"), floor) == {"A": "A4-4"}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("C,A01-01", "there is no bin 'A01-01', but there is 'A1-1'"),
        ("C,R9", "there is no bin 'R9'; the bins have codes such as 'A1-1'; --skip-unknown-bins"),
        ("C,A1-2", "SKU 'C' is over the capacity of 2 at bin 'A1-2', which has '007' from line 2"),
    ],
)
def test_bad_stock_is_refused_at_its_line(floor, row, message):
    with pytest.raises(InputError, match=f"file.csv, line 5: {message}"):
        read_stock(saved(STOCK + row), floor)


def test_the_further_bins_of_a_sku_stay_taken(floor):
    stock = first_bins(saved(STOCK + "B,A4-4\nB,A4-4\n007,A1-1"), floor)
    assert stock == read_stock(saved(STOCK), floor)
    assert [one.capacity for one in floor.without(stock.overflow).bins.values()] == [0, 2, 0, 2, 1]
    with pytest.raises(InputError, match="line 6: SKU 'C' is over the capacity of 1"):
        first_bins(saved(STOCK + "B,A1-1\nC,A1-1"), floor)


def test_one_workbook_may_hold_the_bins_and_the_stock(floor):
    sheets = {"bins": csv.reader(BINS.splitlines()), "stock": csv.reader(STOCK.splitlines())}
    workbook.write("all.xlsx", sheets)
    assert read_floor("all.xlsx") == floor
    assert read_stock("all.xlsx", floor) == read_stock(saved(STOCK), floor)
    with pytest.raises(InputError, match="has no header with the columns sku and zone"):
        read_zones("all.xlsx", floor)


def test_a_plan_may_not_use_a_blocked_bin_or_contradict_itself(floor):
    with pytest.raises(InputError, match="line 4: SKU 'B' is at bin 'A4-1', which is blocked"):
        read_plan(saved(STOCK), floor)
    with pytest.raises(InputError, match="line 2: bin 'A1-1' is not in aisle 'A04', bay '4'"):
        read_plan(saved("sku,aisle,bay,location\nA,A04,4,A1-1"), floor)


@pytest.mark.parametrize(
    ("heading", "second", "expected"),
    [
        ("Order No", "A", True),
        ("Beleg X", "A", True),
        ("Origin", "A", False),
        ("Order", "B", False),
    ],
)
def test_an_export_is_told_from_a_list_of_stock(floor, heading, second, expected):
    file = saved(f"{heading},Our code,bin\n1,A,A1-1\n2,{second},A1-2")
    shared = SharedHeadings({"sku": ["our code"], "order": ["Beleg X"]})
    assert is_export(open_assignment(TableFile(file, shared=shared), floor).file) == expected


def test_in_an_export_the_latest_line_counts_and_the_latest_sku_has_the_bin(floor):
    lines = ["3,A,A4-4,2026-01-03", "1,A,A1-2,2026-01-01", "4,B,A1-1,2026-01-04"]
    text = "\n".join(["order,sku,bin,date", *lines, "2,C,A1-1,2026-01-02"])
    found = from_export(slaprp.read_orders(saved(text)), floor)
    assert found == {"A": "A4-4", "B": "A1-1"}
    assert "such as 'C'" in found.notices[1]


def test_zones_in_rows_or_in_one_cell(floor):
    limits = {"007": ["Kühl"], "Müsli": ["dry", "Kühl"]}
    assert read_zones(saved(ZONES), floor) == limits
    assert read_zones(saved("sku,zone\n007,KÜHL\nMüsli,dry | kühl\nB,any"), floor) == limits
    with pytest.raises(InputError, match=r"line 6: .* 'dyr', which no bin has .did you mean 'dry'"):
        read_zones(saved(ZONES + "C,dyr"), floor)


@pytest.mark.parametrize(
    ("listed", "message"),
    [
        (["00711", "X"], "it has '00711', and the orders have '711'; .* leading zeros"),
        (["ab-1"], "it has 'ab-1', and the orders have 'AB-1'; .* --merge-case"),
        (["X"], "none of its SKUs is in the orders: it has 'X', and the orders have '711'"),
        (["711.0", "012", "AB-1"], "2 of its SKUs are spelled otherwise"),
    ],
)
def test_skus_that_are_not_those_of_the_orders_are_shown_beside_one_that_is(listed, message):
    with pytest.raises(InputError, match=f"today.csv: .*{message}"):
        compare_skus(listed, ["711", "12", "AB-1"], "today.csv")


def test_a_few_lookalikes_may_be_other_skus():
    assert "only look like" in compare_skus(["0711", "12"], ["711", "12"], "today.csv")[0]
    assert not compare_skus(["0711", "711"], ["711", "12"], "today.csv")


READERS = {
    "bins": (BINS, lambda path, _: read_floor(path)),
    "stock": (STOCK, read_stock),
    "zones": (ZONES, read_zones),
    "articles": (ARTICLES, lambda path, _: read_articles(path)),
    "square": (SQUARE, lambda path, _: read_floor(distances=path)),
    "pairs": (PAIRS, lambda path, _: read_floor(distances=path)),
}


@pytest.mark.parametrize("kind", READERS)
def test_a_file_reads_the_same_however_it_was_saved(floor, kind):
    text, read = READERS[kind]
    clean, (header, *body) = read(saved(text), floor), list(csv.reader(text.splitlines()))
    loud = header if kind == "square" else [f" {heading.upper()} " for heading in header]
    rows = [["Warehouse 1, as of Monday"], [], loud, body[0], [""] * len(header), *body[1:]]
    for encoding, delimiter in zip(
        ("utf-8-sig", "utf-16", "cp1252", "utf-8"), ",\t;|", strict=True
    ):
        written = io.StringIO()
        csv.writer(written, delimiter=delimiter).writerows(rows)
        text = written.getvalue().replace("2.5", "2,5" if delimiter == ";" else "2.5")
        Path("file.txt").write_bytes(text.encode(encoding))
        assert read("file.txt", floor) == clean, encoding
    book = openpyxl.Workbook()
    for line, row in enumerate(rows, 1):
        for column, cell in enumerate(row, 2):
            book.active.cell(line, column, cell).data_type = "s"
    book.save("file.xlsx")
    assert read("file.xlsx", floor) == clean


@pytest.mark.parametrize("kind", READERS)
@pytest.mark.parametrize("files", [75, pytest.param(150, marks=pytest.mark.slow)])
def test_a_damaged_file_gives_a_result_or_an_error_that_names_it(floor, kind, files):
    (text, read), rng, outcomes = READERS[kind], random.Random(1), set()
    pieces = [*',;"\n\t|-.0 \0²٣ß', "", "1e999", "nan", "9" * 30, "\r", "aisle", "depot", "_", "'="]
    for _ in range(files):
        damaged = list(text)
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(damaged) + 1)
            damaged[start : start + rng.choice((0, 1, 1, 3, 12))] = rng.choice(pieces)
        Path("file.csv").write_bytes("".join(damaged).encode(rng.choice(("utf-8", "utf-16"))))
        try:
            read("file.csv", floor)
            outcomes.add("read")
        except InputError as error:
            outcomes.add(str(error.file))
    assert outcomes == {"read", "file.csv"}


@pytest.mark.parametrize(
    ("reading", "message"),
    [
        (lambda _: read_floor(), "give locations or distances"),
        (lambda _: read_floor("bins.csv", depot="door"), "a named depot needs distances"),
        (lambda _: read_floor(None, saved(SQUARE), blocks=2), "blocks describes aisles"),
        (lambda _: read_floor(None, saved("from,to,distance\nA,A,0\n")), "has no distances"),
        (lambda _: read_floor("bins.csv", cross_aisle_after=["2"], blocks=3), "make 2 blocks"),
        (lambda _: read_plan(saved(STOCK), Layout(2, 2)), "has the codes of bins"),
        (lambda floor: read_plan(saved("sku,location\nA,Z9\n"), floor), "no bin 'Z9'"),
        (lambda floor: read_plan(saved("sku,aisle,bay\nA,A01,4\n"), floor), "no bin is in aisle"),
        (lambda _: read_zones(saved(ZONES), slaprp.Floor(Layout(2, 2))), "no bin has one"),
        (lambda floor: read_zones(saved("sku,zone\n"), floor), "no SKUs below its header"),
        (lambda _: compare_skus([], ["A"], "stock.csv"), "has no SKUs"),
    ],
)
def test_files_and_arguments_that_do_not_fit_together_are_refused(floor, reading, message):
    with pytest.raises(InputError, match=message):
        reading(floor)


@pytest.mark.parametrize(
    ("text", "skip_unknown", "message"),
    [
        ("order,sku\n1,A\n", False, "has no column of bins"),
        ("order,sku,bin\n1,A,Z9\n", False, "--skip-unknown-bins"),
        ("order,sku,bin\n1,A,Z9\n", True, "there is no bin 'Z9'"),
    ],
)
def test_an_export_without_known_bins_is_no_assignment(floor, text, skip_unknown, message):
    with pytest.raises(InputError, match=message):
        from_export(slaprp.read_orders(saved(text)), floor, skip_unknown)


def test_large_capacities_and_a_bay_of_several_bins_get_notices():
    floor = read_floor(saved("location,aisle,bay,capacity\nlow,1,1,500\nhigh,1,1,500\n"))
    assert "holding 500 different SKUs" in floor.notices[0]
    assert "not which of its bins" in read_plan(saved("sku,aisle,bay\nA,1,1\n"), floor).notices[0]
