"""Working as data: what a method says of an iteration, before any language or digits are chosen."""

from dataclasses import dataclass
from typing import TypeAlias

from symgrad.notation.nodes import Node


class Equal:
    """Formulas of equal true value. The write-up joins them with = or ≈ once it has rounded them."""

    def __init__(self, *sides: Node, brief: bool = False, compared: tuple[str, Node] | None = None) -> None:
        self.sides = sides
        self.brief = brief  # no decimals after the fractions
        self.compared = compared  # a closing inequality, such as (">", 0)


Filling: TypeAlias = "Node | Equal | Remark | int | str | list[Node | Equal]"


class Remark:
    """A sentence, by its key in the language files, and what fills its gaps."""

    def __init__(self, key: str, /, **gaps: Filling) -> None:
        self.key = key
        self.gaps = gaps


@dataclass(frozen=True)
class Beside:
    """Short equations that share a line when they fit."""

    equations: tuple[Equal | Node, ...]


Working: TypeAlias = Equal | Remark | Beside
