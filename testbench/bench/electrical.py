"""One picture on the LC75878's 730 segments, solved by ccbsim and by ngspice."""

import random
import re
import statistics
import subprocess
from pathlib import Path

from measure import median


def print_table(build: Path) -> None:
    chance = random.Random(1)
    lit = " ".join(f"D{d}" for d in range(1, 731) if chance.random() < 0.5)
    Path("dots.ccb").write_text(f"chip lc75878\nset duty=1/10\non {lit}\nsend\n")
    print("| each segment | ccbsim | ngspice, 2 frames | ratio | ngspice, whole netlist | ratio |")
    print("|---|---|---|---|---|---|")
    for load in ("5pF", "20pF", "75pF"):
        replay = ["replay", "dots.ccb", "--load", load, "--spice", "dots.cir"]
        subprocess.run([build / "bin/ccbsim", *replay], check=True, capture_output=True)
        solve = [str(build / "bin/bench_network"), "dots.ccb", load]
        ours = statistics.median(float(subprocess.check_output(solve)) for _ in range(3))

        # The least that ngspice could do: one frame to settle, one to look at, and no measuring.
        netlist = Path("dots.cir").read_text()
        bare = re.sub(r"(?m)^(let|meas) .*\n", "", netlist)
        Path("bare.cir").write_text(re.sub(r"(?m)^(\.tran \S+) \S+ \S+", r"\1 25.6m 12.8m", bare))
        times = [median(["ngspice", "-b", name], runs=3) for name in ("bare.cir", "dots.cir")]
        cells = " | ".join(f"{1e3 * time:.0f} ms | {time / ours:.0f}" for time in times)
        print(f"| {load[:-2]} pF | {1e3 * ours:.2f} ms | {cells} |", flush=True)
