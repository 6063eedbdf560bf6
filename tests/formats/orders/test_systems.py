"""Exports of real systems are read without a flag, and a doubtful one gets a question."""

import json
from argparse import ArgumentParser
from datetime import datetime

import pytest
from slaprp.runners.planning import file_flags, summaries

from slaprp import InputError, read_orders
from tests.conftest import reference_file
from tests.formats.orders.systems import EXPORTS, ORDERS


def table(header, *rows):
    return "\n".join([header, *" ".join(rows).split()]) + "\n"


@pytest.mark.parametrize("system", EXPORTS)
def test_each_system_gives_the_same_orders(read, system):
    orders = read(EXPORTS[system])
    assert orders == ORDERS
    assert orders.lines == 6 + sum(orders.left_out.values())


@pytest.mark.parametrize("system", EXPORTS)
def test_encoding_line_ends_a_title_and_the_case_of_headings_do_not_matter(read, system):
    header, _, body = EXPORTS[system].lstrip("\ufeff").partition("\n")
    text = f'"Our" report\n\n{header.upper()}\n{body}\n'.replace("\n", "\r\n")
    assert read(text.encode("utf-16")) == ORDERS


def test_the_collected_exports():
    right = json.loads((file := reference_file("right.json", "SLAPRP_EXPORTS")).read_text())
    for name in right["files"]:
        options = {}
        if name == "stock_ledger.csv":
            with pytest.raises(InputError, match=r"'Qty' .* --picks negative"):
                read_orders(file.with_name(name))
            options = {"picks": "negative"}
        assert read_orders(file.with_name(name), **options) == right["orders, earliest first"], name


def test_orders_say_what_was_read_and_what_was_left_out(read):
    orders = read(EXPORTS["Shopify"])
    assert orders.ids == ["#1001", "#1002", "#1003"]
    assert orders.dates == [datetime(2026, 3, day, 9) for day in (2, 3, 4)]
    assert orders.sources[0].columns[1] == ("sku", "Lineitem sku", ("C-3", "B-2", "D-4"))
    assert orders.left_out == {
        "cancelled lines left out": 2,
        "lines that need no shipping left out": 1,
    }
    assert (orders.locations, orders.notices) == ({}, [])


def test_the_terminal_shows_the_columns_and_the_counts(tmp_path, capsys):
    (file := tmp_path / "shop.csv").write_text(EXPORTS["Shopify"])
    file_flags.add_flags(parser := ArgumentParser())
    flags = file_flags.FileFlags(parser.parse_args(["--where", "Name!=#1001"]))
    summaries.of_orders(flags.orders([file])).print()
    printed = capsys.readouterr().out
    assert "order  column 'Name': '#1003', '#1002'\n" in printed
    assert "1  lines left out by --where\n" in printed
    assert "2  cancelled lines left out\n" in printed


LINES = "1,A 2,B 2,A 3,C 3,B 3,D"
KEPT = [["A"], ["B", "A"], ["C", "B", "D"]]

