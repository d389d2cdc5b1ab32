"""What the families with a step given in advance share."""

from fractions import Fraction

from symgrad.generation import quadratics
from symgrad.generation.dice import Dice
from symgrad.generation.family import Brief, Draft
from symgrad.generation.vetting import ends_exactly, on_eigenvector
from symgrad.methods.loop import Trace
from symgrad.numbers.values import dot


def matrix_for(dice: Dice, brief: Brief) -> list[list[int]]:
    if brief.variant == "one":
        return quadratics.definite_matrix(dice, 1, 10, 0)
    if brief.variant == "three":
        return quadratics.definite_matrix(dice, 3, 6, 1)
    return quadratics.definite_matrix(dice, 2, 6, 2)


def shrinks(matrix: list[list[int]], step: Fraction, rate: Fraction) -> bool:
    """Whether |1 − step·λ| < rate for every eigenvalue λ, that is 1 − rate < step·A < 1 + rate."""
    scale, one = step.numerator * rate.denominator, step.denominator * rate.denominator
    room = step.denominator * rate.numerator
    return all(
        quadratics.is_definite(
            [
                [side * (scale * a - one * (i == j)) + room * (i == j) for j, a in enumerate(row)]
                for i, row in enumerate(matrix)
            ]
        )
        for side in (1, -1)
    )


def drafted(dice: Dice, brief: Brief, matrix: list[list[int]], method: str, step: str) -> Draft | None:
    reach, largest, away = {1: (12, 60, 12), 2: (5, 18, 5), 3: (3, 12, 3)}[len(matrix)]
    quadratic = quadratics.friendly_quadratic(dice, matrix, reach, largest)
    if quadratic is None:
        return None
    start = quadratics.texts(quadratics.start_near(dice, quadratic.minimiser, away))
    return Draft({"f": quadratic.formula(dice), "x0": start, "method": method, "step": step})


def is_instructive(trace: Trace, brief: Brief) -> bool:
    """The run gets clearly nearer to the minimiser, without landing on it by luck."""
    first, last = trace.rows[0]["gradient"], trace.rows[-1]["gradient"]
    if brief.difficulty != "easy" and any(on_eigenvector(trace, k) for k in range(trace.count)):
        return False
    return not ends_exactly(trace) and 16 * dot(last, last) <= dot(first, first)
