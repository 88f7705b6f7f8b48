"""Each of ccbsim's main jobs beside a peer that does comparable work on the same file."""

import os
import statistics
import subprocess
import time
from pathlib import Path

import loads
from measure import Command, cpu_seconds, median

TURNS = 5
PEER_SECONDS = 5  # after which a slow peer gets no more turns
DES = Path("/usr/share/doc/gtkwave/examples/des.fst")

# Thirty characters on all 420 bits, so that every refresh changes the text.
PANEL = """{"size": [500, 30], "elements": [{"type": "14-segment", "name": "text", "at": [4, 4],
    "size": [12, 22], "bind": "D1-D14", "count": 30, "step": 14}]}"""


def size(path: Path) -> str:
    megabytes = path.stat().st_size / 1e6
    return f"{megabytes:.{0 if megabytes >= 10 else 1}f} MB"


def row(work: str, ours: Command, peer: str, theirs: Command, *outputs: str, code: int = 0) -> None:
    """The two take turns, so that a change in the machine's load falls on both."""
    our_output, their_output = outputs or (None, None)
    our_times: list[float] = []
    their_times: list[float] = []
    for _ in range(TURNS):
        our_times += [cpu_seconds(ours, our_output, code) for _ in range(3)]
        if sum(their_times) < PEER_SECONDS:
            their_times.append(cpu_seconds(theirs, their_output))
    mine, other = statistics.median(our_times), statistics.median(their_times)
    ratio = f"{other / mine:.1f} times as fast"
    if other < mine:
        ratio = f"{mine / other:.1f} times as long"
    print(f"| {work} | {mine * 1e3:.1f} ms | {peer} | {other * 1e3:.1f} ms | {ratio} |", flush=True)


def dumps(ccbsim: Path, build: Path) -> None:
    def beside_gtkwave(work: str, dump: Path, *options: str) -> None:
        peer: Command = ["fst2vcd", dump]
        if dump.suffix == ".vcd":
            peer = ["vcd2fst", dump, dump.with_suffix(".fst")]
        row(work.format(size(dump)), [ccbsim, "replay", dump, *options], str(peer[0]), peer)

    bus, design = loads.bus("vcd", 54), loads.design(1.4)
    beside_gtkwave("replay the bus VCD ({})", bus)
    beside_gtkwave("replay a whole design's VCD ({}), wires given", design, "--map", loads.PADS)
    beside_gtkwave("replay the MCU's VCD ({}), no options", loads.core(build, "core.vcd"))
    beside_gtkwave("replay the bus FST ({})", bus.with_suffix(".fst"))
    beside_gtkwave(
        "replay the whole design's FST ({}), wires given",
        design.with_suffix(".fst"),
        "--map",
        loads.PADS,
    )
    beside_gtkwave("replay the MCU's FST ({}), no options", loads.core(build, "icarus.fst"))


def wide_dumps(ccbsim: Path) -> None:
    for name, dump in (("des.fst", DES), ("the design", loads.design_without_bus(0.14))):
        if dump.exists():
            work = f"find no bus in {name} ({size(dump)})"
            row(work, [ccbsim, "replay", dump], "`ccbsim info`", [ccbsim, "info", dump], code=2)


def captures(ccbsim: Path) -> None:
    vcd, csv, sal = loads.bus("vcd", 54), loads.bus("logic2.csv", 54), loads.bus("v2.sal", 54)
    replay: Command = [ccbsim, "replay"]
    row(f"replay the Saleae CSV ({size(csv)})", [*replay, csv], "`wc -l`", ["wc", "-l", csv])
    row(f"replay the .sal ({size(sal)})", [*replay, sal], "ccbsim on the VCD", [*replay, vcd])
    sigrok = loads.fast_sigrok()
    decoder = ["-P", "spi:clk=CL:mosi=DI:bitorder=lsb-first", "-A", "spi=mosi-data"]
    spi: Command = ["sigrok-cli", "-i", sigrok, *decoder]
    row("replay the .sr", [*replay, sigrok], "sigrok's SPI decoder", spi)
    Path("panel.json").write_text(PANEL)
    panel: Command = [*replay, vcd, "--panel", "panel.json"]
    row(
        "replay the bus VCD with a panel, reading its text", panel, "ccbsim without", [*replay, vcd]
    )


def outputs(ccbsim: Path) -> None:
    dumping: Command = [ccbsim, "replay", loads.bus("vcd", 54), "--vcd"]
    cpu_seconds([*dumping, "pins.vcd"])
    row(
        f"dump every pin ({size(Path('pins.vcd'))})",
        [*dumping, "pins.vcd"],
        "`dd bs=1M` copying the dump",
        ["dd", "bs=1M", "if=pins.vcd", "of=copy.vcd"],
        "pins.vcd",
        "copy.vcd",
    )
    convert: Command = ["vcd2fst", "pins.vcd", "peer.fst"]
    row("dump every pin as FST", [*dumping, "pins.fst"], "vcd2fst on the dump", convert)
    row("diff two dumps", [ccbsim, "diff", "pins.vcd", "copy.vcd"], "vcd2fst on one", convert)
    subprocess.run(["fst2vcd", "peer.fst", "-o", "respelt.vcd"], check=True, capture_output=True)
    respelt: Command = [ccbsim, "diff", "pins.vcd", "respelt.vcd"]
    row("diff a dump and fst2vcd's spelling of it", respelt, "vcd2fst on one", convert)


def small_jobs(ccbsim: Path) -> None:
    start_up = median([ccbsim, "replay", loads.tiny()], 51)
    print(f"\nStart-up, on a tiny capture, takes {start_up * 1e3:.1f} ms.")
    command: Command = [ccbsim, "test", loads.cases(1000)]
    runs = []
    for _ in range(3):
        start = time.perf_counter()
        cpu = cpu_seconds(command)
        runs.append((time.perf_counter() - start, cpu))
    elapsed, cpu = sorted(runs)[1]
    print(
        f"`ccbsim test` on 1,000 small cases takes {elapsed:.2f} s by the clock, "
        f"and {cpu:.2f} s of CPU time on {len(os.sched_getaffinity(0))} cores."
    )


def print_tables(build: Path) -> None:
    ccbsim = build / "bin/ccbsim"
    print("| work | ccbsim | peer | its time | ratio |\n|---|---|---|---|---|", flush=True)
    dumps(ccbsim, build)
    wide_dumps(ccbsim)
    captures(ccbsim)
    outputs(ccbsim)
    small_jobs(ccbsim)
    print("\n| caller | input edges | simulated time |\n|---|---|---|", flush=True)
    subprocess.run([build / "bin/bench_library"], check=True)
