import csv

import openpyxl
import pytest

from slaprp import InputError, Layout, PlanError, read_layout, read_plan, write_plan
from slaprp.formats.layouts import write_layout

FORMULAS = ["=1+1", "+A", "-B", "@SUM(1)", "'=C"]
HARMLESS = [
    "007",
    "1e3",
    "-5",
    "'quoted",
    'a "b", c',
    "x;=1",
    "Łódź",
    "#N/A",
    "_x0041_",
    "<r><x></r>",
    "sku",
]
PLAN = {sku: (1, bay) for bay, sku in enumerate(FORMULAS + HARMLESS, 1)}


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_plan_reads_back_unchanged(tmp_path, name):
    write_plan(PLAN, tmp_path / name)
    assert read_plan(tmp_path / name, Layout(1, 20)) == PLAN
    assert [file.name for file in tmp_path.iterdir()] == [name]


def test_a_csv_escapes_only_what_would_start_a_formula(tmp_path):
    write_plan(PLAN, file := tmp_path / "plan.csv")
    codes = [row["sku"] for row in csv.DictReader(file.read_text("utf-8").splitlines())]
    assert codes == [f"'{code}" for code in FORMULAS] + HARMLESS


def test_a_workbook_has_the_codes_in_text_cells(tmp_path):
    write_plan(PLAN, file := tmp_path / "plan.xlsx")
    cells = openpyxl.load_workbook(file).active["A"][1:]
    assert {(cell.data_type, cell.number_format) for cell in cells} == {("s", "@")}
    assert [cell.value for cell in cells[:6]] == [*FORMULAS, "007"]


def test_other_peoples_plans_and_lists_of_skus_that_stay(tmp_path):
    (file := tmp_path / "plan.csv").write_text("Slots\n\nBay;Item No;AISLE\n02;A;1,0\n")
    assert read_plan(file, Layout(2, 2)) == {"A": (1, 2)}
    file.write_text("sku\nA\n")
    assert read_plan(file, Layout(2, 2), today={"A": (2, 1), "B": (1, 1)}) == {"A": (2, 1)}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,1,1\nA,1,1", "line 3: SKU 'A' is on line 2 already"),
        ("A,3,1", "line 2: SKU 'A' is outside the layout"),
        ("A,1,1.5", "line 2: .* not '1.5'"),
        ("A,,", "line 2: SKU 'A' has no location"),
        (",1,1", "line 2: has no SKU"),
        ("A,1,1\nB,1,1\nC,1,1", "line 4: SKU 'C' is over the capacity of 2 at aisle 1, bay 1"),
    ],
)
def test_an_invalid_plan_is_refused_at_its_line(tmp_path, rows, message):
    (file := tmp_path / "plan.csv").write_text(f"sku,aisle,bay\n{rows}")
    with pytest.raises(PlanError, match=f"plan.csv, {message}"):
        read_plan(file, Layout(2, 2))


def test_a_layout_reads_back_and_as_people_type_it(tmp_path):
    write_layout(layout := Layout(3, 4, 2.5, 1e-5, 2, 2, 3), file := tmp_path / "layout.yaml")
    assert read_layout(file) == layout
    file.write_text("Aisles: 010\nbays: 4  # a block\naisle-pitch: 2,5\n", "utf-16")
    assert read_layout(file, bays=7) == Layout(10, 7, 2.5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("aisles: 3\nbay: 4", "line 2: unknown layout key 'bay' .did you mean 'bays'"),
        ("aisles: 3\nbays: 4\naisles: 5", "line 3: aisles is given twice"),
        ("aisles: 3\nbays: yes", "line 2: bays must be a whole number"),
        ("aisles: 3\nbays: [4]", "line 2: bays must be a number"),
        ("aisles: 3\nbays: 4\nbay_pitch: 1,200", "line 3: .* ambiguous"),
        ("aisles: 3\n bays: 4", "line 2: is not YAML"),
        ("aisles: 3", "has no 'bays'"),
        ("", "must have lines such as"),
    ],
)
def test_a_bad_layout_is_refused_at_its_line(tmp_path, text, message):
    (file := tmp_path / "layout.yaml").write_text(text)
    with pytest.raises(InputError, match=f"layout.yaml.*{message}"):
        read_layout(file)
