"""Measures ccbsim beside its peers, and prints the tables of docs/performance.md.

Usage: bench.py BUILD_FOLDER [speed] [memory] [frames] [cosim]
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import cosimulation
import formats
from measure import Command, median, peak_megabytes
from traffic import lc75847_wave, standard_load

BUILD = Path(sys.argv[1]).resolve()
CCBSIM = BUILD / "bin/ccbsim"
EXAMPLES = Path(__file__).resolve().parents[2] / "traces/examples"


def megabytes(path: str) -> str:
    return f"{os.path.getsize(path) / 1e6:.0f} MB"


def speed() -> None:
    formats.vcd(standard_load(54), Path("load.vcd"))
    formats.sigrok(standard_load(10), Path("load.sr"), rate=24_000_000)
    formats.vcd(lc75847_wave([1]), Path("tiny.vcd"))
    dumping: Command = [CCBSIM, "replay", "load.vcd", "--vcd", "dump.vcd"]
    diffing: Command = [CCBSIM, "diff", "dump.vcd", "copy.vcd"]
    spi: Command = [
        "sigrok-cli",
        "-i",
        "load.sr",
        "-P",
        "spi:clk=CL:mosi=DI:bitorder=lsb-first",
        "-A",
        "spi=mosi-data",
    ]

    def row(work: str, ours: float, peer: str, theirs: float) -> None:
        ratio = (
            f"{theirs / ours:.1f} times as fast"
            if theirs > ours
            else f"{ours / theirs:.1f} times its time"
        )
        print(
            f"| {work} | {ours * 1e3:.1f} ms | {peer} | {theirs * 1e3:.0f} ms | {ratio} |",
            flush=True,
        )

    print("| work | ccbsim | peer | its time | ratio |\n|---|---|---|---|---|")
    row(
        f"replay the VCD ({megabytes('load.vcd')})",
        median([CCBSIM, "replay", "load.vcd"]),
        "vcd2fst",
        median(["vcd2fst", "load.vcd", "load.fst"], 5),
    )
    row(
        "replay the .sr",
        median([CCBSIM, "replay", "load.sr"]),
        "sigrok's SPI decoder",
        median(spi, 3),
    )
    dumped = median(dumping, output="dump.vcd")
    row(
        f"replay the VCD and dump every pin ({megabytes('dump.vcd')})",
        dumped,
        "`dd bs=1M` copying the dump",
        median(["dd", "bs=1M", "if=dump.vcd", "of=copy.vcd"], output="copy.vcd"),
    )
    row(
        "diff two such dumps",
        median(diffing, 5),
        "vcd2fst reading one",
        median(["vcd2fst", "dump.vcd", "dump.fst"], 3),
    )
    print(
        f"| start-up, on a tiny capture | {median([CCBSIM, 'replay', 'tiny.vcd'], 51) * 1e3:.1f} ms | | | |"
    )
    print(
        f"\nPeak memory: {peak_megabytes(dumping):.1f} MB to dump, {peak_megabytes(diffing):.1f} MB to diff."
    )
    print("\n| caller | input edges | simulated time |\n|---|---|---|", flush=True)
    subprocess.run([BUILD / "bin/bench_library"], check=True)


def memory() -> None:
    print("| format | length | peak memory | at ten times the length |\n|---|---|---|---|")
    for name, write in formats.WRITERS.items():
        length = 0.1 if name.split(".")[0] in ("digilent", "rigol", "siglent") else 3
        peaks = []
        for seconds in (length, 10 * length):
            path = Path(f"load.{name}")
            write(standard_load(seconds), path)
            peaks.append(peak_megabytes([CCBSIM, "replay", path]))
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        print(f"| {name} | {length} s | {peaks[0]:.1f} MB | {peaks[1]:.1f} MB |", flush=True)


def frames() -> None:
    print("| panel | shapes | pixels | one frame |\n|---|---|---|---|", flush=True)
    subprocess.run([BUILD / "bin/bench_render", *sorted(EXAMPLES.glob("*.json"))], check=True)


def cosim() -> None:
    cosimulation.print_table(BUILD)


def main() -> None:
    parts: list[Callable[[], None]] = [speed, memory, frames, cosim]
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"{processor[1] if processor else 'An unnamed processor'}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        os.chdir(folder)
        for part in parts:
            if part.__name__ in sys.argv[2:] or len(sys.argv) == 2:
                print(flush=True)
                part()


main()
