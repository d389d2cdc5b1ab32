"""Compares `solve` with reference results that were computed apart from it.

In a case, an expected string is an exact value, and an expected float holds 9 significant digits.
"""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support import data, refusal


def cases(*names):
    folder = Path(__file__).parent / "data"
    loaded = [case for name in names for case in json.loads((folder / f"{name}.json").read_text("utf-8"))]
    return [pytest.param(case, id=case["id"]) for case in loaded]


def assert_agrees(case):
    if "refused" in case:
        message = refusal("solve", *case["args"]).lower()
        assert [word for word in case["refused"] if word not in message] == []
        return
    result = data("solve", *case["args"], "--digits", 16)
    rows = result["iterations"]
    assert result["status"] == case["status"]
    if "count" in case:
        assert len(rows) - 1 == case["count"]
    for row in case["rows"]:
        for name in row.keys() - {"k"}:
            _assert_value(row[name], rows[row["k"]][name])


def _assert_value(expected, got):
    if isinstance(expected, list):
        for wanted, entry in zip(expected, got, strict=True):
            _assert_value(wanted, entry)
    elif isinstance(expected, str):
        assert Fraction(got["exact"]) == Fraction(expected)
    else:
        assert float(got["decimal"]) == pytest.approx(expected, rel=1e-9, abs=1e-14)
