"""Peak memory in every format and job, on a load and then on ten times as much of it."""

from collections.abc import Callable, Iterator
from pathlib import Path

import formats
import loads
from measure import Command, peak_megabytes

# A row for every sample, or for every ten of them, makes a large file of a short time.
BULKY_SECONDS = 0.1
BULKY_BYTES = 200_000


def length_for(format_name: str) -> float:
    """Long enough to fill every buffer."""
    trial = loads.bus(format_name, 0.02)
    files = trial.rglob("*") if trial.is_dir() else [trial]
    return BULKY_SECONDS if sum(file.stat().st_size for file in files) > BULKY_BYTES else 3


def jobs(ccbsim: Path) -> Iterator[tuple[str, float, Callable[[float], Command]]]:
    def replay(load: Callable[[float], Path], *options: str) -> Callable[[float], Command]:
        return lambda seconds: [ccbsim, "replay", load(seconds), *options]

    def bus(format_name: str) -> Callable[[float], Path]:
        return lambda seconds: loads.bus(format_name, seconds)

    for name in formats.WRITERS:
        yield f".{name}", length_for(name), replay(bus(name))
    yield "a whole design's VCD", 0.14, replay(loads.design)
    for name in ("vcd", "vcd.gz", "fst"):
        dump = f"{{}}.{name}".format
        yield f"dumping as .{name}", 3, lambda seconds: [
            *replay(bus("vcd"))(seconds),
            "--vcd",
            dump(seconds),
        ]
        yield f"a diff of .{name}", 3, lambda seconds: [
            ccbsim,
            "diff",
            dump(seconds),
            dump(seconds),
        ]


def print_line(build: Path) -> None:
    peaks = {}
    for name, seconds, command in jobs(build / "bin/ccbsim"):
        peaks[name] = [peak_megabytes(command(round(seconds * times, 2))) for times in (1, 10)]
    least, most = min(peaks, key=lambda n: max(peaks[n])), max(peaks, key=lambda n: max(peaks[n]))
    growing = max(peaks, key=lambda name: peaks[name][1] - peaks[name][0])
    print(
        f"Over {len(peaks)} formats and jobs the peak is from {max(peaks[least]):.1f} MB to "
        f"{max(peaks[most]):.1f} MB ({most}), and ten times the length adds at most "
        f"{peaks[growing][1] - peaks[growing][0]:.1f} MB ({growing})."
    )
