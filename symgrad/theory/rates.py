"""Each method's rate on a quadratic, and the iterations that it needs for a tolerance."""

from typing import NamedTuple

from flint import arb, fmpq

from symgrad.numbers.values import ONE, Number, Point, centre, distance, sign, square_root
from symgrad.theory.quadratic import Quadratic
from symgrad.theory.splittings import best_relaxation, spectral_radius


class Forecast(NamedTuple):
    method: str
    rate: Number | None  # None for a method whose guarantee is not geometric
    iterations: int | None  # None if the method does not converge
    rough: bool = False  # the rate comes from hardware floats


def needed(rate: Number, error: Number, tolerance: Number) -> int:
    """The least k with error · rate^k ≤ tolerance, for a rate below 1."""
    if not error > tolerance:
        return 0
    if not sign(rate):
        return 1
    return _ceiling(iterations_for(rate, error, tolerance))


def iterations_for(rate: Number, error: Number, tolerance: Number) -> Number:
    return arb(error / tolerance).log() / -arb(rate).log()


def _ceiling(value: Number) -> int:
    """A ball that holds a whole number is that number, as with log 8 / log 2."""
    return int((value if isinstance(value, fmpq) else centre(value.lower())).ceil())


def initial_errors(quadratic: Quadratic, start: Point | None) -> tuple[Number, Number]:
    """‖e₀‖ and ‖e₀‖_A. Without a start both are 1, so that the tolerance is relative."""
    if start is None or quadratic.solution is None:
        return ONE, ONE
    size = distance(start, quadratic.solution)
    return size, square_root(2 * quadratic.gap(start, quadratic.solution)) if quadratic.positive else size


def forecasts(quadratic: Quadratic, start: Point | None, tolerance: Number) -> list[Forecast]:
    """The fixed step is the best one. The optimal step, cg and Nesterov count in the energy norm."""
    size, energy = initial_errors(quadratic, start)
    matrix, order, found = quadratic.matrix, quadratic.size, []
    if quadratic.positive:
        q, conjugate = quadratic.gradient_rate, quadratic.conjugate_rate
        least, greatest = quadratic.extremes
        # Without a start, ‖e₀‖ ≤ ‖e₀‖_A/√λ₁ is all that is known.
        reach = 2 * square_root(greatest) * (size if start else 1 / square_root(least)) / tolerance
        late = bool(energy > tolerance)
        found += [
            Forecast("fixed", q, needed(q, size, tolerance)),
            Forecast("optimal", q, needed(q, energy, tolerance)),
            Forecast("cg", conjugate, late * min(order, needed(conjugate, 2 * energy, tolerance))),
            Forecast("nesterov", None, late * max(1, _ceiling(reach) - 1)),
        ]
    if matrix.zero_pivot is None and quadratic.solution is not None:
        for method, omega in (("jacobi", None), ("gauss-seidel", ONE)):
            radius = spectral_radius(matrix, omega)
            count = needed(radius.value, size, tolerance) if radius.converges else None
            if count and not sign(radius.value) and matrix.bandwidth:
                count = order  # a nilpotent matrix may need all its powers
            found.append(Forecast(method, radius.value, count, radius.rough))
        if quadratic.positive and matrix.bandwidth == 1:
            rate = best_relaxation(matrix) - 1
            found.append(Forecast("sor", rate, needed(rate, size, tolerance), found[-1].rough))
    return found
