"""Bins, stock, distances and articles in the shapes that real systems give them."""

import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

from slaprp import (
    InputError,
    TableFile,
    read_articles,
    read_floor,
    read_orders,
    read_plan,
    read_stock,
)
from slaprp.formats.tables.warehouse import floor_files

SHELF = "location,aisle,bay,capacity\nA-01,A,1,2\nA-02,A,2,2\nA-03,A,3,2"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def floor():
    return read_floor(saved(SHELF, "bins.csv"))


def saved(text, name="file.csv"):
    Path(name).write_text(text.replace(" / ", "\n"), "utf-8")
    return name


@pytest.mark.parametrize(
    "text",
    [
        "Location Code,Code,Aisle,Bay / WEST,K1,1,1 / WEST,K2,1,2",
        "aisle,bay,bin,storage_location_key / 1,1,B,K1 / 1,2,B,K2",
        "Location,Bin Number,Corridor,Rack / Leeds,K1,A,01 / Leeds,K2,A,02",
        "ID,Full Location Name,Corridor (X),Shelves (Y) / 17,K1,1,1 / 18,K2,1,2",
        "location_id,location_name,aisle,bay / 17,K1,1,1 / 18,K2,1,2",
        "WAREHOUSEID,WAREHOUSELOCATIONID,WAREHOUSEAISLEID,RACKNUMBER / 2,K1,1,1 / 2,K2,1,2",
        "Storage Type,Storage Bin,Aisle,Stack,Level / P1,K1,1,1,1 / P1,K2,1,2,1",
        "Bin,Aisle,Bay,Adresse / L,1,1,K1 / L,1,2,K2",
    ],
)
def test_the_column_that_tells_the_bins_apart_has_their_codes(text):
    floor = read_floor(saved(text))
    assert {code: one.location for code, one in floor.bins.items()} == {"K1": (1, 1), "K2": (1, 2)}
    assert not floor.notices


def test_a_row_number_does_not_hide_a_bin_that_is_listed_twice():
    with pytest.raises(InputError, match="line 4: bin 'K2' is on line 3 already"):
        read_floor(saved("id,location,aisle,bay / 1,K1,1,1 / 2,K2,1,2 / 3,K2,1,3"))


def test_any_column_can_be_named_joined_or_ignored_and_rows_can_be_chosen():
    text = "Site,Way,Post,Board,Capacity / N,A,1,1,900 / N,A,2,1,900 / S,A,2,1,900"
    columns = {"location": "way,post,board", "aisle": "Way", "bay": "Post", "capacity": "none"}
    floor = read_floor(TableFile(saved(text), columns=columns, where=["Site=n"]))
    assert [one[::3] for one in floor.bins.values()] == [("A-1-1", 1), ("A-2-1", 1)]
    with pytest.raises(InputError, match="has no column 'Gang'"):
        read_floor(TableFile(saved(SHELF), columns={"aisle": "Gang"}))


def test_coordinates_get_advice_that_works():
    file = saved("loc_id,x,y / K1,0,1 / K2,0,2")
    with pytest.raises(InputError, match=r"'x', 'y'.* --aisle-column .* --distances"):
        read_floor(file)
    assert read_floor(TableFile(file, columns={"aisle": "x", "bay": "y"})).layout.bays == 2


@pytest.mark.parametrize(
    ("heading", "usable", "blocked"),
    [
        ("Block Movement", " ", "Inbound"),
        ("Putaway Block,Stock Removal Block", ",", ",X"),
        ("SKZUE", "", "X"),
        ("Input blocked", "", "LEAK"),
        ("Inactive,Blocked", "No,No", "Yes,No"),
    ],
)
def test_each_kind_of_block_closes_a_bin(heading, usable, blocked):
    floor = read_floor(saved(f"bin,aisle,bay,{heading} / P,1,1,{usable} / Q,1,2,{blocked}"))
    assert ([one.capacity for one in floor.bins.values()], floor.notices) == ([1, 0], ())


