"""Random patterns in PCRE2's syntax, each with a text that it is likely to match.

They keep clear of the differences that docs/perl.md lists: no repeat has a body that may be empty,
no reference is to a group in a loop, and lookbehind has no groups.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass

ASCII_LETTERS = "aaabbcAB01_ -.]{}\t\n\r\x1b"
OTHER_LETTERS = "éÉяЯλΛ水😀"
SYNTAX = "\\^$.[|()?*+{ #\t\n\r"
SHORT_ESCAPES = {"\t": r"\t", "\n": r"\n", "\r": r"\r", "\x1b": r"\e"}

# Each with some of its members.
CLASS_ESCAPES = {
    r"\d": "01",
    r"\D": "a-",
    r"\w": "aB0_",
    r"\W": "-. ",
    r"\s": " \n",
    r"\S": "a.",
    r"\h": " \t",
    r"\H": "a\n",
    r"\v": "\n\r",
    r"\V": "a ",
}
PROPERTIES = {
    r"\pL": "aя",
    r"\PL": "0😀",
    r"\pN": "1",
    r"\p{Greek}": "λΛ",
    r"\p{^Greek}": "aя",
    r"\p{ cyrillic }": "яЯ",
    r"\p{sc:Han}": "水",
    r"\p{Lu}": "AÉ",
    r"\P{Ll}": "A0",
    r"\p{L&}": "aΛ",
    r"\p{Common}": "-😀",
}
NAMED_CLASSES = {
    "[:alpha:]": "aB",
    "[:^alpha:]": "0-",
    "[:upper:]": "AB",
    "[:^lower:]": "A0",
    "[:word:]": "a_",
    "[:^space:]": "a.",
    "[:punct:]": "-.",
    "[:ascii:]": "a\x1b",
}
ASSERTIONS = ["^", "$", r"\A", r"\z", r"\Z", r"\b", r"\B"]
MODIFIERS = ["i", "i", "-i", "m", "s", "x", "x", "-x", "is", "i-s", "U", "^", "^i", "n", ""]


@dataclass(frozen=True)
class Part:
    pattern: str
    text: str = ""
    may_be_empty: bool = False


def joined(parts: list[Part]) -> Part:
    return Part(
        "".join(part.pattern for part in parts),
        "".join(part.text for part in parts),
        all(part.may_be_empty for part in parts),
    )


class Generator:
    """Makes one pattern."""

    def __init__(self, rng: random.Random, unicode: bool) -> None:
        self.rng = rng
        self.unicode = unicode
        self.letters = ASCII_LETTERS + (OTHER_LETTERS if unicode else "")
        self.modes: set[str] = set()
        self.is_multiline = False
        self.has_group_in_loop = False
        self.group_count = 0
        self.closed_groups: list[tuple[int, str | None, str]] = []
        self.highest_reference = 0
        self.open_lookarounds = 0

    def chance(self, percent: int) -> bool:
        return self.rng.randrange(100) < percent

    def choice(self, depth: int) -> Part:
        branches = [self.sequence(depth) for _ in range(self.rng.choice([1, 1, 1, 2, 2, 3]))]
        return Part(
            "|".join(branch.pattern for branch in branches),
            self.rng.choice(branches).text,
            any(branch.may_be_empty for branch in branches),
        )

    def sequence(self, depth: int) -> Part:
        return joined([self.term(depth) for _ in range(self.rng.choice([0, 1, 1, 2, 2, 3, 3, 4]))])

    def ignored(self) -> str:
        if "x" in self.modes and self.chance(50):
            return self.rng.choice([" ", "\n\t", "# a|(\n"])
        return self.rng.choice(["(?#a|[)", r"\E", r"\Q\E"]) if self.chance(4) else ""

    def term(self, depth: int) -> Part:
        kind = self.rng.randrange(100)
        if kind < 7:
            return Part(self.rng.choice(ASSERTIONS), may_be_empty=True)
        if kind < 13:
            return Part(f"(?{self.modifiers()})", may_be_empty=True)
        if kind < 16 and self.open_lookarounds == 0:
            return Part(r"\K", may_be_empty=True)
        if kind < 19:
            text = "".join(self.rng.choices(self.letters + "*(\\", k=self.rng.randrange(1, 4)))
            return Part(rf"\Q{text}\E", text)
        if kind < 21:
            text = self.rng.choice(["{a}", "{,}", "{}", "{1,a", "{-1}"])
            return Part(text, text)
        if kind < 28 and depth > 0:
            return self.lookaround(depth - 1)
        if kind < 42 and self.closed_groups:
            return self.reference()
        groups_before = self.group_count
        atom = self.atom(depth)
        has_referenced_group = self.highest_reference > groups_before
        if not atom.may_be_empty and not has_referenced_group and self.chance(45):
            atom = self.repeated(atom, groups_before)
        return joined([atom, Part(self.ignored(), may_be_empty=True)])

    def repeated(self, atom: Part, groups_before: int) -> Part:
        few, more = self.rng.randrange(3), self.rng.randrange(2, 5)
        quantifier, least, most = self.rng.choice(
            [("*", 0, 3), ("+", 1, 3), ("?", 0, 1)] * 3
            + [(f"{{{few}}}", few, few), (f"{{{few},}}", few, 4), (f"{{,{more}}}", 0, more)]
            + [(f"{{{few},{more}}}", few, more), (f"{{ {few}, {more} }}", few, more)]
        )
        if most > 1 and self.group_count > groups_before:
            self.has_group_in_loop = True
            self.closed_groups = [each for each in self.closed_groups if each[0] <= groups_before]
        manner = self.rng.choice(["", "", "?", "+", "+"])
        pattern = atom.pattern + self.ignored() + quantifier + self.ignored() + manner
        return Part(pattern, atom.text * self.rng.randint(least, most), least == 0)

    def modifiers(self) -> str:
        spelling = self.rng.choice(MODIFIERS)
        added, _, removed = spelling.partition("-")
        self.modes = ((set() if "^" in added else self.modes) | set(added) - {"^"}) - set(removed)
        self.is_multiline |= "m" in added
        return spelling

    def enclosed(self, opening: Callable[[], str], depth: int) -> Part:
        outer_modes = self.modes
        start = opening()
        body = self.choice(depth)
        self.modes = outer_modes
        return Part(f"({start}{body.pattern})", body.text, body.may_be_empty)

    def lookaround(self, depth: int) -> Part:
        sign = self.rng.choice("=!")
        if self.chance(35):
            branches = [
                joined([self.single() for _ in range(self.rng.randrange(1, 3))]).pattern
                for _ in range(self.rng.randrange(1, 3))
            ]
            return Part(f"(?<{sign}{'|'.join(branches)})", may_be_empty=True)
        self.open_lookarounds += 1
        body = self.enclosed(lambda: f"?{sign}", depth)
        self.open_lookarounds -= 1
        quantifier = self.rng.choice([""] * 9 + ["?", "??", "{2}", "{0}", "{0,3}", "?+"])
        return Part(body.pattern + quantifier, may_be_empty=True)

    def reference(self) -> Part:
        number, name, text = self.rng.choice(self.closed_groups)
        self.highest_reference = max(self.highest_reference, number)
        back = number - self.group_count - 1
        spellings = [rf"(?:\{number})", rf"\g{{{number}}}", rf"\g{{{back}}}", rf"(?:\g{back})"]
        if name:
            spellings += [f"(?P={name})", rf"\k<{name}>", rf"\k'{name}'", rf"\g{{{name}}}"]
        return Part(self.rng.choice(spellings), text, may_be_empty=True)

    def atom(self, depth: int) -> Part:
        kind = self.rng.randrange(100)
        if depth == 0 or kind < 57:
            return Part(r"\R", self.rng.choice(["\n", "\r\n"])) if self.chance(3) else self.single()
        if kind < 72:
            return self.group(depth - 1)
        if kind < 88:
            return self.enclosed(lambda: "?>", depth - 1)
        return self.enclosed(lambda: f"?{self.modifiers() if kind < 94 else ''}:", depth - 1)

    def group(self, depth: int) -> Part:
        number = self.group_count + 1
        name = f"n{number}" if self.chance(40) else None
        if name is None and "n" in self.modes:
            return self.enclosed(str, depth)
        self.group_count = number
        opening = self.rng.choice([f"?<{name}>", f"?P<{name}>", f"?'{name}'"]) if name else ""
        part = self.enclosed(lambda: opening, depth)
        self.closed_groups.append((number, name, part.text))
        return part

    def single(self) -> Part:
        kind = self.rng.randrange(100)
        letter = self.rng.choice(self.letters)
        if kind < 55:
            return Part(self.character(letter, SYNTAX), letter)
        if kind < 63:
            return Part(self.rng.choice([".", ".", r"(?:\N)"]), letter)
        return self.class_escape({}) if kind < 80 else self.bracket()

    def character(self, letter: str, syntax: str) -> str:
        code = ord(letter)
        if self.chance(80):
            return f"\\{letter}" if letter in syntax else letter
        spellings = [rf"\x{{{code:x}}}", rf"\o{{{code:o}}}", rf"\Q{letter}\E"]
        if code < 0x80:
            spellings += [rf"\x{code:02X}", rf"\{code:03o}"]
        if code < 0x20:
            spellings += [SHORT_ESCAPES[letter], rf"\c{chr(code + 0x40).lower()}"]
        return self.rng.choice(spellings)

    def class_escape(self, more: dict[str, str]) -> Part:
        escapes = CLASS_ESCAPES | (PROPERTIES if self.unicode else more)
        spelling, members = self.rng.choice(list(escapes.items()))
        return Part(spelling, self.rng.choice(members))

    def bracket(self) -> Part:
        members = [self.member() for _ in range(self.rng.randrange(1, 4))]
        first = self.rng.choice([""] * 8 + ["]", "-"])
        last = self.rng.choice([""] * 8 + ["-", "["])
        inside = first + joined(members).pattern + last
        if self.chance(25):
            return Part(f"[^{inside}]", self.rng.choice(self.letters))
        return Part(f"[{inside}]", self.rng.choice(members).text)

    def member(self) -> Part:
        if self.chance(35):
            return self.class_escape(NAMED_CLASSES)
        # Under (?i), PCRE2 10.46 loses the members of a range that ends in a script without cases.
        letters = self.letters.replace("水", "") if "i" in self.modes else self.letters
        ends = sorted(self.rng.choices(letters, k=self.rng.choice([1, 1, 2])))
        return Part("-".join(self.character(end, "]-.") for end in ends), ends[0])
