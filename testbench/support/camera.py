"""A phone in an unsteady hand, made of FFmpeg's filters, and a judge of what `map` makes of it."""

import json
import math
import random
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Point = tuple[float, float]


def run(*command: object) -> bytes:
    return subprocess.run(list(map(str, command)), capture_output=True, check=True).stdout


def ffmpeg(*words: object) -> bytes:
    return run("ffmpeg", "-v", "error", "-y", *words)


@dataclass
class Glass:
    """A panel, with a picture of each pattern that `ccbsim patterns` makes for it."""

    ccbsim: Path
    panel: Path
    width: int
    script: str = ""  # if the patterns have been made already

    def __post_init__(self) -> None:
        self.name = self.panel.stem
        if not self.script:
            self.script = f"{self.name}.ccb"
            run(self.ccbsim, "patterns", "--panel", self.panel, "-o", self.script)
        text = Path(self.script).read_text()
        self.preamble, body = text.split("repeat")
        self.holds = [int(hold) / 1000 for hold in re.findall(r"wait (\d+)ms", body)]
        self.pictures = [
            self.draw(commands, f"{self.name}-{number}.png")
            for number, commands in enumerate(re.findall(r"off all.*?(?=send)", body, re.S))
        ]
        self.bits = [
            d
            for first, last in re.findall(r"D(\d+)(?:-D(\d+))?", body.split("send")[0])
            for d in range(int(first), int(last or first) + 1)
        ]
        self.owners = self.find_owners()
        self.height = len(self.owners) // self.width
        self.drawn = set(self.owners) - {0}

    def draw(self, commands: str, name: str) -> str:
        Path("still.ccb").write_text(f"{self.preamble}{commands}\nsend\nwait 1s\n")
        options = ["--panel", self.panel, "--png", name, "--width", self.width]
        run(self.ccbsim, "replay", "still.ccb", *options)
        return name

    def find_owners(self) -> list[int]:
        """Each pixel's D number, or 0, from a picture for each binary digit of the numbers."""

        def grey(picture: str) -> bytes:
            return ffmpeg("-i", picture, "-f", "rawvideo", "-pix_fmt", "gray", "-")

        on, off = grey(self.pictures[0]), grey(self.pictures[1])
        contrast = max(abs(a - b) for a, b in zip(on, off))
        solid = [i for i, (a, b) in enumerate(zip(on, off)) if abs(a - b) > 0.7 * contrast]
        owners = [0] * len(on)
        for digit in range(max(self.bits).bit_length()):
            lit = "".join(f"on D{d}\n" for d in self.bits if d >> digit & 1)
            picture = grey(self.draw(lit, "digit.png"))
            for i in solid:
                owners[i] |= (abs(picture[i] - on[i]) < abs(picture[i] - off[i])) << digit
        return owners

    def owners_near(self, x: float, y: float, reach: int) -> Iterator[int]:
        for row in range(max(int(y) - reach, 0), min(int(y) + reach + 1, self.height)):
            for column in range(max(int(x) - reach, 0), min(int(x) + reach + 1, self.width)):
                yield self.owners[row * self.width + column]


