"""Finding the commands, and turning whatever ends one into an exit status."""

import atexit
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

import click

from planum import __version__
from planum.cli import _wildcards
from planum.cli._errors import ERROR, describe, report
from planum.cli._parameters import ReadingOption
from planum.cli._progress import progress_bar
from planum.cli._screen import attached

INTERRUPTED, PIPE_CLOSED = 130, 141
_COMPLETE = "_PLANUM_COMPLETE"
# The summaries are here, so that neither the help nor the completion imports every command.
_TASKS = {
    "Test and prove": {
        "check": "Say whether graphs are planar, with a verified proof.",
        "verify": "Check a saved proof.",
        "filter": "Copy the planar graphs of a stream.",
    },
    "Draw": {
        "draw": "Make a picture, without crossings if the graph is planar.",
        "edit": "Draw and change a graph in the browser.",
    },
    "Make planar": {
        "subgraph": "Find few edges whose removal makes a graph planar.",
        "layers": "Split the edges into few planar layers.",
        "crossings": "Find a drawing with few crossings.",
        "genus": "Find an embedding of low genus.",
        "pmfg": "Filter a similarity matrix to a maximal planar graph.",
        "tmfg": "Filter a similarity matrix to a chordal triangulation.",
    },
    "Faces and maps": {
        "faces": "List the faces.",
        "dual": "Write the dual, which has a node for each face.",
        "medial": "Write the medial graph, which has a node on each edge.",
        "truncate": "Cut off each node, so that it leaves a face.",
        "leapfrog": "Write the truncated dual.",
        "triangulate": "Add edges until every face is a triangle.",
        "color": "Colour the nodes so that neighbours differ.",
        "city-blocks": "Find the areas between streets.",
    },
    "Structure": {
        "spqr": "Report the cut nodes, the blocks and their SPQR-trees.",
        "embeddings": "Count, list or sample the plane embeddings.",
        "trees": "Count, list or sample the spanning trees.",
    },
    "Optimise and count": {
        "cut": "Find a minimum cut with its flow, or a maximum cut.",
        "cycles": "Find a minimum cycle basis: the smallest rings.",
        "matchings": "Count or sample the perfect matchings.",
        "ising": "Find a ground state, or the partition function.",
    },
    "Compare": {
        "isomorphic": "Say whether two graphs or maps are the same, and how.",
        "symmetry": "Report the automorphism group.",
        "unique": "Copy the first graph of each isomorphism class.",
        "canonical": "Print a code that only isomorphic graphs share.",
    },
    "Files": {
        "info": "Show how a file is understood, and what was guessed.",
        "convert": "Write graphs in another format.",
        "generate": "Write a random or named graph.",
    },
}
_SUMMARIES = {name: text for task in _TASKS.values() for name, text in task.items()}


class _Command(click.Command):
    """A command with help in two parts, a progress bar, and shortened output on a terminal."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [p for p in self.get_params(ctx) if isinstance(p, click.Option)]
        for title, reading in ("Options", False), ("Options for reading FILE", True):
            chosen = (p for p in options if isinstance(p, ReadingOption) == reading)
            if rows := [row for p in chosen if (row := p.get_help_record(ctx))]:
                with formatter.section(title):
                    formatter.write_dl(rows)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not _wildcards.SHELL_EXPANDS:
            options = (p for p in self.params if isinstance(p, click.Option) and not p.is_flag)
            args = list(_wildcards.expanded(args, [name for p in options for name in p.opts]))
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        from planum.core.advice import take_notes

        unnamed = ctx.get_parameter_source("output") is click.core.ParameterSource.DEFAULT
        title = None if self.name == "edit" else "Working"  # a server is never done
        with attached(shorten=unnamed and not ctx.params.get("outfile")), progress_bar(title):
            status = super().invoke(ctx)
        for choice in take_notes():  # those that no report has shown
            report("note", choice)
        return status


class _Commands(click.Group):
    """Each module of `_commands` defines one `command`, and is imported only when it is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_SUMMARIES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _SUMMARIES:
            return None
        own = import_module(f"planum.cli._commands.{cmd_name.replace('-', '_')}").command
        texts = {"help": own.help, "epilog": own.epilog, "short_help": _SUMMARIES[cmd_name]}
        return _Command(cmd_name, callback=own.callback, params=own.params, **texts)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if (name := args[0]) not in _SUMMARIES and not ctx.resilient_parsing:
            from planum.core.spelling import did_you_mean

            hint = did_you_mean(name, _SUMMARIES) or ". `planum --help` lists them."
            raise click.UsageError(f"No such command {name!r}{hint}")
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _SUMMARIES))
        for task, summaries in _TASKS.items():
            with formatter.section(task):
                formatter.write_dl([(name.ljust(width), text) for name, text in summaries.items()])

    def shell_complete(self, ctx: click.Context, incomplete: str) -> Any:
        from click.shell_completion import CompletionItem

        names = [name for name in self.list_commands(ctx) if name.startswith(incomplete)]
        options = click.Command.shell_complete(self, ctx, incomplete)
        return [*(CompletionItem(name, help=_SUMMARIES[name]) for name in names), *options]


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=f"""`planum COMMAND --help` explains one. For completion in bash:

    \b
      eval "$({_COMPLETE}=bash_source planum)"
    """,
)
@click.version_option(__version__, prog_name="planum")
def _planum() -> None:
    """Planar graphs: test them with proof, and draw, colour, cut and repair them.

    \b
    Example:
      planum check roads.txt
      planum generate cube | planum dual | planum draw -o octahedron.svg
    """


def main(args: Sequence[str] | None = None) -> NoReturn:
    """Run a command and exit. An error is one line on standard error, and status 2."""
    if args is None:  # the process is ours: avoid garbage collections during the imports
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: report("warning", message)
        sys.exit(_run(list(sys.argv[1:] if args is None else args)))


def _run(args: list[str]) -> int:
    try:
        if instruction := os.environ.get(_COMPLETE):
            return _complete(instruction)
        with _planum.make_context("planum", args or ["--help"]) as context:
            from planum.core.advice import advising

            with advising("command"):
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
    except Exception as error:  # even a bug in planum must not exit 1, which is a verdict
        report("error", describe(error))
        return ERROR


def _complete(instruction: str) -> int:
    from click.shell_completion import shell_complete

    if shell_complete(_planum, {}, "planum", _COMPLETE, instruction):
        raise click.UsageError(f"{_COMPLETE} must be bash_source, zsh_source or fish_source")
    return 0


def _leave_at_once() -> None:
    """Exit without clean-up if a thread is inside SuperLU, where Python cannot shut down."""
    from planum.core.outside import left_running

    if left_running():
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(INTERRUPTED)
