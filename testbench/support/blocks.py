"""Small films of a grid of blocks, which bits walk over, fill or scatter on, and their truth."""

from __future__ import annotations

import bisect
import json
import random
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

COLUMNS, ROWS, PITCH, BLOCK, RIM = 10, 4, 12, 8, 8
WIDTH, HEIGHT = COLUMNS * PITCH + 2 * RIM, ROWS * PITCH + 2 * RIM
BEZEL, GLASS, INK = 30, 180, 40


@dataclass
class Blocks:
    """Times are the script's, in seconds. The glass is blank before the first bit."""

    kind: str = "scatter"  # or "walk", or "fill"
    bits: int = 16
    step: float = 0.3
    unwired: set[int] = field(default_factory=set)
    flashes: bool = False  # every block comes on for a moment, first and last
    beyond: int = 0  # bits for which the real walk goes on after the script has ended
    rate: float = 10
    start: float = 0
    seconds: float | None = None
    speed: float = 1
    lag: float = 0.02
    bands: float = 0  # the share of the light that a PWM backlight takes from some rows
    printed: set[int] = field(default_factory=set)  # bits whose blocks are print instead
    rounds: int = 1
    in_order: bool = False  # the blocks run from the top left, as text does
    jump: tuple[float, float] = (0, 0)  # when, and how much is cut; less than 0 for a stall
    freeze: tuple[float, float] = (0, 0)  # when, and how long the picture is held as time runs on
    seed: int = 0

    def __post_init__(self) -> None:
        cells = random.Random(self.seed).sample(range(COLUMNS * ROWS), self.bits + self.beyond)
        if self.in_order:
            cells = list(range(len(cells)))
        self.cells = {bit: cell for bit, cell in enumerate(cells, 1) if bit not in self.unwired}

    @classmethod
    def at_random(cls, seed: int) -> tuple[Blocks, float]:
        """Also what the user gives as --start: up to a step and a half out."""
        dice = random.Random(seed)
        rate = dice.choice([2, 3, 4, 5, 8, 10, 15, 24, 30, 60])
        step = dice.choice([0.15, 0.25, 0.3] if rate > 15 else [0.25, 0.4, 0.5, 0.5, 1, 1.5])
        bits = dice.randint(10, 36)
        flashes = dice.random() < 0.25
        walk = cls(
            kind=dice.choice(["walk", "fill"]),
            bits=bits,
            step=step,
            unwired=set(dice.sample(range(1, bits + 1), dice.choice([0, 1, bits // 4]))),
            flashes=flashes,
            beyond=0 if flashes else dice.choice([0, 0, 0, 1, 4]),
            rate=rate,
            start=dice.choice([0, 0, dice.uniform(0, bits / 3) * step]),
            seconds=dice.choice([None, None, 0.6 * bits * step]),
            speed=dice.choice([1, dice.uniform(0.985, 1.015)]),
            lag=dice.choice([0.001, 0.02, 0.05]),
            seed=seed,
        )
        error = dice.choice([0, -1, 1, dice.uniform(-1.5, 1.5)])
        return walk, max(walk.start + error * step, 0)

    def displays(self, bits: int) -> list[tuple[list[int], float]]:
        """The bits that are on, and for how long."""
        every = list(range(1, bits + 1))
        dice = random.Random(self.seed)
        shown = {
            "walk": [[d] for d in every],
            "fill": [every[:d] for d in every],
            "scatter": [dice.sample(every, bits // 2) for _ in range(20)],
        }[self.kind]
        blank: list[tuple[list[int], float]] = [([], self.step)]
        flash = [(every, 2.5 * self.step), *blank] if self.flashes else []
        steps = [(on, self.step) for on in shown]
        return (blank + flash + steps) * self.rounds + (blank + flash if flash else [])

    def script(self) -> str:
        return "chip lc75823\n" + "".join(
            "off all\n" + "".join(f"on D{d}\n" for d in on) + f"send\nwait {time:.3f}s\n"
            for on, time in self.displays(self.bits)
        )

    def picture(self, darkness: dict[int, float], frame: int) -> bytearray:
        picture = bytearray([BEZEL]) * (WIDTH * HEIGHT)

        def paint(x: int, y: int, width: int, height: int, grey: int) -> None:
            for at in range(y * WIDTH + x, (y + height) * WIDTH, WIDTH):
                picture[slice(at, at + width)] = bytes([grey]) * width

        paint(RIM // 2, RIM // 2, WIDTH - RIM, HEIGHT - RIM, GLASS)
        for bit, cell in self.cells.items():
            x, y = (RIM + 2 + PITCH * n for n in (cell % COLUMNS, cell // COLUMNS))
            dark = 1 if bit in self.printed else darkness[bit]
            paint(x, y, BLOCK, BLOCK, round(GLASS + (INK - GLASS) * dark))
        dimmed = bytes(round(grey * (1 - self.bands)) for grey in range(256))
        for y in range(RIM // 2, HEIGHT - RIM // 2):
            if (y + 7.3 * frame) % 22 < 11:
                row = slice(y * WIDTH + RIM // 2, (y + 1) * WIDTH - RIM // 2)
                picture[row] = picture[row].translate(dimmed)
        return picture

    def time_shown(self, frame: int) -> float:
        now = self.start + frame * self.speed / self.rate
        at, cut = self.jump
        if now > at:
            now = max(now + cut, at)
        at, held = self.freeze
        return at if at < now < at + held else now

    def film(self, name: str, filters: str = "null", *options: str) -> list[str]:
        """`filters` and `options` are FFmpeg's. Returns the words that map it."""
        displays = self.displays(self.bits + self.beyond)
        times = [sum(time for _, time in displays[:k]) for k in range(len(displays) + 1)]
        frames = bytearray()
        seconds = self.seconds or times[-1] - self.start - self.jump[1]
        for frame in range(int(seconds * self.rate / self.speed)):
            now = self.time_shown(frame)
            k = min(bisect.bisect(times, now), len(displays)) - 1
            old = 0.37 ** ((now - times[k]) / self.lag)
            was, on = displays[max(k - 1, 0)][0], displays[k][0]
            darkness = {d: old * (d in was) + (1 - old) * (d in on) for d in self.cells}
            frames += self.picture(darkness, frame)
        source = f"-f rawvideo -pix_fmt gray -s {WIDTH}x{HEIGHT} -r {self.rate} -i -".split()
        lens = f"gblur=0.6,format=yuv420p,noise=c0s=5:c0f=t,{filters}"
        command = ["ffmpeg", "-v", "error", "-y", *source, "-vf", lens, *options, name]
        subprocess.run(command, input=frames, check=True)
        Path("blocks.ccb").write_text(self.script())
        return [name.split("/")[0], "--capture", "blocks.ccb", "-o", "blocks.svg"]

    def bit_at(self, x: float, y: float) -> int | None:
        cell = int((y - RIM) // PITCH * COLUMNS + (x - RIM) // PITCH)
        return next((bit for bit in self.cells if self.cells[bit] == cell), None)

    def bit_in_panel(self, at: list[float], size: list[float]) -> int | None:
        """For a panel that is the glass, upright."""
        x, y = at[0] / size[0] * (WIDTH - RIM), at[1] / size[1] * (HEIGHT - RIM)
        return self.bit_at(x + RIM / 2, y + RIM / 2)

    def judge(self, report: dict[str, Any]) -> tuple[set[int], set[int]]:
        """The bits that are sure and right, and those that are sure and wrong."""
        right: set[int] = set()
        wrong: set[int] = set()
        for shape in report["shapes"]:
            if len(shape["bits"]) == 1:
                bit = shape["bits"][0]
                (right if self.bit_at(*shape["in_frame"]) == bit else wrong).add(bit)
        return right - wrong, wrong


def try_walk(ccbsim: Path, seed: int) -> tuple[str, int, int]:
    """What `map` does with one random film, and how many bits it has right and wrong."""
    walk, start = Blocks.at_random(seed)
    words = [*walk.film(f"walk-{seed}.mp4"), "--start", f"{start:.3f}s", "--json"]
    done = subprocess.run([str(ccbsim), "map", *words], capture_output=True)
    if done.returncode == 2:
        return "refused", 0, 0
    done.check_returncode()
    report = json.loads(done.stdout)
    right, wrong = walk.judge(report)
    return "in doubt" if report["film"].get("other_timings") else "mapped", len(right), len(wrong)
