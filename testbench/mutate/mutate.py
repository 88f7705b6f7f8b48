"""Plants one-operator bugs in a copy of the tree, one at a time, and lists those the tests miss."""

import argparse
import json
import os
import random
import signal
import subprocess
import sys
import time
from collections import Counter
from enum import Enum
from fnmatch import fnmatch
from pathlib import Path
from typing import NoReturn

from mutants import Mutant, find_again, mutants_under
from workspace import Suite, Workspace

CHECKOUT = Path(__file__).resolve().parents[2]

# The suites that cover each folder, as patterns for ctest's names and labels.
COVERS = {
    "models": "unit,board,goldens,checks,parts,load",
    "sim/chip": "unit,board,goldens,checks,parts",
    "sim/compare": "compare*,goldens",
}


class Fate(Enum):
    CAUGHT = "caught"
    TIMED_OUT = "timed out"
    SURVIVED = "survived"
    IDENTICAL = "identical object code"
    BROKEN = "did not compile"


COUNTED = (Fate.CAUGHT, Fate.TIMED_OUT, Fate.SURVIVED)  # any other is drawn again


class Trials:
    """Runs the suites on one bug after another, and learns which of them to try first."""

    def __init__(self, workspace: Workspace, suites: list[Suite]) -> None:
        self.workspace, self.suites = workspace, suites
        self.seconds: dict[str, float] = {}
        self.catches: Counter[tuple[str, str]] = Counter()  # by suite and file
        if not workspace.make(*(suite.target for suite in suites)):
            give_up(workspace, "the tree does not build")
        for suite in suites:
            start = time.monotonic()
            if not workspace.test(suite):
                give_up(workspace, f"the suite {suite.name} fails with no bug planted")
            self.seconds[suite.name] = time.monotonic() - start
        self.sound_code = workspace.object_code()

    def cost(self, suite: Suite, mutant: Mutant) -> float:
        """The time that a suite takes, against the odds that it catches a bug in this file."""
        linking = 0.5 if suite.target == "bin/ccbsim" else 0.05
        is_namesake = Path(mutant.file).stem.startswith(suite.name)
        odds = 1 + 3 * is_namesake + self.catches[suite.name, mutant.file]
        return (linking + self.seconds[suite.name]) / odds

    def judge(self, mutant: Mutant) -> tuple[Fate, str]:
        """What became of a bug, and in which suite."""
        workspace, differs = self.workspace, False
        with workspace.planted(mutant):
            planted_at = (workspace.tree / mutant.file).stat().st_mtime_ns
            for suite in sorted(self.suites, key=lambda suite: self.cost(suite, mutant)):
                if not workspace.make(suite.target):
                    return Fate.BROKEN, ""
                differs = differs or not (
                    workspace.object_code(planted_at).items() <= self.sound_code.items()
                )
                try:
                    if differs and not workspace.test(suite, 3 + 4 * self.seconds[suite.name]):
                        self.catches[suite.name, mutant.file] += 1
                        return Fate.CAUGHT, suite.name
                except subprocess.TimeoutExpired:
                    return Fate.TIMED_OUT, suite.name
        return Fate.SURVIVED if differs else Fate.IDENTICAL, ""


def give_up(workspace: Workspace, why: str) -> NoReturn:
    sys.exit(f"{workspace.log.read_text(errors='replace')[-3000:]}\nmutate: {why}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    add = parser.add_argument
    add("place", metavar="FOLDER", help="a folder or one C file, from the top of the checkout")
    add("--seed", type=int, metavar="N", help="which bugs are drawn (default: a new seed)")
    add("--count", type=int, metavar="N", help="how many are planted (default: 20)")
    add("--retry", action="store_true", help="plant the survivors of the last run on FOLDER")
    add("--suites", metavar="A,B*", help="ctest names or labels, in place of the folder's own")
    add("--jobs", type=int, metavar="N", default=os.cpu_count() or 1, help="compilers at once")
    options = parser.parse_args()

    path = (CHECKOUT / options.place).resolve()
    if not path.exists() or not path.is_relative_to(CHECKOUT):
        parser.error(f"the checkout has no {options.place}")
    options.place = path.relative_to(CHECKOUT).as_posix()
    if options.retry and (options.seed, options.count) != (None, None):
        parser.error("--retry draws nothing, so it takes no --seed or --count")
    if options.count is not None and options.count < 1:
        parser.error("--count must be 1 or more")
    for folder, patterns in COVERS.items():
        if options.suites is None and path.is_relative_to(CHECKOUT / folder):
            options.suites = patterns
    if options.suites is None:
        parser.error(f"name the suites that cover {options.place} with --suites")
    return options


def choose_suites(known: list[Suite], patterns: str) -> list[Suite]:
    chosen: dict[str, Suite] = {}
    for pattern in patterns.split(","):
        matches = {
            suite.name: suite
            for suite in known
            if any(fnmatch(word, pattern) for word in (suite.name, *suite.labels))
        }
        if not matches:
            sys.exit(f"mutate: no suite matches {pattern}")
        chosen |= matches
    return list(chosen.values())


def last_survivors(record: Path, mutants: list[Mutant]) -> list[Mutant]:
    survivors = []
    for fields in json.loads(record.read_text()) if record.exists() else []:
        if mutant := find_again(Mutant(*fields), mutants):
            survivors.append(mutant)
        else:
            print(f"{Mutant(*fields)}: left out, because its line has changed")
    return survivors


def plant(trials: Trials, mutants: list[Mutant], count: int) -> dict[Fate, list[Mutant]]:
    fates: dict[Fate, list[Mutant]] = {fate: [] for fate in Fate}
    for mutant in mutants:
        if sum(len(fates[fate]) for fate in COUNTED) == count:
            break
        fate, suite = trials.judge(mutant)
        fates[fate].append(mutant)
        print(f"{mutant}: {fate.value}{suite and f' in {suite}'}", flush=True)
    return fates


def main() -> None:
    options = parse_arguments()
    workspace = Workspace(CHECKOUT, options.jobs)
    workspace.copy_checkout()
    record = workspace.home / f"survivors-{options.place.replace('/', '-')}.json"

    mutants = mutants_under(workspace.tree, options.place)
    if options.retry:
        mutants = last_survivors(record, mutants)
        count, title = len(mutants), f"{options.place}, the last run's survivors"
    else:
        seed = random.randrange(1_000_000) if options.seed is None else options.seed
        random.Random(seed).shuffle(mutants)
        count, title = options.count or 20, f"{options.place}, seed {seed}, {len(mutants)} sites"
    if not mutants:
        sys.exit(f"mutate: {title}: there is nothing to plant")

    print(f"{title}\nBuilding and testing in {workspace.home}", flush=True)
    if not workspace.configure():
        give_up(workspace, "CMake fails")
    trials = Trials(workspace, choose_suites(workspace.suites(), options.suites))
    print("Suites:", ", ".join(f"{name} {span:.1f} s" for name, span in trials.seconds.items()))

    fates = plant(trials, mutants, count)
    record.write_text(json.dumps(fates[Fate.SURVIVED]))
    for mutant in sorted(fates[Fate.SURVIVED]):
        print(f"\nSurvived: {mutant}")
        print(f"  - {mutant.text.strip()}\n  + {mutant.changed_line().strip()}")
    counts = {fate: f"{len(fates[fate])} {fate.value}" for fate in Fate}
    print(f"\n{title}:", ", ".join(counts.pop(fate) for fate in COUNTED))
    print("Not counted:", ", ".join(counts.values()))


if __name__ == "__main__":
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    main()
