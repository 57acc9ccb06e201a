"""Writes the results as Markdown, to a file and, as they come, to standard output."""

import os
import platform
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from .comparison import Mean, Row, format_figure
from .engines import COMPILER, OPTIMISED
from .turns import TIME_LIMIT_SECONDS

COMPARISON_KEY = (
    "Each figure is a time divided by the fastest peer's, so less is better. "
    f"`-` is a refusal, a crash or more than {TIME_LIMIT_SECONDS} s; "
    "`differs` is an answer unlike most peers'."
)
MEANS_KEY = "Geometric means. `*` marks an engine that ran only some of the workloads."


class Report:
    def __init__(self, file: TextIO) -> None:
        self._file = file

    def line(self, text: str = "") -> None:
        for stream in (self._file, None):
            print(text, file=stream, flush=True)

    def start_table(self, title: str, key: str, columns: list[str]) -> None:
        self.line(f"\n## {title}\n")
        if key:
            self.line(f"{key}\n")
        self.row(columns)
        self.row(["---", *["---:"] * (len(columns) - 1)])

    def row(self, cells: Iterable[str]) -> None:
        self.line("| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |")


def describe_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    compiler = subprocess.check_output([COMPILER, "--version"], text=True).splitlines()[0]
    return (
        f"{next(models, platform.machine())}, {os.cpu_count()} cores, {platform.system()}; "
        f"{compiler}, `{' '.join(OPTIMISED)}`."
    )


def comparison_cells(row: Row, engines: list[str]) -> list[str]:
    def cell(engine: str) -> str:
        if (ratio := row.ratio(engine)) is not None:
            return format_figure(ratio)
        if engine in row.nanoseconds:
            return f"{format_figure(row.nanoseconds[engine] / 1e3)} µs"
        return "differs" if engine in row.differing else "-"

    baseline = "-" if row.baseline is None else format_figure(row.baseline / 1e3)
    return [row.workload.title, baseline, *map(cell, engines)]


def mean_cells(group: str, means: dict[str, Mean], engines: list[str]) -> list[str]:
    return [group, *(str(means.get(engine, "-")).replace("*", r"\*") for engine in engines)]
