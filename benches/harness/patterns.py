"""A user's file of patterns, and how stdrex's times on them are distributed."""

import sys
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

from . import BenchError, texts
from .comparison import Row, compare, format_figure
from .engines import STDREX, Engine
from .report import Report
from .workloads import Workload

DEFAULT_PEERS = ["pcre2-jit", "rust-regex"]
# A file may hold thousands of patterns, and the error of each evens out over them.
SECONDS_EACH = 0.03
SLOWEST_LISTED = 15
LONGEST_SHOWN = 80
QUANTILES = {"Median": 0.5, "Ninth decile": 0.9, "99th percentile": 0.99}
KEY = "stdrex's time divided by that of the fastest peer with the same answer, so less is better."


def read(path: Path, workload: Callable[[str, str], Workload]) -> list[Workload]:
    """The `workload` of each line that is not blank, given the pattern and a name."""
    text = texts.load(path).replace("\r\n", "\n").replace("\r", "\n")
    workloads = []
    for number, line in enumerate(text.split("\n"), 1):
        if "\0" in line or any("\udc80" <= character <= "\udcff" for character in line):
            raise BenchError(
                f"{path}:{number}: this is not UTF-8 text: convert the file, "
                r"or write such bytes as \xHH"
            )
        if line.strip():
            workloads.append(workload(line, f"{path.name}:{number}"))
    if not workloads:
        raise BenchError(f"{path} has no patterns")
    return workloads


def _label(workload: Workload) -> str:
    ellipsis = "…" if len(workload.pattern) > LONGEST_SHOWN else ""
    return f"{workload.name} `` {workload.pattern[:LONGEST_SHOWN]}{ellipsis} ``"


def _write_distribution(rated: list[tuple[float, Row]], out: Report) -> None:
    """The rows come in ascending order of their ratios."""
    ratios = [ratio for ratio, _ in rated]
    figures = {"Geometric mean": geometric_mean(ratios)}
    figures |= {name: ratios[int(share * len(ratios))] for name, share in QUANTILES.items()}
    figures["Worst"] = ratios[-1]
    out.start_table("Distribution", KEY, ["Patterns", *figures, "Above 1"])
    slower = sum(ratio > 1 for ratio in ratios)
    out.row([str(len(ratios)), *map(format_figure, figures.values()), str(slower)])

    out.start_table("Slowest", "", ["Pattern", "stdrex, µs", "Ratio"])
    for ratio, row in reversed(rated[-SLOWEST_LISTED:]):
        time = row.nanoseconds[STDREX] / 1e3
        out.row([_label(row.workload), format_figure(time), format_figure(ratio)])


def _why_unrated(row: Row) -> str:
    if STDREX in row.differing:
        return "the peers give another answer"
    if STDREX not in row.nanoseconds:
        return "stdrex refuses it"
    return "no peer runs it"


def run(workloads: list[Workload], engines: list[Engine], out: Report) -> bool:
    """Whether every pattern could be compared."""
    if len(engines) < 2:
        raise BenchError("the mode patterns needs a peer, and none is installed")
    rated, unrated = [], []
    for done, workload in enumerate(workloads):
        if sys.stderr.isatty():
            print(f"{done} of {len(workloads)}", end="\r", file=sys.stderr)
        row = compare(workload, engines, SECONDS_EACH)
        if (ratio := row.ratio(STDREX)) is None:
            unrated.append(row)
        else:
            rated.append((ratio, row))
    if rated:
        _write_distribution(sorted(rated, key=lambda each: each[0]), out)
    if unrated:
        out.start_table("Not compared", "", ["Pattern", "Why"])
        for row in unrated:
            out.row([_label(row.workload), _why_unrated(row)])
    return not unrated
