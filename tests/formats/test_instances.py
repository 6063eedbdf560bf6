import json

import pytest
from hypothesis import given, settings

import slaprp
from slaprp import InputError, Instance, Layout
from tests.strategies import instances

SILVA = "2 3\n3 1\n6\n2\n2 3\n1 2\n2 5 6\n5 4\n"
GUO = "4 5\n1 2 5\n4\n1\n4\n1 2 3 4\n1 1\n2 7\n3 15\n4 16\n"


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "case.txt").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return slaprp.read(tmp_path / "case.txt")

    return read


def test_a_silva_file_is_one_block(read):
    orders = [["1", "2"], ["2", "5", "6"]]
    assert read(SILVA) == Instance(Layout(2, 3, 3, 1), orders, {"5": (2, 1)}, list("123456"))
    assert read(SILVA).name == "case"


def test_a_guo_file_is_two_blocks_around_the_middle_cross_aisle(read):
    instance = read(GUO)
    assert instance.fixed == {"1": (1, 5), "2": (1, 7), "3": (2, 1), "4": (2, 6)}
    assert slaprp.evaluate(instance, instance.fixed, "return") == 6 + 4 * 5 + 2 * (1 + 2 + 5 + 1)


@pytest.mark.parametrize(
    "content",
    [
        SILVA.replace("\n", "\r\n"),
        SILVA.replace("\n", "\r"),
        SILVA.replace(" ", "\t"),
        "\n" + SILVA.replace("\n", "  \n\n"),
        SILVA.rstrip(),
        SILVA.encode("utf-8-sig"),
        SILVA.encode("utf-16"),
        SILVA.encode("utf-16-le"),
    ],
)
def test_files_as_people_save_them_read_like_the_clean_one(read, content):
    assert read(content) == read(SILVA)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "line 1: the file ends before the numbers of aisles and bays"),
        (SILVA[:20], "line 6: the file ends before the SKUs of order 2"),
        (SILVA[:23], "line 7: expected 3 number.* for the SKUs of order 2, found 2"),
        (SILVA.replace("2 5 6", "2 x 6"), "line 7: .*'x' is not a whole number"),
        (SILVA.replace("2 5 6", "2 5 7"), "line 7: .*from 1 to 6, not 7"),
        (SILVA.replace("\n6\n", "\n13\n"), "line 3: more SKUs than slots"),
        (SILVA.replace("3 1", "0 1"), "line 2: aisle_pitch must be"),
        (SILVA.replace("5 4", "5 7"), "line 8: SKU 5 is fixed at location 7, outside the layout"),
        (SILVA + "5 1\n", "line 9: SKU 5 is fixed twice"),
        (SILVA + "1 4\n2 4\n", "line 10: location 4 holds 2 SKUs"),
        ("99999999 99999999\n", "line 1: aisles must be"),
        ("3" + GUO[1:], "line 2: the number of half-aisles must be even"),
        (b"2 3\n\xff\xfa", "line 2: is not text"),
        ('{"layout":\n', "line 2: is not JSON"),
        ('{"format_version": 9}', "has format version 9"),
        ('{"layout": {"aisles": 1, "bay": 2}, "orders": []}', "did you mean 'bays'"),
    ],
)
def test_a_fault_names_the_file_the_line_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=rf"case\.txt.*{message}"):
        read(content)


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"nothing\.txt: cannot be read"):
        slaprp.read(tmp_path / "nothing.txt")


@given(instance=instances("optimal"))
def test_an_instance_reads_back_unchanged(tmp_path, instance):
    slaprp.write(instance, tmp_path / "instance.json")
    assert slaprp.read(tmp_path / "instance.json") == instance


@settings(max_examples=settings().max_examples // 4)
@given(instance=instances("optimal"))
def test_a_result_reads_back_unchanged(tmp_path, instance):
    result = slaprp.solve(instance, solver="bcp")
    slaprp.write_result(result, tmp_path / "result.json")
    assert slaprp.read_result(tmp_path / "result.json") == result
    assert json.loads((tmp_path / "result.json").read_text())["format_version"] == 1


def test_all_published_files_are_read(published):
    assert (
        sorted(slaprp.read(path).layout.blocks for path in published.values())
        == [1] * 108 + [2] * 90
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"orders": [], "orders": []}', "'orders' is given twice"),
        ('{"layout": 3, "orders": []}', "a layout must map keys to values"),
        ('{"layout": {"aisles": 1, "bays": 1}, "orders": "A"}', "must be a list of orders"),
        ('{"layout": {"aisles": 1, "bays": 1}, "orders": [["A"]], "fixed": []}', "must map SKUs"),
        (GUO.replace("1 2 5", "1 2 -5"), "width cannot be -5"),
    ],
)
def test_a_part_of_the_wrong_kind_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_wrong_arguments_are_refused(tmp_path):
    with pytest.raises(InputError, match="layout must be a Layout"):
        Instance((2, 3), [["A"]])
    with pytest.raises(InputError, match="the generator makes up to"):
        slaprp.generate.silva(orders=10**6)
    with pytest.raises(InputError, match="for named locations use write_result"):
        slaprp.write_plan({"A": "door"}, tmp_path / "plan.csv")
