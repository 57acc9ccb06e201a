"""What is measured: an operation, a pattern and a text."""

import csv
import sys
from dataclasses import dataclass
from pathlib import Path

from . import BenchError, texts

OPERATIONS = {
    "match": "whether each whole line matches",
    "parse": "the groups of each whole line",
    "grep": "whether each line holds a match",
    "first": "the first match in each line, with its groups",
    "split": "the pieces of each line",
    "replace": "each line with its matches replaced",
    "all": "every match in the text, with its groups",
    "once": "build a new pattern, use it on one line and drop it, 50 times",
    "build": "build the pattern and drop it, 50 times",
}

_BYTE_ORDER = "le" if sys.byteorder == "little" else "be"

# `bytes` and `wide` are matched by code unit, as <regex> does; the others by code point.
CODECS = {
    "bytes": "utf-8",
    "wide": f"utf-32-{_BYTE_ORDER}",
    "utf8": "utf-8",
    "utf16": f"utf-16-{_BYTE_ORDER}",
}

COLUMNS = ["group", "name", "operation", "encoding", "options", "text", "pattern", "format"]


@dataclass(frozen=True)
class Workload:
    operation: str
    text: str | Path
    pattern: str
    encoding: str = "bytes"
    options: tuple[str, ...] = ()
    format: str = ""
    group: str = ""
    name: str = ""

    @property
    def title(self) -> str:
        return f"{self.group}/{self.name}"

    def arguments(self) -> list[str]:
        """The command line that measure/request.hpp describes."""
        return [self.operation, self.encoding, *self.options]

    def uses_threads(self) -> bool:
        return any(option.startswith("threads=") for option in self.options)

    def standard_input(self) -> bytes:
        fields = "\0".join([self.pattern, self.format, texts.load(self.text)])
        errors = "surrogateescape" if self.encoding == "bytes" else "strict"
        try:
            return fields.encode(CODECS[self.encoding], errors)
        except UnicodeEncodeError as error:
            raise BenchError(
                f"{self.text} is not UTF-8: convert it, or use the encoding `bytes`"
            ) from error


def _from_row(row: list[str], table: Path) -> Workload:
    if len(row) not in (len(COLUMNS) - 1, len(COLUMNS)):
        raise ValueError(f"expected the columns {', '.join(COLUMNS)}, separated by tabs")
    group, name, operation, encoding, options, text, pattern, replacement = [*row, ""][:8]
    for value, known in ((operation, OPERATIONS), (encoding, CODECS)):
        if value not in known:
            raise ValueError(f"`{value}` is not one of {', '.join(known)}")
    return Workload(
        operation,
        text if text in texts.GENERATORS else table.parent / text,
        pattern,
        encoding,
        () if options in ("", "-") else tuple(options.split(",")),
        replacement,
        group,
        name,
    )


def read_table(table: Path) -> list[Workload]:
    """The workloads of a file like workloads.tsv. A text is a generator's name or a path."""
    lines = texts.load(table).replace("\r\n", "\n").split("\n")
    workloads = []
    for number, row in enumerate(csv.reader(lines, delimiter="\t", quoting=csv.QUOTE_NONE), 1):
        if any(row) and row != COLUMNS:
            try:
                workloads.append(_from_row(row, table))
            except ValueError as error:
                raise BenchError(f"{table}:{number}: {error}") from error
    return workloads
