"""Prints the tables of docs/mapping.md: how right `map` is on made-up films, and what it costs."""

import os
import re
import subprocess
from pathlib import Path

from blocks import try_walk
from camera import Camera, Glass, ffmpeg
from loads import ROOT

EXAMPLES = ROOT / "traces/examples"
SEEDS = 1, 2, 3
WALKS = range(1000, 1050)


def accuracy(ccbsim: Path) -> None:
    print("| panel | seed | segments | right | wrong |\n|---|---|---|---|---|")
    for panel in "radio", "marquee":
        glass = Glass(ccbsim, EXAMPLES / f"{panel}.json", 720)
        for seed in SEEDS:
            camera = Camera(glass, seed, (960, 540))
            camera.film("film.mp4", 15)
            right, wrong = camera.judge(camera.map("film.mp4"))
            counts = f"{len(glass.drawn)} | {len(right & glass.drawn)} | {len(wrong)}"
            print(f"| {panel} | {seed} | {counts} |", flush=True)


def walks(ccbsim: Path) -> None:
    results = [try_walk(ccbsim, seed) for seed in WALKS]
    print("\n| outcome | films | sure and right | sure and wrong |\n|---|---|---|---|")
    for outcome in "mapped", "in doubt", "refused":
        rows = [result for result in results if result[0] == outcome]
        right, wrong = sum(row[1] for row in rows), sum(row[2] for row in rows)
        print(f"| {outcome} | {len(rows)} | {right} | {wrong} |", flush=True)


def cost(ccbsim: Path) -> None:
    camera = Camera(Glass(ccbsim, EXAMPLES / "marquee.json", 1500), 1, (1920, 1080))
    if not Path("minute.mp4").exists():
        camera.film("half.mp4", 30, quality=21)  # making it takes far longer than mapping it
        ffmpeg("-stream_loop", 1, "-i", "half.mp4", "-c", "copy", "minute.mp4")
    words = ["minute.mp4", "--capture", camera.glass.script, "-o", "panel.svg"]
    timed = subprocess.run(
        ["/usr/bin/time", "-f", "%e %U %S %M", str(ccbsim), "map", *words],
        capture_output=True,
        text=True,
        check=True,
    )
    wall, user, system, peak = map(float, timed.stderr.split()[-4:])
    mapped = re.findall(r"mapped +(\d+)", timed.stdout)[0]
    rate = os.path.getsize("minute.mp4") * 8 / 60e6
    print(f"\nA minute of 1080p H.264 at {rate:.0f} Mb/s: {mapped} bits mapped in {wall:.0f} s,")
    print(f"with {user + system:.0f} s of CPU time and {peak / 1024:.0f} MB")


def print_tables(build: Path) -> None:
    accuracy(build / "bin/ccbsim")
    walks(build / "bin/ccbsim")
    cost(build / "bin/ccbsim")
