"""Runs measuring programs side by side, in short turns.

A busy neighbour can double a time for seconds on end. Programs that alternate every few
milliseconds, on one core, meet the same spells.
"""

import os
import select
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from .workloads import Workload

TIME_LIMIT_SECONDS = 30
# Each program gets this many turns, and about this long, whichever is more.
LEAST_TURNS = 4
SECONDS_EACH = 1.0


@dataclass(frozen=True)
class Reading:
    checksum: int
    value: float
    """Nanoseconds, or bytes for the operation `heap`."""


class NoReading(Exception):
    """The engine refused the workload, crashed or ran out of time."""


Meter = Callable[[], Reading]


@contextmanager
def running(name: str, program: Path, workload: Workload) -> Iterator[Meter]:
    """Starts a program as measure/request.hpp describes, and gives the means to read it."""
    fields = workload.standard_input()
    unsent = b"%d\n%b" % (len(fields), fields)
    pipe = subprocess.PIPE
    process = subprocess.Popen(
        [program, *workload.arguments()], stdin=pipe, stdout=pipe, stderr=pipe
    )
    requests, answers, complaints = process.stdin, process.stdout, process.stderr
    assert requests and answers and complaints
    if hasattr(os, "sched_setaffinity") and not workload.uses_threads():
        with suppress(ProcessLookupError):
            os.sched_setaffinity(process.pid, {max(os.sched_getaffinity(0))})

    def read() -> Reading:
        nonlocal unsent
        with suppress(BrokenPipeError):
            requests.write(unsent + b"\n")
            requests.flush()
        unsent = b""
        if not select.select([answers], [], [], TIME_LIMIT_SECONDS)[0]:
            process.kill()
            raise NoReading(f"{name}: over {TIME_LIMIT_SECONDS} s")
        if not (answer := answers.readline()):
            reason = complaints.read().decode(errors="replace").strip()
            raise NoReading(f"{name}: {reason or f'status {process.wait()}'}")
        checksum, value = answer.split()
        return Reading(int(checksum), float(value))

    with suppress(BrokenPipeError), process:
        try:
            yield read
        finally:
            process.kill()


def take_turns(meters: Sequence[Meter], seconds_each: float = SECONDS_EACH) -> list[Reading]:
    """The least reading of each."""
    deadline = time.monotonic() + seconds_each * len(meters)
    rounds: list[list[Reading]] = []
    while len(rounds) < LEAST_TURNS or time.monotonic() < deadline:
        rounds.append([meter() for meter in meters])
    return [min(readings, key=lambda each: each.value) for readings in zip(*rounds, strict=True)]
