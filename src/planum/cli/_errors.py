"""An error or a warning, as one line on standard error."""

import click

from planum.cli._progress import say

ERROR = 2


def describe(error: Exception) -> str:
    from planum.core.errors import PlanumError
    from planum.core.spelling import did_you_mean

    if isinstance(error, click.NoSuchOption):  # click would offer several, the likeliest anywhere
        hint = did_you_mean(error.option_name, error.possibilities or ())
        return f"{error.message.removesuffix('.')}{hint}" if hint else error.format_message()
    if isinstance(error, click.ClickException):
        return error.format_message()
    if isinstance(error, PlanumError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"unexpected {type(error).__name__}: {error}"


def report(level: str, message: object) -> None:
    say(f"planum: {level}: {' '.join(str(message).splitlines())}")
