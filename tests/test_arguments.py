"""Arguments of the wrong kind get an error of ours, which says what was expected."""

import pytest

import slaprp

INSTANCE = slaprp.generate.silva(2, 2, 2, 2)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: slaprp.solve("shop.json"), "expected an Instance, not str"),
        (lambda: slaprp.solve(INSTANCE, "return", "dp", speed=2), "dp has no settings"),
        (lambda: slaprp.evaluate(INSTANCE, [(1, 1)]), "a plan maps SKUs to locations"),
        (lambda: slaprp.Program([]), "a command is a list"),
        (lambda: slaprp.Program(["sh", None]), "a command consists of words"),
    ],
)
def test_the_error_names_what_was_expected(call, cause):
    with pytest.raises(slaprp.InputError, match=cause):
        call()


def test_another_json_file_is_not_taken_for_a_result(tmp_path):
    slaprp.write(INSTANCE, tmp_path / "shop.json")
    with pytest.raises(slaprp.InputError, match=r"shop\.json.*is not a result"):
        slaprp.read_result(tmp_path / "shop.json")
