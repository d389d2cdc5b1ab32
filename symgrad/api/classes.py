"""`check` for a class: every table in, and the marks, the reports and the summary out."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from symgrad.api.workers import Workers
from symgrad.errors import InputError
from symgrad.generation.family import Copy
from symgrad.generation.manifest import Manifest
from symgrad.generation.returns import Returned, returned
from symgrad.marking.collecting import Handed, Owners, Unread, collected, tables_in
from symgrad.options import FORMATS
from symgrad.render.folder import staged
from symgrad.render.output import Printable
from symgrad.writeup.marked_class import (
    Mark,
    class_data,
    class_document,
    mark_of,
    marks_table,
    report_data,
    report_document,
)
from symgrad.writeup.page import Page

Work = Path | bytes | str  # a file or a folder, or the content of a file

_BATCH = 20  # copies; enough to repay a process


class MarkedClass(NamedTuple):
    marks: list[Mark]  # one for each copy of the manifest
    unread: list[Unread]
    summary: Printable


def tables_of(work: Work, copies: Sequence[Copy]) -> list[Handed | Unread]:
    owners = Owners({copy.code: (copy.student, copy.student_id) for copy in copies})
    if not isinstance(work, Path):
        return list(tables_in(work, "the table", owners))
    if not work.exists():
        raise InputError(f"--work: there is no file or folder {work}. Check its path.")
    return list(collected(work, owners))


def report_of(work: Returned, page: Page) -> Printable:
    return Printable(lambda: report_document(work, page), lambda: report_data(work, page), page)


def marked_class(
    manifest: Manifest, work: Work, page: Page, folder: Path | None, format: str, jobs: int
) -> MarkedClass:
    """With a `folder`, writes marks.csv, the summary and reports/CODE there, all or none."""
    unread: list[Unread] = []
    handed: dict[str, list[Handed]] = {}
    for table in tables_of(work, manifest.copies):
        code = table.code or (manifest.copies[0].code if len(manifest.copies) == 1 else None)
        if isinstance(table, Unread):
            unread.append(table)
        elif code is None:
            cure = "Put the copy's code in the file's name, or in a column named 'code'."
            unread.append(Unread(table.source, None, f"Nothing tells whose table this is. {cure}"))
        else:
            handed.setdefault(code, []).append(table)
    if not handed:
        why = f"{unread[0].source}: {unread[0].message}" if unread else "Put the students' tables in it."
        raise InputError(f"--work holds no table that can be marked. {why}")
    queue = [(copy, handed[copy.code]) for copy in manifest.copies if copy.code in handed]
    batches = [queue[at : at + _BATCH] for at in range(0, len(queue), _BATCH)]
    marks = {copy.code: mark_of(copy) for copy in manifest.copies}
    reports: dict[str, str | bytes] = {}
    with Workers(min(jobs, len(batches))) as workers:
        for done in workers.map(partial(_marked_batch, page, format if folder else None), batches):
            for mark, troubles, report in done:
                marks[mark.code] = mark
                unread += troubles
                reports |= {f"reports/{mark.code}{FORMATS[format]}": report} if report else {}
    listed, unread = list(marks.values()), list(dict.fromkeys(unread))
    summary = Printable(
        lambda: class_document(listed, unread, page), lambda: class_data(listed, unread, page), page
    )
    if folder is not None:
        with staged(folder) as staging:
            staging.write("marks.csv", marks_table(listed, unread, page))
            staging.write(f"summary{FORMATS[format]}", summary.render(format))
            for name, report in reports.items():
                staging.write(name, report)
    return MarkedClass(listed, unread, summary)


def _marked_batch(
    page: Page, format: str | None, batch: Sequence[tuple[Copy, list[Handed]]]
) -> list[tuple[Mark, list[Unread], str | bytes | None]]:
    results = []
    for copy, tables in batch:
        work = returned(copy, tables, page.digits)
        report = report_of(work, page).render(format) if format and work.marked else None
        results.append((mark_of(copy, work), work.unread, report))
    return results
