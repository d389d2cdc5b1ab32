"""Finds the characters that Typst's fonts lack. Typst itself prints an empty box without a word."""

import re
import warnings
from collections.abc import Iterable
from typing import Any

from symgrad.render.pdf import typst_pdf

_LATIN_END = 0x180
_ABSENT = "\U0010fffd"  # private use: no font has it
_MOST_NAMED = 12


def warn_of_missing(texts: Iterable[str]) -> None:
    unusual = sorted(
        {char for text in texts for char in text if ord(char) >= _LATIN_END and char.isprintable()}
    )
    missing = _missing(unusual) if unusual else []
    if missing:
        named = ", ".join(f"{char} (U+{ord(char):04X})" for char in missing[:_MOST_NAMED])
        more = f" and {len(missing) - _MOST_NAMED} more" if len(missing) > _MOST_NAMED else ""
        warnings.warn(
            f"The PDF's fonts have no character {named}{more}; a box is printed in its place. "
            "answers.csv and the manifest keep the text whole.",
            stacklevel=1,
        )


def _missing(chars: list[str]) -> list[str]:
    """Sets each character on a page of its own, and looks for the glyph that an absent one gets."""
    pages = " #pagebreak() ".join(f'#"\\u{{{ord(char):x}}}"' for char in [_ABSENT, *chars])
    source = f'#set text(font: "New Computer Modern")\n{pages}'
    drawn: Any = typst_pdf(source, None, format="svg")  # one picture for each page
    box, *glyphs = (set(re.findall(rb'<symbol id="([^"]+)"', page)) for page in drawn)
    return [char for char, used in zip(chars, glyphs) if used & box]
