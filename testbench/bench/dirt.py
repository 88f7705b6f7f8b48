"""Prints the table of docs/finding.md: how often a dirty capture gets the right answer.

CCBSIM_SEEDS=FIRST,COUNT tries other seeds.
"""

import os
from collections import Counter, defaultdict
from pathlib import Path

import dirty

ANSWERS = "right", "unsure", "wrong"


def print_table(build: Path) -> None:
    first, count = map(int, os.environ.get("CCBSIM_SEEDS", "900000,2000").split(","))
    rows: dict[str, Counter[str]] = defaultdict(Counter)
    wrong = []
    for seed in range(first, first + count):
        kinds, judgement = dirty.try_seed(build / "bin/ccbsim", seed)
        answer = judgement.split(":")[0] or "right"
        rows[kinds[0] if len(kinds) == 1 else "several at once"][answer] += 1
        if answer == "wrong":
            wrong.append(f"seed {seed}, {' and '.join(kinds)}: {judgement.strip()}")
    print(f"| kind | {' | '.join(ANSWERS)} |\n|---|---|---|---|")
    for kind, row in [*sorted(rows.items()), ("all", sum(rows.values(), Counter[str]()))]:
        print(f"| {kind} | {' | '.join(str(row[answer]) for answer in ANSWERS)} |")
    print("", *wrong, sep="\n")
