"""The gradient method with a step such as 1/(3k) or 1/(k + 2), on a quadratic."""

from fractions import Fraction

from symgrad.generation.dice import Dice
from symgrad.generation.family import EASY_TOLERANCES, Brief, Draft, Family, Level
from symgrad.generation.given_steps import drafted, is_instructive, matrix_for, shrinks
from symgrad.generation.quadratics import written

# (c, p, q) for the step c/(pk + q). Their sum is infinite, so the method does converge.
_STEPS = (
    *((1, p, 0) for p in range(1, 7)),
    *((1, 1, q) for q in range(1, 6)),
    *((1, 2, q) for q in (1, 3)),
    *((2, 1, q) for q in range(2, 7)),
    (2, 3, 0),
)


def _draw(dice: Dice, brief: Brief) -> Draft | None:
    matrix = matrix_for(dice, brief)
    sound = [(c, p, q) for c, p, q in _STEPS if shrinks(matrix, Fraction(c, p + q), Fraction(3, 4))]
    if not sound:
        return None
    c, p, q = dice.choice(sound)
    below = written([(p, "k"), (q, "")])
    return drafted(dice, brief, matrix, "variable", f"{c}/k" if below == "k" else f"{c}/({below})")


FAMILY = Family(
    name="variable-step",
    levels={
        "easy": Level((2,), ("one", "two", "two"), tolerances=EASY_TOLERANCES),
        "medium": Level((3, 4, 5)),
        "hard": Level((4, 5), ("three",)),
    },
    draw=_draw,
    accepts=is_instructive,
)
