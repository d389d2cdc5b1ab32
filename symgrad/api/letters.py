"""`solve` for a problem with letters."""

from collections.abc import Mapping
from typing import Any

from symgrad.letters.run import LetterTrace, run_on_letters
from symgrad.render.output import Printable
from symgrad.writeup.letters import letters_data, letters_document
from symgrad.writeup.page import Page


def solved_on_letters(given: Mapping[str, Any], page: Page) -> tuple[LetterTrace, Printable]:
    trace = run_on_letters(given, page.digits)
    return trace, Printable(lambda: letters_document(trace, page), lambda: letters_data(trace), page)
