"""The gradient method with fixed step, on a quadratic. A hard one may offer two steps to judge."""

from fractions import Fraction
from math import isqrt

from symgrad.generation import quadratics
from symgrad.generation.dice import Dice
from symgrad.generation.family import EASY_TOLERANCES, Brief, Draft, Family, Level
from symgrad.generation.given_steps import drafted, is_instructive, matrix_for, shrinks

_FRACTIONS = ("1/2", "1/3", "2/3", "1/4", "3/4", "1/5", "2/5", "1/6", "1/8", "1/10", "1/12")
_DECIMALS = ("0.1", "0.15", "0.2", "0.25", "0.3", "0.4", "0.5")
_TOO_LONG = (*_DECIMALS, "0.6", "0.75", "0.8", "1")


def _draw(dice: Dice, brief: Brief) -> Draft | None:
    matrix = _whole_spectrum(dice) if brief.variant == "judged" else matrix_for(dice, brief)
    steps = _FRACTIONS if brief.difficulty == "easy" else _DECIMALS
    sound = [step for step in steps if shrinks(matrix, Fraction(step), Fraction(2, 3))]
    draft = drafted(dice, brief, matrix, "fixed", dice.choice(sound)) if sound else None
    if draft is None or brief.variant != "judged":
        return draft
    diverging = [step for step in _TOO_LONG if not shrinks(matrix, Fraction(step), Fraction(11, 10))]
    if not diverging:
        return None
    # The wrong step is the larger one, but only the eigenvalues show that it is wrong.
    return draft._replace(extra={"steps": dice.shuffled((draft.problem["step"], dice.choice(diverging[:2])))})


def _whole_spectrum(dice: Dice) -> list[list[int]]:
    while True:
        (a, b), (_, c) = matrix = quadratics.definite_matrix(dice, 2, 10, 3)
        discriminant = (a - c) ** 2 + 4 * b * b
        if b and isqrt(discriminant) ** 2 == discriminant:
            return matrix


FAMILY = Family(
    name="fixed-step",
    levels={
        "easy": Level((2,), ("one", "two", "two"), tolerances=EASY_TOLERANCES),
        "medium": Level((3, 4, 5, 6)),
        "hard": Level((4, 5), ("three", "judged")),
    },
    draw=_draw,
    accepts=is_instructive,
)
