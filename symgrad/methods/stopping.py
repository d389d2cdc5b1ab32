"""The stopping tests, as two more lines of every recipe."""

from symgrad.calculus.evaluate import constant
from symgrad.methods.recipe import Line, State
from symgrad.numbers.values import Number, distance


def _measure(state: State) -> Number | None:
    """What the test compares with ε, or None where there is no test."""
    plan, now, last = state.plan, state.now, state.last
    if plan.iterations is not None or (state.k == 0 and plan.stop != "gradient"):
        return None
    if plan.stop == "step":
        return distance(now["x"], last["x"])
    measure: Number = now["gradient_norm"] if plan.stop == "gradient" else abs(now["f"] - last["f"])
    return measure


def _margin(state: State) -> Number | None:
    """The run goes on while this is positive. As a line of its own, its sign is vouched for too."""
    measure: Number | None = state.now["measure"]
    return None if measure is None else measure - constant(state.plan.eps)


TEST_LINES = (Line("measure", _measure), Line("margin", _margin))
