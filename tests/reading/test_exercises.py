from pathlib import Path

import pytest

from tests.support import MODEL, data, output, refusal

EXERCISE = """\
format_version = 1
title = "Vallée étroite"
f = "x² + 0,25xy + y²"
x0 = [-0.9, 1]
step = 0.01
max-iterations = 3
lang = "fr"
"""


def test_the_shipped_exercise_runs_by_name():
    assert output("solve", "model") == output("solve", *MODEL)
    assert "model" in output("list")
    assert "Did you mean 'model'" in refusal("solve", "modle")


def test_an_exercise_of_format_version_1_opens_whole():
    path = Path(__file__).parents[1] / "data" / "exercise-v1.toml"
    result = data("solve", path)
    assert (result["variables"], result["method"], result["status"]) == (
        ["y", "x"],
        "variable",
        "max_iterations",
    )
    # (1, 2) + (1/8)(−2·3·1, −2·2), for −(3y² + x²)
    assert result["iterations"][1]["x"] == [
        {"exact": "1/4", "decimal": "0.25"},
        {"exact": "3/2", "decimal": "1.50"},
    ]
    assert output("solve", path).startswith("Sommet\nMéthode du gradient à pas variable")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_as_people_save_it(folder, encoding, newline):
    text = EXERCISE.replace("step", "  Step").replace("\n", " " + newline)
    (folder / "td.toml").write_bytes(text.encode(encoding))
    assert data("solve", "td.toml")["iterations"][1]["x"][0]["exact"] == "-1769/2000"
    assert output("solve", "td.toml").startswith("Vallée étroite\n")


@pytest.mark.parametrize("title", ["Задача".encode("cp1251"), "Vallée étroite ".encode() + b"\xe9"])
def test_an_encoding_that_would_be_garbled_is_refused(folder, title):
    (folder / "td.toml").write_bytes(b'format_version = 1\ntitle = "' + title + b'"\nf = "x^2"\nx0 = 1')
    assert "Line 2 is not text in a known encoding" in refusal("solve", "td.toml")


def test_the_command_line_overrides_the_file(folder):
    (folder / "td.toml").write_text(EXERCISE, encoding="utf-8")
    result = data("solve", "td.toml", "--method", "optimal", "--iterations", 1, "--x0", "-1,1")
    assert result["iterations"][1]["step"]["exact"] == "4/7"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format_version = 1", "", "format_version is missing"),
        ("format_version = 1", "format_version = 2", "newer symgrad"),
        ("step", "stpe", "Did you mean 'step'"),
        ("step = 0.01", "step = 0,01", "line 5"),
        ("step = 0.01", "step = true", "not a number"),
        ("step = 0.01", "step = nan", "step"),
        ("step = 0.01", 'templates = "."', "Unknown key 'templates'"),
        ("max-iterations = 3", "max-iterations = -3", "whole number"),
        ('f = "x² + 0,25xy + y²"', "", "formula is missing"),
    ],
)
def test_a_faulty_file_is_named(folder, old, new, words):
    (folder / "td.toml").write_text(EXERCISE.replace(old, new), encoding="utf-8")
    assert words in refusal("solve", "td.toml")


def test_a_missing_or_oversized_file(folder):
    assert "cannot be read" in refusal("solve", "absent.toml")
    (folder / "big.toml").write_bytes(b"#" * 20_000_001)
    assert "20 MB" in refusal("solve", "big.toml")
