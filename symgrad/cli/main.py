"""The group of commands, and how a failure ends."""

import os
import sys
import warnings
from importlib import import_module
from typing import Any

import click

from symgrad.errors import InputError, OutputError, quoted, suggestion

_MODULES = {name: name for name in ("solve", "sheet", "check", "analyze", "compare")} | {"list": "listing"}


class _Refusal(click.ClickException):
    exit_code = 2


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> tuple[Any, Any, list[str]]:
        if args[0] not in _MODULES and not args[0].startswith("-") and not ctx.resilient_parsing:
            ctx.fail(f"No such command {quoted(args[0])}. {suggestion(args[0], _MODULES)}")
        return super().resolve_command(ctx, args)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = getattr(
            import_module(f"symgrad.cli.{_MODULES[cmd_name]}"), f"{cmd_name}_command"
        )
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: click.echo(f"Warning: {message}", err=True)
                return super().invoke(ctx)
        except (InputError, OutputError) as error:
            raise _Refusal(str(error)) from None
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(130)
        except BrokenPipeError:
            # The reader, such as `head`, has all it wants. Python would complain again at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="symgrad", prog_name="symgrad")
def symgrad() -> None:
    """Worked solutions for teaching and learning optimisation.

    \b
    Example:
      symgrad solve "x**2+y**2/2-3*(x+y)" --x0 -2,-7
    """