# A file, what its question says, the answer, and the orders that this gives.
QUESTIONS = {
    "a ledger": (
        table("Document No,Item,Qty", "R,A,9 1,A,-1 2,B,-1"),
        "'Qty' is below zero on 2 lines .* --picks negative",
        {"picks": "negative"},
        [["A"], ["B"]],
    ),
    "a ledger of long receipts": (
        table("Document No,Item,Qty", "R,A,9 R,B,9 R,C,9 R,D,9 1,A,-1 2,B,-1"),
        "--picks negative",
        {"picks": "negative"},
        [["A"], ["B"]],
    ),
    "receipts among picks": (
        table("Order,SKU,Transaction Type", "1,A,Pick 2,B,Putaway 3,C,Pick"),
        "'Pick', 'Putaway', .* --where 'Transaction Type=Pick'",
        {"where": ["transaction type=pick"]},
        [["A"], ["C"]],
    ),
    "movement types": (
        table("MBLNR,MATNR,BWART", "1,A,601 2,B,101"),
        "--where 'BWART=601'",
        {"where": ["BWART=601"]},
        [["A"]],
    ),
    "transfers in Odoo": (
        table("Reference,Product", "WH/OUT/1,A WH/IN/1,B WH/OUT/2,C"),
        r"line 3: 'WH/IN/1' .* --where 'Reference=WH/OUT/\*'",
        {"where": "Reference=WH/OUT/*"},
        [["A"], ["C"]],
    ),
    "line numbers with gaps": (
        table("Order,Item No,Material", "1,2,A 2,2,B 2,3,A 3,3,C 3,5,B"),
        r"'Item No' and 'Material' .* \('2', '3', '5' against 'A', 'B', 'C'\).* --sku-column",
        {"sku_column": "Material"},
        [["A"], ["B", "A"], ["C", "B"]],
    ),
    "line numbers alone": (
        table("Order,Item,Thing", "1,10,A 2,10,B 2,20,A"),
        "'Item' .* seems to number the lines.* 'Thing' with --sku-column",
        {"sku_column": "Thing"},
        [["A"], ["B", "A"]],
    ),
    "products and their variants": (
        table("Order,Product ID,Variation ID", "1,7,71 2,7,72"),
        "'Product ID' and 'Variation ID'",
        {"sku_column": "Variation ID"},
        [["71"], ["72"]],
    ),
    "names under the heading of codes": (
        "Order,Material,Material Number\n1,4711,Tall mug\n2,4712,Flat pan\n",
        "'Material Number' and 'Material'",
        {"sku_column": "Material"},
        [["4711"], ["4712"]],
    ),
    "a second column of SKUs": (
        table("Order,SKU,SKU 2", "1,A,B"),
        "'SKU' and 'SKU 2' could both have SKUs",
        {"sku_column": "SKU"},
        [["A"]],
    ),
    "a document without an order": (
        table("ID,Sales Order,Item Code (Items)", "D1,S1,A ,,B D2,,C D3,S2,A"),
        "'Sales Order' and 'ID' could each be the order column",
        {"order_column": "ID"},
        [["A", "B"], ["C"], ["A"]],
    ),
    "no SKUs, but names": (
        "Name,Lineitem name,Lineitem sku\n#1,Mug,\n",
        "'Lineitem sku' .* is empty; if 'Lineitem name'",
        {"sku_column": "Lineitem name"},
        [["Mug"]],
    ),
    "several SKUs in a cell": (
        'Order,SKU\n1,A\n2,"A, B"\n',
        "seems to list several SKUs",
        {"sku_column": "SKU"},
        [["A"], ["A, B"]],
    ),
    "an order that numbers the rows": (
        table("Order,Pick List,SKU", *(f"{n},P{n // 4},{'ABCD'[n % 4]}" for n in range(8))),
        "'Order' and 'Pick List' could each be the order column",
        {"order_column": "Pick List"},
        [list("ABCD")] * 2,
    ),
    "rounded order numbers": (
        table("Order,Ticket,SKU", "1.23E+12,1,A 1.23E+12,2,B"),
        "rounded by a spreadsheet",
        {"order_column": "Ticket"},
        [["A"], ["B"]],
    ),
    "an unknown column below zero": (
        table("Order,SKU,Count", "1,A,1 2,B,-1"),
        "'Count' .* may be the quantity.* --quantity-column",
        {"quantity_column": "Count"},
        [["A"]],
    ),
    "two unknown dates": (
        table("Order,SKU,Paid,Sent", "1,A,2026-01-01,2026-01-09 2,B,2026-01-02,2026-01-03"),
        "'Paid' and 'Sent' could each be the date column",
        {"date_column": "Sent"},
        [["B"], ["A"]],
    ),
    "one number that may be lost": (
        table("Order,SKU", "1,A ,B 2,C"),
        "line 3: has nothing under 'Order'.* --fill-down",
        {"fill_down": True},
        [["A", "B"], ["C"]],
    ),
    "lost numbers among repeated ones": (
        table("Order,SKU", "1,A 1,B ,C ,D"),
        "line 4: .* --skip-incomplete",
        {"skip_incomplete": True},
        [["A", "B"]],
    ),
    "an unknown table with a column twice": (
        table("Ticket,Thing,Copy", "T1,A,T1 T1,B,T1"),
        "--order-column and --sku-column",
        {"order_column": "Ticket", "sku_column": "Thing"},
        [["A", "B"]],
    ),
    "baskets behind their numbers": (
        "".join(f"{n}{',A,B,C'[: 2 + n % 3 * 2]}\n" for n in range(21)),
        "start each line with an order's number",
        {"format": "baskets"},
        [[str(n), *"ABC"[: 1 + n % 3]] for n in range(21)],
    ),
}


