"""Draws glass in several styles, with its bits in any order, and remembers what it drew."""

import math
import random
from collections.abc import Iterable

Point = tuple[float, float]

# Each stroke's ends, in a cell that is 2 wide and 2 tall.
ENDS = {
    name: tuple(map(int, ends))
    for name, ends in (
        word.split("=")
        for word in """a=0020 a1=0010 a2=1020 b=2021 c=2122 d=0222 d1=0212 d2=1222 e=0102 f=0001
        g=0121 g1=0111 g2=1121 h=0011 i=1011 j=2011 k=0211 l=1112 m=1122""".split()
    )
}
SEVEN = "a b c d e f g".split()
FOURTEEN = "a b c d e f g1 g2 h i j k l m".split()
SIXTEEN = "a1 a2 b c d1 d2 e f g1 g2 h i j k l m".split()
STYLES = ("pointed", "square", "line", "outline")


class Artist:
    def __init__(self, seed: int = 1, style: str = "pointed", slant: float = 6, tilt: float = 0):
        self.random = random.Random(seed)
        self.style, self.slant, self.tilt = style, slant, tilt
        self.width, self.height, self.weight, self.tremor = 20.0, 36.0, 3.0, 0.0
        self.numbers = self.random.sample(range(1, 401), 400)
        self.shapes: list[str] = []

    def add(self, element: str, d: int = 0) -> int:
        d = d or self.numbers.pop()
        self.shapes.append(f'<{element} id="D{d}-{len(self.shapes)}"/>')
        return d

    def place(self, x: float, y: float, top: float) -> Point:
        return x + (top + self.height - y) * math.tan(math.radians(self.slant)), y

    def stroke(self, start: Point, end: Point, margin: float, weight: float, d: int) -> int:
        a, b = (
            complex(*point) + self.tremor * complex(self.random.random(), self.random.random())
            for point in (start, end)
        )
        along = (b - a) / abs(b - a)
        a, b, half = a + along * margin, b - along * margin, along * weight / 2
        points = [a + half * 1j, a - half * 1j, b - half * 1j, b + half * 1j]
        if self.style == "pointed":
            points = [points[0], a - half, points[1], points[2], b + half, points[3]]
        text = " ".join(f"{p.real:.2f},{p.imag:.2f}" for p in points)
        if self.style == "line":
            line = f'path d="M{a.real} {a.imag}L{b.real} {b.imag}"'
            return self.add(f'{line} stroke="#000" stroke-width="{weight}"', d)
        pen = 'fill="none" stroke="#000" stroke-width="0.1"' if self.style == "outline" else ""
        return self.add(f'polygon points="{text}" {pen}', d)

    def character(self, x: float, y: float, names: Iterable[str]) -> dict[str, int]:
        """Strokes that are joined with +, as in "a+d", share a bit."""
        strokes = {}
        for group in names:
            d = 0
            for name in group.split("+"):
                if name == "point":
                    strokes[name] = self.dot(x + self.width + 4, y + self.height, y)
                    continue
                x1, y1, x2, y2 = ENDS[name]
                start = self.place(x + x1 * self.width / 2, y + y1 * self.height / 2, y)
                end = self.place(x + x2 * self.width / 2, y + y2 * self.height / 2, y)
                margin, weight = (1.6, 0.6) if name in "hjkm" else (0.7, 1)
                d = strokes[name] = self.stroke(
                    start, end, margin * self.weight, weight * self.weight, d
                )
        return strokes

    def row(self, x: float, y: float, *characters: Iterable[str]) -> list[dict[str, int]]:
        pitch = self.width + 9
        return [self.character(x + i * pitch, y, names) for i, names in enumerate(characters)]

    def dot(self, x: float, y: float, top: float, d: int = 0) -> int:
        x, y = self.place(x, y, top)
        return self.add(f'circle cx="{x}" cy="{y}" r="1.6"', d)

    def box(self, x: float, y: float, width: float, height: float, d: int = 0) -> int:
        return self.add(f'rect x="{x}" y="{y}" width="{width}" height="{height}"', d)

    def grid(self, x: float, y: float, columns: int, rows: int) -> list[int]:
        return [
            self.box(x + 4 * i, y + 5 * k, 3.4, 4.4) for i in range(columns) for k in range(rows)
        ]

    def svg(self, shuffle: bool = True) -> str:
        shapes = self.random.sample(self.shapes, len(self.shapes)) if shuffle else self.shapes
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 300 160">'
            '<rect width="300" height="160" fill="#ccb"/>'
            f'<g transform="rotate({self.tilt} 150 80)">' + "\n".join(shapes) + "</g></svg>"
        )
