"""`symgrad list`."""

import click

from symgrad import options
from symgrad.cli.common import given, show, with_options


@click.command("list")
@with_options(*(option for option in options.PAGE if option.name == "lang"))
def list_command(lang: str | None) -> None:
    """List the methods and the shipped exercises.

    \b
    Example:
      symgrad list --lang fr
    """
    from symgrad.methods.catalogue import METHODS
    from symgrad.reading.exercises import read_exercise, shipped_exercises
    from symgrad.writeup.page import read_page
    from symgrad.writeup.sentences import load_sentences

    sentences = load_sentences(read_page(options.checked(given({"lang": lang}), options.PAGE)).lang)
    sections = {
        "methods": {name: sentences[f"{name}.title"] for name in METHODS},
        "exercises": {name: read_exercise(path)["f"] for name, path in shipped_exercises().items()},
    }
    width = max(len(name) for entries in sections.values() for name in entries)
    lines = []
    for key, entries in sections.items():
        lines += [
            sentences[f"list.{key}"],
            *(f"  {name:{width}}   {text}" for name, text in entries.items()),
            "",
        ]
    show("\n".join(lines))
