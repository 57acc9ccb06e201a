"""Builds one measuring program for each engine, and runs it."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from . import BENCHES, BUILD, BenchError
from .turns import Meter, running
from .workloads import Workload

STDREX = "stdrex"
COMPILER = os.environ.get("CXX", "g++")
OPTIMISED = ["-std=c++17", "-O2", "-DNDEBUG"]


@dataclass
class Engine:
    name: str
    source: str
    header: str
    libraries: Sequence[str] = ()
    compiler: Sequence[str] = (COMPILER,)

    def is_installed(self) -> bool:
        if not shutil.which(self.compiler[0]):
            return False
        probe = f"#if !__has_include(<{self.header}>)\n#error\n#endif\n"
        command = [*self.compiler, "-xc++", "-E", "-"]
        return subprocess.run(command, input=probe, text=True, capture_output=True).returncode == 0

    def flags(self) -> list[str]:
        return list(self.libraries)

    def inputs(self) -> list[Path]:
        return [BENCHES / "engines" / self.source, *sorted(BENCHES.glob("*/*.hpp"))]

    @cached_property
    def program(self) -> Path:
        """Built on first use, unless the last build had the same command and inputs."""
        program = BUILD / self.name
        source = BENCHES / "engines" / self.source
        command = [*self.compiler, *OPTIMISED, "-pthread", str(source), "-o", str(program)]
        command += self.flags()
        recipe = repr([command, [(str(path), path.stat().st_mtime) for path in self.inputs()]])
        stamp = BUILD / f"{self.name}.recipe"
        if not (program.exists() and stamp.exists() and stamp.read_text() == recipe):
            print(f"Building the program for {self.name}", file=sys.stderr)
            BUILD.mkdir(parents=True, exist_ok=True)
            subprocess.run(command, check=True)
            stamp.write_text(recipe)
        return program

    def meter(self, workload: Workload) -> AbstractContextManager[Meter]:
        return running(self.name, self.program, workload)


class Stdrex(Engine):
    """The shared library in an installed prefix."""

    def __init__(self, prefix: Path) -> None:
        super().__init__(STDREX, "stdrex.cpp", "stdrex/regex.hpp")
        library = next(prefix.glob("lib*/**/libstdrex.a"), None)
        if library is None:
            raise BenchError(f"stdrex is not installed in {prefix}")
        self.include_folder = prefix / "include"
        self.library_folder = library.parent

    def flags(self) -> list[str]:
        folder = self.library_folder
        return [f"-I{self.include_folder}", f"-L{folder}", f"-Wl,-rpath,{folder}", "-lstdrex"]

    def inputs(self) -> list[Path]:
        return [*super().inputs(), *sorted(self.include_folder.glob("stdrex/**/*.h*"))]


RUST_PEER = BENCHES / "rust-regex"


def rure_headers() -> Path:
    """The folder of rure.h, in the crate that cargo fetches."""
    command = ["cargo", "metadata", "--locked", "--quiet", "--format-version=1"]
    packages = json.loads(subprocess.check_output(command, cwd=RUST_PEER))["packages"]
    rure = next(package for package in packages if package["name"] == "rure")
    return Path(rure["manifest_path"]).parent / "include"


class RustRegex(Engine):
    """Fetched and built by cargo, at the version in rust-regex/Cargo.lock."""

    def is_installed(self) -> bool:
        return shutil.which("cargo") is not None

    def flags(self) -> list[str]:
        target = BUILD / "cargo"
        command = ["cargo", "build", "--locked", "--quiet", "--release", f"--target-dir={target}"]
        subprocess.run(command, cwd=RUST_PEER, check=True)
        return [f"-I{rure_headers()}", f"{target}/release/librust_regex_peer.a", "-ldl"]

    def inputs(self) -> list[Path]:
        return [*super().inputs(), RUST_PEER / "Cargo.lock"]


_CLANG = shutil.which("clang++-19") or "clang++"

PEERS = [
    Engine("pcre2-jit", "pcre2.cpp", "pcre2.h", ["-lpcre2-8", "-lpcre2-16", "-lpcre2-32"]),
    RustRegex("rust-regex", "rust_regex.cpp", "rure.h"),
    Engine("re2", "re2.cpp", "re2/re2.h", ["-lre2"]),
    # Boost.Regex needs no library since 1.76, which brought this header.
    Engine("boost", "boost.cpp", "boost/regex/v5/regex.hpp"),
    Engine("libstdc++", "std.cpp", "bits/regex.h"),
    Engine("libc++", "std.cpp", "__config", compiler=[_CLANG, "-stdlib=libc++"]),
]
