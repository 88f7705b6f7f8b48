"""Finds the places in C source where changing one operator plants a bug."""

import re
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

PAIRS = "< <=, > >=, == !=, && ||, + -, += -=, * /, << >>, & |, &= |="
PAIRS += ", true false, MIN MAX, fmin fmax, floor ceil"
SWAPS = {"!": ""}
for one, other in map(str.split, PAIRS.split(",")):
    SWAPS |= {one: other, other: one}

# clang-format puts spaces round a binary operator, and never round a pointer's * or an address's &.
TOKEN = re.compile(
    r"""
      /\*.*?\*/ | //[^\n]* | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*'
    | ^[ \t]*\#(?:/\*.*?\*/|\\\n|[^\n])*
    | (?P<code> \w+ | (?<=\s)[-+*/<>=!&|]+(?=\s) | !(?!=) )
    """,
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)


class Mutant(NamedTuple):
    file: str
    line: int
    column: int  # from 0
    operator: str
    text: str  # the whole line, unchanged

    def changed_line(self) -> str:
        rest = self.text[self.column + len(self.operator) :]
        return self.text[: self.column] + SWAPS[self.operator] + rest

    def planted_in(self, source: str) -> str:
        lines = source.split("\n")
        lines[self.line - 1] = self.changed_line()
        return "\n".join(lines)

    def __str__(self) -> str:
        new = SWAPS[self.operator]
        change = f"{self.operator} to {new}" if new else f"{self.operator} dropped"
        return f"{self.file}:{self.line}:{self.column + 1}: {change}"


def mutants_of(file: str, source: str) -> Iterator[Mutant]:
    lines = source.split("\n")
    for token in TOKEN.finditer(source):
        if token["code"] in SWAPS:
            line = source.count("\n", 0, token.start())
            column = token.start() - source.rfind("\n", 0, token.start()) - 1
            yield Mutant(file, line + 1, column, token["code"], lines[line])


def mutants_under(root: Path, place: str) -> list[Mutant]:
    """Every mutant of a file, or of a folder's C files and headers."""
    paths = [root / place] if (root / place).is_file() else sorted((root / place).rglob("*.[ch]"))
    return [
        mutant
        for path in paths
        for mutant in mutants_of(path.relative_to(root).as_posix(), path.read_text("utf-8"))
    ]


def find_again(old: Mutant, mutants: list[Mutant]) -> Optional[Mutant]:
    """The same mutant in a file that may have been edited since; None if its line is gone."""
    same = [new for new in mutants if new._replace(line=old.line) == old]
    same.sort(key=lambda new: abs(new.line - old.line))
    return same[0] if same else None
