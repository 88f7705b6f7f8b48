"""Fits the law of models/glass.c to four segments of a film, and judges the built one on the rest.

Usage: fit.py BUILD_FOLDER FILM.gif CAPTURE
"""

import json
import math
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import film

FITTED = (13, 15, 141, 139)
HELD_OUT = tuple(d for d in film.SEGMENTS if d not in FITTED)
BLOCK_BITS = 57
VISIBLE = 0.05

Traces = dict[int, list[float]]


class Fit(NamedTuple):
    """Times are in seconds. Frames are taken as evenly spaced: a GIF rounds its own to 10 ms."""

    start: float
    period: float
    turn_on: float
    turn_off: float
    knee: float

    def times(self, count: int) -> list[float]:
        return [self.start + i * self.period for i in range(count)]


def read_toggles(build: Path, capture: Path) -> Traces:
    """When each bit changed. All start clear."""
    command = [str(build / "bin/ccbsim"), "decode", str(capture), "--json"]
    listing = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    toggles: Traces = {d: [] for d in film.SEGMENTS}
    for transfer in listing["transfers"]:
        if transfer["kind"] != "latched":
            continue
        bits = int.from_bytes(bytes.fromhex(transfer["bytes"]), "little")
        for d, times in toggles.items():
            block, place = divmod(d - 1, BLOCK_BITS)
            if block == int(transfer["dd"], 2) and bits >> place & 1 != len(times) % 2:
                times.append(transfer["time"])
    return toggles


def relax(toggles: list[float], times: list[float], lags: Sequence[float]) -> list[float]:
    """A state that heads for the bit, with a time constant for falling and one for rising."""
    states, state, since, passed = [], 0.0, 0.0, 0
    for time in times:
        while True:
            bit, toggled = passed % 2, passed < len(toggles) and toggles[passed] <= time
            until = toggles[passed] if toggled else time
            state, since = bit + (state - bit) * math.exp((since - until) / lags[bit]), until
            if not toggled:
                break
            passed += 1
        states.append(state)
    return states


def tilt_law(fit: Fit, toggles: list[float], count: int) -> list[float]:
    tenth = (1 - fit.knee) * (0.5 - math.sin(math.asin(0.8) / 3))
    lags = (-fit.turn_off / math.log(fit.knee + tenth), -fit.turn_on / math.log(tenth))
    tilts = relax(toggles, fit.times(count), lags)
    steps = (max(tilt - fit.knee, 0) / (1 - fit.knee) for tilt in tilts)
    return [x * x * (3 - 2 * x) for x in steps]


def minimise(cost: Callable[[Fit], float], fit: Fit, steps: list[float]) -> Fit:
    """A pattern search: it tries each parameter both ways, and then repeats the whole move."""
    least = cost(fit)
    for scale in (1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32):
        before = None
        while fit != before:
            before = fit
            for i, step in enumerate(steps):
                for change in (scale * step, -scale * step):
                    trial = Fit(*(x + change * (k == i) for k, x in enumerate(fit)))
                    least, fit = min((least, fit), (cost(trial), trial))
            trial = Fit(*(2 * now - then for now, then in zip(fit, before)))
            least, fit = min((least, fit), (cost(trial), trial))
    return fit


def fit_law(filmed: Traces, toggles: Traces) -> Fit:
    def cost(fit: Fit) -> float:
        if min(fit) <= 0 or fit.knee >= 1:
            return math.inf
        return sum(
            math.dist(tilt_law(fit, toggles[d], len(filmed[d])), filmed[d]) ** 2 for d in FITTED
        )

    return minimise(cost, Fit(2.56, 0.0168, 0.08, 0.04, 0.4), [0.004, 1e-5, 0.008, 0.008, 0.1])


def simulate(build: Path, capture: Path, times: list[float]) -> Traces:
    rows = subprocess.run(
        [build / "bin/sample_darkness", capture],
        input="".join(f"{time}\n" for time in times),
        capture_output=True,
        check=True,
        text=True,
    ).stdout.splitlines()
    return {d: [float(row.split()[d - 1]) for row in rows] for d in film.SEGMENTS}


def error(ours: Traces, filmed: Traces, segments: Iterable[int]) -> float:
    """RMS, over the frames in which either shows the segment: the clear ones would flatter it."""
    pairs = [pair for d in segments for pair in zip(ours[d], filmed[d]) if max(pair) > VISIBLE]
    return math.sqrt(sum((a - b) ** 2 for a, b in pairs) / len(pairs))


class Result(NamedTuple):
    fit: Fit
    filmed: Traces
    fitted: Traces
    built: Traces
    exponential: Traces  # of 100 ms to 90%, for comparison


def run(build: Path, gif: Path, capture: Path) -> Result:
    filmed, toggles = film.measure(gif), read_toggles(build, capture)
    fit = fit_law(filmed, toggles)
    times = fit.times(len(filmed[FITTED[0]]))
    return Result(
        fit,
        filmed,
        {d: tilt_law(fit, toggles[d], len(times)) for d in filmed},
        simulate(build, capture, times),
        {d: relax(toggles[d], times, [0.1 / math.log(10)] * 2) for d in filmed},
    )


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    fit, filmed, *laws = run(*map(Path, sys.argv[1:]))
    print(f"The film starts at {fit.start:.4f} s, with a frame every {fit.period * 1e3:.3f} ms.")
    print(f"On {fit.turn_on * 1e3:.1f} ms, off {fit.turn_off * 1e3:.1f} ms, knee {fit.knee:.3f}.\n")
    print("| segments | as fitted | as built | an exponential of 100 ms |\n|---|---|---|---|")
    rows: dict[str, Sequence[int]] = {"fitted": FITTED, "held out": HELD_OUT}
    for name, segments in (rows | {f"D{d}": [d] for d in HELD_OUT}).items():
        print("|", name, *(f"| {error(law, filmed, segments):.3f}" for law in laws), "|")


if __name__ == "__main__":
    main()
