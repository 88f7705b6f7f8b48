"""Measures ccbsim beside its peers, and prints the figures of the manual.

Usage: bench.py BUILD_FOLDER [PART...], with ../support in PYTHONPATH.
With BENCH_INPUTS=FOLDER the inputs are kept there, for the next run or for a profiler.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import cosimulation
import dirt
import electrical
import film
import memory
import sketches
import speed
import web
from loads import ROOT


def frames(build: Path) -> None:
    print("| panel | shapes | pixels | one frame |\n|---|---|---|---|", flush=True)
    panels = sorted(ROOT.glob("traces/examples/*.json"))
    subprocess.run([build / "bin/bench_render", *panels], check=True)


PARTS: dict[str, Callable[[Path], None]] = {
    "speed": speed.print_tables,
    "memory": memory.print_line,
    "frames": frames,
    "electrical": electrical.print_table,
    "dirty": dirt.print_table,
    "film": film.print_tables,
    "cosim": cosimulation.print_table,
    "firmware": sketches.print_firmware_table,
    "web": web.print_table,
    "live": sketches.print_live_table,
}


def main() -> None:
    build, names = Path(sys.argv[1]).resolve(), sys.argv[2:] or list(PARTS)
    if set(names) - set(PARTS):
        sys.exit(f"The parts of the benchmark are {', '.join(PARTS)}.")
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"{processor[1] if processor else 'An unnamed processor'}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory(dir=build) as scratch:
        folder = os.environ.get("BENCH_INPUTS", scratch)
        os.makedirs(folder, exist_ok=True)
        os.chdir(folder)
        for name in names:
            print(flush=True)
            PARTS[name](build)


main()
