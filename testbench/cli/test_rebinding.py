"""Giving a shape another D number in design mode, with nothing else in the file lost."""

import gzip
import os
import resource
import shutil
import signal
from pathlib import Path

from display import Windowed
from harness import BUILD, CCBSIM, EXAMPLES, Case

SVG = """<?xml version="1.0"?>\r
<!-- Anzeige für das Radio -->\r
<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
     viewBox="0 0 90 30" data-ccbsim='{"chip": "lc75847"}'>%s</svg>
"""
JSON = """{ "comment": "für [das] \\"elements\\": {Radio", "size":[100.0, 5e1],
\t"Elements" : [ {"type": "led", "at": [0, 0], "size": [1, 1], "port": "P1"} ,
  {"at": [1, 1], %s, "size": [9, 9]}
]}"""


class Files(Case):
    def rebind(self, name, shape, d, **options):
        steps = (f"shape {shape}", f"bind {d}")
        return self.shell(BUILD / "bin/edit_panel", name, *steps, **options).stdout.split()

    def becomes(self, name, frame, shape, before, after):
        Path(name).write_bytes((frame % before).encode())
        self.assertEqual(self.rebind(name, shape, 9)[shape], "D9")
        self.assertEqual(Path(name).read_bytes().decode(), frame % after)

    def test_svg(self):
        for before, after in (
            ("<path d='>' id = 'D5'/>", "<path d='>' id = 'D9'/>"),
            ('<g data-id="D5" id="D5_left"></g>', '<g data-id="D5" id="D9_left"></g>'),
            ('<g id="D5"/><g id="D9"/><g id="D9-2"/>', '<g id="D9-3"/><g id="D9"/><g id="D9-2"/>'),
            ('<g id="a" inkscape:label="S5.COM2"/>', '<g id="a" inkscape:label="D9"/>'),
            ('<g inkscape:label="D100" id="D5"/>', '<g inkscape:label="D9" id="D9"/>'),
            ("<g><title>unsure D5 D9-D11</title></g>", "<g><title>D9</title></g>"),
            ("<g><title><![CDATA[D5-x]]></title></g>", "<g><title>D9-x</title></g>"),
            ('<g id="D5"><title>Mute</title></g>', '<g id="D9"><title>Mute</title></g>'),
            (
                '<g id="D100" inkscape:label="D200"><title id="t"> D300 </title></g>',
                '<g id="D9" inkscape:label="D9"><title id="t">D9</title></g>',
            ),
            (
                '<path id="D5" /><use href="#D5"/>',
                '<path id="D5" ><title>D9</title></path><use href="#D5"/>',
            ),
            ('<g id="D5"/><use href="#D50"/>', '<g id="D9"/><use href="#D50"/>'),
        ):
            self.becomes("a.svg", SVG, 0, before, after)

    def test_json(self):
        for kind, shape, before, after in (
            ("rect", 1, '"bind": "S5.COM2"', '"bind": "D9"'),
            ("7-segment", 3, '"bind": "D1-D2 - D4-D7"', '"bind": "D1-D2 - D9 D5-D7"'),
            ("rect", 2, '"bind": ["D1",  "D2",  "d3"]', '"bind": ["D1",  "D9",  "d3"]'),
            (
                "bar",
                4,
                '"step": 10, "bind": "D1 D2", "count": 3',
                '"step": 0, "bind": ["D1-D2", "D11 D9", "D21-D22"], "count": 3',
            ),
            (
                "matrix",
                2,
                '"bind": "S1.COM1", "rows": 2, "columns": 2',
                '"bind": "S1.COM1 D9 S2.COM1 S2.COM2", "rows": 2, "columns": 2',
            ),
        ):
            start = f'"type": "{kind}", '
            self.becomes("p.json", JSON, shape, start + before, start + after)

    def test_only_that_shape_changes_in_the_examples(self):
        shutil.copytree(EXAMPLES, "e")
        for name, shapes in (("climate", (0, 7, 15, 35)), ("radio", (40, 140)), ("marquee", (99,))):
            before = self.rebind(f"e/{name}.json", 1, 998)
            for shape in shapes:
                before[shape] = "D999"
                self.assertEqual(self.rebind(f"e/{name}.json", shape, 999), before)

    def test_the_encoding_stays(self):
        for name, pack, unpack in (
            ("a.svg", bytes, bytes),
            ("a.svgz", gzip.compress, gzip.decompress),
        ):
            for mark in ("", "\ufeff"):
                for encoding in ("utf-8", "utf-16-le", "utf-16-be"):
                    before, after = (
                        (mark + SVG % f'<g id="D{d}"/>').encode(encoding) for d in (5, 9)
                    )
                    Path(name).write_bytes(pack(before))
                    self.rebind(name, 0, 9)
                    self.assertEqual(unpack(Path(name).read_bytes()), after)

    def test_a_failed_save_loses_nothing(self):
        def fill_disk():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        before = (SVG % '<g id="D5"/>').encode()
        Path("a.svg").write_bytes(before)
        self.rebind("a.svg", 0, 9, status=2, preexec_fn=fill_disk)
        self.assertEqual((os.listdir(), Path("a.svg").read_bytes()), (["a.svg"], before))


class Window(Windowed):
    def test_settling_and_correcting(self):
        shapes = (
            '<rect width="20" height="30"><title>%s</title></rect>'
            '<rect id="%s" x="30" width="30" height="30"/>'
            '<rect x="70" width="20" height="30"><title>%s</title></rect>'
        )
        unsure = "unsure D5 D19"
        Path("a.svg").write_bytes((SVG % (shapes % (unsure, "D1", unsure))).encode())
        self.open(CCBSIM, "view", "--panel", "a.svg")
        self.title_has("3 bits on, 2 unsure")
        self.xdotool("mousemove", 150, 230, "click", 1)
        self.title_has("chosen: one of D5 D19")
        self.keys("1", "8", "BackSpace", "9")
        self.title_has("to D19")
        self.keys("Return")
        self.title_has("1 unsure")

        self.keys("Tab", "7", "Escape", "Tab", "9", "9", "9", "Return", "5")
        self.title_has("chosen: one of D5 D19 to D5")
        self.keys("Return")
        self.eventually(lambda: self.title_has("bits on"), lambda title: "unsure" not in title)
        self.xdotool("mousemove", 590, 230, "click", 1)
        self.keys("4", "2", "Return")
        wanted = (SVG % (shapes % ("D19", "D42", "D5"))).encode()
        self.eventually(Path("a.svg").read_bytes, wanted.__eq__)
        self.quit()
