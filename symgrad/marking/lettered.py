"""Claims on a problem whose parameters are left as letters. Formulas are exact, so each stands alone."""

from collections.abc import Mapping, Sequence
from typing import Any

from symgrad.errors import quoted
from symgrad.letters.claims import judgements, run_for_claims
from symgrad.letters.writing import PLAIN, Norm
from symgrad.marking.claims import check_count, read_claim
from symgrad.marking.headers import Vocabulary
from symgrad.marking.reference import Reference
from symgrad.marking.verdicts import CORRECT, WRONG, Cell, Marked
from symgrad.notation.nodes import Call, Node
from symgrad.reading.values import about


def marked_on_letters(texts: Sequence[str], given: Mapping[str, Any], digits: int) -> Marked:
    check_count(texts)
    vocabulary, claims, cells = Vocabulary(Reference(run_for_claims(given, 1, digits))), [], []
    for text in texts:
        with about(f"--claim {quoted(text)}"):
            claims.append(read_claim(text, vocabulary))
    trace = run_for_claims(given, max(claim.k or 0 for claim in claims), digits)
    for text, claim in zip(texts, claims):
        with about(f"--claim {quoted(text)}"):
            for component, found in judgements(trace, *claim):
                cell = Cell(
                    claim.k, claim.quantity, component, claim.text, CORRECT if found.correct else WRONG
                )
                cells.append(
                    cell._replace(
                        shown=found.claimed, answer=_formula(found.expected), remark=found.diagnosis
                    )
                )
    return Marked(Reference(trace), tuple(cells))


def _formula(value: Any) -> Node:
    if isinstance(value, Norm):
        return Call("sqrt", PLAIN.written(value.square))
    return value if isinstance(value, Node) else PLAIN.written(value)
