"""Editing a panel, in the engine and in design mode, with nothing else in the file lost."""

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

THREE = "".join(f'<rect x="{x}" y="5" width="20" height="20"%s/>' for x in (2, 35, 68))


def digit(left):
    """Seven unnamed strokes, from a to g."""
    across = '<rect x="{}" y="{}" width="9" height="2"/>'.format
    down = '<rect x="{}" y="{}" width="2" height="9"/>'.format
    return "".join(
        (across(left + 2.5, 2), down(left + 12, 4.5), down(left + 12, 16.5))
        + (across(left + 2.5, 26), down(left, 16.5), down(left, 4.5), across(left + 2.5, 14))
    )


def stroke_middles(left):
    return [
        (left + x, y) for x, y in ((7, 3), (13, 9), (13, 21), (7, 27), (1, 21), (1, 9), (7, 15))
    ]


class Editor(Case):
    def edit(self, *steps, name="a.svg"):
        done = self.shell(BUILD / "bin/edit_panel", name, *steps, env=os.environ | {"DUTY": "4"})
        self.said = done.stderr.splitlines()
        return done.stdout.split()

    def start(self, body):
        Path("a.svg").write_bytes((SVG % body).encode())

    def assert_body(self, body):
        self.assertEqual(Path("a.svg").read_bytes().decode(), SVG % body)

    def reads(self, lines, panel="a.svg"):
        return self.report(self.write("s", f"panel {panel}\n{lines}\nsend\n"))["text"]

    def test_any_shape_is_bound_and_unbound(self):
        body = THREE % ("", ' id="path7"', ' data-name="1A"')
        self.start(body)
        clicks = ("click 78 15", "click 10 15", "click 45 15")
        self.assertEqual(self.edit(*clicks, "bind 4-5 s9_com2"), ["D5", "S9.COM2", "D4"])
        self.assertEqual(self.edit("box 0 0 60 30", "bind 7"), ["D7", "D7", "D4"])
        self.assertEqual(self.said, ["done: 2 shapes are now D7."])
        self.assertEqual(self.edit("box 0 0 90 30", "unbind"), [])
        self.assert_body(body)

    def test_a_number_is_written_on_its_own_shape(self):
        ring = '<circle id="D1" cx="20" cy="15" r="10" fill="none" stroke="red" stroke-width="2"/>'
        self.start(ring + '<circle id="D2" cx="20" cy="15" r="3"/>')
        self.edit("shape 0", "spot", "none", "shape 1", "spot")
        ring, disc = (abs(complex(*map(float, line.split())) - (20 + 15j)) for line in self.said)
        self.assertAlmostEqual(ring, 10, delta=1.1)
        self.assertAlmostEqual(disc, 0, delta=0.01)

    def test_every_kind_of_name_gives_way(self):
        for names in (
            'id="D5"',
            'id="D5-2" data-name="D5"',
            'id="x" data-name="D5 FM"',
            'id="D51" serif:id="D5"',
            'id="D5" serif:id="D"  inkscape:label="D6"',
            'id="S5_x2E_COM1"',
            'data-seg="0" data-com="0"',
            'id="D5-D8"',
        ):
            for other in ("", "<style>#D5,#D51{fill:red}</style>"):
                for first, second, results in (
                    ("bind 50", "unbind", [["D50"], []]),
                    ("unbind", "bind 50", [[], ["D50"]]),
                ):
                    self.start(f'<rect {names} width="90" height="30"/>{other}')
                    got = [self.edit("click 9 9", step) for step in (first, second)]
                    self.assertEqual(got, results, Path("a.svg").read_text())

    def test_the_smallest_shape_is_picked_and_a_bound_group_whole(self):
        glare = '<rect width="90" height="30" opacity="0.1"/>'
        hidden = '<rect x="9" y="4" width="2" height="2" display="none"/>'
        group = '<g id="D%d" transform="translate(0 2)">' + digit(3) + "</g>"
        self.start(group % 1 + hidden + glare)
        self.edit("click 10 5", "bind 2")
        self.assert_body(group % 2 + hidden + glare)
        self.assertEqual(self.edit("click 17.5 10 1", "bind 3"), ["D3"])
        self.assertEqual(self.edit("click 30 1", "bind 4"), ["D3", "D4"])

    def test_artwork_is_picked_in_the_size_of_its_json(self):
        self.start(THREE % ("", "", ' id="D3"'))
        self.write("p.json", {"size": [180, 180], "svg": "a.svg"})
        self.assertEqual(self.edit("click 90 90", "bind 2", name="p.json"), ["D2", "D3"])

    def test_undo_and_redo(self):
        body = THREE % (' id="D1"', "", "")
        self.start(body)
        steps = ("click 10 15", "bind 2", "bind 3", "undo", "undo")
        self.edit(*steps, "undo")
        self.assert_body(body)
        self.assertEqual(self.said[-1], "refused: There is nothing to undo.")
        self.assertEqual(self.edit(*steps, "redo"), ["D2"])
        self.assertEqual(self.edit(*steps, "bind 9", "redo"), ["D9"])

    def test_sharing_is_a_warning_and_a_mistake_changes_nothing(self):
        body = THREE % (' id="S2.COM1"', "", "")
        self.start(body)
        for step, phrase in (
            ("bind 421", "ends at D420"),
            ("bind 1-2", "2 segments for 1 shape"),
            ("bind", "0 segments"),
            ("bind 7x", "'7x' is not like"),
            ("unbind", "Select a bound shape"),
            ("legend FM", "bind its shapes"),
            ("rename a", "part of a row"),
        ):
            self.edit("click 45 15", step)
            self.assertRegex(self.said[0], f"^refused: .*{phrase}")
            self.assert_body(body)
        self.assertEqual(self.edit("click 45 15", "bind 5"), ["S2.COM1", "D5"])
        self.assertRegex(self.said[0], "^warning: .*another shape.*#S2.COM1")

    def test_legends(self):
        body = THREE % (' id="D1"', ' id="D1-2"', ' id="D2"')
        self.start(body)
        self.edit("box 0 0 60 30", "legend FM", "none", "click 78 15", 'legend <R&"B">')
        self.assertEqual(self.reads("on D1 D2"), {"legends": 'FM <R&"B">'})
        self.ccbsim("driver", "a.svg", "--name", "Glass", "-o", "Glass")
        self.assertIn("LEGEND_FM", Path("Glass/Glass.h").read_text())
        self.edit("box 0 0 60 30", "legend", "none", "click 78 15", "legend")
        self.assert_body(body)
        self.edit("click 78 15", "legend AM", "rename band", "bind 9")
        self.assertEqual(self.reads("on D9"), {"band": "AM"})

    def test_rows_are_found_renamed_and_follow_their_shapes(self):
        self.start(digit(10) + digit(30))
        clicks = [f"click {x} {y}" for x, y in stroke_middles(10) + stroke_middles(30)]
        self.edit(*clicks, "bind 1-14", "find", "rename count")
        self.assertEqual(self.reads("on D1-D3 D9 D10"), {"count": "71"})
        self.edit(clicks[0], "bind 40")
        self.assertEqual(self.reads("on D40 D2 D3"), {"count": "7"})
        self.write("p.json", {"svg": "a.svg"})
        self.edit(clicks[0], "rename laps", name="p.json")
        self.assertEqual(self.reads("on D40 D2 D3", "p.json"), {"laps": "7"})
        self.assertEqual(Path("p.json").read_text(), '{"svg": "a.svg"}')

    def test_json_elements(self):
        before = '"type": "rect", "count": 2'
        self.write("p.json", JSON % before)
        self.assertEqual(self.edit("click 17 5", "bind 3", name="p.json"), ["-", "-", "D3"])
        self.assertIn('"size": [9, 9], "bind": ["-", "D3"]}', Path("p.json").read_text())
        self.write("p.json", JSON % '"type": "circle"')
        self.edit("click 5 5", "bind 3", "legend \\o/", "rename mood", name="p.json")
        self.assertEqual(self.reads("chip lc75847\non D3", "p.json"), {"mood": "\\o/"})

        shutil.copytree(EXAMPLES, "e")
        text = Path("e/radio.json").read_text()
        self.edit("shape 40", "rename title", name="e/radio.json")
        self.assertEqual(Path("e/radio.json").read_text(), text.replace('"station"', '"title"'))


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

    def click_at(self, x, y, *held):
        """In the units of SVG, whose glass is 1087 pixels wide in the window."""
        self.xdotool("mousemove", round(46.5 + 12.08 * x), round(70 + 12.08 * y))
        self.xdotool(
            *(["keydown", *held] if held else []), "click", 1, *(["keyup", *held] if held else [])
        )

    def answer(self, letters):
        self.xdotool("type", letters)
        self.keys("Return")

    def file_has(self, phrase):
        self.eventually(Path("a.svg").read_text, lambda text: phrase in text)

    def darkest_in_the_middle(self):
        self.shell(
            "import", "-window", self.window, "-crop", "40x40+570+230", "shot.png", env=self.env
        )
        return float(self.shell("convert", "shot.png", "-format", "%[fx:minima.g]", "info:").stdout)

    def test_from_bare_artwork_to_text(self):
        bare = (SVG % (digit(10) + digit(30) + '<circle cx="70" cy="15" r="8"/>')).encode()
        Path("a.svg").write_bytes(bare)
        self.open(CCBSIM, "view", "--panel", "a.svg")
        self.title_has("0 bits on")
        for x, y in stroke_middles(10) + stroke_middles(30):
            self.click_at(x, y, "shift")
        self.title_has("chosen: 14 shapes")
        self.answer("1-14")
        self.title_has("14 bits on")
        self.keys("f")
        self.title_has('row1 "88"')
        self.answer("rqueue")
        self.answer("t42")
        self.title_has('queue "42"')

        self.click_at(70, 15)
        self.title_has("chosen: a printed shape")
        self.answer("14")
        self.title_has("chosen: D14", "warning")
        self.keys("ctrl+z")
        self.title_has("chosen: a printed shape")
        self.answer("s9.com1")
        self.answer("lFM")
        self.title_has('legends "FM"')
        self.keys(*["ctrl+z"] * 5)
        self.eventually(Path("a.svg").read_bytes, bare.__eq__)
        self.keys("ctrl+y")
        self.file_has("<title>D14</title>")
        self.xdotool("mousemove", 100, 80, "mousedown", 1, "mousemove", 380, 425, "mouseup", 1)
        self.title_has("chosen: 7 shapes")
        self.keys("Delete")
        self.file_has(digit(10))
        self.quit()

    def test_zoom_numbers_and_another_programs_save(self):
        Path("a.svg").write_text(SVG % (THREE % (' id="D1"', ' id="D2"', ' id="D3"')))
        self.open(CCBSIM, "view", "--panel", "a.svg")
        self.keys("n")
        self.title_has("0 bits on")
        self.eventually(self.darkest_in_the_middle, lambda green: green > 0.5)
        self.xdotool("type", "#")
        self.eventually(self.darkest_in_the_middle, lambda green: green < 0.3)
        self.xdotool("mousemove", 590, 250, "type", "+")
        self.title_has("zoom 2")
        self.xdotool("mousedown", 3, "mousemove", 20, 250, "mouseup", 3)
        wiggle = ("mousemove", 701, 250, "mousemove", 700, 250, "getwindowname", self.window)
        self.eventually(lambda: self.xdotool(*wiggle), lambda title: "D3 (S1" in title)
        self.xdotool("click", 1)
        self.title_has("chosen: D3")
        self.xdotool("click", 4)
        self.title_has("zoom 2.5")
        self.answer("7")
        self.file_has('id="D7"')

        theirs = SVG % (THREE % (' id="D1"', "", ' id="D8"'))
        Path("new.svg").write_text(theirs)
        os.replace("new.svg", "a.svg")
        self.eventually(lambda: self.title_has("bit"), lambda title: "chosen" not in title)
        self.keys("ctrl+z", "Home")
        self.eventually(lambda: self.title_has("bit"), lambda title: "zoom" not in title)
        self.assertEqual(Path("a.svg").read_bytes().decode(), theirs)
        self.quit()