@pytest.mark.parametrize(
    ("heading", "cells", "is_named"),
    [
        ("Dedicated", "No Yes", True),
        ("Maximum Weight", "50 heavy", True),
        ("Remark", "- damaged", True),
        ("Dedicated", "No No", False),
        ("Bin Type Code", "PICK PICK", False),
        ("Bin Ranking", "1 2", False),
    ],
)
def test_an_unread_column_that_looks_like_a_restriction_is_named(heading, cells, is_named):
    text = "bin,aisle,bay,{} / P,1,1,{} / Q,1,2,{}".format(heading, *cells.split())
    assert (repr(heading) in " ".join(read_floor(saved(text)).notices)) == is_named


@pytest.mark.parametrize(
    ("header", "row", "is_warned"),
    [
        ("zone", "{part}{aisle}{bay},{aisle},{bay},{part}", True),
        ("Storage Type,level", "{part}{aisle}{bay},{aisle},{bay},{part},1", True),
        ("note", "WH/{part}-{aisle}-{bay},{aisle},{bay},", True),
        ("zone,level", "{part}-{aisle}-{bay},{aisle},{bay},{part},{part}", False),
        ("zone", "{aisle}-{bay}-{part},{aisle},{bay},{part}", False),
    ],
)
def test_aisles_that_start_again_in_each_zone_are_told_from_levels(header, row, is_warned):
    rows = [row.format(part=p, aisle=a, bay=b) for p in "AB" for a in "12" for b in "12"]
    floor = read_floor(saved(" / ".join([f"bin,aisle,bay,{header}", *rows])))
    assert ("start again" in " ".join(floor.notices)) == is_warned


def test_one_way_aisles_alternate_or_follow_their_column():
    text = "bin,aisle,bay,direction / P,A,1,{} / Q,B,1,{} / R,C,1,{} / S,C,2,"
    assert read_floor(saved(text.format("", "", "")), one_way=True).layout.one_way is True
    for options in ({}, {"one_way": True}):
        layout = read_floor(saved(text.format("Down", "", "+1")), **options).layout
        assert layout.directions.tolist() == [-1, 0, 1]
    sides = read_floor(saved(text.format("L", "R", "L")))
    assert (sides.layout.one_way, "is not read" in sides.notices[0]) == (False, True)
    with pytest.raises(InputError, match="line 2: 'L' is no direction"):
        read_floor("file.csv", one_way=True)
    with pytest.raises(InputError, match="line 5: aisle 'C' leads 'down' here, and 'up' on line 4"):
        read_floor(saved(text.format("up", "down", "up") + "down"))


def test_too_many_bins_are_refused_before_any_is_read(monkeypatch):
    monkeypatch.setattr(floor_files, "MAX_BINS", 3)
    with pytest.raises(InputError, match="line 5: has more than the limit of 3 bins"):
        read_floor(saved(SHELF.replace("1,2", "1,many") + " / A-04,A,4,1"))


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (",depot,P,Q / depot,0,4,9 / P,0,0,6 / Q,0,0,0", "only zeros"),
        (",depot,P,Q / depot,0,0,0 / P,4,0,0 / Q,9,6,0", "only zeros"),
        (",depot,P,Q / depot,inf,4,9 / P,4,inf,6 / Q,9,6,inf", "diagonal"),
        ("depot,P,Q / 0,4,9 / 4,0,6 / 9,6,0", "rows of file.csv have no names"),
        ("depot,0,4,9 / P,4,0,6 / Q,9,6,0", "columns of file.csv have no names"),
        ("depot,P,Q / depot,0,4,9 / P,4,0,6 / Q,9,6,0", ""),
        ("source,target,weight / depot,P,4 / depot,Q,9 / P,Q,6", ""),
        ("From Bin Code,To Bin Code,Distance (m) / depot,P,4 / depot,Q,9 / P,Q,6", ""),
    ],
)
def test_distances_in_every_shape(text, notice):
    floor = read_floor(distances=saved(text))
    assert floor.layout.distances.tolist() == [[0, 4, 9], [4, 0, 6], [9, 6, 0]]
    assert notice in " ".join(floor.notices) if notice else not floor.notices


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,4,9 / 4,0,6 / 9,6,0", "the names of its points are missing"),
        (",4.5,9 / 4.5,,6 / 9,6,", "the names of its points are missing"),
        (",depot,P,Q / depot,0,5,0 / P,5,0,2 / Q,0,2,0", "line 2: from 'depot' to 'Q' is 0"),
        (",depot,P,Q / depot,0,5,9 / P,5,0,0 / Q,9,0,0", "line 3: from 'P' to 'Q' is 0"),
        ("a,b,c / depot,P,4 / P,Q,4", "has 'a', 'b', 'c'; --from-column"),
    ],
)
def test_distances_that_would_be_misread_are_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_floor(distances=saved(text))


