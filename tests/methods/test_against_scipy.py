"""Each method on seeded problems: against SciPy or NumPy, and against its guarantee."""

from itertools import combinations, pairwise

import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
import scipy.sparse.linalg
import sympy
from numpy.testing import assert_allclose

from symgrad import solve

SEEDS = range(6)
x, y = sympy.symbols("x y")


def definite_system(seed, size=None):
    random = np.random.default_rng(seed)
    size = size or 2 + seed
    root = random.integers(-3, 4, (size, size))
    return root @ root.T + np.diag(random.integers(1, 5, size)), *random.integers(-9, 10, (2, size))


def points(solution):
    return np.array([row.x for row in solution.iterations], dtype=float)


def convex_function(seed):
    """A formula, its value, gradient and Hessian in floats, and a start."""
    a, b, c, *start = (int(v) for v in np.random.default_rng(seed).integers(1, 4, 5))
    f = (x - a) ** 4 + (x - b * y) ** 2 + c * x**2 + (sympy.exp(y / 2) if seed % 2 else y**2)
    forms = (f, [f.diff(x), f.diff(y)], sympy.hessian(f, (x, y)))
    floats = [sympy.lambdify([(x, y)], form) for form in forms]
    return f, *(lambda point, form=form: np.array(form(point), dtype=float) for form in floats), start


@pytest.mark.parametrize("seed", SEEDS)
def test_conjugate_gradient_follows_scipy_and_ends_on_an_exact_zero(seed):
    A, b, start = definite_system(seed)
    ours = solve(matrix=A, rhs=b, x0=start, method="cg", eps="1e-60")
    theirs = [start]
    scipy.sparse.linalg.cg(A, b, start, rtol=1e-14, callback=lambda point: theirs.append(point.copy()))
    assert len(ours.iterations) <= len(b) + 1
    assert_allclose(points(ours), theirs[: len(ours.iterations)], atol=1e-7)
    exact = [sympy.Matrix(row.x) for row in ours.iterations]
    assert sympy.Matrix(A) * exact[-1] == sympy.Matrix(b)
    moves = [after - before for before, after in pairwise(exact)]
    assert all((u.T * sympy.Matrix(A) * v)[0] == 0 for u, v in combinations(moves, 2))


def test_conjugate_gradient_stays_exact_through_long_fractions():
    A, b, _ = definite_system(1, size=24)
    last = solve(matrix=A, rhs=b, method="cg", eps="1e-60").iterations[-1]
    assert last.k == 24 and all(g is sympy.S.Zero for g in last.gradient)
    assert_allclose(np.array(last.x, dtype=float), np.linalg.solve(A, b))


