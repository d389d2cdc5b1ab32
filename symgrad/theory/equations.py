"""Turns ∇f = 0 into a polynomial system, where a change of variable or a common factor allows it."""

from typing import Any, NamedTuple

import sympy

from symgrad.calculus import polynomials
from symgrad.calculus.objective import Objective
from symgrad.calculus.polynomials import Terms
from symgrad.calculus.symbolic import to_sympy
from symgrad.notation import build
from symgrad.notation.nodes import Call, Constant, Literal, Node, Power

_MOST_VARIABLES = 6
_MOST_SYMBOLS = 160
_MOST_POWER = 4


class System(NamedTuple):
    """Each variable is its unknown (""), or the "ln" or "exp" of it. A solution may be out of f's domain."""

    equations: list[Terms]
    inverses: list[str]


def critical_system(objective: Objective) -> System | None:
    size = len(objective.variables)
    if size > _MOST_VARIABLES:
        return None
    if objective.terms is not None:
        return System([_partial(objective.terms, axis) for axis in range(size)], [""] * size)
    if not _is_small(objective):
        return None
    symbols: dict[Node, Any] = {v: sympy.Symbol(v.name, real=True) for v in objective.variables}
    numerators = [_numerator(to_sympy(partial, symbols)) for partial in objective.partials]
    unknowns, inverses = [], []
    for symbol in symbols.values():
        unknown = sympy.Dummy(positive=True)
        for kernel, inverse in ((symbol, ""), (sympy.exp(symbol), "ln"), (sympy.log(symbol), "exp")):
            changed = [numerator.subs(kernel, unknown) for numerator in numerators]
            if not any(part.has(symbol) for part in changed) and all(
                part.is_rational_function(unknown) for part in changed
            ):
                numerators = [part.as_numer_denom()[0] for part in changed]
                unknowns.append(unknown)
                inverses.append(inverse)
                break
        else:
            return None
    try:
        elements = [
            sympy.Poly(numerator, *unknowns, domain=sympy.QQ).rep.to_dict() for numerator in numerators
        ]
    except sympy.polys.polyerrors.BasePolynomialError:
        return None
    return System([polynomials.terms_of(element) for element in elements], inverses)


def _partial(terms: Terms, axis: int) -> Terms:
    return {
        (*powers[:axis], powers[axis] - 1, *powers[axis + 1 :]): coefficient * powers[axis]
        for powers, coefficient in terms.items()
        if powers[axis]
    }


def _is_small(objective: Objective) -> bool:
    """Whether SymPy can put the gradient over a common denominator, and expand that, at once."""
    parts = [part for partial in objective.partials for part in partial.walk()]
    powers = [part for part in parts if isinstance(part, Power) and part.base != Constant("e")]
    raised = [part for part in parts if isinstance(part, Call) and part.name == "exp"]
    exponents = [part.argument for part in raised] + [
        part.exponent for part in parts if isinstance(part, Power)
    ]
    return (
        len(parts) <= _MOST_SYMBOLS
        and all(part.value.height_bits() <= 20 for part in parts if isinstance(part, Literal))
        and all(n.value <= _MOST_POWER for node in exponents for n in node.walk() if isinstance(n, Literal))
        and all(_power_depth(part) <= 2 for part in powers)
        and all(build.symbols_in(part) for part in parts if isinstance(part, Call))
    )


def _power_depth(node: Node) -> int:
    return isinstance(node, Power) + max(map(_power_depth, node.children()), default=0)


def _numerator(expression: Any) -> Any:
    """An expression with the same zeros: no denominator, and no exponential factor."""
    factors = sympy.Mul.make_args(sympy.factor_terms(expression.as_numer_denom()[0]))
    return sympy.Mul(*(factor for factor in factors if not isinstance(factor, sympy.exp)))
