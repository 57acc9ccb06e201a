"""Prints random cases for perl_syntax with PCRE2's answers, as tests/conformance/cases holds them.

usage: python3 scripts/pcre2/record.py SEED COUNT [LIBRARY]
LIBRARY is libpcre2-8, of version 10.45 or later.
"""

import contextlib
import ctypes
import json
import random
import sys
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_uint32, c_void_p

from patterns import Generator

OLDEST_VERSION = (10, 45)
CONFIG_VERSION = 11
NO_MATCH = -1
MATCH_LIMIT = -47
UNSET = c_size_t(-1).value

DOLLAR_ENDONLY = 0x10
NO_AUTO_POSSESS = 0x4000
NO_START_OPTIMIZE = 0x10000
UCP = 0x20000
UTF = 0x80000
ALT_CIRCUMFLEX = 0x200000
NOTEMPTY_ATSTART = 0x8
WHOLE = 0xA0000000
# ECMAScript's `$` and `^`, and none of the shortcuts.
ALWAYS = DOLLAR_ENDONLY | ALT_CIRCUMFLEX | NO_AUTO_POSSESS | NO_START_OPTIMIZE
OPTIONS = {"": 0, "unicode": UTF, "unicode_words": UTF | UCP}

Spans = list[list[int] | None]


class Pcre2:
    def __init__(self, path: str) -> None:
        self.library = ctypes.CDLL(path)
        version = ctypes.create_string_buffer(64)
        self.library.pcre2_config_8(CONFIG_VERSION, version)
        if tuple(map(int, version.value[:5].split(b"."))) < OLDEST_VERSION:
            sys.exit(f"{path} is PCRE2 {version.value.decode()}, which is too old")
        self.library.pcre2_compile_8.restype = c_void_p
        self.library.pcre2_match_data_create_8.restype = c_void_p
        self.library.pcre2_get_ovector_pointer_8.restype = POINTER(c_size_t)
        self.data = c_void_p(self.library.pcre2_match_data_create_8(1000, None))
        self.code = c_void_p()

    def compile(self, pattern: bytes, options: int) -> None:
        self.library.pcre2_code_free_8(self.code)
        error, offset = c_int(), c_size_t()
        arguments = (c_char_p(pattern), c_size_t(len(pattern)), c_uint32(options))
        self.code = c_void_p(
            self.library.pcre2_compile_8(*arguments, byref(error), byref(offset), None)
        )
        if not self.code:
            sys.exit(f"error {error.value} at {offset.value} in {pattern!r}")

    def search(self, text: bytes, start: int, options: int, groups: int) -> Spans | None:
        arguments = (c_char_p(text), c_size_t(len(text)), c_size_t(start), c_uint32(options))
        status = self.library.pcre2_match_8(self.code, *arguments, self.data, None)
        if status == NO_MATCH:
            return None
        if status == MATCH_LIMIT:
            raise TimeoutError
        if status < 0:
            sys.exit(f"error {status} in a search of {text!r}")
        ends = self.library.pcre2_get_ovector_pointer_8(self.data)
        spans = [[ends[2 * group], ends[2 * group + 1]] for group in range(groups + 1)]
        return [span if span[0] != UNSET else None for span in spans]

    def iterate(self, text: bytes, groups: int) -> list[Spans]:
        matches, start, options = [], 0, 0
        while (spans := self.search(text, start, options, groups)) and (whole := spans[0]):
            matches.append(spans)
            start, options = whole[1], NOTEMPTY_ATSTART if whole[0] == whole[1] else 0
        return matches


def subject_near(text: str, generator: Generator, padded: bool) -> str:
    rng, letters = generator.rng, list(text)
    for _ in range(rng.choice([0, 0, 1, 2])):
        at = rng.randint(0, len(letters))
        letters[at : at + rng.randrange(2)] = rng.choices(generator.letters, k=rng.randrange(2))
    noise = ["".join(rng.choices(generator.letters, k=rng.randrange(4) * padded)) for _ in "<>"]
    subject = "".join(letters).join(noise)
    subject = subject.swapcase() if generator.chance(10) else subject
    # To ECMAScript's `^` and `$`, a carriage return ends a line too.
    return subject.replace("\r", "") if generator.is_multiline else subject


def make_case(rng: random.Random, pcre2: Pcre2) -> dict[str, object]:
    option = rng.choice(["", "", "", "unicode", "unicode_words"])
    while True:
        generator = Generator(rng, unicode=bool(option))
        part = generator.choice(depth=rng.choice([0, 1, 1, 2, 2, 3]))
        # Most patterns that may match nothing do so at once, and show little.
        if not part.may_be_empty or generator.chance(15):
            break
    op = rng.choice(["search", "search", "match", "iterate"])
    subject = subject_near(part.text, generator, padded=op != "match")
    # Only the whole match is sure to be the same where a loop has groups.
    groups = 0 if generator.has_group_in_loop else generator.group_count
    op = "search" if op == "iterate" and generator.has_group_in_loop else op
    pcre2.compile(part.pattern.encode(), ALWAYS | OPTIONS[option])
    expect = (
        pcre2.iterate(subject.encode(), groups)
        if op == "iterate"
        else pcre2.search(subject.encode(), 0, WHOLE if op == "match" else 0, groups)
    )
    syntax = ["perl_syntax", *option.split()]
    return {
        "syntax": syntax,
        "pattern": part.pattern,
        "subject": subject,
        "op": op,
        "expect": expect,
    }


def main() -> None:
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    seed, count, path = [*sys.argv[1:], "libpcre2-8.so.0"][:3]
    rng, pcre2 = random.Random(int(seed)), Pcre2(path)
    number = 0
    while number < int(count):
        # PCRE2 gives up on a rare pattern.
        with contextlib.suppress(TimeoutError):
            case = {"id": f"perl-{seed}-{number}"} | make_case(rng, pcre2)
            print(json.dumps(case, ensure_ascii=False, separators=(",", ":")))
            number += 1


if __name__ == "__main__":
    main()
