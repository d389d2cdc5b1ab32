"""The errors that reach users, and the helpers that word them."""

from collections.abc import Iterable


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the fix."""


class OutputError(OSError):
    """A document could not be built or written. Existing files are as they were."""


def near_miss(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` most resembles, if any does."""
    from difflib import get_close_matches

    choices = list(choices)
    swapped = [choice for choice in choices if sorted(choice) == sorted(word.lower())]
    matches = swapped or get_close_matches(word.lower(), choices, n=1)
    return matches[0] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the near miss, or else lists the choices."""
    choices = list(choices)
    match = near_miss(word, choices)
    return f"Did you mean '{match}'?" if match else f"Choose from: {', '.join(choices)}."


def quoted(text: object) -> str:
    """A user's value as a message shows it: short, and free of control characters."""
    shown = printable(str(text))
    return f"'{shown}'" if len(shown) <= 60 else f"'{shown[:57]}...'"


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def error_at(text: str, position: int, message: str) -> InputError:
    """An error that shows the text around `position`, with a caret under it."""
    start = max(0, position - 40)
    lead = "..." if start else ""
    excerpt = lead + printable(text[start : position + 30]) + ("..." if len(text) > position + 30 else "")
    return InputError(f"{message}\n  {excerpt}\n  {' ' * (len(lead) + position - start)}^")