def test_tours_on_distances_may_end_anywhere_or_at_a_point():
    anywhere = read_floor(distances=saved(",depot,P,Q / depot,0,1,9 / P,0,0,9 / Q,0,9,0"))
    assert anywhere.layout.distances.tolist() == [[0, 1, 9], [0, 0, 9], [0, 9, 0]]
    file = saved("from,to,distance / depot,P,1 / depot,Q,5 / P,Q,4 / P,Pack,7 / Q,Pack,3")
    floor = read_floor(distances=file, end="pack")
    assert list(floor.bins) == ["P", "Q"]
    assert floor.layout.distances.tolist() == [[0, 1, 5], [7, 0, 4], [3, 4, 0]]


@pytest.mark.parametrize(
    "heading", ["Quantity", "On Hand", "Total Stock", "Physical inventory", "Quantity (Base)"]
)
def test_stock_is_added_over_lots_and_a_bin_without_any_is_empty(floor, heading):
    rows = "T,A-01,0 / T,A-02,3.000E0 / T,A-03,1.5 / T,a-02,4 / U,A-01,2 / U,A-01,-2"
    rows += " / V,A-01,n/a / W,X,-1"
    stock = read_stock(saved(f"Item,Bin,{heading} / {rows}"), floor)
    assert stock == {"T": ["A-02", "A-03"], "V": "A-01"}
    assert [str(quantity) for quantity in stock.quantities.values()] == ["7", "1.5"]
    assert sorted(stock.left_out.values()) == [1, 4]


def test_reserved_stock_and_variants_get_warnings(floor):
    stock = read_stock(saved("Item,Bin,Available,On Hand / T,A-01,0,5"), floor)
    assert (stock, stock.notices) == ({"T": "A-01"}, [])
    file = saved("Item,Variant Code,Bin,Available / T,S,A-01,1 / T,L,A-02,1 / U,,A-03,0")
    reserved, variants = read_stock(file, floor).notices
    assert ("reserved stock" in reserved, "'Item,Variant Code'" in variants) == (True, True)


def test_the_columns_of_stock_are_told_by_the_other_files(floor):
    text = "product_id,product,location_id,where / 8,[T] Tea,6,A-01 / 9,[U] Urn,7,A-02"
    stock = read_stock(saved(text), floor, skus={"T"})
    assert (stock, stock.descriptions) == ({"T": "A-01", "U": "A-02"}, {"T": "Tea", "U": "Urn"})
    export = saved("order,sku,location_id,to_bin,location_name / 1,T,6,A-03,A-01")
    assert read_orders(export, is_bin=floor.find).locations["T"].code == "A-01"


