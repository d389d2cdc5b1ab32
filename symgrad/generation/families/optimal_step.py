"""The gradient method with optimal step, on a quadratic or on a convex quartic."""

from fractions import Fraction
from math import gcd

from symgrad.generation import quadratics
from symgrad.generation.dice import Dice
from symgrad.generation.family import EASY_TOLERANCES, Brief, Draft, Family, Level
from symgrad.generation.quadratics import LETTERS, Rational, inner, texts, times
from symgrad.generation.vetting import MEDIUM_DENOMINATOR, ends_exactly, first_step_within
from symgrad.methods.loop import Trace


def _draw(dice: Dice, brief: Brief) -> Draft | None:
    if brief.variant == "quartic":
        return _quartic(dice)
    easy = brief.difficulty == "easy"
    size = 3 if brief.variant == "three" else 2
    matrix = quadratics.definite_matrix(dice, size, 8 if easy else 6, 1 if size == 3 else 3 if easy else 2)
    quadratic = quadratics.friendly_quadratic(dice, matrix, 3 if size == 3 else 5, 20 if easy else 12)
    if quadratic is None:
        return None
    for _ in range(30):
        start = quadratics.start_near(dice, quadratic.minimiser, 3 if size == 3 else 7)
        gradient = [int(a - b) for a, b in zip(times(matrix, start), quadratic.rhs)]
        if max(map(abs, start)) <= 9 and _has_simple_steps(matrix, gradient, easy):
            return Draft({"f": quadratic.formula(dice), "x0": texts(start), "method": "optimal"})
    return None


def _has_simple_steps(matrix: list[list[int]], gradient: list[int], easy: bool) -> bool:
    """A first sieve in whole numbers, which spares most runs of the solver."""
    image = times(matrix, gradient)
    if not 0 < max(map(abs, gradient)) <= 20:
        return False
    step = Fraction(inner(gradient, gradient), inner(gradient, image))
    if step.denominator > (30 if easy else MEDIUM_DENOMINATOR):
        return False
    following = [g - step * a for g, a in zip(gradient, image)]
    return any(following) and (not easy or all((step * g).denominator <= 3 for g in gradient))


def _quartic(dice: Dice) -> Draft | None:
    """c·t⁴/4 plus a quadratic, with t one of the variables. The minimiser, X₀ and X₁ are whole.

    X₁ is chosen first. It is the optimal point from X₀ if X₀ − X₁ is orthogonal to the gradient at X₁
    and parallel to the gradient at X₀.
    """
    matrix = quadratics.definite_matrix(dice, 2, 8, 3)
    axis, weight = dice.below(2), dice.choice((1, 2, 4))

    def without_rhs(point: list[int]) -> list[int]:
        return [int(a) + (i == axis) * weight * point[axis] ** 3 for i, a in enumerate(times(matrix, point))]

    minimiser = [dice.integer(-2, 2) if i == axis else dice.integer(-6, 6) for i in range(2)]
    rhs = without_rhs(minimiser)
    if not 0 < max(map(abs, rhs)) <= 30:
        return None
    for _ in range(12):
        first = [x + dice.integer(-2, 2) for x in minimiser]
        u, v = (a - b for a, b in zip(without_rhs(first), rhs))
        across = [-v // gcd(u, v), u // gcd(u, v)] if u or v else [0, 0]
        if not across[axis] or max(map(abs, across)) > 5:
            continue
        for length in dice.shuffled((-4, -3, -2, -1, 1, 2, 3, 4)):
            start = [x + length * d for x, d in zip(first, across)]
            gradient = [a - b for a, b in zip(without_rhs(start), rhs)]
            if inner(gradient, (u, v)) == 0 and max(map(abs, gradient)) <= 40 and max(map(abs, start)) <= 9:
                linear: list[Rational] = [-b for b in rhs]
                terms = [
                    (Fraction(weight, 4), f"{LETTERS[axis]}**4"),
                    *quadratics.second_degree(matrix),
                    *quadratics.first_degree(linear, dice),
                ]
                return Draft({"f": quadratics.written(terms), "x0": texts(start), "method": "optimal"})
    return None


def _accepts(trace: Trace, brief: Brief) -> bool:
    return first_step_within(trace, MEDIUM_DENOMINATOR) and not ends_exactly(trace)


FAMILY = Family(
    name="optimal-step",
    levels={
        "easy": Level((2,), tolerances=EASY_TOLERANCES),
        "medium": Level((3, 4, 5)),
        "hard": Level((3, 4), ("three", "quartic")),
    },
    draw=_draw,
    accepts=_accepts,
)
