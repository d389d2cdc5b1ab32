"""What all results share."""

import os
from pathlib import Path
from typing import Any, Literal, overload

import sympy
from flint import fmpq

from symgrad.calculus.symbolic import rational
from symgrad.numbers.values import sign
from symgrad.render.output import Printable


class Result:
    def __init__(self, printable: Printable) -> None:
        self._printable = printable

    @overload
    def render(self, format: Literal["pdf"]) -> bytes: ...
    @overload
    def render(
        self, format: Literal["text", "latex", "typst", "markdown", "html", "json"] = "text"
    ) -> str: ...
    @overload
    def render(self, format: str) -> str | bytes: ...

    def render(self, format: str = "text") -> str | bytes:
        """The page in one of the formats of `--format`: bytes for "pdf", else text."""
        return self._printable.render(format)

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> Path:
        """Writes the page, by default in the format of the path's suffix, and returns the path.

        Raises `OSError` if that fails; an existing file is then as it was.
        """
        self._printable.save(Path(path), format)
        return Path(path)

    def _repr_html_(self) -> str:
        """Jupyter shows a result as its worked page."""
        return self._printable.notebook_html()

    def __str__(self) -> str:
        return self.render()


def sympy_value(value: Any, digits: int) -> Any:
    """A `Rational` if the value is exact, else a `Float` of vouched digits; tuples entry by entry."""
    if value is None or isinstance(value, tuple):
        return value and tuple(sympy_value(entry, digits) for entry in value)
    if isinstance(value, fmpq):
        return rational(value)
    if not sign(value):
        return sympy.Float(0)
    mantissa, exponent = value.mid().man_exp()
    return sympy.Float(int(mantissa), digits + 15) * sympy.Float(2, digits + 15) ** int(exponent)
