"""Chance must never pass for a driver, nor hide one. CCBSIM_SEEDS=FIRST,COUNT tries other seeds."""

import json
import os
import random
import subprocess
from pathlib import Path

from harness import CCBSIM, SANITIZED, Case

import formats
from bystanders import KINDS, side_by_side
from refreshes import PARTS, refresh
from traffic import Wave

FIRST, COUNT = map(
    int, os.environ.get("CCBSIM_SEEDS", "0,100" if SANITIZED else "0,1000").split(",")
)


def replay(waves, chance):
    order = list(range(sum(len(wave.names) for wave in waves)))
    chance.shuffle(order)
    formats.vcd(side_by_side(waves, order), Path("x.vcd"))
    done = subprocess.run([CCBSIM, "replay", "x.vcd", "--json"], capture_output=True, text=True)
    return done, order


def driver(part, chance):
    wave = Wave(["CE", "CL", "DI"])
    wave.wait(chance.randrange(500_000))
    half = chance.choice((250, 1000, 3000))
    for _ in range(chance.randint(1, 2)):
        for address, data in refresh(part, chance):
            wave.send(address, data, half)
    return wave


class Chance(Case):
    def test_bystanders_alone_and_beside_a_driver(self):
        for seed in range(FIRST, FIRST + COUNT):
            chance = random.Random(seed)
            kinds = [KINDS[seed % len(KINDS)]] + chance.sample(KINDS, seed % 3 == 0)
            others = [kind(chance) for kind in kinds]
            with self.subTest(seed=seed, kinds=[kind.__name__ for kind in kinds]):
                done, _ = replay(others, chance)
                self.assertEqual(done.returncode, 2, done.stdout[:300])
                self.assertIn("no CCB traffic", done.stderr)

                part = chance.choice(sorted(PARTS))
                done, order = replay([driver(part, chance), *others], chance)
                self.assertEqual(done.returncode, 0, done.stderr)
                report = json.loads(done.stdout)
                found = [report["wires"][wire] for wire in ("CE", "CL", "DI")]
                self.assertEqual((report["chip"], found), (part, [f"la.D{n}" for n in order[:3]]))
