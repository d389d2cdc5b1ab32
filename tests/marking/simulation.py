"""Marks simulated tables, honest or with one slip. Each trial is fixed by its method and its seed."""

import random
from contextlib import suppress
from dataclasses import replace

import numpy as np

from symgrad.api.checking import check
from tests.marking.students import as_table, drawn_problem, drawn_student

STUCK = (
    ValueError,
    OverflowError,
    ArithmeticError,
    np.linalg.LinAlgError,
)  # such as a search with no minimum
CLEAR_UNITS, CLEAR_SHARE = 30, 0.1


def _worked(method, dice):
    while True:
        problem, student = drawn_problem(method, dice), drawn_student(dice)
        with suppress(*STUCK), np.errstate(all="raise"):
            return problem, student, student.work(problem)


def _marked(problem, table):
    keywords = problem.keywords()
    cells = check(keywords.pop("problem", None), work=table, **keywords).cells
    return {(cell.k, cell.quantity, cell.component): cell.verdict for cell in cells}


def honest_trial(method, seed):
    """(the number of values, those marked wrong, the case). A third of the tables lack some columns."""
    dice = random.Random(f"honest {method} {seed}")
    problem, _, cells = _worked(method, dice)
    names = sorted({name for _, name, _ in cells} - {"x"})
    hidden = dice.sample(names, dice.randint(1, len(names))) if dice.random() < 1 / 3 else ()
    table = as_table(cells, hidden, french=dice.random() < 0.5, bare=dice.random() < 0.3)
    verdicts = _marked(problem, table)
    assert all(verdicts.get(place, "missing") != "missing" for place in cells if place[1] not in hidden), (
        table
    )
    return (
        len(verdicts),
        [place for place, verdict in verdicts.items() if verdict == "wrong"],
        (problem, table),
    )


def _is_clear(value, right, digits):
    return abs(value - right) >= max(CLEAR_UNITS * 10.0**-digits, CLEAR_SHARE * abs(right))


def slip_trial(method, seed):
    """(what is amiss in the marking, or "", and the case). The student carries the slip on.

    The slip moves one value by 30 units of its last place and by a tenth of its size, at least.
    """
    dice = random.Random(f"slip {method} {seed}")
    while True:
        problem, student, honest = _worked(method, dice)
        place = dice.choice([place for place in honest if place[1] != "test" and place[:2] != (0, "x")])
        right = float(honest[place])
        nudge = (
            dice.choice((-1, 1))
            * dice.uniform(1, 5)
            * max(CLEAR_UNITS * 10.0**-student.digits, CLEAR_SHARE * abs(right))
        )
        value = round(
            dice.choice((-right, 10 * right, right / 10, 2 * right, right + 1, right + nudge)), student.digits
        )
        if not _is_clear(value, right, student.digits) or value == 0:
            continue
        with suppress(*STUCK), np.errstate(all="raise"):
            cells = replace(student, slip={place: value}).work(problem)
            if max(abs(float(text)) for (_, name, _), text in cells.items() if name != "test") < 1e5:
                break
    table = as_table(cells, french=dice.random() < 0.5)
    verdicts = _marked(problem, table)
    wrong = [at for at, verdict in verdicts.items() if verdict == "wrong"]
    moved = [
        at
        for at, text in cells.items()
        if at != place
        and at[1] != "test"
        and at in honest
        and _is_clear(float(text), float(honest[at]), student.digits)
    ]
    uncarried = [at for at in moved if verdicts[at] not in ("carried", "correct")]
    fault = (
        f"{place} slipped, but {wrong} are wrong"
        if wrong != [place]
        else uncarried and f"{uncarried} not carried"
    )
    return fault or "", (problem, table)
