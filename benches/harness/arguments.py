"""The command line of `benches/run`."""

import argparse
from pathlib import Path

from . import BENCHES, BUILD, BenchError, patterns
from .engines import PEERS
from .pairs import MODES
from .workloads import CODECS, OPERATIONS, Workload, read_table

COMPARE = "compare"
PATTERNS = "patterns"

DESCRIPTION = "Measures stdrex beside whichever peers are installed, and compares their answers."


def _listing(heading: str, entries: dict[str, str]) -> str:
    return "\n".join([f"{heading}:", *(f"  {name:14}{text}" for name, text in entries.items())])


def _parser() -> argparse.ArgumentParser:
    modes = {
        COMPARE: "The workloads, on every engine",
        PATTERNS: "The distribution of times over a file of patterns",
    }
    modes |= {name: mode.title for name, mode in MODES.items()}
    parser = argparse.ArgumentParser(
        prog="benches/run",
        description=DESCRIPTION,
        epilog=f"{_listing('modes', modes)}\n\n{_listing('operations', OPERATIONS)}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("modes", nargs="*", metavar="MODE", help="default: all, or compare if workloads are chosen")
    add("--peers", help=f"some of {','.join(peer.name for peer in PEERS)}")
    add("--only", default="", metavar="TEXT", help="the workloads whose group/name holds this")
    add("--workloads", type=Path, metavar="TSV", help="a table like benches/workloads.tsv")
    add("--prefix", type=Path, help="an installed stdrex (default: build this checkout)")
    add("--output", type=Path, default=BUILD, help="the folder for results.md and chart.svg")

    add = parser.add_argument_group("your own text").add_argument
    add("--file", type=Path, help="the text for your patterns and for the mode unicode")
    add("--pattern", action="append", default=[], help="may be given several times")
    add("--patterns", type=Path, metavar="FILE", help="a pattern on each line, exactly as written")
    add("--operation", choices=OPERATIONS, default="all", metavar="OPERATION", help="default: all")
    add("--encoding", choices=CODECS, default="bytes", help="default: bytes")
    add("--icase", action="store_true", help="ignore case")
    add("--format", default="", help="for replace; it may hold $0 to $9")
    add("--literal", default="марлоу финч", help="what the mode unicode seeks, ignoring case")
    return parser


def parse() -> argparse.Namespace:
    parser = _parser()
    arguments = parser.parse_args()
    known_peers = [peer.name for peer in PEERS]
    arguments.peers = arguments.peers.split(",") if arguments.peers else []
    known_modes = [COMPARE, PATTERNS, *MODES]
    for given, known in ((arguments.modes, known_modes), (arguments.peers, known_peers)):
        for name in given:
            if name not in known:
                parser.error(f"`{name}` is not one of {', '.join(known)}")
    has_patterns = arguments.pattern or arguments.patterns
    if has_patterns and not arguments.file:
        parser.error("--pattern and --patterns need --file")
    if arguments.file and not has_patterns and "unicode" not in arguments.modes:
        parser.error("--file needs --pattern, --patterns or the mode unicode")
    if PATTERNS in arguments.modes and not arguments.patterns:
        parser.error("the mode patterns needs --patterns")
    if not arguments.modes and arguments.patterns:
        arguments.modes = [PATTERNS]
    elif not arguments.modes:
        is_chosen = arguments.pattern or arguments.workloads or arguments.only
        arguments.modes = [COMPARE] if is_chosen else [COMPARE, *MODES]
    return arguments


def chosen_workloads(arguments: argparse.Namespace) -> list[Workload]:
    def own(pattern: str, name: str) -> Workload:
        return Workload(
            arguments.operation,
            arguments.file,
            pattern,
            arguments.encoding,
            ("icase",) if arguments.icase else (),
            arguments.format,
            group=arguments.file.name,
            name=name,
        )

    workloads = [own(pattern, f"`{pattern}`") for pattern in arguments.pattern]
    if arguments.patterns:
        workloads += patterns.read(arguments.patterns, own)
    if arguments.workloads or not workloads:
        workloads += read_table(arguments.workloads or BENCHES / "workloads.tsv")
    workloads = [workload for workload in workloads if arguments.only in workload.title]
    if not workloads:
        raise BenchError("no workload is chosen")
    return workloads
