"""A formula in hardware floats, at many points at once. For drawing only: no digit is vouched for."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from symgrad.notation.nodes import (
    Call,
    Constant,
    Literal,
    Negative,
    Node,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
)
from symgrad.numbers.floats import as_float

_NUMPY_NAMES = {"ln": "log", "atan": "arctan"}
_OPERATIONS: dict[type, Any] = {Sum: np.add, Product: np.multiply, Quotient: np.divide}


def sampled(node: Node, values: Mapping[Symbol, Any]) -> Any:
    """An array of the values' common shape, with NaN outside the domain and past the range of floats."""
    with np.errstate(all="ignore"):
        result = _value(node, values) + np.zeros(np.broadcast(*values.values()).shape)
    return np.where(np.abs(result) < 1e290, result, np.nan)


def _value(node: Node, values: Mapping[Symbol, Any]) -> Any:
    match node:
        case Literal():
            return np.float64(as_float(node.value))
        case Symbol():
            return values[node]
        case Constant(name):
            return np.float64(np.pi if name == "pi" else np.e)
        case Negative(operand):
            return -_value(operand, values)
        case Power(base, exponent):
            return _value(base, values) ** _value(exponent, values)
        case Call(_, argument):
            return getattr(np, _NUMPY_NAMES.get(node.function, node.function))(_value(argument, values))
    return reduce(_OPERATIONS[type(node)], (_value(child, values) for child in node.children()))
