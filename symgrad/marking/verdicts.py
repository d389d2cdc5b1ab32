"""What marking finds."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from symgrad.marking.reference import Reference
from symgrad.notation.nodes import Node
from symgrad.notation.working import Remark
from symgrad.numbers.values import Number

CORRECT, ROUNDING, CARRIED, WRONG, MISSING = "correct", "rounding", "carried", "wrong", "missing"
CREDITED = (CORRECT, ROUNDING, CARRIED)


class Cell(NamedTuple):
    k: int | None  # None for a claim about the problem itself
    quantity: str
    component: int | None
    written: str
    verdict: str
    # The true value of a correct cell; otherwise what the student's own earlier values give.
    # For a test, the measure that decides it.
    expected: Number | None = None
    slip: str | None = None  # the key of its sentence, under "slip."
    true: Number | None = None
    shown: Node | None = None  # what was written, as a formula
    answer: Any = None  # what is expected, if that is no number: a formula, or True to go on
    remark: Remark | None = None  # values of the letters at which a claim fails


class Understood(NamedTuple):
    """How one column of a table was read."""

    place: str  # such as "B"
    header: str
    quantity: str | None  # None if it is ignored
    component: int | None = None
    shift: int = 0  # its row k holds the value of iteration k + shift


@dataclass(frozen=True)
class Marked:
    reference: Reference
    cells: tuple[Cell, ...]
    rows_missing: int = 0  # whole rows that were skipped or left undone
    row_size: int = 0  # the cells of such a row
    columns: tuple[Understood, ...] = ()  # none for claims
    notes: tuple[Remark, ...] = ()  # on how the table was read

    @property
    def verdicts(self) -> list[str]:
        """Of the cells that count. The one that only says that the table stops early does not."""
        return [cell.verdict for cell in self.cells if not (cell.verdict == MISSING and cell.slip)]

    @property
    def tally(self) -> tuple[int, int]:
        """The cells that earn credit, out of how many. A row left undone counts as a row of empty cells."""
        verdicts = self.verdicts
        credited = sum(verdict in CREDITED for verdict in verdicts)
        return credited, len(verdicts) + self.rows_missing * self.row_size

    @property
    def score(self) -> float:
        credited, total = self.tally
        return credited / total if total else 0.0

    @property
    def mistakes(self) -> list[list[Cell]]:
        """The wrong cells in order. The components of one value are one mistake."""
        found: dict[tuple[int | None, str], list[Cell]] = {}
        for cell in self.cells:
            if cell.verdict == WRONG:
                found.setdefault((cell.k, cell.quantity), []).append(cell)
        return list(found.values())
