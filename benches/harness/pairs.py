"""The modes that measure one thing against another, each as a ratio within one run."""

import resource
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path

from . import BENCHES, BenchError, tables
from .engines import COMPILER, OPTIMISED, Engine, Stdrex
from .turns import Meter, NoReading, Reading, take_turns
from .workloads import Workload

DATE = Workload("grep", "access-log", r"(\d{4})-(\d\d)-(\d\d)")
EMAIL = Workload("match", "fields", r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+")
KEY_VALUE = Workload("parse", "config", r"\s*(\w+)\s*=\s*(.*?)\s*")
WORDS = Workload("all", "english", r"\b\w{8,}\b")
NAME = Workload("all", "english", "marlow finch", options=("icase",))
# One pass of a loop over many more patterns than this runs out of time.
LONGEST_LOOP = 1000


@dataclass(frozen=True)
class Setting:
    stdrex: Stdrex
    peers: dict[str, Engine]
    file: Path | None
    literal: str


@dataclass(frozen=True)
class Pair:
    label: str
    first: AbstractContextManager[Meter]
    second: AbstractContextManager[Meter]

    def measure(self) -> tuple[float, float]:
        """The least reading of each side."""
        with self.first as first_meter, self.second as second_meter:
            first, second = take_turns([first_meter, second_meter])
        if first.checksum != second.checksum:
            raise BenchError("the two sides give different answers")
        return first.value, second.value


@dataclass(frozen=True)
class Mode:
    title: str
    columns: tuple[str, str]
    pairs: Callable[[Setting], Iterator[Pair]]
    unit: str = "µs"
    readings_per_unit: float = 1e3


def _label(workload: Workload) -> str:
    if workload.name:
        return f"{workload.name} ({workload.operation})"
    icase = ", case-blind" if "icase" in workload.options else ""
    return f"`{workload.pattern}` ({workload.operation}, {workload.encoding}{icase})"


def _by_option(stdrex: Engine, workload: Workload, first: list[str], second: list[str]) -> Pair:
    def side(options: list[str]) -> AbstractContextManager[Meter]:
        return stdrex.meter(replace(workload, options=(*workload.options, *options)))

    return Pair(_label(workload), side(first), side(second))


def _beside_peer(setting: Setting, workload: Workload, name: str) -> Iterator[Pair]:
    if name not in setting.peers:
        print(f"Left out, for want of {name}: {_label(workload)}", file=sys.stderr)
        return
    yield Pair(
        f"{_label(workload)} beside {name}",
        setting.stdrex.meter(workload),
        setting.peers[name].meter(workload),
    )


def _threads(setting: Setting) -> Iterator[Pair]:
    for workload in (EMAIL, KEY_VALUE, DATE, WORDS):
        yield _by_option(setting.stdrex, workload, ["threads=shared"], ["threads=own"])


def _locale(setting: Setting) -> Iterator[Pair]:
    for encoding in ("bytes", "wide"):
        for workload in (EMAIL, KEY_VALUE, WORDS, NAME):
            encoded = replace(workload, encoding=encoding)
            yield _by_option(setting.stdrex, encoded, ["locale=en_US.UTF-8"], ["locale=C"])


def _posix(setting: Setting) -> Iterator[Pair]:
    for text, pattern in (("file-names", r"(.*)\.(gz|xz)"), ("assignments", "([a-z]+)=([0-9]+)")):
        for operation in ("parse", "all"):
            # POSIX's `.` matches a newline, so over a whole text the two would differ.
            if operation == "parse" or "." not in pattern:
                workload = Workload(operation, text, pattern)
                yield _by_option(setting.stdrex, workload, ["extended"], [])


def _heap(setting: Setting) -> Iterator[Pair]:
    for workload in (DATE, EMAIL, KEY_VALUE):
        yield from _beside_peer(setting, replace(workload, operation="heap"), "libstdc++")


def _unicode(setting: Setting) -> Iterator[Pair]:
    letters = Workload("all", setting.file or "russian", r"\p{L}+", "utf8")
    literal = replace(letters, pattern=setting.literal, options=("icase",))
    for encoding, peer in (("utf8", "rust-regex"), ("utf16", "pcre2-jit")):
        for workload in (letters, literal):
            yield from _beside_peer(setting, replace(workload, encoding=encoding), peer)
    for operation in ("build", "once"):
        yield from _beside_peer(setting, replace(letters, operation=operation), "rust-regex")


def _sets(setting: Setting) -> Iterator[Pair]:
    for workload in tables.workloads():
        if workload.pattern.count("\n") < LONGEST_LOOP:
            by_loop = _by_option(setting.stdrex, workload, [], ["loop"])
            yield replace(by_loop, label=f"{by_loop.label} beside a loop")
        for operation, peer in product(("which", "which-once"), ("re2", "rust-regex")):
            yield from _beside_peer(setting, replace(workload, operation=operation), peer)


def _streams(setting: Setting) -> Iterator[Pair]:
    others = (
        Workload("all", "english", r"\w+"),
        Workload("all", "access-log", r'"(GET|POST) ([^ ]+)[^"]*"'),
        Workload("all", "english", r"(?<=\. )[A-Z]\w+(?= )"),
        Workload("all", "english", r"\b(\w+) \1\b"),
        Workload("all", "english", r"Marlow[^]*?\."),
    )
    for workload in (replace(DATE, operation="all"), WORDS, NAME, *others):
        yield _by_option(setting.stdrex, workload, ["stream"], [])


def _compiler_time(flag: str) -> Reading:
    def processor_seconds() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    source = BENCHES / "measure" / "one_match.cpp"
    before = processor_seconds()
    if subprocess.run([COMPILER, *OPTIMISED, flag, "-c", source, "-o", "/dev/null"]).returncode:
        raise NoReading(f"{COMPILER} failed")
    return Reading(0, (processor_seconds() - before) * 1e9)


def _compile_time(setting: Setting) -> Iterator[Pair]:
    yield Pair(
        f"`{COMPILER} {' '.join(OPTIMISED)} -c`",
        nullcontext(partial(_compiler_time, f"-I{setting.stdrex.include_folder}")),
        nullcontext(partial(_compiler_time, "-DUSE_STD_REGEX")),
    )


MODES = {
    "threads": Mode("Two threads", ("One shared regex", "A regex each"), _threads),
    "compile-time": Mode(
        "Compiling a file with one `regex_match`", ("stdrex", "`<regex>`"), _compile_time, "ms", 1e6
    ),
    "heap": Mode("Heap held by a regex used once", ("stdrex", "Peer"), _heap, "bytes", 1),
    "locale": Mode("A locale, on ASCII text", ("en_US.UTF-8", '"C"'), _locale),
    "posix": Mode("POSIX beside ECMAScript", ("`extended`", "`ECMAScript`"), _posix),
    "sets": Mode("Sets", ("`regex_set`", "Other"), _sets, "ms", 1e6),
    "streams": Mode("Streams", ("In chunks of 64 KiB", "The whole text"), _streams),
    "unicode": Mode("Unicode", ("stdrex", "Peer"), _unicode),
}
