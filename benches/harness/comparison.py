"""Runs each workload on stdrex and its peers, and relates each time to the fastest peer's."""

import sys
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass
from statistics import geometric_mean

from .engines import STDREX, Engine
from .turns import SECONDS_EACH, Meter, NoReading, Reading, take_turns
from .workloads import Workload

# A busy machine can double a time. An engine further behind than this gets only a few turns.
CONTENDER_RATIO = 2.5


@dataclass(frozen=True)
class Row:
    workload: Workload
    nanoseconds: dict[str, float]
    """For the engines that gave the agreed answer."""
    differing: frozenset[str]

    @property
    def baseline(self) -> float | None:
        """The fastest peer's time."""
        return min((t for name, t in self.nanoseconds.items() if name != STDREX), default=None)

    def ratio(self, engine: str) -> float | None:
        if self.baseline is None or engine not in self.nanoseconds:
            return None
        return self.nanoseconds[engine] / self.baseline


@dataclass(frozen=True)
class Mean:
    """The geometric mean of an engine's ratios, over the workloads that it ran."""

    value: float
    is_partial: bool

    def __str__(self) -> str:
        return format_figure(self.value) + ("*" if self.is_partial else "")


def format_figure(value: float) -> str:
    return f"{value:.2f}" if value < 10 else f"{value:,.0f}"


def _agreed_checksum(readings: dict[str, Reading]) -> int | None:
    """The answer that most peers give. stdrex only breaks a tie."""
    votes: Counter[int] = Counter()
    for name, reading in readings.items():
        votes[reading.checksum] += 1 if name == STDREX else 2
    return votes.most_common(1)[0][0] if votes else None


def _slower_leader(times: dict[str, float]) -> float:
    """The time of stdrex or of the fastest peer, whichever is greater."""
    fastest_peer = min((time for name, time in times.items() if name != STDREX), default=0.0)
    return max(times.get(STDREX, 0.0), fastest_peer)


def _warm_reading(meter: Meter) -> Reading:
    """The least of a few, unless the first takes over a second."""
    first = meter()
    readings = [first] if first.value > 1e9 else [first, meter(), meter()]
    return min(readings, key=lambda each: each.value)


def compare(workload: Workload, engines: list[Engine], seconds_each: float = SECONDS_EACH) -> Row:
    with ExitStack() as programs:
        meters = {engine.name: programs.enter_context(engine.meter(workload)) for engine in engines}
        readings = {}
        for name, meter in meters.items():
            try:
                readings[name] = _warm_reading(meter)
            except NoReading as reason:
                if name == STDREX:
                    print(f"{workload.title}: {reason}", file=sys.stderr)
        agreed = _agreed_checksum(readings)
        times = {name: each.value for name, each in readings.items() if each.checksum == agreed}
        leader = _slower_leader(times)
        contenders = [name for name, time in times.items() if time < CONTENDER_RATIO * leader]
        best = take_turns([meters[name] for name in contenders], seconds_each)
    times.update(zip(contenders, (reading.value for reading in best), strict=True))
    return Row(workload, times, frozenset(readings.keys() - times.keys()))


def means_by_group(rows: list[Row], engines: list[str]) -> dict[str, dict[str, Mean]]:
    """Each group's means, after those of all workloads if there are several groups."""
    rows = [row for row in rows if row.baseline is not None]
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.workload.group, []).append(row)
    if len(groups) > 1:
        groups = {"all": rows, **groups}
    return {group: _means(members, engines) for group, members in groups.items()}


def _means(rows: list[Row], engines: list[str]) -> dict[str, Mean]:
    means = {}
    for engine in engines:
        ratios = [ratio for row in rows if (ratio := row.ratio(engine)) is not None]
        if ratios:
            means[engine] = Mean(geometric_mean(ratios), len(ratios) < len(rows))
    return means
