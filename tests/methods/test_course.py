"""Runs whose values were computed outside this project. A string is exact; a float holds 9 digits."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support import data, refusal

CASES = json.loads((Path(__file__).parent / "course.json").read_text())


def check(expected, got):
    if isinstance(expected, list):
        for pair in zip(expected, got, strict=True):
            check(*pair)
    elif isinstance(expected, str):
        assert Fraction(got["exact"]) == Fraction(expected)
    else:
        assert float(got["decimal"]) == pytest.approx(expected, rel=1e-9, abs=1e-14)


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_reference_run(case):
    if "refused" in case:
        message = refusal("solve", *case["args"])
        assert all(word in message for word in case["refused"])
        return
    result = data("solve", *case["args"], "--digits", 16)
    rows = result["iterations"]
    assert (result["status"], len(rows) - 1) == (case["status"], case.get("count", 0))
    for row in case["rows"]:
        for name in row.keys() - {"k"}:
            check(row[name], rows[row["k"]][name])
