"""Formulas to and from SymPy. Expressions are built node by node, never from text."""

from collections.abc import Mapping
from typing import Any

import sympy
from flint import fmpq

from symgrad.errors import InputError, quoted
from symgrad.notation import build
from symgrad.notation.nodes import (
    FUNCTIONS,
    Call,
    Constant,
    Literal,
    Negative,
    Node,
    Power,
    Product,
    Quotient,
    Sum,
)


def rational(value: fmpq) -> Any:
    return sympy.Rational(int(value.p), int(value.q))


def to_sympy(node: Node, symbols: Mapping[Node, Any]) -> Any:
    """`symbols` gives the SymPy symbol of each variable, and of any part that is to stay opaque."""
    if node in symbols:
        return symbols[node]
    parts = [to_sympy(child, symbols) for child in node.children()]
    match node:
        case Literal():
            return rational(node.value)
        case Constant(name):
            return sympy.pi if name == "pi" else sympy.E
        case Negative():
            return -parts[0]
        case Sum():
            return sympy.Add(*parts)
        case Product():
            return sympy.Mul(*parts)
        case Quotient():
            return parts[0] / parts[1]
        case Power():
            return parts[0] ** parts[1]
        case Call():
            return getattr(sympy, node.function)(parts[0])
    raise TypeError(f"{type(node).__name__} has no value")


def from_sympy(expression: Any, symbols: Mapping[Any, Node], spelling: Mapping[str, str]) -> Node:
    """A SymPy expression as a person would write it. `spelling` gives the user's names for functions."""

    def convert(part: Any) -> Node:
        if part in symbols:
            return symbols[part]
        if part.is_Rational:
            return build.fraction(fmpq(part.p, part.q))
        if part in (sympy.pi, sympy.E):
            return Constant("pi" if part == sympy.pi else "e")
        if part.is_Add:
            terms = [convert(term) for term in part.as_ordered_terms()]
            if len(terms) == 2 and isinstance(terms[0], Negative) and not isinstance(terms[1], Negative):
                terms.reverse()
            return build.total(terms)
        if part.is_Mul or (part.is_Pow and _is_divisor(part)):
            return convert_product(part)
        if part.is_Pow:
            base = convert(part.base)
            return Call("sqrt", base) if part.exp == sympy.S.Half else Power(base, convert(part.exp))
        name = {"log": "ln"}.get(type(part).__name__, type(part).__name__)
        if name not in FUNCTIONS or not isinstance(part, getattr(sympy, name)) or len(part.args) != 1:
            raise InputError(
                f"{quoted(part)} is not a smooth real formula. Use only: {', '.join(FUNCTIONS)}."
            )
        if name == "exp" and "exp" not in spelling:
            return Power(Constant("e"), convert(part.args[0]))
        return Call(spelling.get(name, name), convert(part.args[0]))

    def convert_product(part: Any) -> Node:
        coefficient, rest = part.as_coeff_Mul(rational=True)
        above, below = [build.integer(coefficient.p)], [build.integer(coefficient.q)]
        for factor in rest.as_ordered_factors():
            if factor.is_Pow and _is_divisor(factor):
                below.append(convert(factor.base**-factor.exp))
            else:
                above.append(convert(factor))
        return build.quotient(build.product(above), build.product(below))

    return convert(expression)


def _is_divisor(power: Any) -> bool:
    return bool(power.exp.is_Rational and power.exp.p < 0)
