"""The `spaem` command."""

import argparse
import io
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import get_args

from spaem_core import __version__
from spaem_core.analysis.analyse import Runner, analyse
from spaem_core.analysis.history import analyse_periods
from spaem_core.analysis.result import Analysis
from spaem_core.analysis.settings import Settings
from spaem_core.api.files import EXTENSIONS, TABLES, check_report_path, export_bytes, write_file
from spaem_core.api.fit import Fit, analysis_of
from spaem_core.api.history import cut_periods
from spaem_core.api.history_files import check_export, history_bytes, history_report
from spaem_core.api.presenting import named
from spaem_core.api.reopening import read_analysis
from spaem_core.export.saved import is_saved_analysis
from spaem_core.formats.arguments import add_reading_arguments, reading_options
from spaem_core.formats.bundled import catalogue, load_dataset
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.reading import read_network
from spaem_core.model import arguments
from spaem_core.model.levels.levels import name_of
from spaem_core.model.options import PRECISIONS, Level, Rule, Search
from spaem_core.model.parallel import cluster
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.network import InputError, Network
from spaem_core.reports.evidence import chance_sentence
from spaem_core.reports.history import sentences
from spaem_core.reports.history.frames import FRAMES
from spaem_core.reports.summary import caveats, headline, level_labels, verdict

