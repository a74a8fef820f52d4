"""Finding the commands, and turning whatever ends one into an exit status."""

import atexit
import gc
import io
import os
import pkgutil
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

import click

from planum import __version__
from planum.cli import _commands

ERROR, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


class _Commands(click.Group):
    """Each module of `_commands` defines one `command`, and is imported only when it is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        modules = pkgutil.iter_modules(_commands.__path__)
        return sorted(module.name.replace("_", "-") for module in modules)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        module = import_module(f"{_commands.__name__}.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="planum")
def _planum() -> None:
    """Planar graphs: test them with proof, and draw, colour, cut and repair them.

    \b
    Example:
      planum check roads.txt
    """


def main(args: Sequence[str] | None = None) -> NoReturn:
    """Run a command and exit. An error is one line on standard error, and status 2."""
    if args is None:  # the process is ours: spare it the searches for garbage among the imports
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _report("warning", message)
        sys.exit(_run(list(sys.argv[1:] if args is None else args)))


def _run(args: list[str]) -> int:
    try:
        with _planum.make_context("planum", args or ["--help"]) as context:
            status = _planum.invoke(context)
        sys.stdout.flush()
        return int(status or 0)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the last flush fails
        return PIPE_CLOSED
    except (KeyboardInterrupt, click.Abort):
        atexit.register(_leave_at_once)
        return INTERRUPTED
    except Exception as error:  # even a fault of planum's must not exit 1, which is a verdict
        _report("error", _describe(error))
        return ERROR


def _leave_at_once() -> None:
    """Python cannot shut down cleanly around a thread that is inside SuperLU."""
    from planum.core.outside import left_running

    if left_running():
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(INTERRUPTED)


def _describe(error: Exception) -> str:
    from planum.graph import PlanumError

    if isinstance(error, click.ClickException):
        return error.format_message()
    if isinstance(error, PlanumError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"unexpected {type(error).__name__}: {error}"


def _report(level: str, message: object) -> None:
    click.echo(f"planum: {level}: {' '.join(str(message).splitlines())}", err=True)
