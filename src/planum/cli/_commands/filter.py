"""planum filter."""

import sys
import time
from contextlib import ExitStack, closing

import click

from planum.batch.filtering import Selection, Sifted, cluster, sift_file
from planum.cli._options import reading
from planum.cli._parameters import files
from planum.cli._progress import progress_bar, say
from planum.cli._screen import conclude, show_everything
from planum.formats.writers import opened


@click.command("filter")
@click.argument("infile", default="-", shell_complete=files)
@click.argument("outfile", required=False, shell_complete=files)
@click.option("-o", "--output", metavar="FILE", shell_complete=files, help="The same as OUTFILE.")
@click.option("-v", "--non-planar", is_flag=True, help="Write the graphs that are not planar.")
@click.option("-u", "--count", is_flag=True, help="Write no graphs; only count them.")
@click.option("-p", "--planar-code", is_flag=True, help="Write embeddings, in planar_code.")
@click.option("-P", "--little-endian", is_flag=True, help="As -p, but little-endian.")
@click.option(
    "-k",
    "--obstructions",
    is_flag=True,
    help="As -v, and follow each graph with a Kuratowski subgraph in sparse6.",
)
@click.option(
    "--outerplanar",
    is_flag=True,
    help="Test for outerplanarity instead; -k then gives a subdivision of K4 or K2,3.",
)
@click.option("-V", "--report", is_flag=True, help="Report on every graph, on standard error.")
@click.option("-n", "--no-verify", is_flag=True, help="Do not check the proof of each verdict.")
@click.option("-q", "--quiet", is_flag=True, help="Show no summary and no progress.")
@click.option("-j", "--jobs", type=click.IntRange(1, 1024), help="Threads; by default one a core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
def command(
    infile: str,
    outfile: str | None,
    output: str | None,
    non_planar: bool,
    count: bool,
    planar_code: bool,
    little_endian: bool,
    obstructions: bool,
    outerplanar: bool,
    report: bool,
    no_verify: bool,
    quiet: bool,
    jobs: int | None,
    scheduler: str | None,
) -> None:
    """Copy the planar graphs of a graph6 or sparse6 stream, as nauty's planarg does.

    Lines are copied byte for byte and in order. INFILE and OUTFILE are standard input and output
    unless they are named. The output has a header if the input has one.

    \b
    Example:
      geng -c 9 | planum filter > planar9.g6
    """
    planar_code |= little_endian
    if planar_code and (non_planar or obstructions):
        raise click.UsageError("-p cannot go with -v or -k: only a planar graph has a planar_code")
    if outfile is not None and output is not None:
        raise click.UsageError("name the output once: as OUTFILE or with -o")
    output = outfile or output or "-"
    selection = Selection(
        planar=not (non_planar or obstructions),
        write=not count,
        code=planar_code and not count,
        obstruct=obstructions and not count,
        verify=not no_verify,
        report=report,
        outer=outerplanar,
        little=little_endian,
    )
    word = "outerplanar" if outerplanar else "planar"
    start, graphs, planar = time.perf_counter(), 0, 0
    if infile == "-" and sys.stdin.isatty():  # each line that is typed gets its answer
        show_everything()
    with progress_bar(None if quiet else "Working"), ExitStack() as stack:
        client = stack.enter_context(cluster(scheduler))
        stream = stack.enter_context(opened("-" if count else output))
        title = None if quiet or report else "Filtering (bytes)"
        pieces = sift_file(
            infile, selection, client, jobs, stack.enter_context(reading(infile, title))
        )
        for piece in stack.enter_context(closing(pieces)):
            stream.write(piece.output)
            if output == "-":
                stream.flush()
            if report:
                click.echo(_report(piece, graphs, word), err=True, nl=False)
            graphs, planar = graphs + piece.graphs, planar + piece.planar
    conclude()
    if count:
        say(f" {graphs} graphs input\n {planar} graphs {word}")
    elif not quiet:
        written = planar if selection.planar else graphs - planar
        say(
            f">Z  {graphs} graphs read from {'stdin' if infile == '-' else infile}, {written} "
            f"written to {'stdout' if output == '-' else output}; "
            f"{time.perf_counter() - start:.2f} sec."
        )


def _report(piece: Sifted, before: int, word: str) -> str:
    return "".join(
        f"graph {number}: n={n} ne={m} {'' if planar else 'non-'}{word}\n"
        for number, (n, m, planar) in enumerate(piece.verdicts.tolist(), before + 1)
    )
