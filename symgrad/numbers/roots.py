"""Real roots of polynomials in one variable, in closed form where that is short."""

from collections.abc import Sequence
from typing import NamedTuple, cast

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from symgrad.numbers.values import ZERO, Number, centre, is_exact, sign, split_square

_SURD_LIMIT = 10**12  # a larger discriminant is neither readable nor quick to factor


class Surd(NamedTuple):
    """(whole + factor·√radicand) / denominator."""

    whole: int
    factor: int
    radicand: int
    denominator: int


class Root(NamedTuple):
    value: Number
    surd: Surd | None = None


def trimmed(coefficients: Sequence[Number]) -> tuple[Number, ...]:
    """Coefficients, lowest degree first, without the leading ones that are zero."""
    end = len(coefficients)
    while end > 1 and not sign(coefficients[end - 1]):
        end -= 1
    return tuple(coefficients[:end]) or (ZERO,)


def derivative(coefficients: Sequence[Number]) -> tuple[Number, ...]:
    return tuple(power * c for power, c in enumerate(coefficients) if power)


def value_at(coefficients: Sequence[Number], point: Number) -> Number:
    total: Number = ZERO
    for coefficient in reversed(coefficients):
        total = total * point + coefficient
    return total


def real_roots(coefficients: Sequence[Number]) -> list[Root]:
    """The distinct real roots, ascending."""
    if len(coefficients) == 2:
        return [Root(-coefficients[0] / coefficients[1])]
    polynomial = fmpq_poly([centre(c) if sign(c) else ZERO for c in coefficients]).numer()
    if is_exact(coefficients):
        roots = [root for factor, _ in polynomial.factor()[1] for root in _irreducible_roots(factor)]
    else:
        roots = [Root(root) for root in _clustered(polynomial, acb_poly([acb(c) for c in coefficients]))]
    return sorted(roots, key=lambda root: centre(root.value))


def _irreducible_roots(factor: fmpz_poly) -> list[Root]:
    if factor.degree() == 1:
        return [Root(fmpq(-factor[0], factor[1]))]
    values = sorted(_isolated(factor), key=centre)
    if factor.degree() == 2 and values:
        c, b, a = factor.coeffs()
        discriminant = b * b - 4 * a * c
        if discriminant < _SURD_LIMIT:
            outside, inside = split_square(discriminant)
            common = b.gcd(outside).gcd(2 * a)
            return [
                Root(
                    value,
                    Surd(int(-b // common), side * int(outside // common), int(inside), int(2 * a // common)),
                )
                for side, value in zip((-1, 1), values)
            ]
    return [Root(value) for value in values]


def _complex_roots(polynomial: fmpz_poly) -> list[tuple[acb, int]]:
    """Each with its multiplicity."""
    return cast(list[tuple[acb, int]], polynomial.complex_roots())


def _isolated(polynomial: fmpz_poly) -> list[arb]:
    # FLINT proves which roots are real, and gives those an imaginary part of exactly zero.
    return [root.real for root, _ in _complex_roots(polynomial) if root.imag.is_zero()]


def _clustered(centres: fmpz_poly, balls: acb_poly) -> list[arb]:
    """The real roots of a polynomial whose coefficients are known only as balls.

    Rounding splits a multiple root into a cluster of simple ones, some of them complex. The roots
    of the centres are therefore grouped where the radii could move them onto each other. The mean of
    a cluster is well conditioned, although its members are not.
    """
    clusters: list[list[tuple[acb, arb]]] = []
    for root, count in _complex_roots(centres):
        reach = _reach(root, balls)
        near = [c for c in clusters if any(not abs(root - other) > reach + radius for other, radius in c)]
        clusters = [cluster for cluster in clusters if not any(cluster is joined for joined in near)]
        clusters.append([(root, reach)] * count + [member for cluster in near for member in cluster])
    roots = []
    for cluster in clusters:
        mean = sum((root for root, _ in cluster), acb(0)) / len(cluster)
        if not sign(mean.imag):
            radius = cluster[0][1] if len(cluster) == 1 else mean.abs_upper() * arb(2) ** (16 - ctx.prec)
            roots.append(mean.real + arb(0, radius))
    return roots


def _reach(point: acb, polynomial: acb_poly) -> arb:
    """A radius around the point that holds a root, from the Taylor coefficients there."""
    degree, value = polynomial.degree(), polynomial(point).abs_upper()
    slope = polynomial.derivative()(point).abs_lower()
    if value < slope * point.abs_lower() * arb(2) ** (-ctx.prec * 3 // 4):
        return (degree * value / slope).abs_upper()
    taylor = [c.abs_lower() for c in polynomial(acb_poly([point, 1])).coeffs()]
    return min(
        (degree * (value / c).abs_upper().root(j)).abs_upper() for j, c in enumerate(taylor) if j and c > 0
    )
