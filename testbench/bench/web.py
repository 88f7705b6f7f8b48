"""The npm package and the page, which scripts/web must have built, beside the native program."""

import json
import os
import re
import subprocess
from pathlib import Path

import loads
from measure import Command, median

GIGABYTE = 10**9
TURNS = 3


def repeated(short: Path, path: Path) -> None:
    """The same traffic over and over, up to a gigabyte. Each copy's times get a new first digit."""
    head, body = short.read_text().split("$enddefinitions $end\n")
    body = re.sub(r"(?m)^#(\d+)", lambda stamp: f"#\0{int(stamp[1]):011}", body)
    with path.open("w") as file:
        file.write(head + "$enddefinitions $end\n")
        for copy in range(GIGABYTE // len(body) + 1):
            file.write(body.replace("\0", str(copy + 10)))


def print_table(build: Path) -> None:
    def in_chromium(*words: str | Path) -> dict[str, float]:
        command: Command = ["node", build / "node/out/tests/speed.js", *words]
        environment = {**os.environ, "CCBSIM_ROOT": str(loads.ROOT)}
        figures: dict[str, float] = json.loads(subprocess.check_output(command, env=environment))
        return figures

    print("| work | takes | beside the native program |\n|---|---|---|", flush=True)
    bus = loads.made("bus-1GB.vcd", lambda path: repeated(loads.bus("vcd", 54), path))
    design = loads.made("design-1GB.vcd", lambda path: repeated(loads.design(1.4), path))
    package = loads.ROOT / "build-web/package/ccbsim.js"
    for name, dump in (("the bus", bus), ("a design", design)):
        options = ["--map", loads.PADS] if dump == design else []
        native = median([build / "bin/ccbsim", "replay", dump, *options], TURNS)
        node = median(["node", package, "replay", dump, *options], TURNS)
        page = in_chromium(dump.resolve(), *options)["reading"]
        for place, seconds in (("under Node", node), ("in Chromium", page)):
            ratio = f"{seconds / native:.1f} times its {native:.2f} s"
            print(f"| a 1 GB VCD of {name}, {place} | {seconds:.2f} s | {ratio} |", flush=True)
    figures = in_chromium()
    print(f"| opening the page, to an example on the glass | {figures['opening']:.2f} s | |")
    print(f"| the timer sketch in the page | {figures['pace']:.1f} times real time | |")
    print(f"| a frame of the marquee | {figures['frame'] * 1e3:.1f} ms of work | |")
