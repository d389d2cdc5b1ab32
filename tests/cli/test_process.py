"""The command as a process: start-up, language, and the ways in which output can fail."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from symgrad.cli.main import symgrad
from tests.support import MODEL, command, output, refusal

COMMAND = [sys.executable, "-m", "symgrad"]
LONG = ["solve", *MODEL, "--step", "0.01", "--iterations", "2000", "--format", "json"]


def test_help_does_not_load_the_mathematics():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "symgrad", "--help"], capture_output=True, text=True
    )
    assert "solve" in done.stdout
    assert [name for name in ("sympy", "flint", "jinja2", "numpy") if name in done.stderr] == []


@pytest.mark.parametrize("name", symgrad.list_commands(None))
def test_every_help_has_an_example(name):
    assert f"symgrad {name}" in output(name, "--help").partition("Example")[2]


@pytest.mark.parametrize(
    ("settings", "title"),
    [
        ({"LANG": "fr_CA.UTF-8"}, "Méthode"),
        ({"LANG": "fr_FR.UTF-8", "LC_ALL": "C"}, "Gradient"),
        ({"LANG": "de_DE.UTF-8"}, "Gradient"),
        ({"LANG": "en_GB.UTF-8", "SYMGRAD_LANG": "fr"}, "Méthode"),
    ],
)
def test_the_language_follows_the_environment(monkeypatch, settings, title):
    for name in ("SYMGRAD_LANG", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.delenv(name, raising=False)
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    assert output("solve", "model").startswith(title)


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("symgrad so", "solve"),
        ("symgrad solve x^2 --it", "--iterations"),
        ("symgrad solve --stop gr", "gradient"),
    ],
)
def test_shell_completion(line, offered):
    typed = {"_SYMGRAD_COMPLETE": "bash_complete", "COMP_WORDS": line, "COMP_CWORD": str(line.count(" "))}
    done = subprocess.run(COMMAND, capture_output=True, text=True, env=os.environ | typed)
    assert done.stdout.split() == [f"plain,{offered}"]


def test_a_misspelt_command_gets_its_near_miss():
    assert "Did you mean 'analyze'" in refusal("analyse", "model")


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen([*COMMAND, *LONG], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_an_output_that_is_not_utf8_still_gets_the_whole_page():
    done = subprocess.run(
        [*COMMAND, "solve", "model"], capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert done.stdout.decode() == output("solve", "model")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_standard_output():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, "solve", "model"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "Error: Cannot write the output: No space left on device.\n")


@pytest.mark.parametrize(
    ("fault", "code", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), 2, "No space left"),
        (PermissionError(errno.EACCES, "Permission denied"), 2, "Permission denied"),
        (KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_a_write_that_fails_halfway_leaves_the_earlier_file(folder, monkeypatch, fault, code, words):
    (folder / "page.tex").write_text("earlier")

    def half_written(path, content):
        path.write_text("half")
        raise fault

    monkeypatch.setattr(Path, "write_bytes", half_written)
    done = command("solve", "model", "-o", "page.tex")
    assert done.exit_code == code and words in done.stderr
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"page.tex": "earlier"}


def test_an_output_path_that_cannot_be_a_file(folder):
    (folder / "file").touch()
    assert "Cannot write" in refusal("solve", "model", "-o", "file/page.tex")
    assert "Is a directory" in refusal("solve", "model", "-o", folder)


@pytest.mark.parametrize("name", ["solve", "analyze"])
@pytest.mark.parametrize(
    ("words", "content"),
    [
        (["own.toml"], 'format_version = 1\nf = "x^2"\nx0 = 1\n'),
        (["--rhs", "1,2", "--matrix", "own.csv"], "4,1\n1,3\n"),
        (["--matrix", "4,1;1,3", "--rhs", "own.txt"], "1,2\n"),
    ],
)
def test_the_output_never_replaces_an_input(folder, name, words, content):
    (folder / words[-1]).write_text(content)
    assert "-o would replace" in refusal(name, *words, "-o", folder / words[-1])
    assert (folder / words[-1]).read_text() == content
