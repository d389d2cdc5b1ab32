"""Round values along an axis."""

import math

from flint import fmpq

from symgrad.notation import build
from symgrad.notation.nodes import Literal, Node
from symgrad.notation.style import decimal
from symgrad.writeup.figure import Axis


def ticks(axis: Axis, most: float) -> list[tuple[float, Node]]:
    """Each tick's coordinate and its exact value. There are at most `most` intervals."""
    least = (axis.high - axis.low) / most
    if axis.scale != "linear":
        least = max(least, 1.0)
    power = math.floor(math.log10(least))
    factor = next(factor for factor in (1, 2, 5, 10) if factor * 10.0**power >= least)
    step = factor * 10.0**power
    counts = range(math.ceil(axis.low / step - 1e-9), math.floor(axis.high / step + 1e-9) + 1)
    return [(count * step, _written(count * factor * fmpq(10) ** power, axis.scale)) for count in counts]


def _written(value: fmpq, scale: str) -> Node:
    if scale == "log":
        return Literal("1", int(value.p)) if value else build.UNIT
    forms = [decimal(value, places) for places in range(4, 20)]
    exact = (form for form in forms if all(part.exact for part in form.walk() if isinstance(part, Literal)))
    return next(exact, forms[-1])
