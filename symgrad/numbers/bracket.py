"""The root of a function between two points where its signs differ."""

from collections.abc import Callable

from flint import arb, ctx


def bracketed_root(rising: Callable[[arb], tuple[arb, arb]], low: arb, high: arb) -> arb:
    """Newton's method, with bisection where that strays, to the working precision.

    `rising` gives the value and the slope of a function that is negative at `low` and positive at
    `high`, with 0 ≤ low < high. The radius of the result is an estimate, not a proof.
    """
    a, grain = _between(low, high), arb(2) ** (4 - ctx.prec)
    move = high - low
    for _ in range(4 * ctx.prec + 4000):
        value, slope = rising(a)
        newton = value / slope if slope > 0 else None
        if not (value > 0 or value < 0) or move < a * grain:
            return a + arb(0, (a * grain + 2 * abs(move if newton is None else newton)).abs_upper())
        low, high = (low, a) if value > 0 else (a, high)
        following = None if newton is None else (a - newton.mid()).mid()
        # Far from a root of high degree, Newton's steps are many and short.
        if following is None or not low <= following <= high or not 2 * abs(following - a) < move:
            following = _between(low, high)
        a, move = following, abs(following - a).mid()
    return low.union(high)


def _between(low: arb, high: arb) -> arb:
    """The middle, by orders of magnitude if the ends are far apart."""
    return ((low * high).sqrt() if high > 8 * low > 0 else (low + high) / 2).mid()
