"""The README and the manual: their fenced commands and scripts run, and their links lead somewhere."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

from tests.support import command, output

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def fenced(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def examples(language):
    return [pytest.param(fenced(page, language), id=page.stem) for page in PAGES if fenced(page, language)]


@pytest.mark.parametrize("blocks", examples("sh"))
def test_the_commands_run(folder, blocks):
    for line in "".join(blocks).splitlines():
        program, *words = shlex.split(line, comments=True)
        done = command(*words)
        assert program == "symgrad"
        assert done.exit_code in ((0, 1) if words[0] == "check" else (0,)), (line, done.stderr)
        assert done.stdout or any(folder.rglob("*.*")), line


@pytest.mark.parametrize("blocks", examples("python"))
def test_the_scripts_run(folder, blocks):
    (folder / "example.py").write_text("".join(blocks), encoding="utf-8")
    assert "symgrad" in runpy.run_path("example.py")


@pytest.mark.parametrize("blocks", examples("toml"))
def test_the_files_open(folder, blocks):
    for text in blocks:
        is_sheet, is_exercise = "[[exercise]]" in text, "format_version" in text
        path = folder / ("example.toml" if is_exercise else "sentences/en/mine.toml")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        if is_sheet:
            output("sheet", path, "--format", "markdown", "--force")
            assert "∇" in (folder / "output/keys.md").read_text("utf-8").replace(r"\nabla", "∇")
        else:
            assert "Conclusion" in output(
                "solve", *([path] if is_exercise else ["model", "--templates", "."])
            )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_links_lead_somewhere(page):
    text = re.sub(r"`[^`]*`", "", page.read_text("utf-8"))
    targets = re.findall(r'(?:\]\(|src=")([\w./-]+)(?:#[\w-]+)?[)"]', text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
