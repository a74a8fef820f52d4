"""Kinds of arguments and options, with their help, error messages and completion."""

import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import click

_Completer = Callable[[click.Context, click.Parameter, str], Any]


class SuggestingChoice(click.Choice[str]):
    def get_invalid_choice_message(self, value: Any, ctx: click.Context | None) -> str:
        from planum.core.spelling import did_you_mean

        message = super().get_invalid_choice_message(value, ctx)
        return message.removesuffix(".") + (did_you_mean(value, self.choices) or ".")


class ReadingOption(click.Option):
    """An option that says how to read FILE. The help lists these separately."""


class InputFile(click.Argument):
    """The argument FILE. By default it is standard input, unless that is a terminal or empty."""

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
    """Return whether standard input is a non-empty pipe or file. It waits for a byte."""
    if sys.stdin is None or sys.stdin.isatty():
        return False
    peek = getattr(sys.stdin.buffer, "peek", None)
    return peek is None or bool(peek(1))


def files(context: click.Context, parameter: click.Parameter, start: str) -> Any:
    """Return the shell's own completion of file names."""
    return click.Path().shell_complete(context, parameter, start)


def words(choices: Iterable[str]) -> _Completer:
    """Return a completer for a value that the library checks."""
    return lambda context, parameter, start: [word for word in choices if word.startswith(start)]