class Camera:
    """The glass lies on a cluttered bench, tilted, and drifts, turns and trembles."""

    def __init__(self, glass: Glass, seed: int, size: tuple[int, int], shake: float = 1):
        self.glass, self.size = glass, size
        self.random = random.Random(seed)
        self.blur = self.random.uniform(0.7, 1.3) * size[0] / 1280
        self.start = self.random.uniform(0, sum(glass.holds))
        self.speed = self.random.uniform(0.99, 1.01)
        self.clutter = "testsrc2"

        width, height = size
        turn, lean, tip = (self.random.uniform(-1, 1) * most for most in (0.14, 0.12, 0.12))
        moves = [self.wander(0.012 * width * shake) for _ in "xy"]
        twist, zoom = self.wander(0.015 * shake), self.wander(0.015 * shake)
        self.corners: list[str] = []
        for across, down in (-1, -1), (1, -1), (-1, 1), (1, 1):
            scale = 0.5 / (1 + lean * across + tip * down)
            x, y = across * width * scale, down * height * scale
            x, y = x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn)
            self.corners.append(f"{width / 2 + x}+{moves[0]}+({x})*{zoom}-({y})*{twist}")
            self.corners.append(f"{height / 2 + y}+{moves[1]}+({y})*{zoom}+({x})*{twist}")

    def wander(self, reach: float, frame: str = "(on-1)") -> str:
        """An expression, for FFmpeg and for Python, of slow drift with some tremor on it."""
        waves = [
            f"{reach * share}*sin({frame}*{pace * self.random.uniform(0.7, 1.3)}"
            f"+{self.random.uniform(0, 7)})"
            for share, pace in ((1, 0.02), (0.4, 0.11), (0.12, 1.3))
        ]
        return f"({'+'.join(waves)})"

    def lens(self) -> str:
        """The filters from the glass's pictures, at [glass], to the sensor's."""
        width, height = self.size
        glare = "255*exp(-(X-32)*(X-32)/160-(Y-32)*(Y-32)/100)*0.22"
        return (
            f"{self.clutter}=size={width}x{height},trim=end_frame=1,eq=saturation=0.2:contrast=0.5,"
            "loop=-1:1[bench];"
            "[glass]vignette=0.45[lit];"
            "[lit]split[timed][shown];"
            f"[timed]scale={width}:{height}:flags=neighbor[frames];"
            "[frames][bench]overlay=shortest=1[ground];"
            "[ground][shown]overlay=trunc((W-w)/4)*2:trunc((H-h)/4)*2,"
            f"perspective={':'.join(self.corners)}:sense=destination:eval=frame[posed];"
            f"color=white:64x64,format=yuva420p,geq=235:128:128:'{glare}',trim=end_frame=1,"
            f"scale={width // 2}:-2,loop=-1:1[glare];"
            f"[posed][glare]overlay=W/4+{self.wander(width / 5, 'n')}:(H-h)/2:shortest=1,"
            f"gblur={self.blur},"
            f"eq=contrast=0.9+{self.wander(0.1, 'n')}:brightness={self.wander(0.04, 'n')}"
            ":eval=frame,noise=c0s=6:c0f=t"
        )

    def play(self, stills: list[tuple[str, float]], before: str, *output: object) -> None:
        lines = [f"file {name}\nduration {seconds}\n" for name, seconds in stills + stills[-1:]]
        Path("stills.txt").write_text("".join(lines))
        graph = f"[0]format=yuv420p,{before}[glass];{self.lens()}"
        ffmpeg("-f", "concat", "-i", "stills.txt", "-filter_complex", graph, *output)

    def film(self, name: str, seconds: float, rate: int = 30, quality: int = 28) -> None:
        holds = [hold / self.speed for hold in self.glass.holds]
        rounds = 2 + int(seconds / sum(holds))
        timing = f"fps={rate},tmix=3,trim=start={self.start},setpts=PTS-STARTPTS"
        codec = ["-c:v", "libx264", "-preset", "veryfast", "-crf", quality]
        self.play(
            list(zip(self.glass.pictures, holds)) * rounds, timing, "-t", seconds, *codec, name
        )

    def photograph(self, folder: str, patterns: list[int]) -> None:
        Path(folder).mkdir()
        stills = [(self.glass.pictures[pattern], 1.0) for pattern in patterns]
        self.corners = [corner.replace("(on-1)", "(on-1)*37") for corner in self.corners]
        self.play(stills, "fps=1", "-frames:v", len(patterns), "-q:v", 5, f"{folder}/IMG_%d.jpg")

    def on_glass(self, point: Point, frame: int) -> Point:
        """Undoes the perspective, which is Heckbert's map from the unit square."""
        values = [eval(corner, {"sin": math.sin, "on": frame + 1}) for corner in self.corners]
        a, b, c, d = (complex(x, y) for x, y in zip(values[::2], values[1::2]))

        def cross(p: complex, q: complex) -> float:
            return (p.conjugate() * q).imag

        g = cross(a - b - c + d, c - d) / cross(b - d, c - d)
        h = cross(b - d, a - b - c + d) / cross(b - d, c - d)
        target = complex(*point)
        across = b - a + g * (b - target)
        down = c - a + h * (c - target)
        u = cross(target - a, down) / cross(across, down)
        v = cross(across, target - a) / cross(across, down)
        width, height = self.size
        return (
            u * width - (width - self.glass.width) // 4 * 2,
            v * height - (height - self.glass.height) // 4 * 2,
        )

    def judge(self, report: dict[str, Any], slack: int = 0) -> tuple[set[int], set[int]]:
        """The bits that are mapped where they were drawn, and those that are mapped elsewhere."""
        right: set[int] = set()
        wrong: set[int] = set()
        for shape in report["shapes"]:
            x, y = self.on_glass(shape["in_frame"], report["film"]["frame"])
            if len(shape["bits"]) == 1:
                bit = shape["bits"][0]
                is_there = bit in self.glass.owners_near(x, y, self.glass.width // 400 + slack)
                (right if is_there else wrong).add(bit)
        return right - wrong, wrong

    def map(self, film: str, *options: object) -> dict[str, Any]:
        words = [film, "--capture", self.glass.script, "-o", "panel.svg", "--json", *options]
        report: dict[str, Any] = json.loads(run(self.glass.ccbsim, "map", *words))
        return report
