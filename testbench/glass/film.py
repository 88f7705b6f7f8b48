"""The darkness of some segments in each frame of a film of a Honda CD player's faceplate.

The film, the map of its segments and the firmware that drove it are from the GitHub
repository Roger-random/Sanyo_LC75883 (MIT).
"""

import math
import subprocess
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

WIDTH, HEIGHT = 320, 115
BRIGHT = bytes(level > 110 for level in range(256))
PAPER_FRAMES = 45  # each way; a segment is clear in most of them
DARKEST_FRAMES = 15


class Box(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float


# Every shape that is large and stands alone, as shares of the lit window, by the map's D number.
SEGMENTS = {
    13: Box(0.080, 0.135, 0.15, 0.335),  # discs 1 to 6
    14: Box(0.152, 0.219, 0.15, 0.335),
    15: Box(0.226, 0.294, 0.15, 0.335),
    141: Box(0.693, 0.761, 0.14, 0.335),
    140: Box(0.768, 0.839, 0.14, 0.335),
    139: Box(0.845, 0.919, 0.14, 0.335),
    4: Box(0.082, 0.132, 0.40, 0.515),  # ST
    40: Box(0.271, 0.357, 0.40, 0.515),  # RDM
    124: Box(0.611, 0.702, 0.40, 0.515),  # DISC
    133: Box(0.754, 0.891, 0.40, 0.515),  # TRACK
    33: Box(0.109, 0.207, 0.835, 0.945),  # SCAN
    39: Box(0.212, 0.319, 0.835, 0.945),  # A.SEL
    60: Box(0.344, 0.398, 0.81, 0.90),  # CH
    99: Box(0.603, 0.695, 0.83, 0.955),  # the signal bars
    111: Box(0.717, 0.775, 0.83, 0.955),  # the Dolby mark
}


def read_frames(path: Path) -> list[bytes]:
    command = ["convert", str(path), "-coalesce", "-grayscale", "Rec601Luma", "-depth", "8"]
    grey = subprocess.run([*command, "gray:-"], capture_output=True, check=True).stdout
    size = WIDTH * HEIGHT
    return [grey[start:][:size] for start in range(0, len(grey), size)]


class Window:
    """Where the lit glass lies in one frame. The hand-held camera drifts, nears and leans."""

    def __init__(self, frame: bytes) -> None:
        bright = frame.translate(BRIGHT)
        rows = [bright[y * WIDTH : (y + 1) * WIDTH] for y in range(35, 55)]
        self.left = mean(row.find(1) for row in rows)
        self.width = mean(row.rfind(1) + 1 for row in rows) - self.left
        self.tops, self.bottoms = [], []
        for share in (0.25, 0.75):
            middle = round(self.left + share * self.width)
            columns = [bright[x::WIDTH] for x in range(middle - 15, middle + 15)]
            self.tops.append(median(column.find(1) for column in columns))
            self.bottoms.append(median(column.rfind(1) + 1 for column in columns))

    def place(self, box: Box) -> Box:
        along = box.left + box.right - 0.5
        top, bottom = (a + (b - a) * along for a, b in (self.tops, self.bottoms))
        return Box(
            self.left + box.left * self.width,
            self.left + box.right * self.width,
            top + box.top * (bottom - top),
            top + box.bottom * (bottom - top),
        )


def brightness(frame: bytes, box: Box) -> float:
    """The mean, with the pixels on the box's edges counted by their share in it."""
    first, last = math.floor(box.left), math.floor(box.right)
    total = 0.0
    for y in range(math.floor(box.top), math.ceil(box.bottom)):
        row = frame[y * WIDTH + first : y * WIDTH + last + 1]
        inside = sum(row) - row[0] * (box.left - first) - row[-1] * (last + 1 - box.right)
        total += inside * (min(y + 1, box.bottom) - max(y, box.top))
    return total / (box.right - box.left) / (box.bottom - box.top)


def darkness(levels: list[float]) -> list[float]:
    """0 is the paper at about that time, and 1 is the mean of the darkest frames."""
    shades = []
    for i, level in enumerate(levels):
        near = sorted(levels[max(i - PAPER_FRAMES, 0) : i + PAPER_FRAMES])
        shades.append(1 - level / near[len(near) * 7 // 10])
    black = mean(sorted(shades)[-DARKEST_FRAMES:])
    return [shade / black for shade in shades]


def measure(path: Path) -> dict[int, list[float]]:
    frames = [(frame, Window(frame)) for frame in read_frames(path)]
    return {
        d: darkness([brightness(frame, window.place(box)) for frame, window in frames])
        for d, box in SEGMENTS.items()
    }
