"""The one loop: it runs any method, stops it, and records why."""

from dataclasses import dataclass
from typing import NamedTuple

from symgrad.errors import InputError
from symgrad.methods import stepper
from symgrad.methods.catalogue import method_for
from symgrad.methods.cycles import settled_cycle
from symgrad.methods.first_minimum import FAR
from symgrad.methods.recipe import Method, Row, State
from symgrad.notation.nodes import Literal
from symgrad.notation.working import Remark
from symgrad.numbers.agreement import ZERO_BITS, Agreement, Doubt
from symgrad.numbers.values import bits_for, dot, precision, vanishes
from symgrad.problem import Plan, Problem

_MOST_BITS = 1 << 15
_MOST_WORK = 1 << 29  # bits × iterations


class Ending(NamedTuple):
    status: str  # as in the JSON
    reason: str  # the key of its sentence
    period: int = 0  # of a cycle
    proof: Remark | None = None  # of divergence
    unfinished: Row | None = None  # the iteration that could not be completed


@dataclass(frozen=True)
class Trace:
    """A finished run. Every number in `rows` is right to `digits` decimals."""

    problem: Problem
    plan: Plan
    method: Method
    rows: tuple[Row, ...]
    ending: Ending
    digits: int
    bits: int  # a working precision that loses nothing of the rows

    @property
    def count(self) -> int:
        return len(self.rows) - 1

    def state(self, k: int) -> State:
        now = self.rows[k] if k <= self.count else self.ending.unfinished
        return State(self.problem, self.plan, k, self.rows[k - 1] if k else {}, now or {})


def run(problem: Problem, plan: Plan, digits: int = 4) -> Trace:
    """Starts again at twice the precision whenever a digit or a decision is in doubt."""
    method = method_for(problem, plan)
    bits, reached = bits_for(digits) + 112 + 2 * _input_bits(problem, plan), 0
    while True:
        last_resort = bits >= ZERO_BITS and not _affordable(2 * bits, reached, problem, plan)
        rows: list[Row] = []
        try:
            with precision(2 * bits):
                ending = _iterate(problem, plan, method, Agreement(bits, digits, last_resort), rows)
        except Doubt:
            if not last_resort:
                reached = len(rows)
                bits = max(2 * bits, ZERO_BITS) if reached < 50 else 2 * bits
                continue
            ending = _out_of_precision(plan, rows)
        return Trace(problem, plan, method, tuple(rows), ending, digits, max(2 * bits, ZERO_BITS))


def _iterate(problem: Problem, plan: Plan, method: Method, agreement: Agreement, rows: list[Row]) -> Ending:
    for k, row in enumerate(stepper.rows(problem, plan, method, agreement)):
        if "halt" in row:
            if k == 0:
                raise InputError(f"{_BAD_STARTS[row['halt'][1]]} Choose another --x0.")
            return Ending(row["halt"][0], row["halt"][1], unfinished=row)
        rows.append(row)
        if vanishes(row["gradient"]):
            return Ending("converged", "end.zero_gradient")
        if k and dot(row["x"], row["x"]) > FAR**2:
            return Ending("diverged", "end.far")
        if plan.iterations is not None:
            if k == plan.iterations:
                return Ending("completed", "end.completed")
            continue
        if row["margin"] is not None and not row["margin"] > 0:
            return Ending("converged", "end.test_met")
        if method.autonomous and (cycle := settled_cycle(rows)):
            del rows[cycle[0] + 1 :]
            return Ending("cycle", "end.cycle", period=cycle[1])
        if k and (proof := method.proves_divergence(State(problem, plan, k, rows[-2], row))):
            return Ending("diverged", "end.proved", proof=proof)
        if k == plan.max_iterations:
            return Ending("max_iterations", "end.max_iterations")
    raise AssertionError("the rows never end")


_BAD_STARTS = {
    "end.left_domain": "The start is outside the domain of f.",
    "end.no_gradient": "f is not differentiable at the start.",
    "end.overflow": "f is too large to compute at the start.",
}


def _input_bits(problem: Problem, plan: Plan) -> int:
    """A start such as 1 + 10⁻²⁰⁰ must not be rounded to 1 at both precisions."""
    nodes = (problem.objective.formula, *problem.start, *plan.options.values())
    literals = [part for node in nodes if not isinstance(node, str) for part in node.walk()]
    return max((part.value.height_bits() for part in literals if isinstance(part, Literal)), default=0)


def _affordable(bits: int, reached: int, problem: Problem, plan: Plan) -> bool:
    """`reached` is the iteration at which a quarter of this precision ran out."""
    iterations = min(4 * reached, plan.max_iterations if plan.iterations is None else plan.iterations)
    weight = 1 if problem.objective.degree is not None else 4  # exp and sin cost many products
    return bits <= _MOST_BITS and bits * iterations * weight <= _MOST_WORK


def _out_of_precision(plan: Plan, rows: list[Row]) -> Ending:
    if not rows:
        raise InputError(
            "f cannot be computed at the start within the limit on precision. Choose another --x0."
        )
    if plan.iterations is not None:
        raise InputError(
            f"This run is so sensitive that its digits after iteration {len(rows) - 1} pass the limit on "
            f"precision. Ask for --iterations {len(rows) - 1} or fewer."
        )
    return Ending("max_iterations", "end.too_sensitive")
