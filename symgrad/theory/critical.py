"""The analytic solution: every critical point of f, where they can all be had at once."""

from typing import NamedTuple

from flint import fmpq, fmpq_mat

from symgrad.calculus.objective import Objective
from symgrad.calculus.operations import call
from symgrad.notation import build
from symgrad.notation.nodes import Call, Constant, Node
from symgrad.numbers.decimals import is_readable
from symgrad.numbers.matrices import solved
from symgrad.numbers.roots import Root
from symgrad.numbers.values import ZERO, Number, Overflow, Point, Undefined, centre, vanishes
from symgrad.theory.equations import critical_system
from symgrad.theory.nature import Nature, nature_at
from symgrad.theory.systems import real_solutions

_MOST_POINTS = 27


class Critical(NamedTuple):
    point: Point
    value: Number
    nature: Nature
    closed_form: Node | None = None  # of an irrational point


class Survey(NamedTuple):
    points: tuple[Critical, ...]
    # True if the critical points fill a line or a plane, of which `points` holds one.
    continuum: bool = False


def survey(objective: Objective) -> Survey | None:
    """None where the critical points cannot be found at once. Needs a high working precision."""
    try:
        if objective.degree is not None and objective.degree <= 2:
            return _of_quadratic(objective)
        return _by_elimination(objective)
    except (Undefined, Overflow):
        return None


def critical_at(objective: Objective, point: Point) -> Critical:
    return Critical(point, objective.value(point), nature_at(objective, point))


def _of_quadratic(objective: Objective) -> Survey:
    origin = (ZERO,) * len(objective.variables)
    matrix, rhs = objective.hessian(origin), tuple(-g for g in objective.gradient(origin))
    if objective.quadratic is None or objective.quadratic[0].rank() == len(origin):
        return Survey((critical_at(objective, solved(matrix, rhs)),))
    reduced, rank = fmpq_mat([list(map(centre, (*row, b))) for row, b in zip(matrix, rhs)]).rref()
    point = list(origin)
    for row in reduced.tolist()[:rank]:
        pivot = next(column for column, entry in enumerate(row) if entry)
        if pivot == len(point):
            return Survey(())
        point[pivot] = row[-1]
    return Survey((critical_at(objective, tuple(point)),), continuum=True)


def _by_elimination(objective: Objective) -> Survey | None:
    system = critical_system(objective)
    solutions = None if system is None else real_solutions(system.equations, len(objective.variables))
    if system is None or solutions is None or len(solutions) > _MOST_POINTS:
        return None
    found = []
    for roots in solutions:
        try:
            point = tuple(call(f, root.value) if f else root.value for f, root in zip(system.inverses, roots))
            value, gradient = objective.value(point), objective.gradient(point)
        except Undefined:
            continue
        if vanishes(gradient):
            found.append((point, value, _closed_form(point, roots, system.inverses)))
    values = [value for _, value, _ in found]
    return Survey(
        tuple(Critical(p, value, nature_at(objective, p, values), form) for p, value, form in found)
    )


def _closed_form(point: Point, roots: tuple[Root, ...], inverses: list[str]) -> Node | None:
    if all(isinstance(x, fmpq) for x in point):
        return None
    entries = []
    for x, root, inverse in zip(point, roots, inverses):
        if isinstance(x, fmpq):
            root, inverse = Root(x), ""
        if isinstance(root.value, fmpq) and is_readable(root.value):
            form = build.fraction(root.value)
        elif len(forms := build.closed_forms(root)) > 1:
            form = forms[0]
        else:
            return None
        entries.append({"": form, "ln": Call("ln", form), "exp": build.power(Constant("e"), form)}[inverse])
    return build.vector(entries)
