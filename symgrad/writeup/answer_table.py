"""answers.csv: one line for each exercise of each copy, to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from symgrad.generation.family import Copy
from symgrad.numbers.decimals import rounded
from symgrad.writeup.page import Page
from symgrad.writeup.task import Task

_LEADING = ("code", "student", "student_id", "exercise", "family")
_PROBLEM = ("f", "matrix", "rhs", "model", "param", "x0", "method", "step", "eps", "stop")


def answer_rows(copy: Copy, tasks: Sequence[Task], page: Page) -> Iterator[dict[str, str]]:
    for number, (exercise, task) in enumerate(zip(copy.exercises, tasks), 1):
        row = dict(
            zip(
                _LEADING, (copy.code, copy.student or "", copy.student_id or "", str(number), exercise.family)
            )
        )
        row |= {key: _cell(exercise.problem[key], page) for key in _PROBLEM if key in exercise.problem}
        if task.trace is not None:
            row["status"] = task.trace.ending.status
        yield row | {answer.name: _cell(answer.value, page) for part in task.parts for answer in part.answers}


def _cell(value: Any, page: Page) -> str:
    comma = page.lang == "fr"
    if isinstance(value, dict):
        return "; ".join(f"{name} = {_cell(entry, page)}" for name, entry in value.items())
    if isinstance(value, tuple | list):
        entries = [_cell(entry, page) for entry in value]
        return entries[0] if len(entries) == 1 else f"({('; ' if comma else ', ').join(entries)})"
    text = str(value if isinstance(value, str | int) else rounded(value, page.digits).trimmed())
    return re.sub(r"(?<=[0-9])\.(?=[0-9])", ",", text) if comma else text


def answer_table(rows: Iterable[dict[str, str]], language: str) -> bytes:
    """With a byte-order mark, and semicolons in French: Excel then opens it rightly on a double click."""
    rows = list(rows)
    used = dict.fromkeys(key for row in rows for key, cell in row.items() if cell or key == "student")
    first = [key for key in (*_LEADING, *_PROBLEM) if key in used]
    columns = first + [key for key in used if key not in first]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if language == "fr" else ",")
    writer.writerow(columns)
    writer.writerows([_as_text(row.get(key, "")) for key in columns] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _as_text(cell: str) -> str:
    """A spreadsheet would run =… as a formula, and read 1/4 as a date."""
    if re.fullmatch(r"[0-9]+/[0-9]+", cell):
        return f"({cell})"
    is_number = re.fullmatch(r"-?[0-9]+([.,][0-9]+)?(e[-+]?[0-9]+)?", cell)
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) and not is_number else cell
