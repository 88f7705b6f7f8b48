"""What one LCD driver adds to the test bench's run time, in each way of attaching it."""

import random
import statistics
import subprocess
from pathlib import Path

from measure import Command, cpu_seconds, instructions

# Where the linker happens to put the inner loop moves its time by as much as the model does.
PADDINGS = range(0, 6 * 68, 68)
TURNS = 2

# The simulator, what it does with the outputs, the build of the MCU alone, and that with a driver.
ROWS = (
    ("Icarus", "on time", "icarus_alone", "icarus_radio"),
    ("Verilator, C++ harness", "at the next clock", "untimed_alone", "untimed_radio"),
    ("Verilator `--timing`", "not read", "timed_alone", "unread_radio"),
    ("Verilator `--timing`, `POLL_NS`", "on time", "timed_alone", "steady_radio"),
    ("Verilator `--timing`, `CCBSIM_POLLED`", "at the next clock", "timed_alone", "polled_radio"),
    ("Verilator `--timing`, given no clock", "on time", "timed_alone", "timed_radio"),
    (
        "Verilator `--timing`, `POLL_NS`, a clocked `text()`",
        "on time",
        "timed_alone",
        "steady_text",
    ),
    ("Verilator `--timing`, `POLL_NS`, `CCBSIM_PLAIN`", "on time", "timed_alone", "steady_plain"),
    (
        "Verilator, C++ harness, `CCBSIM_PLAIN`",
        "at the next clock",
        "untimed_alone",
        "untimed_plain",
    ),
)


def relink(build: Path, name: str, padding: int) -> Path:
    """Verilator's objects for a build, linked behind so many bytes of padding."""
    program = Path(f"{name}-{padding}").resolve()
    Path("padding.s").write_text(f'.text\n.fill {padding}\n.section .note.GNU-stack,""\n')
    objects = sorted((build / "testbench/mcu" / name).glob("*.o"))
    libraries = [
        f"-L{build}/lib",
        f"-Wl,-rpath,{build}/lib",
        "-lccbsim-dpi",
        "-pthread",
        "-latomic",
    ]
    subprocess.run(["c++", "-o", program, "padding.s", *objects, *libraries], check=True)
    return program


def placements(build: Path, name: str) -> list[Command]:
    mcu = build / "testbench/mcu"
    if name.startswith("icarus"):
        return [["vvp", mcu / f"{name}.vvp", f"+firmware={mcu}/tuner.hex"]] * 4
    return [
        [relink(build, name, padding), f"+firmware={mcu}/tuner_bench.hex"] for padding in PADDINGS
    ]


def typical_seconds(builds: dict[str, list[Command]]) -> dict[str, float]:
    """The median over placements of the fastest turn: a busy machine only ever adds time."""
    times: dict[str, list[list[float]]] = {
        name: [[] for _ in commands] for name, commands in builds.items()
    }
    runs = [
        (name, index) for name, commands in builds.items() for index in range(len(commands))
    ] * TURNS
    random.shuffle(runs)
    for name, index in runs:
        times[name][index].append(cpu_seconds(builds[name][index]))
    return {
        name: statistics.median(min(turns) for turns in placed) for name, placed in times.items()
    }


def print_table(build: Path) -> None:
    builds = {name: placements(build, name) for name in {name for row in ROWS for name in row[2:]}}
    seconds = typical_seconds(builds)
    counts = {name: instructions(commands[0]) for name, commands in builds.items()}
    print("| simulator | outputs | MCU alone | with an LC75897 | time added | instructions added |")
    print("|---|---|---|---|---|---|")
    for simulator, outputs, alone, loaded in ROWS:
        print(
            f"| {simulator} | {outputs} "
            f"| {seconds[alone] * 1e3:.0f} ms | {seconds[loaded] * 1e3:.0f} ms "
            f"| {seconds[loaded] / seconds[alone] - 1:.1%} "
            f"| {counts[loaded] / counts[alone] - 1:.1%} |"
        )
