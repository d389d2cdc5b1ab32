"""An independent gradient method on SymPy and mpmath, and random problems to run it on."""

import random

import sympy

from tests.readback import mp

x, y, z, a = sympy.symbols("x y z a")


class Oracle:
    def __init__(self, expression, variables):
        self.expression, self.variables = expression, variables
        self.partials = [expression.diff(variable) for variable in variables]

    def _at(self, expression, point):
        values = {v: sympy.Float(str(c), mp.dps) for v, c in zip(self.variables, _entries(point))}
        return mp.mpf(str(expression.xreplace(values).evalf(mp.dps)))

    def f(self, point):
        return self._at(self.expression, point)

    def gradient(self, point):
        values = [self._at(partial, point) for partial in self.partials]
        return mp.matrix(values) if len(values) > 1 else values[0]

    def phi(self, point):
        """For a polynomial, the coefficients of f(X − a∇f(X)), highest degree first."""
        ray = [
            sympy.Float(str(c), mp.dps) - a * sympy.Float(str(g), mp.dps)
            for c, g in zip(_entries(point), _entries(self.gradient(point)))
        ]
        polynomial = sympy.Poly(sympy.expand(self.expression.xreplace(dict(zip(self.variables, ray)))), a)
        return [mp.mpf(str(sympy.N(c, mp.dps))) for c in polynomial.all_coeffs()]

    def optimal_step(self, point):
        phi = self.phi(point)
        slope = [c * power for c, power in zip(phi, range(len(phi) - 1, 0, -1))]
        roots = mp.polyroots(slope, maxsteps=500, extraprec=1000)
        return min(
            (r.real for r in roots if abs(r.imag) < 1e-80 and r.real > 0), key=lambda r: mp.polyval(phi, r)
        )

    def run(self, start, count, step=None):
        """The points, and the steps from k = 1 on."""
        point = mp.matrix(list(map(exact, start))) if len(start) > 1 else exact(start[0])
        points, steps = [point], [None]
        for k in range(1, count + 1):
            steps.append(step(k) if step else self.optimal_step(points[-1]))
            points.append(points[-1] - steps[-1] * self.gradient(points[-1]))
        return points, steps


def _entries(point):
    return list(point) if isinstance(point, mp.matrix) else [point]


def exact(number):
    number = sympy.Rational(number)
    return mp.mpf(number.p) / number.q


def random_problem(seed, kind):
    """(expression, variables, start) for a "quadratic", a "quartic" or an "exponential"; all are coercive."""
    draw = random.Random(f"{kind}{seed}")
    variables = (x, y, z)[: draw.choice((2, 2, 3))]

    def affine():
        return sum(draw.choice((-2, -1, 1, 2, 3)) * v for v in variables) + draw.randint(-3, 3)

    expression = sum(
        sympy.Rational(draw.randint(1, 5) + i, draw.choice((1, 2))) * v**2 for i, v in enumerate(variables)
    )
    expression += affine() ** 2 / 4 + affine()
    if kind == "quartic":
        expression += (x**2 - draw.randint(1, 4)) ** 2 + affine() ** 4 / 16 - draw.randint(0, 9) * x * y
    if kind == "exponential":
        expression += sympy.exp(affine() / 4) + sympy.sin(affine()) / 2
    return (
        expression,
        variables,
        [sympy.Rational(draw.randint(-9, 9) or 1, draw.choice((1, 2, 3))) for _ in variables],
    )
