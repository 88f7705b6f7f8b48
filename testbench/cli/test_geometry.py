"""The outlines of an SVG's elements, against what school geometry gives."""

import json
from math import pi, sqrt

from harness import BUILD, Case

SVG = '<svg xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="%s">%s</svg>'
SQUARE = '<rect width="10" height="10"/>'
TOOL = BUILD / "bin/list_figures"


class Outlines(Case):
    def figures(self, body, view="0 0 100 100"):
        lines = self.shell(TOOL, self.write("a.svg", SVG % (view, body))).stdout.splitlines()
        return list(map(json.loads, lines))

    def check(self, *cases):
        for body, box, area in cases:
            with self.subTest(body):
                figure = self.figures(body)[-1]
                for found, wanted in zip(figure["box"], box):
                    self.assertAlmostEqual(found, wanted, delta=0.05)
                self.assertAlmostEqual(figure["area"], area, delta=area / 50)

    def test_shapes(self):
        self.check(
            ('<rect x="1" y="2" width="30" height="40"/>', (1, 2, 30, 40), 1200),
            ('<rect width="20" height="20" ry="5"/>', (0, 0, 20, 20), 300 + 25 * pi),
            ('<rect width="50%" height="0.2in"/>', (0, 0, 50, 18), 900),
            ('<circle cx="20" cy="30" r="10"/>', (10, 20, 20, 20), 100 * pi),
            ('<ellipse rx="10" ry="5"/>', (-10, -5, 20, 10), 50 * pi),
            ('<polygon points="0,0 10,0 0 1e1"/>', (0, 0, 10, 10), 50),
        )

    def test_paths(self):
        self.check(
            ('<path d="m1 1 10 0v10H1z"/>', (1, 1, 10, 10), 100),
            ('<path d="M.5.5l10-0L.5 10.5 oops 99 99"/>', (0.5, 0.5, 10, 10), 50),
            ('<path d="M0 0h9v9h-9zm3 3v3h3v-3z"/>', (0, 0, 9, 9), 72),
            ('<path d="M0 0Q10 20 20 0"/>', (0, 0, 20, 10), 400 / 3),
            ('<path d="M0 0q10 20 20 0t20 0V20H0"/>', (0, -10, 40, 30), 800),
            ('<path d="M0 0c0 20 20 20 20 0s20-20 20 0V20H0"/>', (0, -15, 40, 35), 800),
            ('<path d="M0 0a1 1 0 0120 0"/>', (0, -10, 20, 10), 50 * pi),
            ('<path d="M0 0H10A10 10 0 0 1 0 10"/>', (0, 0, 10, 10), 25 * pi),
            ('<path d="M0 0H10A10 10 0 1 0 0 10"/>', (-10, -10, 20, 20), 75 * pi),
            ('<path d="M0 0A20 10 90 0 0 0 40"/>', (-10, 0, 10, 40), 100 * pi),
        )

    def test_strokes(self):
        pen = 'stroke="red" stroke-width="2"'
        sheet = "<style>/* } */ .a, .b {fill: none; stroke: #000; stroke-width: 2px}</style>"
        self.check(
            (f'<line x2="10" {pen}/>', (0, -1, 10, 2), 20),
            (f'<g {pen} stroke-linecap="square"><path d="M0 0V10"/></g>', (-1, -1, 2, 12), 24),
            (f'<polyline points="0 0 10 0 10 10" fill="none" {pen}/>', (0, -1, 11, 11), 40),
            (sheet + '<rect class="x b" width="10" height="10"/>', (-1, -1, 12, 12), 80),
        )

    def test_placing(self):
        side = 10 * sqrt(2)
        self.check(
            (f'<g transform="translate(5) scale(2,3)">{SQUARE}</g>', (5, 0, 20, 30), 600),
            (f'<g transform="rotate(45 10 10)">{SQUARE}</g>', (10 - side / 2, 10 - side), 100),
            (f'<g transform="skewX(45)"><a>{SQUARE}</a></g>', (0, 0, 20, 10), 100),
            (f'<g transform="matrix(0 1 2 0 3 4)">{SQUARE}</g>', (3, 4, 20, 10), 200),
            (f'<use xlink:href="#a" x="7"/><defs><g id="a">{SQUARE}</g></defs>', (7, 0), 100),
            (
                f'<symbol id="a" viewBox="0 0 10 10">{SQUARE}</symbol>'
                '<use href="#a" width="40" height="20"/>',
                (10, 0, 20, 20),
                400,
            ),
        )
        self.assertEqual(self.figures(SQUARE, "-5 2 50 50")[0]["box"], [5, -2, 10, 10])

    def test_hidden(self):
        for style in ("display:none", "opacity: 0", "visibility:hidden", "fill:none", "opacity:.1"):
            figure = self.figures(f'<g style="{style}">{SQUARE}</g>')[-1]
            self.assertEqual(figure["hidden"], style != "opacity:.1", style)

    def test_picking(self):
        ring = '<path id="a" fill-rule="evenodd" d="M0 0h9v9h-9zm3 3h3v3h-3z"/>'
        text = SVG % ("0 0 99 99", SQUARE + ring + '<use href="#a" x="20"/>')
        self.write("a.svg", text)
        for x, y, tag in (1, 1, "<path"), (4, 4, "<rect"), (29.5, 1, "<use"), (50, 1, "nothing"):
            self.assertEqual(int(self.shell(TOOL, "a.svg", x, y).stdout), text.find(tag))

    def test_a_use_of_itself_ends(self):
        self.write("a.svg", SVG % ("0 0 9 9", '<g id="a"><use href="#a"/><use href="#a"/></g>'))
        self.shell(TOOL, "a.svg", status=1)
