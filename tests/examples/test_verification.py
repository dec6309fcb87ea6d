import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from verification import Case, discover, run_case
from verification.__main__ import as_row, main

MODULES = discover()
PAGE = (Path(__file__).parents[2] / "docs/cases.md").read_text(encoding="utf-8")
TABLE = [line for line in PAGE.splitlines() if line.startswith("| `")]


@pytest.mark.parametrize("name", MODULES)
def test_case(name):
    case = run_case(MODULES[name])
    assert case.status != "fail", (case.notes[:1], [check for check in case.checks if not check.holds])
    assert case.status == "pass" or case.notes
    assert as_row(case) in TABLE, "run `make cases`"


def test_the_manual_lists_no_other_case():
    assert len(TABLE) == len(MODULES)


def test_the_tolerance_follows_the_printed_digits():
    case = Case("id", "title")
    case.printed("x", [1.524, 1.526, 10.604, 1250], "1.52 1.52 10.60 1.2e3")
    assert [check.holds for check in case.checks] == [True, False, True, True]
    assert case.status == "fail"


@pytest.mark.parametrize(
    "run", [lambda case: None, lambda case: 1 / 0, lambda case: case.less("x", float("nan"), 1, "printed")]
)
def test_no_checks_an_exception_and_nan_all_fail(run, monkeypatch, capsys):
    monkeypatch.setattr("verification.__main__.discover", lambda: {"x": SimpleNamespace(ID="x", __doc__="X", run=run)})
    assert main(["--json"]) == 1
    assert json.loads(capsys.readouterr().out)[0]["status"] == "fail"


def test_table_and_json(capsys):
    assert main(["rigid-frames-6"]) == 0
    assert "1 pass" in capsys.readouterr().out
    assert main(["--json", "rigid-frames-6"]) == 0
    (case,) = json.loads(capsys.readouterr().out)
    assert list(case["checks"][0]) == ["quantity", "computed", "relation", "expected", "tolerance", "origin"]
