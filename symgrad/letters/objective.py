"""A polynomial whose coefficients are formulas in the letters."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeAlias, cast

from symgrad.calculus import derive
from symgrad.errors import InputError
from symgrad.letters.ratio import Ratio, divisors, generators, ratio_of
from symgrad.letters.writing import combination
from symgrad.notation import build
from symgrad.notation.nodes import Node, Symbol
from symgrad.numbers.sparse import LinearSystem, SparseMatrix
from symgrad.numbers.values import Point, dot

Formulas: TypeAlias = tuple[Ratio, ...]


class _Matrix(SparseMatrix):
    def times(self, vector: Point) -> Point:
        return tuple(dot(row, vector) for row in self.dense())


class LetterObjective:
    """What the recipes use of `Objective`, on ratios."""

    second_partials = None  # the write-up gives the Hessian

    def __init__(self, formula: Node, variables: Sequence[Symbol], letters: Sequence[Symbol]) -> None:
        self.formula, self.variables = formula, tuple(variables)
        self.letters = generators(letters)
        everything = generators((*letters, *variables))
        expansion = ratio_of(formula, everything)
        for divisor in divisors(formula, everything):
            if any(divisor.above.degrees()[len(letters) :]):
                raise InputError(
                    "With a parameter left as a letter, f must be a polynomial in its variables, but it "
                    f"divides by one of them. Give each parameter a value, as in --param {letters[0].name}=2."
                )
        self.degree = max((int(sum(m[len(letters) :])) for m in expansion.above.monoms()), default=0)
        self._derivatives = derive.partials(formula, (*letters, *variables), None)[len(letters) :]

    def number(self, value: int) -> Ratio:
        return next(iter(self.letters.values())).like(value)

    def value(self, point: Formulas) -> Ratio:
        return ratio_of(self.formula, self.letters | dict(zip(self.variables, point)))

    def gradient(self, point: Formulas) -> Formulas:
        values = self.letters | dict(zip(self.variables, point))
        return tuple(ratio_of(partial, values) for partial in self._derivatives)

    @cached_property
    def affine_gradient(self) -> tuple[tuple[Formulas, ...], Formulas]:
        """For a quadratic, the Hessian A and ∇f(0)."""
        axes = range(len(self.variables))
        offset = self.gradient(tuple(self.number(0) for _ in axes))
        columns = (self.gradient(tuple(self.number(int(i == j)) for j in axes)) for i in axes)
        return tuple(tuple(a - b for a, b in zip(column, offset)) for column in columns), offset

    @property
    def is_quadratic(self) -> bool:
        return self.degree <= 2

    def system(self) -> LinearSystem:
        """For a quadratic."""
        hessian, offset = cast(Any, self.affine_gradient)
        origin = tuple(self.number(0) for _ in offset)
        return LinearSystem(
            _Matrix.from_dense(hessian), tuple(-g for g in offset), cast(Any, self.value(origin))
        )

    @property
    def partials(self) -> tuple[Node, ...]:
        if self.degree > 2:
            return self._derivatives
        return tuple(
            combination(*zip(row, self.variables), (offset, build.UNIT))
            for row, offset in zip(*self.affine_gradient)
        )


def eliminated(matrix: Sequence[Formulas], rhs: Formulas) -> tuple[Formulas, Formulas] | None:
    """The pivots, in order and with no exchange of rows, and the solution. None if a pivot is zero."""
    rows, pivots = [(*row, value) for row, value in zip(matrix, rhs)], []
    for i in range(len(rows)):
        if not (pivot := rows[i][i]):
            return None
        pivots.append(pivot)
        lead = tuple(entry / pivot for entry in rows[i])
        rows = [tuple(a - row[i] * b for a, b in zip(row, lead)) if row[i] else row for row in rows]
        rows[i] = lead
    return tuple(pivots), tuple(row[-1] for row in rows)
