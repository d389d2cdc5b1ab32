"""What the page of each method shows, and that its = signs are true, also when it is done by hand."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from symgrad.api.solving import solved
from symgrad.notation import nodes
from symgrad.writeup.document import Display, Paragraph
from tests.support import MODEL, data, output, overfull_lines, prose

SYSTEM = ("--matrix", "4,1;1,3", "--rhs", "1,2", "--x0", "2,1")
QUARTIC = ("(x-2)^4+(x-2y)^2", "--x0", "0,3")
PAGES = [
    (SYSTEM, ["f(x) = (1/2)⟨Ax, x⟩ − ⟨b, x⟩", "a₁ = ‖g₀‖²/⟨Ag₀, g₀⟩ = 73/331"]),
    ((*SYSTEM, "--plus-b"), ["⟨Ax, x⟩ + ⟨b, x⟩", "∇f(X₀) = AX₀ + b = (10, 7)"]),
    ((*SYSTEM, "--step", "2/(lmin+lmax)"), ["λₘᵢₙ = (7 − √5)/2 ≈ 2.3820", "a ≈ 0.2857"]),
    (
        (*SYSTEM, "--method", "cg"),
        ["β₁ = ‖g₁‖²/‖g₀‖²", "= 961/109561", "(−8, −3)⟩ = 0", "= 331/803", "at most 2 iterations"],
    ),
    ((*QUARTIC, "--method", "cg"), ["Fletcher and Reeves", "φ₂(a) = f(X₁ + ad₁)"]),
    ((*QUARTIC, "--method", "newton"), ["((50, −4), (−4, 8))d₀ = (44, −24)", "d₀ = (2/3, −8/3)"]),
    (("x^3-3x", "--x0", "-2", "--method", "newton"), ["the second derivative is not positive"]),
    (
        ("x^2+4y^2", "--x0", "4,2", "--method", "armijo", "--armijo-c", "1/4"),
        ["= 32 − 80a", "f(2, −2) = 20 is above B₁(a) = 12", "we take a₁ = 1/8"],
    ),
    (
        (*SYSTEM, "--method", "nesterov", "--variant", "lookahead"),
        ["L = λₘₐₓ = (7 + √5)/2", "≈ 1.6180", "λ₂ = 1 − 1/μ₂ ≈ 0.5441", "∇f(Y₂)"],
    ),
    (
        (*SYSTEM, "--method", "jacobi"),
        ["Solve the system Ax = b", "E = ((0, 0), (−1, 0))", "x₂^(1) = (2 − 2)/3 = 0"],
    ),
    ((*SYSTEM, "--method", "gauss-seidel"), ["(D − E)Xₖ = FXₖ₋₁ + b", "x₂^(k) = (2 − x₁^(k))/3"]),
    ((*MODEL, "--method", "sor", "--omega", "3/2"), ["A = ((2, 0), (0, 1))", "ω = 3/2"]),
    (("--model", "string:99", "--method", "cg"), ["tridiag(−1, 2, −1)", "h = 1/100", "by its norms"]),
]


@pytest.mark.parametrize(("args", "lines"), PAGES, ids=lambda value: " ".join(value)[-30:])
def test_page_shows_the_lines_of_its_method(args, lines):
    text = prose("solve", *args)
    assert [line for line in lines if line not in text] == []
    assert "{" not in prose("solve", *args, "--lang", "fr")
    for format in ("typst", "markdown", "html"):
        assert "Conclusion" in output("solve", *args, "--format", format, "--no-plot")


@pytest.mark.tex
@pytest.mark.parametrize("page", [3, 8, 9])
def test_page_fits_in_latex(page, folder):
    source = output("solve", *PAGES[page][0], "--format", "latex", "--lang", "fr", "--no-plot")
    assert overfull_lines(source, folder) == []


def test_a_large_matrix_is_told_by_its_structure():
    rows = np.diag(range(3, 43)) - np.eye(40, k=1, dtype=int)
    text = prose("solve", "--matrix", rows.tolist(), "--rhs", [1] * 40, "--method", "gauss-seidel")
    assert "tridiagonal and not symmetric" in text and "diag(A) = (3, 4, 5, …, 42)" in text
    assert len(text) < 1800


def closed_value(node):
    """The exact value of a formula of numbers alone. Anything else raises LookupError."""
    parts = [closed_value(child) for child in node.children()]
    match node:
        case nodes.Literal():
            return Fraction(node.text) * Fraction(10) ** (node.exponent or 0)
        case nodes.Vector() | nodes.Matrix():
            return np.array(parts)
        case nodes.Negative():
            return -parts[0]
        case nodes.Sum():
            return sum(parts)
        case nodes.Product() if len(parts) == 2:
            return parts[0] * parts[1]
        case nodes.Quotient():
            return parts[0] / parts[1]
        case nodes.Fenced("angle"):
            return parts[0] @ parts[1]
    raise LookupError


def equalities(document):
    """Each run of sides that = joins."""
    for block in document.blocks:
        shown = (
            block.formulas
            if isinstance(block, Display)
            else block.text
            if isinstance(block, Paragraph)
            else ()
        )
        for line in shown:
            if isinstance(line, nodes.Relation):
                run = [line.sides[0]]
                for sign, side in zip(line.signs, line.sides[1:]):
                    if sign != "=":
                        yield run
                        run = []
                    run.append(side)
                yield run


@pytest.mark.parametrize("decimals", [None, 1, 3])
@pytest.mark.parametrize(
    "method",
    [
        {},
        {"step": "1/8"},
        {"step": "1/(3k)"},
        *({"method": name} for name in ("armijo", "newton", "cg", "jacobi", "gauss-seidel")),
        {"method": "sor", "omega": "1.25"},
        {"method": "nesterov", "lipschitz": "8"},
    ],
    ids=str,
)
def test_every_equals_sign_is_true(method, decimals):
    checked = 0
    for source, keys in (("2x^2+xy+3y^2/2-x-2y", {}), (None, {"matrix": "2,-1;-1,4", "rhs": "1,-3"})):
        options = {"x0": "2,1", "iterations": 3, "detail": "all", **keys, **method}
        truth = solved(source, options)[0].rows
        for run in equalities(solved(source, {**options, "round_each": decimals})[1].document()):
            values = []
            for side in run:
                if isinstance(side, nodes.Symbol) and side.letter == "X" and side.index.isdecimal():
                    # X_k = … is only written of the iterate itself, never of a rounded one.
                    values.append(
                        np.array([str(x) for x in truth[min(int(side.index), len(truth) - 1)]["x"]])
                    )
                    continue
                try:
                    values.append(np.vectorize(str)(closed_value(side)))
                except LookupError:
                    continue
            for left, right in pairwise(values):
                assert np.array_equal(left, right), run
                checked += 1
    assert checked >= 2


def test_by_hand_carries_the_rounded_values():
    # 149/198 → 0.75; (−2, −7) − 0.75·(−7, −10) = (3.25, 0.5); 18.5/30.75 → 0.60; and so on.
    rows = data("solve", *MODEL, "--round-each", 2)["iterations"]
    assert [[entry["decimal"] for entry in (row["step"], *row["x"])] for row in rows[1:4]] == [
        ["0.75", "3.25", "0.50"],
        ["0.60", "1.15", "2.00"],
        ["0.75", "1.68", "2.75"],
    ]
    assert "each result is rounded to 2 decimals" in prose("solve", *MODEL, "--round-each", 2)


def test_by_hand_gauss_seidel_uses_the_rounded_component():
    # 1/3 → 0.3, and (0 − 5·0.3)/1 = −1.5, where the unrounded one would give −1.7.
    args = ("--matrix", "3,1;5,1", "--rhs", "1,0", "--method", "gauss-seidel", "--iterations", 1)
    rows = data("solve", *args, "--round-each", 1)["iterations"]
    assert [entry["decimal"] for entry in rows[1]["x"]] == ["0.3", "-1.5"]


def test_by_hand_keeps_a_given_step_and_says_when_the_point_is_stuck():
    args = ("solve", "x^2", "--x0", "1", "--step", "0.015", "--eps", "0.01", "--round-each", 2)
    assert "1 − 0.015 × 2 = 0.97" in prose(*args)
    # 0.03·x rounds away below x = 1/6.
    assert "no longer moves" in prose(*args)
    assert data(*args)["iterations"][-1]["x"][0]["decimal"] == "0.16"


def test_by_hand_does_not_take_a_rounded_zero_for_the_minimiser():
    text = prose("solve", "3x^2/2-x", "--x0", "1", "--method", "newton", "--eps", "0.001", "--round-each", 1)
    assert "is the global minimiser." not in text and "vanishes at X" not in text
