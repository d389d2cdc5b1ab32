"""`symgrad.check`."""

import csv
import io
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sympy

from symgrad import options as known
from symgrad.api.result import Result, sympy_value
from symgrad.errors import InputError, quoted
from symgrad.marking.blank import blank_rows
from symgrad.marking.claims import marked_claims
from symgrad.marking.collecting import Handed, Unread
from symgrad.marking.columns import Sheet
from symgrad.marking.options import CHECK, CLASS
from symgrad.marking.reference import Reference
from symgrad.marking.tables import marked_table
from symgrad.marking.verdicts import WRONG, Marked
from symgrad.reading.exercises import gathered
from symgrad.reading.files import read_bytes
from symgrad.reading.grids import grids_in
from symgrad.reading.matrices import with_files
from symgrad.reading.plans import read_plan
from symgrad.reading.problems import read_problem
from symgrad.reading.values import about
from symgrad.render.output import Printable
from symgrad.writeup.marked import blank_document, marked_document, writer_for
from symgrad.writeup.marked_data import diagnosis_words, marked_data
from symgrad.writeup.page import Page, read_page

if TYPE_CHECKING:
    from symgrad.api.classes import MarkedClass

_BLANK_ROWS = 8  # whatever the run needs, or the table would tell
_MOST_BLANK_ROWS = 101


@dataclass(frozen=True)
class Cell:
    """One judged value, named as in the JSON."""

    k: int | None
    quantity: str
    component: int | None
    written: str
    verdict: str
    expected: sympy.Number | None
    diagnosis: str | None


class Marking(Result):
    """Judged work and its report. `check` makes it. For a class, the page is the summary."""

    def __init__(
        self,
        printable: Printable,
        marked: Iterable[Marked] = (),
        score: float = 0.0,
        whole_class: "MarkedClass | None" = None,
    ) -> None:
        super().__init__(printable)
        self._marked, self._score, self._class = tuple(marked), score, whole_class

    @property
    def score(self) -> float:
        """From 0 to 1, with follow-through. For a class, the mean of the copies that were marked."""
        return self._score

    @property
    def scores(self) -> dict[str, float | None]:
        """For a class: each copy's score by its code, or None if no table of it was marked."""
        return {mark.code: mark.score for mark in self._class.marks} if self._class else {}

    @property
    def correct(self) -> bool:
        """Whether no value is wrong, and for a class also no file unreadable."""
        if self._class:
            wrong = (m for mark in self._class.marks for m in mark.mistakes if not m.unwritten)
            return not (self._class.unread or any(wrong))
        return not any(cell.verdict == WRONG for marked in self._marked for cell in marked.cells)

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        """In the method's order. A class has none: each report holds its own."""
        page = self._printable.page
        return tuple(
            Cell(*cell[:5], sympy_value(cell.expected, page.digits), diagnosis_words(cell, writer))
            for marked in self._marked
            for writer in [writer_for(marked.reference, page)]
            for cell in marked.cells
        )

    def __repr__(self) -> str:
        return f"<Marking: score {self.score:.2f}>"


def check(
    problem: str | os.PathLike[str] | sympy.Expr | None = None, x0: Any = None, **options: Any
) -> Marking:
    """Marks claims or a table as a fair teacher would, or a whole class from a manifest.

    The keywords are the command's long options, with `_` for `-`:

        check("x**2+y**2/2-3*(x+y)", x0=(-2, -7), claim=["a1=0.7525", "X*=(3/2, 3)"])
        check("model", work="table.csv")
        check(manifest="td1/manifest.json", work="handed-in", output="td1/marks", format="pdf")

    `work` is a path, the text of a table, or its rows. A class is written to the folder `output`, if that is
    given. Bad input raises `InputError`.
    """
    output, format = options.pop("output", None), options.pop("format", None)
    given = known.checked({"x0": x0, **options}, CHECK)
    if is_class(given):
        return checked_class(
            problem, {"jobs": 1, **given}, None if output is None else Path(output), format or "text"
        )
    if output is not None or format is not None:
        raise InputError(
            "output and format are for a class. Use .save(path) or .render(format) on the result."
        )
    return checked(problem, given)


def is_class(given: Mapping[str, Any]) -> bool:
    return "manifest" in given and "code" not in given and "work" in given


def checked(source: Any, given: Mapping[str, Any]) -> Marking:
    """One person's work. `given` holds checked options."""
    _check_choice(source, given)
    if "manifest" in given and "work" in given:
        return _checked_copy(given)
    reference, page = posed(source, given)
    if given.get("blank"):
        count = len(_blank_rows(reference)) - 1
        rows = lambda: {"format_version": 1, "rows": _blank_rows(reference)}  # noqa: E731
        return Marking(Printable(lambda: blank_document(reference, count, page), rows, page))
    if "claim" in given:
        claims = given["claim"]
        marked = marked_claims(
            [str(c) for c in claims] if isinstance(claims, list | tuple) else [str(claims)], reference
        )
    else:
        work = _work(given["work"])
        if isinstance(work, Path) and work.is_dir():
            raise InputError(
                f"--work: {work} is a folder. Give one table, or add --manifest to mark a class."
            )
        with about(str(work) if isinstance(work, Path) else "--work"):
            grids = grids_in(read_bytes(work) if isinstance(work, Path) else work, spaces=True)
            marked = marked_table(list(map(Sheet.of, grids)), reference)
    return Marking(
        Printable(lambda: marked_document(marked, page), lambda: marked_data(marked, page), page),
        [marked],
        marked.score,
    )


