"""Measures ccbsim beside its peers, and prints the tables of docs/performance.md.

Usage: bench.py BUILD_FOLDER [speed] [memory] [frames] [cosim]
"""

import functools
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import formats
from traffic import lc75847_wave, standard_load

BUILD = Path(sys.argv[1]).resolve()
CCBSIM = BUILD / "bin/ccbsim"
EXAMPLES = Path(__file__).resolve().parents[2] / "traces/examples"
Command = list[str | Path]


def cpu_seconds(command: Command, output: str | None) -> float:
    """User and system time of the whole process. Freeing the last run's output is not counted."""
    if output:
        Path(output).unlink(missing_ok=True)
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status != 0:
        sys.exit(f"{command} failed")
    return float(usage.ru_utime + usage.ru_stime)


def median(command: Command, runs: int = 9, output: str | None = None) -> float:
    return statistics.median(cpu_seconds(command, output) for _ in range(runs))


def peak_megabytes(command: Command) -> float:
    """Through time(1), because a child of this process would inherit its large high-water mark."""
    result = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True, check=True)
    return int(result.stderr.split()[-1]) / 1024


@functools.cache
def instructions(*command: str | Path) -> int:
    counter = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=counts"]
    subprocess.run([*counter, *command], capture_output=True, check=True)
    return int(Path("counts").read_text().split()[-1])


def megabytes(path: str) -> str:
    return f"{os.path.getsize(path) / 1e6:.0f} MB"


def speed() -> None:
    formats.vcd(standard_load(54), Path("load.vcd"))
    formats.sigrok(standard_load(10), Path("load.sr"), rate=24_000_000)
    formats.vcd(lc75847_wave([1]), Path("tiny.vcd"))
    dumping: Command = [CCBSIM, "replay", "load.vcd", "--vcd", "dump.vcd"]
    diffing: Command = [CCBSIM, "diff", "dump.vcd", "copy.vcd"]
    spi: Command = ["sigrok-cli", "-i", "load.sr", "-P", "spi:clk=CL:mosi=DI:bitorder=lsb-first", "-A", "spi=mosi-data"]

    def row(work: str, ours: float, peer: str, theirs: float) -> None:
        ratio = f"{theirs / ours:.1f} times as fast" if theirs > ours else f"{ours / theirs:.1f} times its time"
        print(f"| {work} | {ours * 1e3:.1f} ms | {peer} | {theirs * 1e3:.0f} ms | {ratio} |", flush=True)

    print("| work | ccbsim | peer | its time | ratio |\n|---|---|---|---|---|")
    row(f"replay the VCD ({megabytes('load.vcd')})", median([CCBSIM, "replay", "load.vcd"]),
        "vcd2fst", median(["vcd2fst", "load.vcd", "load.fst"], 5))
    row("replay the .sr", median([CCBSIM, "replay", "load.sr"]), "sigrok's SPI decoder", median(spi, 3))
    dumped = median(dumping, output="dump.vcd")
    row(f"replay the VCD and dump every pin ({megabytes('dump.vcd')})", dumped, "`dd bs=1M` copying the dump",
        median(["dd", "bs=1M", "if=dump.vcd", "of=copy.vcd"], output="copy.vcd"))
    row("diff two such dumps", median(diffing, 5), "vcd2fst reading one", median(["vcd2fst", "dump.vcd", "dump.fst"], 3))
    print(f"| start-up, on a tiny capture | {median([CCBSIM, 'replay', 'tiny.vcd'], 51) * 1e3:.1f} ms | | | |")
    print(f"\nPeak memory: {peak_megabytes(dumping):.1f} MB to dump, {peak_megabytes(diffing):.1f} MB to diff.")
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
    """The two builds take turns, so that a slow spell of the machine hits both."""
    mcu = BUILD / "testbench/mcu"

    def command_for(name: str) -> Command:
        if name.startswith("icarus"):
            return ["vvp", mcu / f"{name}.vvp", f"+firmware={mcu}/tuner.hex"]
        return [mcu / name / name, f"+firmware={mcu}/tuner_bench.hex"]

    print("| simulator | MCU alone | with an LC75897 | time added | instructions added |\n|---|---|---|---|---|")
    for label, *names in (
        ("Icarus", "icarus_alone", "icarus_radio"),
        ("Verilator `--binary --timing`, with `CCBSIM_POLLED`", "timed_alone", "polled_radio"),
        ("Verilator, from a C++ harness", "untimed_alone", "untimed_radio"),
        ("Verilator `--binary --timing`, with the module's own timer", "timed_alone", "timed_radio"),
    ):
        turns = [[cpu_seconds(command_for(name), None) for name in names] for _ in range(15)]
        alone, loaded = (statistics.median(times) for times in zip(*turns))
        added = statistics.median(second / first - 1 for first, second in turns)
        more = instructions(*command_for(names[1])) / instructions(*command_for(names[0])) - 1
        print(f"| {label} | {alone * 1e3:.0f} ms | {loaded * 1e3:.0f} ms | {added:.1%} | {more:.1%} |", flush=True)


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
