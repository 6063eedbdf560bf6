"""Archives, spreadsheets and Parquet, and damaged files of every format."""

import bz2
import gzip
import io
import lzma
import random
import zipfile
from contextlib import suppress
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from hypothesis import settings

from slaprp import InputError, Layout, read_plan
from slaprp.formats.tables import table
from tests.formats.orders.systems import EXPORTS

CSV = "Order,SKU,Qty,Date\n1,7,1.5,2024-02-02\n2,007,1,2024-02-01\n2,Café,1,2024-02-01\n".encode()
ORDERS = [["007", "Café"], ["7"]]
ROWS = [line.split(",") for line in CSV.decode().splitlines()]


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def ods():
    def cell(text):
        if text.startswith("2024"):
            return f'<table:table-cell office:value-type="date" office:date-value="{text}"/>'
        if text[0] in "127":
            return f'<table:table-cell office:value-type="float" office:value="{text}"/>'
        content = f"<text:p>{text}</text:p>"
        return f'<table:table-cell office:value-type="string">{content}</table:table-cell>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    content = (
        f'<office:spreadsheet><table:table table:name="a">{rows}</table:table></office:spreadsheet>'
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<a/>", "content.xml": content})


def xlsx():
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def parquet():
    import pyarrow.parquet

    columns = {
        "Order": [1.0, 2.0, 2.0, float("nan")],
        "SKU": pyarrow.array(["7", "007", "Café", None]).dictionary_encode(),
        "Qty": [2, 1, 1, None],
        "Date": [date(2024, 2, 2), date(2024, 2, 1), date(2024, 2, 1), None],
        "Tags": [["a"], [], None, None],
    }
    pyarrow.parquet.write_table(pyarrow.table(columns), data := io.BytesIO())
    return data.getvalue()


FILES = {
    "gzip": lambda: gzip.compress(CSV, mtime=0),
    "bzip2": lambda: bz2.compress(CSV),
    "xz": lambda: lzma.compress(CSV),
    "zip": lambda: zipped({"a/b.csv": CSV, "__MACOSX/a/._b.csv": "\0", "README.txt": "Hello"}),
    "xlsx": xlsx,
    "xlsx in a zip": lambda: zipped({"a.xlsx": xlsx()}),
    "xls": Path(__file__).with_name("week.xls").read_bytes,
    "ods": ods,
    "parquet": parquet,
}


@pytest.mark.parametrize("kind", FILES)
def test_a_format_is_told_by_its_content(read, kind):
    orders = read(FILES[kind]())
    assert (orders, orders.ids, orders.lines) == (ORDERS, ["2", "1"], 3)


def test_a_zip_of_several_tables_is_several_files(read, tmp_path):
    members = {"week 10.csv": "order,sku\n2,B\n", "week 9.csv": "order,sku\n1,A\n"}
    assert read(zipped(members)) == [["A"], ["B"]]
    with pytest.raises(InputError, match="holds several tables"):
        read_plan(tmp_path / "orders.csv", Layout(1, 1))
    with pytest.raises(InputError, match=r"orders.csv/b.csv, line 2: has nothing under 'sku'"):
        read(zipped({"b.csv": "order,sku\n1,\n"}))


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a.csv": data})])
def test_an_archive_that_unpacks_past_the_limit_is_refused(read, monkeypatch, pack):
    monkeypatch.setattr(table, "MAX_BYTES", 1_000_000)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read(pack(b"1,A\n" * 300_000))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"a.pdf": "", "b.pdf": ""}), "holds no table"),
        (zipped({"a.zip": zipped({"a.csv": CSV})}), "is an archive inside an archive"),
        (gzip.compress(CSV, mtime=0)[:-12], "is not a readable archive"),
        (b"PAR1\0 and no more", "is not a readable Parquet file"),
        (b"<html><table><tr><td>Order</td>", "is a web page or XML"),
    ],
    ids=range(5),
)
def test_what_cannot_be_opened_is_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


SCRAPS = [
    b"",
    *(bytes([byte]) for byte in b'",;|\t\n\0\xff-* 9'),
    b"9999-12-31",
    b"Order",
    b"1e999",
]
SCRAPS += ["²".encode(), "٣".encode(), b"\xef\xbb\xbf", b"Total", b"00:00", b"9" * 400, b"  "]
FLAGS = [{}, {}, {"skip_incomplete": True}, {"fill_down": True, "picks": "negative"}]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        start, source = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        scrap = rng.choice([*SCRAPS, data[source : source + 30]])
        end = start + rng.choice([0, 1, len(scrap), len(scrap), 20, 200])
        data = data[:start] + scrap + data[end:]
    return data


@pytest.mark.parametrize("kind", [*EXPORTS, *FILES])
@pytest.mark.parametrize("share", [0.4, pytest.param(1, marks=pytest.mark.slow)])
def test_a_damaged_file_gives_orders_or_a_clear_error(read, kind, share):
    whole = EXPORTS[kind].encode() if kind in EXPORTS else FILES[kind]()
    rng = random.Random(kind)
    # A spreadsheet that starts a process takes a hundred times as long as a text.
    for _ in range(int(share * settings().max_examples) // (8 if kind in ("xls", "ods") else 2)):
        files = [damaged(whole, rng), *[whole] * (kind in EXPORTS and rng.random() < 0.2)]
        with suppress(InputError):
            orders = read(*files, **rng.choice(FLAGS))
            assert len(orders) == len(orders.ids) == len(orders.dates)
            assert all(order and all(order) for order in orders)
            assert orders.lines == sum(map(len, orders)) + orders.repeats + sum(
                orders.left_out.values()
            )
