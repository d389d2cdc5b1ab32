"""The gradient method with optimal step, on a quadratic or on a convex quartic."""

from fractions import Fraction
from functools import cache
from itertools import product
from math import gcd

from symgrad.generation import quadratics
from symgrad.generation.dice import Dice
from symgrad.generation.family import EASY_TOLERANCES, TOLERANCES, Brief, Draft, Family, Level
from symgrad.generation.forecast import drafted
from symgrad.generation.vetting import MEDIUM_DENOMINATOR, ends_exactly, first_step_within
from symgrad.methods.loop import Trace

_LEVELS = {
    "easy": Level((2,), tolerances=EASY_TOLERANCES),
    "medium": Level((3, 4, 5)),
    "hard": Level((3, 4), ("three", "quartic"), tolerances=("1", *TOLERANCES)),
}


def _draw(dice: Dice, brief: Brief) -> Draft | None:
    if brief.variant == "quartic":
        return _quartic(dice)
    sizes = (3, 6, 1) if brief.variant == "three" else (2, 8, 3) if brief.difficulty == "easy" else (2, 6, 2)
    matrix = quadratics.definite_matrix(dice, *sizes)
    return drafted(dice, brief, _LEVELS[brief.difficulty], matrix, None, method="optimal")


def _quartic(dice: Dice) -> Draft | None:
    """w·u⁴/4 + a·u²/2 + b·uv + c·v²/2 and terms of the first degree, where (u, v) is (x, y) or (y, x)."""
    w, a, b, c = dice.choice((1, 2, 4)), dice.integer(1, 8), dice.integer(-3, 3), dice.integer(2, 10)
    u, v = dice.integer(-2, 2), dice.integer(-7, 7)  # the minimiser
    rhs = [w * u**3 + a * u + b * v, b * u + c * v]
    if a * c < 4 * b * b or not 0 < max(map(abs, rhs)) <= 36 or not (errors := _whole_starts(w, a, b, c, u)):
        return None
    start = [x + e for x, e in zip((u, v), dice.choice(errors))]
    axis = dice.below(2)
    if axis:
        a, c, rhs, start = c, a, rhs[::-1], start[::-1]
    terms = [
        (Fraction(w, 4), f"{quadratics.LETTERS[axis]}**4"),
        *quadratics.second_degree([[a, b], [b, c]]),
        *quadratics.first_degree([-entry for entry in rhs], dice),
    ]
    return Draft({"f": quadratics.written(terms), "x0": quadratics.texts(start), "method": "optimal"})


@cache
def _whole_starts(w: int, a: int, b: int, c: int, u: int) -> list[tuple[int, int]]:
    """The values of X₀ − X* for which X₁ is whole too, so that the first φ′ has a rational root.

    X₁ is chosen first. It is the optimal point from X₀ if X₀ − X₁ is orthogonal to the gradient at X₁
    and parallel to the gradient at X₀.
    """

    def gradient(du: int, dv: int) -> tuple[int, int]:
        return w * ((u + du) ** 3 - u**3) + a * du + b * dv, b * du + c * dv

    found = []
    for du, dv in product(range(-2, 3), range(-3, 4)):
        p, q = gradient(du, dv)
        if not q or abs(q) > 4 * gcd(p, q):  # without a move in u, φ would be a mere parabola
            continue
        for length in (-4, -3, -2, -1, 1, 2, 3, 4):
            error = (du - length * q // gcd(p, q), dv + length * p // gcd(p, q))
            g, h = gradient(*error)
            if g * p + h * q == 0 and abs(g) <= 12 and abs(h) <= 30 and abs(error[1]) <= 8:
                found.append(error)
    return found


def _accepts(trace: Trace, brief: Brief) -> bool:
    return first_step_within(trace, MEDIUM_DENOMINATOR) and not ends_exactly(trace)


FAMILY = Family("optimal-step", _LEVELS, _draw, _accepts)
