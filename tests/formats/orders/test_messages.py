"""Rare refusals and notices of `read_orders`, each on the smallest file that gives it."""

import pytest

from slaprp import InputError, read_orders
from slaprp.formats.tables import delimited
from slaprp.formats.tables.orders import reader

PLAIN = "order,sku\n1,A\n1,B\n"


def table(header, row, numbers):
    return "\n".join([header, *(row.format(n=n) for n in numbers)])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (PLAIN, {"delimiter": ";;"}, "a delimiter is one character"),
        (PLAIN, {"where": "shipped"}, "a condition is COLUMN=VALUE"),
        (PLAIN, {"order_column": "sku", "sku_column": "sku"}, "cannot be another one as well"),
        ("A,B,C\nB\nC,A\n", {"format": "lines"}, "has no order and SKU columns"),
        ("", {"format": "baskets", "sku_column": "sku"}, "is empty"),
        (b"order,sku\n1,\x81\n", {}, "neither UTF-8 nor Windows-1252"),
        ("order,sku\n02.03.2026,A\n03.03.2026,B\n", {}, "has dates"),
        (table("delivery,sku", "express,A{n}", range(9)), {}, "has words, and no numbers"),
        ("order,sku,qty,quantity\n1,A,1,1\n1,B,1,0\n", {}, "could each be the quantity column"),
        ("order,sku,qty,voucher type\n1,A,1,x\n2,B,1,x\n3,B,-1,x\n", {}, "--picks negative"),
        ("order,sku,date\n1,A,2.3.2026 25:00\n", {}, "is not a date"),
        ("order,line items\n1,[{\n", {}, "has nothing under"),
    ],
)
def test_a_refusal_names_its_cause(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("order,sku\n1,A\n1,#N/A\n", "'#N/A' under 'sku' was read as a code"),
        ("order,sku\n1,A\n1,4.01E+12\n", "seems to have rounded some codes"),
        (table("order,sku", "{n},A", range(50)), "every order has one line"),
        (table("order,sku", "1,A{n}", range(50)), "so they are one order"),
        (table("order,sku", "{n},A", range(9, 0, -1)), "its order numbers fall"),
        ("order,sku,fulfilled by\n1,A,Amazon\n", "were picked by Amazon"),
        ("order,picklist,sku\n1,7,A\n1,7,B\n2,7,A\n3,8,A\n", "groups the lines otherwise"),
        ("order,sku,order date,date\n1,A,soon,2026-03-02\n", "was not taken as the date"),
        (
            "order,sku,date\n1,A,2026-03-02\n2,A,2026-03-03\n1,B,2026-04-02\n2,B,2026-04-03\n",
            "are their numbers used again",
        ),
    ],
)
def test_a_doubtful_reading_gets_a_notice(read, text, notice):
    assert notice in " ".join(read(text).notices)


@pytest.mark.parametrize("column", ["docstatus\n1,A,1\n2,B,2", "qty\n1,A,1\n2,B,-"])
def test_a_cancelled_document_and_an_accountants_zero_are_left_out(read, column):
    assert read(f"order,sku,{column}\n") == [["A"]]


def test_a_quantity_column_can_be_ignored(read):
    assert read("order,sku,qty\n1,A,0\n", quantity_column="none") == [["A"]]


def test_the_limits_hold_for_all_files_together(read, monkeypatch):
    with pytest.raises(InputError, match="at least one file"):
        read_orders([])
    monkeypatch.setattr(reader, "MAX_SKUS", 1)
    with pytest.raises(InputError, match="has 2 SKUs, past the limit"):
        read(PLAIN)
    monkeypatch.setattr(delimited, "MAX_LINES", 3)
    with pytest.raises(InputError, match="takes the order lines past the limit"):
        read(PLAIN, PLAIN)
