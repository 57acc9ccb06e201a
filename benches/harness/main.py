"""Runs the chosen modes and writes their report."""

import io
import subprocess
import sys
from pathlib import Path

from . import ROOT, BenchError, arguments, chart, patterns, report, texts
from .comparison import compare, format_figure, means_by_group
from .engines import PEERS, STDREX, Engine, Stdrex
from .pairs import MODES, Mode, Setting
from .report import Report
from .turns import NoReading
from .workloads import Workload


def _installed_peers(wanted: list[str]) -> dict[str, Engine]:
    peers = {}
    for peer in PEERS:
        if wanted and peer.name not in wanted:
            continue
        if peer.is_installed():
            peers[peer.name] = peer
        elif wanted:
            raise BenchError(f"{peer.name} is not installed")
        else:
            print(f"Left out, as it is not installed: {peer.name}", file=sys.stderr)
    return peers


def _build_checkout() -> Path:
    subprocess.run([ROOT / "scripts" / "build"], check=True)
    return ROOT / "build" / "prefix"


def _run_comparison(
    workloads: list[Workload], engines: list[Engine], out: Report, picture: Path
) -> bool:
    """Whether stdrex gave the agreed answer everywhere."""
    names = [engine.name for engine in engines]
    for engine in engines:
        _ = engine.program  # Built now, so that no message falls inside the table.
    out.start_table("Workloads", report.COMPARISON_KEY, ["Workload", "Fastest peer, µs", *names])
    rows = []
    for workload in workloads:
        rows.append(compare(workload, engines))
        out.row(report.comparison_cells(rows[-1], names))

    if groups := means_by_group(rows, names):
        out.start_table("Groups", report.MEANS_KEY, ["Group", *names])
        for group, means in groups.items():
            out.row(report.mean_cells(group, means, names))
        picture.write_text(chart.draw(groups), encoding="utf-8")
    return all(STDREX in row.nanoseconds for row in rows)


def _run_pairs(mode: Mode, setting: Setting, out: Report) -> bool:
    """Whether every pair could be measured, and its sides agreed."""
    rows, is_whole = [], True
    for pair in mode.pairs(setting):
        try:
            first, second = pair.measure()
        except (BenchError, NoReading) as reason:
            print(f"{pair.label}: {reason}", file=sys.stderr)
            is_whole = False
            continue
        figures = [first / mode.readings_per_unit, second / mode.readings_per_unit, first / second]
        rows.append([pair.label, *map(format_figure, figures)])

    columns = [f"{column}, {mode.unit}" for column in mode.columns]
    out.start_table(mode.title, "", ["Case", *columns, "Ratio"])
    for row in rows:
        out.row(row)
    return is_whole


def _run() -> bool:
    chosen = arguments.parse()
    workloads = arguments.chosen_workloads(chosen)
    if chosen.file:
        texts.load(chosen.file)  # A bad file is reported before the long builds.
    peers = _installed_peers(chosen.peers)
    if chosen.patterns and not chosen.peers:
        peers = {name: peer for name, peer in peers.items() if name in patterns.DEFAULT_PEERS}
    stdrex = Stdrex(chosen.prefix.resolve() if chosen.prefix else _build_checkout())
    setting = Setting(stdrex, peers, chosen.file, chosen.literal)

    chosen.output.mkdir(parents=True, exist_ok=True)
    passed = True
    with (chosen.output / "results.md").open("w", encoding="utf-8", errors="replace") as file:
        out = Report(file)
        out.line(report.describe_machine())
        engines = [stdrex, *peers.values()]
        for name in chosen.modes:
            if name == arguments.PATTERNS:
                passed &= patterns.run(workloads, engines, out)
            elif name == arguments.COMPARE:
                passed &= _run_comparison(workloads, engines, out, chosen.output / "chart.svg")
            else:
                passed &= _run_pairs(MODES[name], setting, out)
    print(f"\nThe results are in {chosen.output}", file=sys.stderr)
    return passed


def main() -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # The locale may lack µ, or a pattern's letters.
    try:
        return 0 if _run() else 1
    except (BenchError, OSError, subprocess.CalledProcessError) as error:
        print(f"benches/run: {error}", file=sys.stderr)
        return 2
