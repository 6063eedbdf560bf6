"""An instance is known by its content."""

import hashlib
import json

from slaprp.analysis.instances import published_hashes
from slaprp.analysis.runs import frame

import slaprp
from slaprp.formats.instances import as_document
from tests.analysis.records import numbers, run

NAME = "SLAP-PRP_A3_B5_O5_I3_v1"


def test_namesakes_are_different_rows_with_labels_that_tell_them_apart(rows):
    def namesake(content, **sizes):
        sizes = json.dumps({"skus": 30, **sizes}) if sizes else ""
        return run("a", "bcp", 10, 10, instance_hash=content, sizes=sizes)

    records = [namesake("1111111", fixed=0), namesake("2222222", fixed=0)]
    records += [namesake("3333333", fixed=15), namesake("4444444"), namesake("5555555")]
    assert [row["instance"] for row in rows("instances", records)] == [
        *("a #444444", "a #555555", "a (fixed=0) #111111", "a (fixed=0) #222222", "a (fixed=15)")
    ]
    assert numbers(rows("methods", records)[0], "compared", "proved") == [5, 5]


def test_hashes_that_start_alike_still_give_two_labels():
    records = [run("a", "bcp", 9, 9, instance_hash=f"0000000{n}") for n in (1, 2)]
    assert frame(records).label.tolist() == ["a #00000001", "a #00000002"]


def test_a_renamed_copy_is_the_same_instance(rows):
    records = [run("x", "a", 9, 9, instance_hash="1"), run("y", "b", 9, 9, instance_hash="1")]
    assert [row["compared"] for row in rows("methods", records)] == ["1", "1"]
    listed = rows("instances", records)
    assert {row["instance"] for row in listed} == {"x"}
    assert "y is a copy of x" in listed[0]["notes"]


def test_a_run_without_a_hash_joins_a_namesake_only_if_there_is_no_doubt():
    hashes = {"x": ["", "1"], "y": ["", "2", "3"]}
    records = [run(name, "a", 9, 9, instance_hash=h) for name in hashes for h in hashes[name]]
    assert frame(records).content.tolist() == ["1", "1", "y", "2", "3"]


def test_the_papers_tables_go_by_content_and_name_what_only_has_a_published_name(rows):
    copy = run("mine", "bcp", 100, 100, 3, instance_hash=published_hashes()[NAME])
    edited = run(NAME, "bcp", 70, 70, 50, instance_hash="abcdef012345")
    found = rows("silva", [copy, edited])
    assert numbers(found[-1], "bcp opt", "bcp time") == [1, 3]
    assert "NOT PUBLISHED: left out 1 run on" in found[0]["notes"]
    assert f"{NAME} #abcdef" in found[0]["notes"]
    assert frame([edited]).label.tolist() == [f"{NAME} #abcdef"]


def test_the_listed_hashes_are_those_of_the_published_files(published, extended):
    for name, file in (published | extended).items():
        text = json.dumps(as_document(slaprp.read(file)), sort_keys=True)
        assert published_hashes()[name] == hashlib.sha256(text.encode()).hexdigest()[:20]
