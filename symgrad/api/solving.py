"""`symgrad.solve`."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from symgrad import options as known
from symgrad.api.result import Result, sympy_value
from symgrad.errors import InputError
from symgrad.methods.loop import Trace, run
from symgrad.reading.exercises import gathered
from symgrad.reading.matrices import with_files
from symgrad.reading.plans import read_plan
from symgrad.reading.problems import read_problem
from symgrad.render.output import Printable
from symgrad.writeup.data import quantities, solution_data
from symgrad.writeup.page import read_page
from symgrad.writeup.solution import solution_document

OPTIONS = (*known.PROBLEM, *known.METHOD, *known.BY_HAND, *known.PAGE, *known.FIGURE, *known.OUTPUT)


@dataclass(frozen=True)
class Iteration:
    """One row of a run, named as in the JSON. Exact values are `Rational`, the others `Float`."""

    k: int
    step: sympy.Number | None
    phi: tuple[sympy.Number, ...] | None
    x: tuple[sympy.Number, ...]
    f: sympy.Number
    gradient: tuple[sympy.Number, ...]
    gradient_norm: sympy.Number


class Solution(Result):
    """A finished run and its worked page. `solve` makes it."""

    def __init__(self, trace: Trace, printable: Printable) -> None:
        super().__init__(printable)
        self._trace = trace

    @property
    def status(self) -> str:
        """One of converged, completed, max_iterations, cycle, diverged, unbounded and undefined."""
        return self._trace.ending.status

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self._trace.problem.objective.variables)

    @cached_property
    def iterations(self) -> tuple[Iteration, ...]:
        """Every k from 0."""
        digits = self._trace.digits
        return tuple(
            Iteration(k, **{name: sympy_value(value, digits) for name, value in quantities(row).items()})
            for k, row in enumerate(self._trace.rows)
        )

    def __repr__(self) -> str:
        return f"<Solution: {self.status} at k = {self._trace.count}>"


def solve(
    problem: str | os.PathLike[str] | sympy.Expr | None = None, x0: Any = None, **options: Any
) -> Solution:
    """Runs a method on a formula, a SymPy expression, an exercise file or a shipped exercise.

    The keywords are the command's long options, with `_` for `-`:

        solve("x**2+y**2/2-3*(x+y)", x0=(-2, -7), step=0.5, max_iterations=100, lang="fr")
        solve(matrix=[[4, 1], [1, 3]], rhs=[1, 2], method="cg")

    Bad input raises `InputError`.
    """
    return Solution(*solved(problem, {"x0": x0, **options}))


def solved(source: Any, options: Mapping[str, Any]) -> tuple[Trace, Printable]:
    given = gathered(source, with_files(known.checked(options, OPTIONS)))
    given |= _digits_by_hand(given, options)
    page, problem = read_page(given), read_problem(given)
    trace = run(problem, read_plan(given, problem), page.digits)
    return trace, Printable(lambda: solution_document(trace, page), lambda: solution_data(trace), page)


def _digits_by_hand(given: Mapping[str, Any], typed: Mapping[str, Any]) -> dict[str, Any]:
    """A run by hand shows the very digits that it carries."""
    if "round_each" not in given:
        return {}
    if typed.get("digits") is not None and given["digits"] != given["round_each"]:
        raise InputError(
            "--round-each shows the decimals that it keeps, so --digits would be ignored. Drop it."
        )
    return {"digits": given["round_each"]}
