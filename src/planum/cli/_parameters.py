"""Kinds of arguments and options, with their help, their refusals and their completion."""

import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import click

_Completer = Callable[[click.Context, click.Parameter, str], Any]


class Choice(click.Choice[str]):
    def get_invalid_choice_message(self, value: Any, ctx: click.Context | None) -> str:
        from planum.core.spelling import did_you_mean

        message = super().get_invalid_choice_message(value, ctx)
        return message.removesuffix(".") + (did_you_mean(value, self.choices) or ".")


class ReadingOption(click.Option):
    """It says how to read FILE, and the help lists it apart."""


class InputFile(click.Argument):
    """FILE. Left out, it is standard input, if that is no terminal and holds something."""

    def __init__(self, names: Any, **settings: Any) -> None:
        super().__init__(names, required=True, shell_complete=files, **settings)

    def get_usage_pieces(self, ctx: click.Context) -> list[str]:
        return ["[FILE]" if self.nargs == 1 else "[FILE]..."]

    def handle_parse_result(
        self, ctx: click.Context, opts: Mapping[str, Any], args: list[str]
    ) -> tuple[Any, list[str]]:
        given = opts.get("file")
        is_given = isinstance(given, str) or (isinstance(given, tuple | list) and given)
        if self.required and not is_given and not ctx.resilient_parsing:
            if not is_piped():
                advice = "Name a file, or pipe one in: standard input has none."
                raise click.MissingParameter(advice, ctx, self, "'FILE'")
            opts = {**opts, "file": "-" if self.nargs == 1 else ("-",)}
        return super().handle_parse_result(ctx, opts, args)


def is_piped() -> bool:
    """Whether standard input is a pipe or a file with something in it. It waits for a byte."""
    if sys.stdin is None or sys.stdin.isatty():
        return False
    peek = getattr(sys.stdin.buffer, "peek", None)
    return peek is None or bool(peek(1))


def files(context: click.Context, parameter: click.Parameter, start: str) -> Any:
    """Leaves the completion to the shell."""
    return click.Path().shell_complete(context, parameter, start)


def words(choices: Iterable[str]) -> _Completer:
    """Completes a value that the library checks."""
    return lambda context, parameter, start: [word for word in choices if word.startswith(start)]