@pytest.mark.parametrize("seed", SEEDS)
def test_fletcher_reeves_follows_a_line_search_by_brent(seed):
    f, _, gradient, _, start = convex_function(seed)
    expected, direction = [np.array(start, dtype=float)], -gradient(start)
    for _ in range(3):
        point = expected[-1]
        step = scipy.optimize.brentq(
            lambda a, p=point, d=direction: gradient(p + a * d) @ d, 0, 3, xtol=1e-15
        )
        expected.append(point + step * direction)
        new, old = gradient(expected[-1]), gradient(point)
        direction = -new + (new @ new) / (old @ old) * direction
    assert_allclose(points(solve(f, start, method="cg", iterations=3)), expected, atol=1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_newton_follows_numpy_and_squares_its_error(seed):
    f, _, gradient, hessian, start = convex_function(seed)
    ours = solve(f, start, method="newton", eps="1e-40")
    for before, after in pairwise(points(ours)):
        assert_allclose(after, before - np.linalg.solve(hessian(before), gradient(before)), atol=1e-11)
    assert_allclose(points(ours)[-1], scipy.optimize.root(gradient, start, jac=hessian).x, atol=1e-7)
    norms = [float(row.gradient_norm) for row in ours.iterations]
    assert len(norms) > 4 and all(after <= 10 * before**2 for before, after in pairwise(norms[-4:]))


def test_newton_in_one_variable_follows_scipy():
    ours = points(solve("exp(x)-2x", 0, method="newton", iterations=4))[:, 0]
    for k in range(1, 5):
        theirs = scipy.optimize.newton(
            lambda t: np.exp(t) - 2, 0.0, np.exp, tol=1e-300, maxiter=k, disp=False
        )
        assert ours[k] == pytest.approx(theirs, rel=1e-13)


@pytest.mark.parametrize("size", [3, 40])
def test_newton_solves_a_quadratic_at_once(size):
    A, b, start = definite_system(size, size)
    _, last = points(solve(matrix=A, rhs=b, x0=start, method="newton"))
    assert_allclose(last, np.linalg.solve(A, b))


@pytest.mark.parametrize("seed", SEEDS)
def test_armijo_takes_the_first_step_that_gains_enough(seed):
    f, value, gradient, _, start = convex_function(seed)
    first, shrink, c = (2, 0.5, 0.3) if seed % 2 else (1, 0.7, 0.05)
    ours = solve(f, start, method="armijo", step=first, shrink=shrink, armijo_c=c, iterations=6)
    for before, after in pairwise(points(ours)):
        g = gradient(before)
        trials = (first * shrink**j for j in range(99))
        step = next(a for a in trials if value(before - a * g) <= value(before) - c * a * g @ g)
        assert_allclose(after, before - step * g, atol=1e-11)
        assert value(after) < value(before)


@pytest.mark.parametrize("variant", ["classic", "lookahead"])
@pytest.mark.parametrize("seed", SEEDS)
def test_nesterov_follows_numpy_and_keeps_its_bound(seed, variant):
    A, b, start = definite_system(seed)
    L, star = np.linalg.eigvalsh(A)[-1], np.linalg.solve(A, b)
    mu = 1 if variant == "classic" else (1 + 5**0.5) / 2
    ahead = start if variant == "classic" else start - (A @ start - b) / (mu * L)
    expected = [start]
    for _ in range(25):
        expected.append(ahead - (A @ ahead - b) / L)
        mu, last = (1 + (1 + 4 * mu**2) ** 0.5) / 2, mu
        ahead = expected[-1] + (last - 1) / mu * (expected[-1] - expected[-2])
    ours = solve(matrix=A, rhs=b, x0=start, method="nesterov", variant=variant, iterations=25)
    assert_allclose(points(ours), expected, atol=1e-9)
    for row in ours.iterations[1:]:
        assert row.f + b @ star / 2 <= 2 * L * np.sum((start - star) ** 2) / (row.k + 1) ** 2


@pytest.mark.parametrize(
    ("method", "omega"), [("jacobi", None), ("gauss-seidel", None), ("sor", 1.3), ("sor", 0.6)]
)
@pytest.mark.parametrize("seed", SEEDS)
def test_a_splitting_follows_its_matrix_and_converges_iff_its_radius_is_below_one(seed, method, omega):
    random = np.random.default_rng(seed)
    A = random.integers(-3, 4, (3, 3))
    np.fill_diagonal(A, random.integers(7, 12, 3) if seed % 2 else [1, -1, 1])
    b, start = random.integers(-9, 10, (2, 3))
    M = np.diag(np.diag(A)) / (omega or 1) + (0 if method == "jacobi" else np.tril(A, -1))
    ours = solve(matrix=A, rhs=b, x0=start, method=method, omega=omega, eps="1e-6", max_iterations=150)
    for before, after in pairwise(points(ours)[:8]):
        assert_allclose(after, scipy.linalg.solve_triangular(M, (M - A) @ before + b, lower=True), atol=1e-9)
    radius = max(abs(np.linalg.eigvals(np.linalg.solve(M, M - A))))
    assert (ours.status == "converged") == (radius < 1)


METHODS = [
    {"method": "optimal"},
    {"step": "1/lmax"},
    {"step": "1/(k*lmax)"},
    {"method": "armijo"},
    {"method": "newton"},
    {"method": "cg"},
    {"method": "nesterov"},
    {"method": "nesterov", "variant": "lookahead"},
    {"method": "jacobi"},
    {"method": "gauss-seidel"},
    {"method": "sor", "omega": "1.2"},
]


@pytest.mark.parametrize("method", METHODS, ids=str)
@pytest.mark.parametrize("corner", ["4", "pi"])
def test_one_quadratic_in_four_spellings_gives_one_run(method, corner):
    options = {"x0": "2,1", "iterations": 3, **method}
    runs = [
        solve(f"{corner}*x^2/2+xy+3y^2/2-x-2y", **options),
        solve(matrix=f"{corner},1;1,3", rhs="1,2", **options),
        solve(matrix=f"{corner},1;1,3", rhs="-1,-2", plus_b=True, **options),
    ]
    if "step" not in method:
        runs.append(solve(f"-{corner}*x^2/2-xy-3y^2/2+x+2y", maximize=True, **options))
    for run in runs:
        assert_allclose(points(run), points(runs[0]), atol=1e-13)
        assert "Conclusion" in run.render()