_BAR_WIDTH = 20
_HEAD_BYTES = 4096


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    try:
        if args.command == "fit":
            _fit_command(args)
        else:
            from spaem_core.server.launch import serve  # `spaem fit` has no use for Streamlit
            from spaem_core.ui.shell.warm_up import prepare_process

            serve(args.host, args.port, not args.no_browser, args.allow_host, prepare=prepare_process)
    except InputError as error:
        print(f"spaem: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="spaem", description="Open the SPAEM Explorer dashboard.")
    add = parser.add_argument
    add("--version", action="version", version=f"%(prog)s {__version__}")
    add("--port", type=int, help="default: the first free one from 8501")
    add("--host", default="localhost", help="0.0.0.0 lets other computers connect")
    add(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a name that a proxy serves the app under; may be repeated",
    )
    add("--no-browser", action="store_true", help="do not open a browser")
    about = "find the communities in a file, and write a table, a picture or another export"
    command = parser.add_subparsers(dest="command").add_parser("fit", help=about, description=about)
    add, add_one = command.add_argument, command.add_mutually_exclusive_group().add_argument
    add("file", metavar="FILE", help="a network file, a saved analysis, or the name of a bundled network")
    add(
        "more",
        nargs="*",
        metavar="FILE",
        help="with further files, each is a period to follow communities through",
    )
    add_one(
        "--by", metavar="COLUMN", help="follow communities through the dates, years or labels in this column"
    )
    add_one("-c", type=int, metavar="N", help="the number of communities (default: by description length)")
    add_one(
        "--level",
        nargs="?",
        const="default",
        choices=get_args(Level),
        help="the recommended way: one of up to three levels, with firm overlaps",
    )
    add(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help=".gexf, .graphml, .png, .svg, .html, .spaem.json, or else CSV (default: CSV on standard output)",
    )
    add(
        "--csv",
        choices=TABLES | FRAMES,
        help="which table the CSV holds (default: nodes); moves and events need periods",
    )
    add("--length", help='of a period, such as month or "4 years" (default: chosen from the dates)')
    add("--day-first", action="store_true", default=None, help="read 3/4/2021 as the 3rd of April")
    add("--month-first", action="store_false", default=None, dest="day_first", help="read it as March 4th")
    add("--report", type=Path, metavar="FILE", help="write a report for a paper, as .html or .md")
    add("--precision", type=int, choices=PRECISIONS, default=Settings.precision, help="k in epsilon = 1/(kn)")
    add("--restarts", type=int, default=Settings.restarts, help="the effort spent on the search")
    add("--seed", type=int, default=Settings.seed, help="the same seed gives the same result")
    add("--search", choices=get_args(Search), default=Settings.search, help="random is the paper's plain EM")
    add("--counts", action="store_true", help="treat weights as numbers of edges when choosing c")
    add(
        "--no-thinning",
        action="store_true",
        help="with --level or periods, keep every edge of a dense network",
    )
    add(
        "--rule",
        choices=get_args(Rule),
        help="which overlaps to count (default: ratio; firm with --level)",
    )
    add(
        "--certainty",
        type=float,
        metavar="P",
        help="the probability that a firm overlap needs (default: 0.5)",
    )
    add("--cluster", metavar="ADDRESS", help="run the fits on this Dask scheduler")
    add_reading_arguments(command)
    return parser


def _fit_command(args: argparse.Namespace) -> None:
    extension = _checked_extension(args)
    if args.certainty is not None:
        arguments.fraction("--certainty", args.certainty)
    saved = read_analysis(args.file) if _is_saved(Path(args.file)) else None
    wants_periods = args.by or args.more or args.length or args.day_first is not None
    if wants_periods or args.csv in FRAMES.keys() - TABLES:
        _periods_command(args, saved, extension)
        return
    if saved and args.c is None and not args.level:
        _say("Note: Kept the saved result. To fit its network again, give -c or --level.")
        analysis = analysis_of(saved, args.rule, certainty=args.certainty)
    else:
        network = _network(args, saved)
        for note in network.notes:
            _say(f"Note: {note}")
        with cluster(args.cluster), _progress_line() as progress:
            analysis = _analyse(network, args, progress)

    if args.report:
        from spaem_core.api.report import report  # matplotlib is slow to import

        report(analysis, args.report)
    if args.output or args.csv or not args.report:
        _write(args.output, export_bytes(analysis, extension, args.csv))
    _say(*_summary(analysis))


def _periods_command(args: argparse.Namespace, saved: Fit | None, extension: str) -> None:
    if args.c is not None or args.level or args.rule == "ratio" or args.certainty:
        raise InputError("-c, --level, --rule and --certainty do not apply to periods. Leave them out.")
    check_export(extension, args.csv)
    # A saved analysis supplies what the flags leave open, unless another column is asked for.
    kept = analysis_of(saved).settings if saved and not args.by else Settings()
    seed = arguments.whole_number("--seed", args.seed, 0) or kept.seed
    settings = Settings(seed=seed, thin=kept.thin and not args.no_thinning)
    day_first = kept.day_first if args.day_first is None else args.day_first
    network = _network(args, saved)
    periods = cut_periods(
        network, args.by or kept.period_column, args.length or kept.period_length, day_first
    )
    for note in (*network.notes, *periods.notes):
        _say(f"Note: {note}")
    with _progress_line() as progress:
        analysis = analyse_periods(periods, seed, thin=settings.thin, progress=progress)
    title = Path(args.file).name if extension == ".json" else None
    if args.report:
        history_report(analysis, network, settings, args.report, Path(args.file).name)
    if args.output or args.csv or not args.report:
        _write(args.output, history_bytes(analysis, network, settings, extension, args.csv, title))
    _say(f"{sentences.headline(analysis)}.", sentences.subheading(analysis))


def _write(output: Path | None, content: bytes) -> None:
    if output:
        write_file(output, content)
        return
    try:
        sys.stdout.buffer.write(content)
    except OSError as error:
        raise InputError(f"Cannot write the table: {error.strerror}.") from error


def _checked_extension(args: argparse.Namespace) -> str:
    """The output is checked before the fit, so that a slip costs neither the time nor the input."""
    for path in filter(None, (args.output, args.report)):
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
        if path.resolve() in [Path(name).resolve() for name in (args.file, *args.more, args.nodes) if name]:
            raise InputError(f"Writing to {path} would overwrite the input. Choose another name.")
    if args.report:
        check_report_path(args.report)
    if not (output := args.output):
        return ".csv"
    if args.report and args.report.resolve() == output.resolve():
        raise InputError(f"-o and --report both name {output}. Choose another name for one of them.")
    extension = output.suffix.lower() if output.suffix.lower() in EXTENSIONS else ".csv"
    if args.csv and extension != ".csv":
        raise InputError(f"--csv chooses a table, but {output} is not a CSV file.")
    return extension


def _is_saved(path: Path) -> bool:
    """A pipe is left unread, since it can be read only once."""
    try:
        with path.open("rb") if path.is_file() else io.BytesIO() as file:
            head = file.read(_HEAD_BYTES)
            file.seek(max(file.seek(0, io.SEEK_END) - _HEAD_BYTES, 0))
            return is_saved_analysis(head + file.read())
    except (OSError, ValueError):
        return False  # reading it as a network then says why


def _network(args: argparse.Namespace, saved: Fit | None) -> Network:
    options = reading_options(args)
    if args.more:
        return read_network([args.file, *args.more], args.nodes, **vars(options))
    if saved:
        analysis = analysis_of(saved)  # the fit's own network may have been thinned
        network = analysis.network if analysis.settings.use_weights else analysis.network.without_weights()
    elif args.file in catalogue() and not Path(args.file).exists():
        network = load_dataset(args.file)
    else:
        return read_network(args.file, args.nodes, **vars(options))
    applicable = ReadOptions(
        weight=False if options.weight is False else None, largest_component=options.largest_component
    )
    if args.nodes or options != applicable:
        _say("Note: This network is already read, so only --weight none and --largest-component apply to it.")
    network = network.without_weights() if options.weight is False else network
    return network.largest_component() if options.largest_component else network


def _analyse(network: Network, args: argparse.Namespace, progress: OnProgress | None) -> Analysis:
    settings = Settings(
        args.c,
        args.precision,
        args.restarts,
        args.seed,
        args.search,
        weights_are_counts=args.counts,
        rule=args.rule or ("firm" if args.level else "ratio"),
        level=args.level,
        certainty=args.certainty or Settings.certainty,
        thin=not args.no_thinning,
    )
    analysis = named(analyse(network, settings, run=Runner(progress)))
    return replace(analysis, title=Path(args.file).name)


def _summary(analysis: Analysis) -> Iterator[str]:
    yield f"{headline(analysis)}."
    if analysis.evidence == "clear":
        yield verdict(analysis)
    if analysis.chance_test:
        yield chance_sentence(analysis.chance_test)
    yield from caveats(analysis, shell=True)
    if analysis.levels and analysis.is_withheld:
        name = name_of(analysis.levels, analysis.levels.default)
        yield f"To see the split all the same, give --level {name}."
    elif analysis.level and analysis.levels and len(analysis.levels.fits) > 1:
        yield f"This is the {analysis.level} level of: {', '.join(level_labels(analysis.levels).values())}."
    if not analysis.fit.converged:
        yield "Warning: the best fit had not converged when it was stopped."


@contextmanager
def _progress_line() -> Iterator[OnProgress | None]:
    """One line that is rewritten in place and then wiped, on a terminal only."""
    if not sys.stderr.isatty():
        yield None
        return
    width = shutil.get_terminal_size().columns - 1

    def show(report: Progress) -> None:
        bar = "#" * round(report.fraction * _BAR_WIDTH)
        line = f"[{bar:<{_BAR_WIDTH}}] {report.fraction:4.0%} {report.message}"
        print(f"\r{line:<{width}.{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)


def _say(*lines: str) -> None:
    print(*lines, sep="\n", file=sys.stderr)


if __name__ == "__main__":
    sys.exit(main())
