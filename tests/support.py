"""What many tests share."""

import json
import re
import subprocess

from click.testing import CliRunner

from symgrad.cli.main import symgrad

MODEL = ("x**2+y**2/2-3*(x+y)", "--x0", "-2,-7")


def command(*args, stdin=None):
    """Runs the command in this process. An unexpected exception is raised, not swallowed."""
    return CliRunner().invoke(symgrad, [str(arg) for arg in args], input=stdin, catch_exceptions=False)


def output(*args):
    done = command(*args)
    assert done.exit_code == 0, done.stderr
    return done.stdout


def prose(*args):
    """The text output with its lines joined, to look for sentences in."""
    return " ".join(output(*args).split())


def data(*args):
    return json.loads(output(*args, "--format", "json"))


def refusal(*args):
    done = command(*args)
    assert (done.exit_code, done.stdout) == (2, "")
    return done.stderr


def pdf_text(path, mode="-layout"):
    return subprocess.run(["pdftotext", mode, path, "-"], capture_output=True, text=True, check=True).stdout


def overfull_lines(source, folder):
    """Compiles LaTeX as a user would, and returns its complaints about boxes."""
    (folder / "page.tex").write_text(source, encoding="utf-8")
    run = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
    done = subprocess.run(run, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    return re.findall(
        r"^Overfull.*|^Missing character.*", (folder / "page.log").read_text("latin-1"), re.MULTILINE
    )
