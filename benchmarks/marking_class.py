"""200 tables marked in one run, beside one. Each is for its own problem, and half of them hold a mistake."""

import subprocess
import tempfile
from pathlib import Path

from benchmarks.timing import SYMGRAD, Job, process, report, side_by_side
from tests.marking.classroom import copies_in, table_rows
from tests.marking.tables import joined

COPIES = 200


def _checking(*words: object) -> Job:
    def job() -> None:
        done = subprocess.run([*SYMGRAD, "check", *map(str, words)], capture_output=True)
        if done.returncode != 1 or not done.stderr.startswith(b"Wrote"):  # 1: a mistake was found
            raise RuntimeError(done.stderr.decode())

    return job


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        options = ("--family", "optimal-step", "--copies", str(COPIES), "--seed", "1", "--format", "latex")
        process(*SYMGRAD, "sheet", *options, "-o", name)()
        (folder / "work").mkdir()
        copies = copies_in(folder)
        for at, copy in enumerate(copies):
            table = joined(table_rows(copy["exercises"][0], spoiled=at % 2 == 0))
            (folder / "work" / f"{copy['code']}.csv").write_text(table, encoding="utf-8")
        code, manifest = copies[0]["code"], ("--manifest", folder / "manifest.json")
        for format in ("text", "pdf"):
            whole = _checking(
                *manifest, "--work", folder / "work", "--format", format, "-o", folder / "marks"
            )
            own = ("--code", code, "--work", folder / "work" / f"{code}.csv", "-o", folder / f"one.{format}")
            report(
                f"{COPIES} tables beside one, reports as {format}",
                side_by_side(whole, _checking(*manifest, *own), 3),
                10,
            )
