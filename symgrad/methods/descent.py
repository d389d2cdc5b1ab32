"""The lines and the working that the gradient methods share."""

from symgrad.methods.recipe import Column, Line, State
from symgrad.notation import build
from symgrad.notation.nodes import Negative, Node, Product, Relation, Sum, Value
from symgrad.notation.working import Equal
from symgrad.numbers.values import Point, moved, norm
from symgrad.problem import Problem

AT_POINT = (
    Line("f", lambda state: state.problem.objective.value(state.now["x"])),
    Line("gradient", lambda state: state.problem.objective.gradient(state.now["x"])),
    Line("gradient_norm", lambda state: norm(state.now["gradient"])),
)
START = (Line("x", lambda state: state.problem.start_point()), *AT_POINT)
MOVE = (Line("x", lambda state: moved(state.last["x"], state.now["step"], direction(state))), *AT_POINT)
STEP_COLUMN = Column("step", lambda names: names.step("k"))


def direction(state: State) -> Point:
    """Down the last gradient, or up it to maximise."""
    gradient: Point = state.last["gradient"]
    return gradient if state.problem.maximize else tuple(-g for g in gradient)


def stepped(problem: Problem, point: Node, step: Node, gradient: Node) -> Node:
    """point − step·gradient, or + to maximise."""
    move = gradient if step == build.UNIT else Product((step, gradient))
    return Sum((point, move if problem.maximize else Negative(move)))


def update_rule(problem: Problem, step: Node) -> Node:
    names = problem.names
    return Relation("=", (names.point("k"), from_point(problem, "k-1", step)))


def from_point(problem: Problem, k: int | str, step: Node) -> Node:
    names = problem.names
    return stepped(problem, names.point(k), step, names.gradient(names.point(k)))


def update(state: State, letter: Node) -> Equal:
    """X_k as a formula in the step `letter`, then with the values put in, then worked out."""
    problem, last, step = state.problem, state.last, state.now["step"]
    factor = build.UNIT if step == 1 else Value(step)
    return Equal(
        state.names.point(state.k),
        from_point(problem, state.k - 1, letter),
        stepped(problem, build.point(last["x"]), factor, build.point(last["gradient"])),
        build.point(state.now["x"]),
    )
