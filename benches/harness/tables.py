"""Seeded tables of rules, of the kinds that programs run over each line."""

from itertools import product
from random import Random

from .prose import ENGLISH
from .records import WORDS
from .workloads import Workload


def _routes(random: Random, count: int) -> list[str]:
    steps = [*WORDS, *WORDS, r"(\w+)"]
    paths = ["/".join(random.choices(steps, k=random.randint(2, 4))) for _ in range(count)]
    return [rf"^https?://[^/]+/{path}(?:[?#].*)?$" for path in paths]


def _alerts(random: Random, count: int) -> list[str]:
    shapes = [
        r'"(?:POST|PUT) /{}/{}\b.* 5\d\d ',
        r"- {} \[.{{10,30}}\] .*/{} HTTP",
        r"//{}\.example/[^?]*\?{}=\d+",
        r"/{}/[a-z]+/{} HTTP/1\.[01]. 404",
    ]
    return [random.choice(shapes).format(*random.sample(WORDS, 2)) for _ in range(count)]


def _secrets(random: Random, count: int) -> list[str]:
    shapes = [r"\b{}_[0-9a-f]{{32}}\b", r"{}[\w.-]{{0,20}}\s*[=:]\s*\S{{4,40}}", r"\b{}-\d+"]
    names = ["".join(parts) for parts in product(["", *ENGLISH.prefixes.split()], WORDS)]
    return [random.choice(shapes).format(name) for name in random.sample(names, count)]


def workloads() -> list[Workload]:
    tables = [
        ("routes", _routes, 200, "urls"),
        ("routes", _routes, 10_000, "urls"),
        ("alerts", _alerts, 200, "access-log"),
        ("secrets", _secrets, 150, "config"),
    ]
    return [
        Workload("which", text, "\n".join(make(Random(kind), count)), name=f"{count:,} {kind}")
        for kind, make, count, text in tables
    ]
