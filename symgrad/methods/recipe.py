"""A method is a recipe: named quantities, each computed from earlier ones.

Whoever runs a recipe sees each value before the next line uses it. The solver shortens long
fractions there; a marker can put a student's value in its place.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from symgrad.notation.names import Names
from symgrad.notation.nodes import Node
from symgrad.notation.working import Remark, Working
from symgrad.problem import Plan, Problem

# The quantities of one iteration, by name: numbers, and tuples or named tuples of them.
Row: TypeAlias = Mapping[str, Any]


class Halt(Exception):
    """The next iterate does not exist. `reason` is the key of the sentence that says why."""

    def __init__(self, status: str, reason: str) -> None:
        super().__init__(status, reason)


class State(NamedTuple):
    """Iteration k: the whole of the row before it, and its own row as far as that is computed."""

    problem: Problem
    plan: Plan
    k: int
    last: Row
    now: Row

    @property
    def names(self) -> Names:
        return self.problem.names


class Slip(NamedTuple):
    """A typical mistake. `key` names its sentence, and `compute` gives the value that it leads to."""

    key: str
    compute: Callable[[State], Any]


class Line(NamedTuple):
    name: str
    compute: Callable[[State], Any]
    # How the quantity is written at iteration k. A line without one is scratch work that no student hands in.
    symbol: Callable[[Names, int | str], Node] | None = None
    headers: tuple[str, ...] = ()  # what students call it, in lower case and without the index
    routes: tuple[Callable[[State], Any], ...] = ()  # other sound ways to compute it
    slips: tuple[Slip, ...] = ()


class Column(NamedTuple):
    """A quantity of the method's own that the summary table shows before the point."""

    name: str
    heading: Callable[[Names], Node]


@dataclass(frozen=True)
class Method:
    name: str
    start: tuple[Line, ...]  # row 0
    lines: tuple[Line, ...]  # every later row
    # The working of one iteration up to its new point. After a `Halt`, the row stops short.
    working: Callable[[State], Iterable[Working]]
    # The formula of the iteration, stated once.
    rule: Callable[[Problem, Plan], Iterable[Working]] = lambda problem, plan: ()
    columns: tuple[Column, ...] = ()
    needs: tuple[str, ...] = ()  # options that must be given
    takes: tuple[str, ...] = ()  # options that may be
    # Raises `InputError` if the method does not apply.
    vet: Callable[[Problem, Plan], None] = lambda problem, plan: None
    # The next point depends on the last one alone, so a point that comes back proves a cycle.
    autonomous: bool = False
    # Why the run is sure to diverge from here on, if it is.
    proves_divergence: Callable[[State], Remark | None] = lambda state: None


def run_lines(
    lines: Sequence[Line], state: State, row: dict[str, Any], keep: Callable[[str, Any], Any]
) -> None:
    """Fills `row`, which is `state.now`. Each value passes through `keep(name, value)` on its way in."""
    for line in lines:
        row[line.name] = keep(line.name, line.compute(state))
