"""A problem and how to solve it: what reading produces and every later stage consumes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from symgrad.calculus.evaluate import constant
from symgrad.calculus.objective import Objective
from symgrad.notation.names import Names, names_for
from symgrad.notation.nodes import Literal, Node, Symbol
from symgrad.numbers.values import Point

ITERATION = Symbol("k")  # in a formula for the step


@dataclass(frozen=True)
class Problem:
    """Constants such as the start stay formulas, so that √2 can be had at any precision."""

    typed: Node  # f with its parameters still as letters
    objective: Objective
    start: tuple[Node, ...]
    parameters: Mapping[Symbol, Node] = field(default_factory=dict)
    maximize: bool = False
    function_name: str = "f"

    @property
    def sense(self) -> int:
        """1 to minimise and −1 to maximise: sense·f is always minimised."""
        return -1 if self.maximize else 1

    @cached_property
    def names(self) -> Names:
        return names_for(self.function_name, self.objective.variables, list(self.parameters))

    def start_point(self) -> Point:
        return tuple(map(constant, self.start))


@dataclass(frozen=True)
class Plan:
    """A method, its own options, and when to stop."""

    method: str
    options: Mapping[str, Any]  # by option name; a number is a formula
    stop: str = "gradient"
    eps: Node = Literal("0.1")  # noqa: RUF009 (a node is immutable)
    iterations: int | None = None  # exactly so many, with no test
    max_iterations: int = 10_000
