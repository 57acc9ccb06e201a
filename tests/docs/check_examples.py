#!/usr/bin/env python3
"""Compiles and runs the examples in Markdown pages.

Each `cpp` or `c` block is a whole program that must end with status 0. If a `text` block follows
at once, that is its output. `cpp` means C++17 and `c` means C99, unless the fence goes on to name
another standard, as in `cpp c++20`. A program that includes <regex> and no header of stdrex's is
built with stdrex::as_std. `rust` blocks run as doctests.
"""

import argparse
import difflib
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

FENCED = re.compile(r"^( *)(`{3,})([^`\n]*)\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
COMPILERS = {"cpp": ("c++", "c++17"), "c": ("cc", "c99")}
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
TIME_LIMIT_SECONDS = 120


@dataclass(frozen=True)
class Example:
    place: str
    fence: list[str]
    code: str
    output: str | None


def _fence(block: re.Match[str]) -> list[str]:
    return re.split(r"[\s,]+", block[3].strip())


def _body(block: re.Match[str]) -> str:
    return "".join(line.removeprefix(block[1]) for line in block[4].splitlines(keepends=True))


def examples_in(page: Path) -> Iterator[Example]:
    text = page.read_text(encoding="utf-8")
    blocks = list(FENCED.finditer(text))
    for block, after in zip(blocks, [*blocks[1:], None], strict=False):
        output = None
        if after and _fence(after) == ["text"] and not text[block.end() : after.start()].strip():
            output = _body(after)
        line = text.count("\n", 0, block.start()) + 1
        yield Example(f"{page}:{line}", _fence(block), _body(block), output)


class Failure(Exception):
    """What went wrong with one example."""


def _run(command: list[str], folder: Path) -> str:
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=TIME_LIMIT_SECONDS,
        )
    except subprocess.TimeoutExpired as error:
        raise Failure(str(error)) from error
    if done.returncode != 0:
        raise Failure(f"{command[0]} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def _check_program(example: Example, prefix: Path, folder: Path) -> None:
    language, *chosen_standard = example.fence
    compiler, default_standard = COMPILERS[language]
    flags = [f"-std={(chosen_standard or [default_standard])[0]}", f"-I{prefix}/include"]
    if "#include <regex>" in example.code and "#include <stdrex/" not in example.code:
        flags.append(f"-I{prefix}/include/stdrex/as_std")
    libraries = [f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-lstdrex", "-pthread"]

    source = folder / f"example.{language}"
    source.write_text(example.code, encoding="utf-8")
    _run([compiler, *flags, *WARNINGS, source.name, "-o", "example", *libraries], folder)
    output = _run(["./example"], folder)
    if example.output is not None and output != example.output:
        expected, actual = example.output.split("\n"), output.split("\n")
        difference = difflib.unified_diff(expected, actual, "the page", "the program", lineterm="")
        raise Failure("\n".join(difference))


def _check_doctest(example: Example, rust_library: Path, folder: Path) -> None:
    page = folder / "example.md"
    page.write_text(f"```{','.join(example.fence)}\n{example.code}```\n", encoding="utf-8")
    crate = [f"--extern=stdrex={rust_library}", f"-L{rust_library.parent}/deps"]
    _run(["rustdoc", "--test", "--edition=2024", *crate, page.name], folder)


def _build_rust_library(cargo_folder: Path) -> Path:
    command = ["cargo", "rustc", "--locked", "--quiet", "--lib", "--crate-type=rlib"]
    subprocess.run([*command, f"--target-dir={cargo_folder}"], check=True)
    return cargo_folder / "debug" / "libstdrex.rlib"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="+", type=Path)
    parser.add_argument("--prefix", required=True, type=Path, help="where stdrex is installed")
    parser.add_argument("--cargo-folder", required=True, type=Path, help="where cargo builds")
    parser.add_argument("--jobs", default=1, type=int)
    arguments = parser.parse_args()

    blocks = [example for page in arguments.pages for example in examples_in(page)]
    examples = [example for example in blocks if example.fence[0] in (*COMPILERS, "rust")]
    rust_library = None
    if any(example.fence[0] == "rust" for example in examples):
        rust_library = _build_rust_library(arguments.cargo_folder.resolve())

    def passes(example: Example) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            try:
                if rust_library and example.fence[0] == "rust":
                    _check_doctest(example, rust_library, Path(folder))
                else:
                    _check_program(example, arguments.prefix.resolve(), Path(folder))
            except Failure as failure:
                print(f"{example.place}: {failure}")
                return False
        return True

    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = sum(pool.map(passes, examples))
    print(f"examples: {passed} passed, {len(examples) - passed} failed")
    return 0 if examples and passed == len(examples) else 1


if __name__ == "__main__":
    sys.exit(main())
