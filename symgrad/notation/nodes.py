"""The nodes of a formula. A tree keeps the order and grouping in which it was written."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from symgrad.numbers.values import Number

FUNCTIONS = ("exp", "ln", "log", "sqrt", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh")
SYNONYMS = {"log": "ln", "arctan": "atan", "sh": "sinh", "ch": "cosh", "th": "tanh"}
GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau upsilon "  # noqa: SIM905
        "phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξρστυφχψωΓΔΘΛΞΣΦΨΩ",
    )
)


class Node:
    """Base of all nodes. Each field is a node, a tuple of nodes, or plain data."""

    def children(self) -> Iterator[Node]:
        for field in vars(self).values():
            if isinstance(field, Node):
                yield field
            elif isinstance(field, tuple):
                yield from field

    def walk(self) -> Iterator[Node]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(node.children())

    def map(self, change: Callable[[Node], Node]) -> Node:
        """The same node with each child changed."""

        def changed(field: Any) -> Any:
            if isinstance(field, tuple):
                return tuple([change(child) for child in field])
            return change(field) if isinstance(field, Node) else field

        return type(self)(*[changed(field) for field in vars(self).values()])


# What a typed formula is made of.


@dataclass(frozen=True)
class Literal(Node):
    """A number that is not negative, with the digits it is written in: text × 10^exponent."""

    text: str
    exponent: int | None = None
    exact: bool = True

    @property
    def value(self) -> fmpq:
        whole, _, decimals = self.text.partition(".")
        return fmpq(whole + decimals) * fmpq(10) ** ((self.exponent or 0) - len(decimals))


@dataclass(frozen=True)
class Symbol(Node):
    """A letter or a Greek letter's name. `mark` is a raised sign: primes, or a star."""

    letter: str
    index: str = ""
    mark: str = ""

    @property
    def name(self) -> str:
        return self.letter + self.index


@dataclass(frozen=True)
class Constant(Node):
    name: str  # "e" or "pi"; in a write-up also "infinity" or "dots"


@dataclass(frozen=True)
class Negative(Node):
    operand: Node


@dataclass(frozen=True)
class Sum(Node):
    """A subtracted term is a `Negative`."""

    terms: tuple[Node, ...]


@dataclass(frozen=True)
class Product(Node):
    factors: tuple[Node, ...]


@dataclass(frozen=True)
class Quotient(Node):
    numerator: Node
    denominator: Node


@dataclass(frozen=True)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Call(Node):
    """`name` is spelt as it was typed; `function` is the same for all its synonyms."""

    name: str
    argument: Node

    @property
    def function(self) -> str:
        return SYNONYMS.get(self.name, self.name)


# What only a write-up adds.


@dataclass(frozen=True)
class Value(Node):
    """A computed number whose digits are not chosen yet (see `style`).

    `significant` asks for extra decimals where the usual ones would leave fewer significant digits.
    """

    number: Number
    significant: int = 0


@dataclass(frozen=True)
class Vector(Node):
    """A column, in the formats that can stack."""

    entries: tuple[Node, ...]


@dataclass(frozen=True)
class Matrix(Node):
    """Each row is a `Vector`."""

    rows: tuple[Vector, ...]


@dataclass(frozen=True)
class Applied(Node):
    """A named function at its arguments: f(x, y), φ₁(a)."""

    function: Node
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Nabla(Node):
    function: Node
    order: int = 1  # 2 for the Hessian


@dataclass(frozen=True)
class Fenced(Node):
    fence: str  # "round", "norm", "abs" or "angle"
    entries: tuple[Node, ...]


@dataclass(frozen=True)
class Word(Node):
    """An upright name, such as det, span or max."""

    text: str


@dataclass(frozen=True)
class Indexed(Node):
    """Any formula with a subscript: ‖e‖_A, λ_max, (X_k)_i."""

    base: Node
    index: Node


@dataclass(frozen=True)
class Known(Indexed):
    """A named constant of the problem, such as λ_max. `compute` gives it at the working precision."""

    compute: Callable[[], Number]

    def children(self) -> Iterator[Node]:
        return iter(())  # its letter is not a variable

    def map(self, change: Callable[[Node], Node]) -> Node:
        return self


@dataclass(frozen=True)
class Relation(Node):
    """Sides joined by signs. `signs` has one character between each pair of sides, from =≈≠<>≤≥→∈⇔."""

    signs: str
    sides: tuple[Node, ...]


BLANK = Symbol("")  # a side that is left out, as in the heading "> ε?"