def test_an_apostrophe_stays_where_the_orders_have_one(floor):
    file = saved("sku,location / '=q,A-01")
    assert list(read_stock(file, floor, skus={"'=q"})) == ["'=q"]
    assert list(read_stock(file, floor, skus={"=q"})) == ["=q"]
    both = saved("sku,aisle,bay / '=q,A,1 / ''=q,A,2")
    assert read_plan(both, floor, skus={"=q", "'=q"}) == {"=q": "A-01", "'=q": "A-02"}


def test_articles_are_read_and_checked():
    text = 'Material;Plant;Description;Gross Weight / T;1;"Tea,\n green";1,25 / T;2;Tee; / U;1;;'
    assert read_articles(saved(text)) == {"T": ("Tea, green", None, 1.25), "U": ("", None, None)}
    for row, message in [("T;3;;2", "weight 2 here, and 1.25"), ("V;1;;-1", "not a weight")]:
        with pytest.raises(InputError, match=f"line 6: .*{message}"):
            read_articles(saved(f"{text} / {row}"))


def test_quantities_and_descriptions_follow_their_lines_through_overlapping_files():
    header = "order,sku,qty,uom,description,date"
    first = saved(f"{header} / 2,T,2,box,Tea,2026-01-02 / 1,T,1.200,kg,Tea,2026-01-01", "a.csv")
    rows = ["2,T,2,box,lost", "2,T,3,box,Tea", "2,U,1,box,Urn", "2,U,4,pc,Urn", "3,T,1,box,Tea"]
    second = saved(" / ".join([header, *(f"{row},2026-01-02" for row in rows)]), "b.csv")
    orders = read_orders([first, second])
    assert [{s: str(q) for s, q in orders.quantities(n).items()} for n in (0, 1)] == [
        {"T": "1.200 kg"},
        {"T": "5 box", "U": "1 box + 4 pc"},
    ]
    assert orders.descriptions == {"T": "Tea", "U": "Urn"}


def test_a_sku_in_two_columns_gets_a_warning_or_is_joined():
    file = saved("order,item,size / 1,BOOT,9 / 1,BOOT,11 / 2,LACE,")
    assert "--sku-column 'item,size'" in read_orders(file).notices[0]
    orders = read_orders(file, sku_column="item,size")
    assert (orders, orders.notices) == ([["BOOT-9", "BOOT-11"], ["LACE"]], [])
    with pytest.raises(InputError, match=r"line 3: .* would both be 'A-1-2'"):
        read_orders(saved("order,item,size / 1,A-1,2 / 1,A,1-2"), sku_column="item,size")


def workbook(cells, pattern=b"^$", replacement=b""):
    """One order with a line for each value and its format, and with an edit to the file's XML."""
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["order", "sku"])
    for row, (value, number_format) in enumerate(cells, 2):
        book.active.append([1, value])
        book.active.cell(row, 2).number_format = number_format
    book.save(data)
    with zipfile.ZipFile(data) as source, zipfile.ZipFile("file.xlsx", "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(pattern, replacement, source.read(name)))
    return "file.xlsx"


def test_a_code_in_a_workbook_is_what_its_cell_shows():
    shown = {
        (1, "0000;@"): "0001",
        (2, r"00\-00"): "00-02",
        (3, "000_ "): "003",
        (4, '"K"000'): "K004",
        (12345, "00-00"): "123-45",
        (6, "[$-409]000"): "006",
        (7, "#,##0.00"): "7",
        ("A_x000D_\n", "@"): "A",
    }
    assert read_orders(workbook(shown)) == [list(shown.values())]


@pytest.mark.parametrize(
    "edit",
    [
        (
            rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
            rb"purl.oclc.org/ooxml/\1",
        ),
        (rb"<fill><patternFill ?/></fill>", b"<fill/>"),
    ],
)
def test_a_strict_workbook_and_one_with_a_broken_style_are_read(edit):
    orders = read_orders(workbook([("A", "@"), ("B", "@")], *edit))
    assert (orders, "without their formats" in orders.notices[0]) == ([["A", "B"]], True)
