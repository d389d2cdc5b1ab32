import pytest
from sympy import Rational

import symgrad
from tests.support import MODEL, data, refusal


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("-2,-7", [-2, -7]),
        ("(-2, -7)", [-2, -7]),
        ("[-2 -7]", [-2, -7]),
        ("−2 ; −7", [-2, -7]),
        ("1/2,3", ["1/2", 3]),
        ("-0,9;1", ["-9/10", 1]),
        ("0,5 1,5", ["1/2", "3/2"]),
        ("4,5 -1", ["9/2", -1]),
        ("0,5", [0, 5]),
        ("(1+2),(3)", [3, 3]),
        (r"\left(\frac{1}{2}, 1e-3\right)", ["1/2", "1/1000"]),
        ("0,5", ["1/2"]),
        ("1 - 3", [-2]),
    ],
)
def test_vectors(typed, expected):
    result = symgrad.solve("x^2+y^2" if len(expected) == 2 else "x^2", typed, iterations=0)
    assert list(result.iterations[0].x) == list(map(Rational, expected))


def test_a_parameter_serves_the_formula_the_start_and_the_step():
    args = ("(x^2+gamma*y^2)/2", "--x0", "gamma,1", "--param", "γ=10", "--step", "1/gamma", "--iterations", 1)
    assert [entry["exact"] for entry in data("solve", *args)["iterations"][1]["x"]] == ["9", "0"]


@pytest.mark.parametrize(("step", "method"), [("0,5", "fixed"), ("1/(3k)", "variable")])
def test_a_step_implies_its_method(step, method):
    assert data("solve", *MODEL, "--step", step, "--eps", 5)["method"] == method


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--method", "optimal", "--step", "0.1"], "would ignore --step"),
        (["--method", "fixed"], "needs --step"),
        (["--method", "fixed", "--step", "1/k"], "cannot depend on k"),
        (["--method", "optimel"], "Did you mean 'optimal'"),
        (["--step", "-1"], "not positive"),
        (["--step", "1/(k-1)"], "at k = 1"),
        (["--step", "1/n"], "n has no value"),
        (["--eps", "0"], "not positive"),
        (["--iterations", "3", "--eps", "1"], "--eps would be ignored"),
        (["--iterations", "100001"], "100,000"),
        (["--digits", "101"], "limit of 100"),
        (["--detail", "some"], "or 'all'"),
        (["--stop", "grad"], "Did you mean 'gradient'"),
        (["--vars", "x,x"], "twice"),
        (["--vars", "x"], "uses y"),
        (["--window", "0,6"], "text has none"),
        (["--engine", "latex"], "only applies to a PDF"),
        (["--x0", "1,2,3"], "2 variables: x, y"),
        (["--stpe", "1"], "--step"),
        (["+", "x"], "between quotes"),
    ],
)
def test_a_bad_option_is_named(options, words):
    assert words in refusal("solve", *MODEL, *options)