def posed(source: Any, given: Mapping[str, Any]) -> tuple[Reference, Page]:
    if "manifest" in given:
        from symgrad.generation.manifest import read_manifest
        from symgrad.generation.returns import reference_of

        copy, page = read_manifest(Path(given["manifest"])).copy(str(given["code"])), read_page(given)
        return reference_of(copy, given.get("exercise"), page.digits), page
    merged = gathered(source, with_files(given))
    merged.pop("round_each", None)  # an exercise file may hold it, but work is judged against the true run
    page, problem = read_page(merged), read_problem(merged)
    return Reference.of(problem, read_plan(merged, problem), page.digits), page


def blank_text(source: Any, given: Mapping[str, Any]) -> str:
    """The blank table as CSV, with the separator that a spreadsheet expects in the page's language."""
    _check_choice(source, given)
    reference, page = posed(source, given)
    return "".join((";" if page.lang == "fr" else ",").join(row) + "\n" for row in _blank_rows(reference))


def _blank_rows(reference: Reference) -> list[list[str]]:
    asked = reference.plan.iterations
    return blank_rows(reference, _BLANK_ROWS if asked is None else min(asked + 1, _MOST_BLANK_ROWS))


def checked_class(source: Any, given: Mapping[str, Any], folder: Path | None, format: str) -> Marking:
    from symgrad.api.classes import marked_class
    from symgrad.api.workers import cores
    from symgrad.generation.manifest import read_manifest

    _check_choice(source, given)
    if format not in known.FORMATS:
        raise InputError(f"--format cannot be {quoted(format)}. Choose from: {', '.join(known.FORMATS)}.")
    manifest, jobs = read_manifest(Path(given["manifest"])), given.get("jobs", cores())
    done = marked_class(manifest, _work(given["work"]), read_page(given), folder, format, jobs)
    for file in done.unread:
        warnings.warn(f"{file.source}: {file.message}", stacklevel=1)
    scores = [mark.score for mark in done.marks if mark.score is not None]
    return Marking(done.summary, (), sum(scores) / max(len(scores), 1), done)


def _checked_copy(given: Mapping[str, Any]) -> Marking:
    """The exercises that were handed in, which alone count."""
    from symgrad.api.classes import report_of, tables_of
    from symgrad.generation.manifest import read_manifest
    from symgrad.generation.returns import returned

    manifest, page, work = read_manifest(Path(given["manifest"])), read_page(given), _work(given["work"])
    copy, number = manifest.copy(str(given["code"])), given.get("exercise")
    found = tables_of(work, manifest.copies)
    own = [table for table in found if table.code == copy.code]
    if not own and not (isinstance(work, Path) and work.is_dir()):
        own = [table for table in found if table.code is None] or found * (len({t.code for t in found}) == 1)
    tables = [
        table._replace(exercise=number or table.exercise)
        for table in own
        if isinstance(table, Handed) and (len(own) == 1 or number is None or table.exercise in (None, number))
    ]
    done = returned(copy, tables, page.digits)._replace(due=())
    troubles = [f"{file.source}: {file.message}" for file in (*own, *done.unread) if isinstance(file, Unread)]
    if not done.marked:
        raise InputError(
            troubles[0] if troubles else f"--work holds no table of copy {copy.code}. Check the code."
        )
    for trouble in troubles:
        warnings.warn(trouble, stacklevel=1)
    return Marking(report_of(done, page), done.marked.values(), done.score)


def _check_choice(source: Any, given: Mapping[str, Any]) -> None:
    asked = [
        known.flag(name)
        for name in ("work", "claim", "blank")
        if given.get(name) not in (None, False, [], ())
    ]
    if not asked:
        raise InputError(
            'Nothing to check. Add --work FILE (- to paste a table) or --claim "a1=0.75". '
            "--blank gives a table to fill in."
        )
    if len(asked) > 1:
        raise InputError(f"{' and '.join(asked)} do not go together. Keep one of them.")
    if "manifest" not in given:
        for option in CLASS:
            if option.name in given:
                raise InputError(f"{option.flag} only applies with --manifest. Add that, or drop it.")
        return
    posing = [option.flag for option in (*known.PROBLEM, *known.METHOD) if option.name in given]
    if source is not None or posing:
        raise InputError(
            f"The manifest holds the problems, so {(*posing, 'PROBLEM')[0]} would be ignored. Drop it."
        )
    if "code" not in given and ("work" not in given or "exercise" in given):
        raise InputError(
            f"{'--exercise' if 'exercise' in given else asked[0]} is about one copy. Add its --code."
        )


def _work(given: Any) -> Path | bytes | str:
    """A path, or the content of a table."""
    if isinstance(given, os.PathLike) or (isinstance(given, str) and "\n" not in given):
        return Path(given)
    if isinstance(given, bytes | str):
        return given
    rows: list[Any] = list(given) if isinstance(given, Iterable) else [None]
    if not all(isinstance(row, list | tuple) for row in rows):
        raise InputError(f"work is a path, the text of a table or a list of its rows, not {quoted(given)}.")
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(rows)
    return "sep=\t\n" + text.getvalue()