@pytest.mark.parametrize("kind", QUESTIONS)
def test_a_doubt_is_a_question_that_a_flag_settles(read, kind):
    text, question, answer, orders = QUESTIONS[kind]
    with pytest.raises(InputError, match=question):
        read(text)
    assert read(text, **answer) == orders


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Order Number", "11 12 12 13 13 13"),
        ("Order Key", "      "),
        ("Invoice", "5 5 5 6 6 6"),
        ("Product", "Mug Pan Mug Cup Pan Pot"),
        ("Item No", "1 1 2 1 2 3"),
        ("Discount", "0 -5 0 0 0 0"),
        ("Type", "Mug Transfer Mug Cup Transfer Pot"),
        ("Launch", "2025-01-09 2025-01-02 2025-01-09 2025-01-01 2025-01-02 2025-01-03"),
        ("Seen", "2025-01-09 2025-01-02 2025-01-09 2025-01-01 2025-01-02 2025-01-03"),
        ("Status", "open done done done done done"),
    ],
)
def test_a_column_that_changes_nothing_is_no_question(read, heading, cells):
    rows = map(",".join, zip(LINES.split(), cells.split(" "), strict=False))
    assert read(table(f"Order ID,Item Code,{heading}", *rows)) == KEPT


def test_a_condition_keeps_cancelled_lines_and_leaves_out_drafts(read):
    text = table("Order,SKU,Status", "1,A,Cancelled 2,B,Draft 3,C,Done")
    assert read(text) == [["B"], ["C"]]
    assert "--where 'Status!=Draft'" in read(text).notices[0]
    assert read(text, where=["Status!=Draft"]) == [["C"]]
    assert read(text, where=["Status=cancelled", "Status=Done"]) == [["A"], ["C"]]
    with pytest.raises(InputError, match="has no column 'State'"):
        read(text, where=["State=Done"])


def test_a_product_in_another_file_may_keep_its_name(read):
    assert read(EXPORTS["Odoo, orders"]).spelling("[B-2] Pan (Red)") == "B-2"


def test_a_sku_is_where_its_latest_line_says(read):
    locations = read(EXPORTS["a pick list"]).locations
    assert {sku: (at.code, at.line) for sku, at in locations.items()} == {
        "A-1": ("A-06", 7),
        "B-2": ("A-02", 3),
        "C-3": ("A-01", 2),
        "D-4": ("A-03", 4),
    }


def test_a_doubt_about_locations_waits_until_they_are_needed(read):
    text = table("Order,SKU,Bin,Slot", "1,A,x,y")
    orders = read(text)
    with pytest.raises(InputError, match=r"'Bin' and 'Slot' .* --location-column"):
        _ = orders.locations
    assert read(text, location_column="Slot").locations["A"].code == "y"


def test_a_code_wins_over_its_name_under_the_same_heading(read):
    assert read("Order,Material,Material\n1,Tall mug,4711\n2,Pan,4712\n") == [["4711"], ["4712"]]


def test_codes_and_numbers_that_look_the_same_are_one(read):
    orders = read("Order,SKU\n1,Café\n1.0,B\u200b\n2,Cafe\u0301\n")
    assert orders == [["Café", "B\u200b"], ["Café"]]
    assert orders.spelling("B") == "B\u200b"


def test_several_sites_are_pointed_out(read):
    assert "--where 'Plant=1000'" in read("Order,SKU,Plant\n1,A,1000\n2,A,2000\n").notices[0]


def test_an_empty_export_among_others_is_no_question(read):
    assert read("order_id,order_number,sku\n", "order,sku\n1,A\n") == [["A"]]


def test_quotes_around_an_address_are_no_stray_ones(read):
    assert read('Order,SKU,Note\n1,A,"5 High St\nTown, County, UK"\n2,B,\n') == [["A"], ["B"]]


def test_joined_tables_with_other_columns_are_refused(read):
    with pytest.raises(InputError, match="line 3: has a second header"):
        read("Order,SKU\n1,A\nSKU,Order\nB,2\n")


@pytest.mark.parametrize(
    "day", ["13. März 2026", "13-Mrz-26", "13 de marzo de 2026", "13 mars 2026"]
)
def test_months_in_other_languages(read, day):
    assert read(f"Order;SKU;Date\n1;A;{day}\n").dates == [datetime(2026, 3, 13)]
