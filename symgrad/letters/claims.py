"""Judges a value claimed for a run on letters."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, NamedTuple

from flint import fmpq

from symgrad.calculus.evaluate import evaluator
from symgrad.errors import InputError, quoted
from symgrad.letters.methods import objective_of
from symgrad.letters.ratio import Explosion, NotRational, Ratio, generators, ratio_of
from symgrad.letters.run import LetterTrace, run_on_letters
from symgrad.letters.writing import PLAIN, Norm, combination
from symgrad.notation import build
from symgrad.notation.nodes import Literal, Negative, Node, Relation, Symbol, Value
from symgrad.notation.working import Equal, Remark
from symgrad.numbers.values import Number, Overflow, Undefined, precision, sign, square_root
from symgrad.reading.plans import TEST_OPTIONS
from symgrad.reading.problems import parameter_pairs
from symgrad.reading.values import entries_of, read_value

_BITS = 1024
_UNSEEN = fmpq(10) ** -250


class Judgement(NamedTuple):
    correct: bool
    claimed: Node
    expected: Ratio | Norm | Node  # a node is a formula in the variables or in the step
    diagnosis: Remark | None = None  # values of the letters at which the claim fails


def with_sample_values(given: Mapping[str, Any]) -> dict[str, Any]:
    """The same options with numbers for the letters, such that the method does not stop early."""
    trace = run_on_letters({**_without_test(given), "iterations": 1})
    fit = (values for values in trace.assumptions.witnesses() if _is_run_through(trace, values))
    sample = dict(zip(trace.letters, map(str, next(fit, (2,) * len(trace.letters)))))
    return {**given, "param": parameter_pairs(given["param"]) | sample}


def run_for_claims(given: Mapping[str, Any], last: int, digits: int = 4) -> LetterTrace:
    """The run up to the last iteration that is claimed, so that claims need no --iterations."""
    return run_on_letters({**_without_test(given), "iterations": max(last, 1)}, digits)


def _without_test(given: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in given.items() if name not in TEST_OPTIONS}


def judgements(
    trace: LetterTrace, k: int | None, quantity: str, component: int | None, text: str
) -> list[tuple[int | None, Judgement]]:
    """A claim on a whole value or on one component, judged component by component.

    Without k, the quantity is "minimizer", "minimum", or "f", "gradient" or "hessian" as a formula.
    """
    true, unknowns = _claimed_value(trace, k, quantity)
    entries = list(true) if isinstance(true, tuple) else [true]
    texts = [text] if component is not None or len(entries) == 1 else entries_of(text, len(entries))
    if isinstance(entries[0], tuple):
        if component is None and len(entries) > 1:
            texts = [entry for row in texts for entry in entries_of(row, len(entries))]
        entries = [entry for row in entries for entry in row]
    places = range(len(entries)) if component is None else [max(component, 0)]
    if len(texts) != len(places):
        raise InputError(f"{quoted(text)} should have {len(places)} components, not {len(texts)}.")
    return [
        (
            i if isinstance(true, tuple) else None,
            _judge_formula(trace, entries[i], own, unknowns) if unknowns else judge(trace, entries[i], own),
        )
        for i, own in zip(places, texts)
    ]


def _claimed_value(trace: LetterTrace, k: int | None, quantity: str) -> tuple[Any, tuple[Symbol, ...]]:
    """The true value, and the symbols that it holds beside the letters."""
    objective = objective_of(trace.problem)
    if k is None:
        if quantity in ("minimizer", "minimum") and trace.optimum:
            return (trace.optimum.point if quantity == "minimizer" else trace.optimum.value), ()
        if quantity == "hessian" and objective.is_quadratic:
            return objective.affine_gradient[0], ()
        if quantity in ("f", "gradient"):
            partials = tuple(map(PLAIN.spelled, objective.partials))
            return (objective.formula if quantity == "f" else partials), objective.variables
        raise InputError(f"With a letter in the problem, a claim on the {quantity} cannot be judged here.")
    if k > trace.count:
        raise InputError(f"The method has no iteration {k}: its gradient vanishes at k = {trace.count}.")
    row, step = trace.rows[k], trace.problem.names.step()
    if quantity == "phi" and "search" in row:
        powers = (build.UNIT, step, build.power(step, build.integer(2)))
        return PLAIN.spelled(combination(*reversed(list(zip(row["search"].phi, powers))))), (step,)
    if row.get(quantity) is None:
        raise InputError(f"There is no {quantity} at k = {k}. Iterations count from 1, and X0 is the start.")
    return row[quantity], ()


def _judge_formula(trace: LetterTrace, expected: Node, text: Any, unknowns: tuple[Symbol, ...]) -> Judgement:
    symbols = (*trace.letters, *unknowns)
    claimed, values = read_value(text, trace.problem.parameters, symbols), generators(symbols)
    with _readable(text):
        correct = ratio_of(claimed, values) == ratio_of(expected, values)
    return Judgement(correct, claimed, expected, None if correct else Remark("letters.claim_differs"))


@contextmanager
def _readable(text: Any) -> Iterator[None]:
    try:
        yield
    except Explosion:
        raise InputError(f"{quoted(text)} passes the limit on size. Simplify it.") from None
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero. Check its denominators.") from None


def judge(trace: LetterTrace, expected: Ratio | Norm, text: Any) -> Judgement:
    """Whether a typed formula equals a value of the run, for all letters that meet its assumptions.

    Quotients of polynomials are compared exactly. A claim with a root or a function, and a norm, are
    compared to 250 decimals at many values of the letters. A decimal is right to its last place.
    """
    claimed = read_value(text, trace.problem.parameters, trace.letters)
    if _is_rounding_of(claimed, expected):
        return Judgement(True, claimed, expected)
    differs = False
    if isinstance(expected, Ratio):
        with _readable(text), suppress(NotRational):
            if ratio_of(claimed, objective_of(trace.problem).letters) == expected:
                return Judgement(True, claimed, expected)
            differs = True
    diagnosis = _counterexample(trace, claimed, expected, differs)
    return Judgement(not differs and diagnosis is None, claimed, expected, diagnosis)


def _is_rounding_of(claimed: Node, expected: Ratio | Norm) -> bool:
    literal = claimed.operand if isinstance(claimed, Negative) else claimed
    known = (expected.square if isinstance(expected, Norm) else expected).constant
    if known is None or not isinstance(literal, Literal) or "." not in literal.text:
        return False
    unit = fmpq(10) ** ((literal.exponent or 0) - len(literal.text.partition(".")[2]))
    with precision(_BITS):
        gap = evaluator(claimed, ())(()) - (square_root(known) if isinstance(expected, Norm) else known)
        return sign(gap + unit) > 0 > sign(gap - unit)


def _counterexample(
    trace: LetterTrace, claimed: Node, expected: Ratio | Norm, differs: bool
) -> Remark | None:
    claim = evaluator(claimed, trace.letters)
    undefined = None
    for values in islice(trace.assumptions.witnesses(), 60):
        if not _is_run_through(trace, values):
            continue
        where: list[Node | Equal] = [_is(letter, value) for letter, value in zip(trace.letters, values)]
        with precision(_BITS), suppress(ZeroDivisionError):  # an optimum may exist for fewer values
            true = (
                square_root(expected.square.at(values)) if isinstance(expected, Norm) else expected.at(values)
            )
            try:
                own: Number = claim(values)
            except (Undefined, Overflow):
                undefined = undefined or Remark("letters.claim_undefined", where=where)
                continue
            gap = own - true
            if sign(gap) and (isinstance(gap, fmpq) or not -_UNSEEN < gap < _UNSEEN):
                return Remark("letters.claim_fails", where=where, claimed=_number(own), true=_number(true))
    return undefined or (Remark("letters.claim_differs") if differs else None)


def _is_run_through(trace: LetterTrace, values: tuple[fmpq, ...]) -> bool:
    """At these values the method does not stop early."""
    return all(any(g.at(values) for g in trace.rows[k - 1]["gradient"]) for k in trace.provisos)


def _is(letter: Symbol, value: fmpq) -> Node:
    return Relation("=", (letter, build.fraction(value)))


def _number(value: Number) -> Equal:
    return Equal(Value(value, significant=3), brief=True)
