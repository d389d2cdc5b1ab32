from fractions import Fraction

import numpy
import pytest
import sympy

import symgrad
from tests.support import MODEL, output

x, y = sympy.symbols("x y")


@pytest.mark.parametrize(
    ("formula", "start"),
    [
        (MODEL[0], (-2, -7)),
        (x**2 + y**2 / 2 - 3 * (x + y), sympy.Matrix([-2, -7])),
        (x**2 + 0.5 * y**2 - 3.0 * (x + y), numpy.array([-2.0, -7.0])),
        (MODEL[0], [Fraction(-2), numpy.int64(-7)]),
    ],
)
def test_text_sympy_and_numpy_give_the_same_run(formula, start):
    result = symgrad.solve(formula, x0=start)
    first = result.iterations[1]
    assert (result.status, len(result.iterations)) == ("converged", 6)
    assert first.step == sympy.Rational(149, 198)
    assert first.phi == (sympy.Rational(111, 2), -149, 99)
    assert abs(first.gradient_norm - sympy.sqrt(182525) / 99) < 1e-15


def test_a_float_stands_for_its_digits():
    assert symgrad.solve("x^2", 0.1, step=0.1, iterations=1).iterations[1].x == (sympy.Rational(2, 25),)


@pytest.mark.parametrize("suffix", ["txt", "tex", "typ", "json", "md", "html"])
def test_the_function_and_the_command_write_the_same_file(folder, suffix):
    output("solve", *MODEL, "--lang", "fr", "-o", f"new/command.{suffix}")
    saved = symgrad.solve(MODEL[0], (-2, -7), lang="fr").save(f"function.{suffix}")
    assert saved.read_bytes() == (folder / f"new/command.{suffix}").read_bytes()


def test_a_notebook_shows_the_page():
    html = symgrad.solve("model")._repr_html_()
    assert "<mfrac><mrow><mn>149</mn></mrow><mrow><mn>198</mn></mrow></mfrac>" in html
    assert "<body" not in html


@pytest.mark.parametrize(
    ("formula", "start", "options"),
    [
        (sympy.Abs(x), 1, {}),
        (x**2 + sympy.I, 1, {}),
        (sympy.Symbol("speed") ** 2, 1, {}),
        (None, 1, {}),
        ("x^2", float("nan"), {}),
        ("x^2", 1j, {}),
        ("x^2", [[1]], {}),
        ("x^2", 1, {"stpe": 1}),
        ("x^2", 1, {"iterations": 2.5}),
        ("x^2", 1, {"templates": 3}),
    ],
)
def test_bad_input_raises_input_error(formula, start, options):
    with pytest.raises(symgrad.InputError):
        symgrad.solve(formula, start, **options)
