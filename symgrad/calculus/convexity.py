"""Convexity and lower bounds that a formula's shape proves. "No" only means that it is not shown."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from symgrad.calculus import polynomials
from symgrad.calculus.evaluate import constant
from symgrad.calculus.shape import polynomial_degree, rational_value, whole_exponent
from symgrad.notation import build
from symgrad.notation.nodes import Call, Constant, Negative, Node, Power, Product, Quotient, Sum, Symbol
from symgrad.numbers.matrices import inertia
from symgrad.numbers.values import ONE, ZERO, Number, centre, sign


def is_convex(node: Node, variables: Sequence[Symbol], sense: int = 1) -> bool:
    """Whether sense·node is convex, on a convex domain."""
    terms = [(sense * weight, part) for weight, part in weighted_terms(node)]
    # Quadratic terms are judged together: x² + xy + y² is convex although xy is not.
    low = [(weight, part) for weight, part in terms if polynomial_degree(part) == 2]
    if low and not all(_is_convex_term(part, variables, sign(weight)) for weight, part in low):
        if not all(isinstance(weight, fmpq) for weight, _ in low):
            return False
        summed = build.total(build.product([build.fraction(centre(weight)), part]) for weight, part in low)
        if not _is_semidefinite(summed, variables, affine_part=False):
            return False
    return all(_is_convex_term(part, variables, sign(w)) for w, part in terms if polynomial_degree(part) != 2)


def lower_bound(node: Node, sense: int = 1) -> Number | None:
    """c, if sense·node is c plus terms that are never negative."""
    bound: Number = ZERO
    for weight, part in weighted_terms(node):
        if part == build.UNIT:
            bound = bound + sense * weight
        elif not (sense * weight > 0 and _is_nonnegative(part)):
            return None
    return bound


def weighted_terms(node: Node, weight: Number = ONE) -> list[tuple[Number, Node]]:
    """The formula as a sum of constants times parts."""
    if build.is_constant(node):
        return [(weight * constant(node), build.UNIT)]
    match node:
        case Sum(terms):
            return [pair for term in terms for pair in weighted_terms(term, weight)]
        case Negative(operand):
            return weighted_terms(operand, -weight)
        case Quotient(numerator, denominator) if build.is_constant(denominator):
            return weighted_terms(numerator, weight / constant(denominator))
        case Product(factors) if fixed := [factor for factor in factors if build.is_constant(factor)]:
            rest = build.product(factor for factor in factors if build.symbols_in(factor))
            return weighted_terms(rest, weight * constant(build.product(fixed)))
        case Power(Constant("e"), exponent):
            return [(weight, Call("exp", exponent))]
    return [(weight, node)]


def _is_affine(node: Node) -> bool:
    return polynomial_degree(node) in (0, 1)


def _is_convex_term(node: Node, variables: Sequence[Symbol], sense: int) -> bool:
    if not sense or _is_affine(node):
        return True
    match node:
        case Call(_, argument) if sense < 0:
            return node.function in ("ln", "sqrt") and is_convex(argument, variables, -1)
        case Call("exp", argument):
            return is_convex(argument, variables)
        case Call(_, argument) if node.function == "cosh":
            return _is_affine(argument)
        case Call("sqrt", argument):  # a norm
            return polynomial_degree(argument) == 2 and _is_semidefinite(
                argument, variables, affine_part=True
            )
        case Call(_, argument) if node.function == "ln":  # log-sum-exp
            return all(w > 0 and _is_exponential(part) for w, part in weighted_terms(argument))
        case Power(base, exponent) if sense > 0 and (whole_exponent(node) or 0) > 0:
            if _is_affine(base):
                return fmpq(rational_value(exponent) or ONE).p % 2 == 0
            return _is_nonnegative(base) and is_convex(base, variables)
        case Product((base, Call(_, argument) as call)) if sense > 0:  # x·ln(x)
            return call.function == "ln" and base == argument and _is_affine(base)
    return False


def _is_exponential(node: Node) -> bool:
    return node == build.UNIT or (isinstance(node, Call) and node.name == "exp" and _is_affine(node.argument))


def _is_nonnegative(node: Node) -> bool:
    match node:
        case Power():
            return (whole_exponent(node) or 1) % 2 == 0
        case Call():
            return node.function in ("exp", "cosh", "sqrt")
        case Product(factors) if all(map(build.symbols_in, factors)):
            return all(map(_is_nonnegative, factors))
        case Sum():
            bound = lower_bound(node)
            return bound is not None and bound >= 0
    return False


def _is_semidefinite(node: Node, variables: Sequence[Symbol], *, affine_part: bool) -> bool:
    """Whether a quadratic's second-degree part, or with `affine_part` all of it, is never negative."""
    expansion = polynomials.expanded(node, variables)
    if expansion is None:
        return False
    size = len(variables)
    form = fmpq_mat(size + 1, size + 1)
    for powers, coefficient in polynomials.terms_of(expansion).items():
        if affine_part or sum(powers) == 2:
            i, j, *_ = [axis for axis, power in enumerate(powers) for _ in range(power)] + [size, size]
            form[i, j] = form[j, i] = coefficient * (2 if i == j else 1)
    return inertia(form.tolist()).negative == 0
