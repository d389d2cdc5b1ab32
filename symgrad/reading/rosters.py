"""Class lists."""

from typing import NamedTuple


class Student(NamedTuple):
    name: str
    number: str | None = None
