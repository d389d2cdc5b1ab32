"""Large matrices in hardware floats, where exact arithmetic would take minutes. No digit is vouched for.

The iterations here mirror the recipes of `symgrad.methods`, and a test holds the two together.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from flint import arb, ctx

from symgrad.calculus.evaluate import constant
from symgrad.methods.first_minimum import FAR
from symgrad.numbers.floats import as_float
from symgrad.numbers.sparse import SparseMatrix
from symgrad.numbers.values import Number, Point, difference, norm, sign
from symgrad.problem import Plan
from symgrad.theory.guarantees import SPLITTINGS, relaxation
from symgrad.theory.quadratic import Quadratic

_RANGE = 1e40  # data beyond it, either way, could overflow when squared and multiplied
_NOISE = 1e-12  # a gradient that falls by this factor in one step is the rounding error of a zero
Array = Any
_Iterates = Iterator[tuple[Array, Array]]  # each point with its gradient


class FloatRun(NamedTuple):
    status: str
    last: Point
    errors: dict[str, list[float]]  # by measure, for every k


def dense(matrix: SparseMatrix) -> tuple[Array, arb]:
    """The matrix divided by its largest entry, so that floats can hold it, and that entry."""
    scale = max((abs(arb(a)).mid() for row in matrix.rows for a in row.values()), default=arb(1))
    floats = np.zeros((matrix.size, matrix.size))
    for i, row in enumerate(matrix.rows):
        floats[i, list(row)] = [float(a / scale) for a in row.values()]
    return floats, scale


def float_eigenvalues(matrix: SparseMatrix) -> Point:
    floats, scale = dense(matrix)
    return tuple(scale * float(value) for value in np.linalg.eigvalsh(floats))


def refined_solution(matrix: SparseMatrix, rhs: Point) -> Point | None:
    """The solution at the working precision: floats correct it, and residuals in balls say by how much.

    None unless the matrix is so well conditioned that each correction gains many digits.
    """
    floats, scale = dense(matrix)
    try:
        inverse = np.linalg.inv(floats)
    except np.linalg.LinAlgError:
        return None
    amplification = float(np.linalg.norm(inverse))
    if not amplification * np.linalg.norm(floats) < 1e12:
        return None
    point: Point = (arb(0),) * matrix.size
    goal = arb(norm(rhs)).abs_upper() * arb(2) ** (64 - ctx.prec)
    for _ in range(ctx.prec // 8):
        residual = difference(rhs, matrix.times(point))
        size = arb(norm(residual)).abs_upper()
        if size <= goal:
            return tuple(x + arb(0, (2 * amplification * size / scale).upper()) for x in point)
        correction = inverse @ [float(entry / size) for entry in residual]
        point = tuple((x + size / scale * float(c)).mid() for x, c in zip(point, correction))
    return None


def float_radius(matrix: SparseMatrix, omega: Number | None) -> Number:
    floats, _ = dense(matrix)
    if omega is None and matrix.bandwidth == 1:
        # Only the products of facing entries matter, and equal moduli make the eigenvalues well conditioned.
        jacobi = floats / np.diag(floats)[:, None]
        products = np.diag(jacobi, 1) * np.diag(jacobi, -1)
        sides = np.sqrt(abs(products))
        iteration = np.diag(sides, 1) + np.diag(np.sign(products) * sides, -1)
    else:
        iteration = np.eye(matrix.size) - _preconditioner(floats, omega) @ floats
    radius = float(abs(np.linalg.eigvals(iteration)).max()) if np.isfinite(iteration).all() else math.inf
    return arb(radius, 1e-12 * radius)


def _preconditioner(floats: Array, omega: Number | None) -> Array:
    """M⁻¹, for the iteration x ← x − M⁻¹(Ax − b)."""
    diagonal = np.diag(floats)
    if omega is None:
        return np.diag(1 / diagonal)
    return np.linalg.inv(np.diag(diagonal / as_float(omega)) + np.tril(floats, -1))


def float_run(quadratic: Quadratic, plan: Plan, start: Point, target: Point | None) -> FloatRun | None:
    """None for a method that has no form here, and for data that floats cannot hold."""
    entries = [a for row in quadratic.matrix.rows for a in row.values()]
    data = (*entries, *quadratic.rhs, *start, constant(plan.eps))
    if any(sign(value) and not 1 / _RANGE < abs(as_float(value)) < _RANGE for value in data):
        return None
    if plan.method not in SPLITTINGS and not (quadratic.positive and plan.method in _METHODS):
        return None
    floats, scale = dense(quadratic.matrix)
    a, b, x = floats * as_float(scale), _floats(quadratic.rhs), _floats(start)
    with np.errstate(all="ignore"):
        iterates = _METHODS.get(plan.method, _splitting)(a, b, x, plan, quadratic)
        return _followed(iterates, plan, None if target is None else _floats(target))


def _floats(point: Point) -> Array:
    return np.array([as_float(value) for value in point])


def _followed(iterates: _Iterates, plan: Plan, target: Array | None) -> FloatRun:
    eps = as_float(constant(plan.eps))
    errors: dict[str, list[float]] = {"gradient": [], "distance": [], "value": []}
    norms, before, status = errors["gradient"], None, ""
    for k, (x, g) in enumerate(iterates):
        size = math.sqrt(g @ g)
        vanished = size <= (norms[-1] * _NOISE if norms else 0)
        norms.append(0.0 if vanished else size)
        if target is not None:
            e = 0 * x if vanished else x - target
            errors["distance"].append(math.sqrt(e @ e))
            errors["value"].append(float(g @ e) / 2)
        measure = size if plan.stop == "gradient" else math.inf
        if before is not None and plan.stop != "gradient":
            move = x - before[0]
            measure = math.sqrt(move @ move) if plan.stop == "step" else abs(move @ (g + before[1])) / 2
        if vanished or (plan.iterations is None and measure <= eps):
            status = "converged"
        elif not x @ x <= float(FAR) ** 2:
            status = "diverged"
        elif k == (plan.max_iterations if plan.iterations is None else plan.iterations):
            status = "max_iterations" if plan.iterations is None else "completed"
        if status:
            break
        before = x, g
    return FloatRun(status, tuple(arb(float(value)) for value in np.nan_to_num(x)), errors)


def _fixed(a: Array, b: Array, x: Array, plan: Plan, _: Quadratic) -> _Iterates:
    step = as_float(constant(plan.options["step"]))
    while True:
        yield x, (g := a @ x - b)
        x = x - step * g


def _optimal(a: Array, b: Array, x: Array, plan: Plan, _: Quadratic) -> _Iterates:
    while True:
        yield x, (g := a @ x - b)
        x = x - (g @ g) / (g @ (a @ g)) * g


def _conjugate(a: Array, b: Array, x: Array, plan: Plan, _: Quadratic) -> _Iterates:
    g = a @ x - b
    d = -g
    while True:
        yield x, g
        image, square = a @ d, g @ g
        step = -(g @ d) / (d @ image)
        x, g = x + step * d, g + step * image
        d = (g @ g) / square * d - g


def _nesterov(a: Array, b: Array, x: Array, plan: Plan, quadratic: Quadratic) -> _Iterates:
    given = plan.options.get("lipschitz")
    lipschitz = as_float(quadratic.extremes[1] if given is None else constant(given))
    mu, y = 1.0, x
    if plan.options.get("variant") == "lookahead":
        mu = (1 + math.sqrt(5)) / 2
        y = x - (a @ x - b) / (mu * lipschitz)
    while True:
        yield x, a @ x - b
        before, x = x, y - (a @ y - b) / lipschitz
        last, mu = mu, (1 + math.sqrt(1 + 4 * mu * mu)) / 2
        y = x + (last - 1) / mu * (x - before)


def _splitting(a: Array, b: Array, x: Array, plan: Plan, _: Quadratic) -> _Iterates:
    inverse = _preconditioner(a, relaxation(plan))
    while True:
        yield x, (g := a @ x - b)
        x = x - inverse @ g


_METHODS: dict[str, Callable[[Array, Array, Array, Plan, Quadratic], _Iterates]] = {
    "fixed": _fixed,
    "optimal": _optimal,
    "cg": _conjugate,
    "nesterov": _nesterov,
}
