"""The nature of a critical point, and whether an extremum is global. Nothing is guessed."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from flint import fmpq

from symgrad.calculus.convexity import is_convex, lower_bound
from symgrad.calculus.objective import Objective
from symgrad.numbers.matrices import Inertia, inertia
from symgrad.numbers.values import ONE, Number, Overflow, Point, Undefined, sign

_PROBED_AXES = 6


class Nature(NamedTuple):
    kind: str  # "minimum", "maximum", "saddle", "inflection" or "unknown"
    hessian: str  # "positive", "negative", "indefinite" or "singular"
    # For an extremum: why it is global ("convex", "squares", "coercive"), "local" if it is not, else "".
    scope: str = ""

    @property
    def is_global(self) -> bool:
        return self.scope not in ("", "local")


def nature_at(objective: Objective, point: Point, all_values: Sequence[Number] = ()) -> Nature:
    """`all_values` holds f at every critical point, if they are all known."""
    signs = inertia(objective.hessian(point))
    hessian, value = definiteness(signs), objective.value(point)
    kind = {"positive": "minimum", "negative": "maximum", "indefinite": "saddle"}.get(hessian, "unknown")
    if kind == "unknown" and objective.degree is not None:
        if objective.degree == 2 and signs.zero < len(point):
            kind = "minimum" if signs.positive else "maximum"
        elif len(point) == 1:
            kind = _by_higher_derivatives(objective, point)
    for sense, extremum in ((1, "minimum"), (-1, "maximum")):
        if kind in (extremum, "unknown") and (proof := _why_global(objective, value, sense, all_values)):
            return Nature(extremum, hessian, proof)
        if kind == extremum:
            beaten = any(sense * (other - value) < 0 for other in _other_values(objective, point, all_values))
            return Nature(
                kind, hessian, "local" if beaten or (objective.terms and (objective.degree or 0) % 2) else ""
            )
    return Nature(kind, hessian)


def definiteness(signs: Inertia) -> str:
    if signs.positive and signs.negative:
        return "indefinite"
    return "singular" if signs.zero else "positive" if signs.positive else "negative"


def _by_higher_derivatives(objective: Objective, point: Point) -> str:
    for order, coefficient in enumerate(objective.along(point, (ONE,))):
        if order > 1 and sign(coefficient):
            return "inflection" if order % 2 else "minimum" if coefficient > 0 else "maximum"
    return "unknown"


def _why_global(objective: Objective, value: Number, sense: int, all_values: Sequence[Number]) -> str:
    if objective.degree == 2:
        signs = inertia(objective.hessian((ONE,) * len(objective.variables)))
        return "" if (signs.negative if sense > 0 else signs.positive) else "convex"
    if is_convex(objective.formula, objective.variables, sense):
        return "convex"
    bound = lower_bound(objective.formula, sense)
    if bound is not None and isinstance(value, fmpq) and bound == sense * value:
        return "squares"
    lowest = all_values and not any(sense * (other - value) < 0 for other in all_values)
    return "coercive" if lowest and _is_coercive(objective, sense) else ""


def _is_coercive(objective: Objective, sense: int) -> bool:
    """Whether sense·f is a polynomial that tends to +∞ in every direction.

    It does if each variable has an even top power x^d with a positive coefficient, and every other
    monomial is either never negative or of lower weight: Σ αᵢ/dᵢ < 1.
    """
    terms = objective.terms
    if not terms:
        return False
    tops = []
    for axis in range(len(objective.variables)):
        pure = max((powers for powers in terms if 0 < powers[axis] == sum(powers)), default=None)
        if pure is None or pure[axis] % 2 or sense * terms[pure] < 0:
            return False
        tops.append(pure[axis])
    return all(
        (sense * coefficient > 0 and not any(power % 2 for power in powers))
        or sum(fmpq(power, top) for power, top in zip(powers, tops)) < 1
        for powers, coefficient in terms.items()
    )


def _other_values(objective: Objective, point: Point, known: Sequence[Number]) -> Iterator[Number]:
    """Values that f takes elsewhere. One better value proves an extremum to be only local."""
    yield from known
    size = len(point)
    directions = [[int(i == axis) for i in range(size)] for axis in range(min(size, _PROBED_AXES))]
    directions += [[1] * size, [(-1) ** i for i in range(size)]] if size > 1 else []
    for length in [fmpq(n, 4) for n in range(1, 33)] + [fmpq(2) ** n for n in range(4, 24)]:
        for direction in directions:
            for side in (length, -length):
                with suppress(Undefined, Overflow):
                    yield objective.value(tuple(x + side * d for x, d in zip(point, direction)))
