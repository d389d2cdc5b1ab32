"""The shipped sheets on theory, the numbers that their answers quote, and the family convergence-rate."""

import csv
import json

import numpy as np
import pytest
import sympy

from tests.support import command, overfull_lines, refusal

SHEETS = ("lab-course", "loaded-string", "worst-case")


def made(folder, *args, format="latex", suffix="tex"):
    done = command("sheet", *args, "--seed", 1, "--format", format, "-o", folder / "out")
    assert done.exit_code == 0 and "Warning" not in done.stderr, done.stderr
    return [(folder / "out" / f"{name}.{suffix}").read_text(encoding="utf-8") for name in ("sheets", "keys")]


@pytest.mark.tex
@pytest.mark.parametrize(("name", "lang"), list(zip(SHEETS, ("fr", "en", "fr"))))
def test_each_key_compiles_with_its_figure(folder, name, lang):
    sheet, key = made(folder, name, "--lang", lang)
    assert "{picture}" in key and "{picture}" not in sheet
    assert overfull_lines(key, folder) == []


def test_the_lab_key_holds_the_counts(folder):
    sheet, key = made(folder, "lab-course", format="markdown", suffix="md")
    for text in ("$106$", "$20$", "29 iterations", "2-cycle", "only local"):
        assert text in key.replace("\\", "") and text not in sheet


def test_the_numbers_that_the_lab_quotes():
    quartic = np.poly1d([1, 2, 3, 5], r=True)
    local, _, best = sorted(quartic.deriv().roots)
    assert np.round(2 / quartic.deriv(2)([best, local]), 3).tolist() == [0.095, 0.15]
    for step, cycle in ((0.1, [4.105, 4.483]), (0.17, [1.238, 1.658])):
        points = [5.0]
        for _ in range(500):
            points.append(points[-1] - step * quartic.deriv()(points[-1]))
        assert sorted(np.round(points[-2:], 3)) == cycle
    assert np.linalg.eigvalsh([[8.02, -4], [-4, 2]]) == pytest.approx([0.004, 10], rel=0.01)


@pytest.mark.parametrize("difficulty", ["easy", "medium", "hard"])
def test_convergence_rate_answers(folder, difficulty):
    made(folder, "--family", "convergence-rate", "--count", 1, "--difficulty", difficulty, "--copies", 12)
    copies = json.loads((folder / "out/manifest.json").read_text())["copies"]
    rows = list(csv.DictReader((folder / "out/answers.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert len(rows) == 12 and len({row["iterations"] for row in rows}) == 1
    for copy, row in zip(copies, rows):
        (exercise,) = copy["exercises"]
        f = sympy.sympify(exercise["problem"]["f"])
        variables = sorted(f.free_symbols, key=str)
        low, *_, high = np.linalg.eigvalsh(np.array(sympy.hessian(f, variables), dtype=float))
        best = sympy.solve([f.diff(x) for x in variables], variables)
        error = np.linalg.norm(
            [float(int(x) - best[v]) for x, v in zip(exercise["problem"]["x0"], variables)]
        )
        count = np.log(error / float(exercise["extra"]["eps"])) / np.log((high + low) / (high - low))
        assert int(row["iterations"]) == np.ceil(count)
        assert float(sympy.Rational(row["condition_number"])) == pytest.approx(high / low, abs=1e-4)
        assert float(sympy.Rational(row["max_step"])) == pytest.approx(2 / high, abs=1e-4)


@pytest.mark.parametrize(
    ("line", "words"),
    [('show = ["spectrm"]', "Did you mean 'spectrum'"), ('show = ["steps"]', "does not apply")],
)
def test_a_bad_question(folder, line, words):
    text = f'format_version = 1\n[[exercise]]\nf = "x^4"\n[[exercise.question]]\ntext = "?"\n{line}'
    (folder / "own.toml").write_text(text)
    assert words in refusal("sheet", "own.toml", "--format", "latex", "-o", "out")
