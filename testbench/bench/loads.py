"""The benchmarks' inputs. Each is made in the current folder, unless it is there already."""

import functools
import random
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import formats
from traffic import Wave, lc75847_wave, standard_load

ROOT = Path(__file__).resolve().parents[2]
PADS = "CE=pads[0],CL=pads[1],DI=pads[2]"

traffic = functools.cache(standard_load)


def made(name: str, make: Callable[[Path], object]) -> Path:
    path = Path(name)
    if not path.exists():
        make(path)
    return path


def bus(format_name: str, seconds: float) -> Path:
    write = formats.WRITERS[format_name]
    return made(f"bus-{seconds}.{format_name}", lambda path: write(traffic(seconds), path))


def fast_sigrok() -> Path:
    return made("24MHz.sr", lambda path: formats.sigrok(traffic(10), path, rate=24_000_000))


def identifier(number: int) -> str:
    return chr(33 + number % 94) + (identifier(number // 94 - 1) if number >= 94 else "")


def write_design(wave: Wave, path: Path, mask: int) -> None:
    """20,000 signals of 1 to 128 bits, 150 of which change in each step of the bus on pads[3:0]."""
    chance = random.Random(1)
    widths = chance.choices([1, 4, 8, 16, 32, 64, 128], [50, 10, 10, 5, 20, 4, 1], k=20_000)

    def change(n: int) -> str:
        value = f"{chance.getrandbits(widths[n]):b}"
        return f"b{value} {identifier(n)}\n" if widths[n] > 1 else f"{value}{identifier(n)}\n"

    def block(first: int) -> str:
        variables = "".join(
            f"$var wire {widths[n]} {identifier(n)} net{n} $end\n"
            for n in range(first, first + 100)
        )
        return f"$scope module block{first // 100} $end\n{variables}$upscope $end\n"

    # More kinds of step than a processor can learn the branches of.
    signals = range(len(widths))
    steps = ["".join(map(change, sorted(chance.sample(signals, 150)))) for _ in range(2000)]
    pads = identifier(len(widths))
    with path.open("w", encoding="ascii") as file:
        file.write(f"$timescale 1ns $end\n$scope module soc $end\n$var wire 4 {pads} pads $end\n")
        file.writelines(map(block, signals[::100]))
        file.write("$upscope $end\n$enddefinitions $end\n#0\n" + "".join(map(change, signals)))
        for time, levels in wave.changes:
            file.write(f"#{time}\n{chance.choice(steps)}b{levels & mask:b} {pads}\n")
        file.write(f"#{wave.end}\n")


def design(seconds: float) -> Path:
    return made(f"design-{seconds}.vcd", lambda path: write_design(traffic(seconds), path, 0b1111))


def design_without_bus(seconds: float) -> Path:
    return made(f"no-bus-{seconds}.vcd", lambda path: write_design(traffic(seconds), path, 0))


def core(build: Path, name: str) -> Path:
    """All of the test bench under Icarus, with one driver, in the format that the name ends in."""

    def simulate(path: Path) -> None:
        Path("all.sv").write_text(
            f'module all; initial begin $dumpfile("{path}"); $dumpvars(0, bench); end endmodule\n'
        )
        mcu = ROOT / "testbench/mcu"
        module = build / "share/ccbsim/hdl/ccbsim_lcd.sv"
        sources = [module, *mcu.glob("rtl/*.sv"), *mcu.glob("*.sv")]
        settings = ["-Pbench.DISPLAYS=1", f'-Pbench.PANELS="{ROOT}/traces/examples"']
        subprocess.run(
            ["iverilog", "-g2012", "-sbench", "-sall", f"-L{build}/lib/ccbsim", "-mccbsim"]
            + [*settings, "-oall.vvp", *map(str, sources), "all.sv"],
            check=True,
        )
        firmware = f"+firmware={build}/testbench/mcu/tuner.hex"
        dumper = "-" + path.suffix[1:]
        subprocess.run(["vvp", "all.vvp", dumper, firmware], check=True, capture_output=True)

    return made(name, simulate)


def tiny() -> Path:
    return made("tiny.vcd", lambda path: formats.vcd(lc75847_wave([1]), path))


def cases(count: int) -> Path:
    """Copies of the project's own cases, each a script and its golden dump."""

    def copy(folder: Path) -> None:
        folder.mkdir()
        scripts = sorted((ROOT / "traces/cases").glob("*.ccb"))
        for n in range(count):
            script = scripts[n % len(scripts)]
            for file in script.parent.glob(f"{script.stem}.*"):
                shutil.copy(file, folder / f"{n:04}-{file.name}")

    return made(f"cases-{count}", copy)
