"""All real solutions of a small polynomial system, or None where they cannot be had at once."""

from collections.abc import Sequence
from itertools import product
from math import prod

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from symgrad.calculus.operations import integer_power
from symgrad.calculus.polynomials import Terms
from symgrad.numbers.roots import Root, real_roots
from symgrad.numbers.values import ZERO, Number, sign

# Resultants multiply degrees, so every step is measured before it is taken.
_MOST_DEGREE = 100
_MOST_TERMS = 150
_MOST_BITS = 4000
_MOST_CANDIDATES = 3000


def real_solutions(equations: Sequence[Terms], size: int) -> list[tuple[Root, ...]] | None:
    """Resultants give each coordinate a polynomial that it must satisfy; the equations then sift the
    combinations of their roots. Balls exclude a false combination for certain, and the caller's high
    precision leaves none standing that is not a solution."""
    context = fmpq_mpoly_ctx.get(("x", size))
    system = [context.from_dict(dict(terms)) for terms in equations]
    if any(equation.is_constant() and not equation.is_zero() for equation in system):
        return []
    axes = []
    for axis in range(size):
        eliminant = _eliminant(system, axis, size)
        if eliminant is None:
            return None
        coefficients = [ZERO] * (eliminant.degrees()[axis] + 1)
        for powers, coefficient in eliminant.terms():
            coefficients[powers[axis]] = coefficient
        axes.append(real_roots(coefficients) if len(coefficients) > 1 else [])
    if prod(map(len, axes)) > _MOST_CANDIDATES:
        return None
    return [roots for roots in product(*axes) if not any(sign(_value(terms, roots)) for terms in equations)]


def _eliminant(system: Sequence[fmpq_mpoly], kept: int, size: int) -> fmpq_mpoly | None:
    system = [equation for equation in system if not equation.is_zero()]
    for axis in (axis for axis in range(size) if axis != kept):
        holding = sorted(
            (p for p in system if p.degrees()[axis] > 0), key=lambda p: (p.degrees()[axis], len(p))
        )
        system = [p for p in system if p.degrees()[axis] <= 0]
        for other in holding[1:]:
            if not _is_cheap(holding[0], other):
                return None
            resultant = holding[0].resultant(other, axis)
            if not resultant.is_zero():
                factors = [factor for factor, _ in resultant.factor_squarefree()[1]]
                system.append(prod(factors, start=resultant.context().constant(1)))
    best = min(system, key=lambda p: p.total_degree(), default=None)
    return best if best is not None and _bits(best) <= 4 * _MOST_BITS else None


def _is_cheap(left: fmpq_mpoly, right: fmpq_mpoly) -> bool:
    held = sum(a > 0 or b > 0 for a, b in zip(left.degrees(), right.degrees()))
    degree = int(left.total_degree() * right.total_degree())
    most = _MOST_DEGREE if held <= 2 else 27 if held == 3 else 9
    bits = _bits(left) * int(right.total_degree()) + _bits(right) * int(left.total_degree())
    return degree <= most and max(len(left), len(right)) <= _MOST_TERMS and bits <= _MOST_BITS


def _bits(polynomial: fmpq_mpoly) -> int:
    return max(coefficient.height_bits() for coefficient in polynomial.coeffs())


def _value(terms: Terms, roots: Sequence[Root]) -> Number:
    total: Number = ZERO
    for powers, coefficient in terms.items():
        total = total + prod(
            (integer_power(r.value, p) for r, p in zip(roots, powers) if p), start=coefficient
        )
    return total
