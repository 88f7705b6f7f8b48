"""A driver and its glass in ngspice, from a dump's ideal steps and none of ccbsim's code."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Circuit:
    foot: float
    top: float
    bias: int
    step_ohms: float
    tap_farads: float
    segment_ohms: float
    common_ohms: float
    half_slot: float
    steps: dict[str, list[int]]  # each pin's step of the ladder, in each half-slot of a frame
    glass: dict[int, tuple[str, str, float]]  # each D number's common, segment pin and farads


def run(netlist: str) -> dict[str, float]:
    """The measurements, by name."""
    done = subprocess.run(["ngspice", "-b", netlist], capture_output=True, text=True, check=True)
    return {name: float(value) for name, value in re.findall(r"(?m)^(\w+) += +(\S+)", done.stdout)}


def ladder(circuit: Circuit) -> list[str]:
    lines = [f"Vfoot t0 0 {circuit.foot}", f"Vtop t{circuit.bias} 0 {circuit.top}"]
    lines += [f"R{tap} t{tap} t{tap + 1} {circuit.step_ohms}" for tap in range(circuit.bias)]
    return lines + [f"Ct{tap} t{tap} 0 {circuit.tap_farads}" for tap in range(1, circuit.bias)]


def switches(circuit: Circuit, frames: int) -> list[str]:
    lines = [
        f".model COM sw vt=0.5 ron={circuit.common_ohms} roff=1e13",
        f".model S sw vt=0.5 ron={circuit.segment_ohms} roff=1e13",
    ]
    controls = set()
    for pin, steps in circuit.steps.items():
        for tap in sorted(set(steps)):
            closed = "".join(str(int(step == tap)) for step in steps)
            lines += [f"S{pin}_{tap} {pin} t{tap} k{closed} 0 {pin.rstrip('0123456789')}"]
            controls.add(closed)
    for closed in sorted(controls):
        levels = closed * frames
        corners = [
            f"{n * circuit.half_slot} {levels[n - 1]} {(n + 1e-4) * circuit.half_slot} {levels[n]}"
            for n in range(1, len(levels))
            if levels[n] != levels[n - 1]
        ]
        lines += [f"Vk{closed} k{closed} 0 PWL(0 {levels[0]} {' '.join(corners)})"]
    return lines


def solve(circuit: Circuit, frames: int) -> dict[str, float]:
    """rms17 and dc17 for D17, and the current, over the last of so many frames."""
    half = circuit.half_slot
    frame = half * len(circuit.steps["COM1"])
    span = f"from={(frames - 1) * frame} to={frames * frame}"
    lines = ["A driver and its glass", *ladder(circuit), *switches(circuit, frames)]
    lines += [f"Cd{d} {com} {pin} {farads}" for d, (com, pin, farads) in circuit.glass.items()]
    lines += [f".tran {half / 50} {frames * frame} {(frames - 1) * frame - half} {half / 50}"]
    lines += [".control", "run", "let x = -i(Vtop)", f"meas tran current avg x {span}"]
    for d, (com, pin, _) in circuit.glass.items():
        lines += [f"let x = v({com}) - v({pin})"]
        lines += [f"meas tran rms{d} rms x {span}", f"meas tran dc{d} avg x {span}"]
    Path("reference.cir").write_text("\n".join([*lines, "quit", ".endc", ".end", ""]))
    return run("reference.cir")
