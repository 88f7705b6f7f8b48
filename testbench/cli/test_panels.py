"""Panels: reading text, the checks, SVG, and what the pictures show."""

import os

from harness import EXAMPLES, Case, codes

SQUARE = {"type": "rect", "at": [10, 10], "size": [80, 30], "bind": "D37"}
SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
    'width="30mm" height="10mm" viewBox="0 0 90 30">{}</svg>'
)
BUTTON = {"type": "button", "at": [0, 55], "size": [100, 20], "bind": "KD30"}


class Panels(Case):
    def run_panel(self, lines, *options, chip="lc75847", elements=(SQUARE,), **panel):
        self.write("p.json", {"format": 1, "size": [100, 50], "elements": elements, **panel})
        return self.report(
            self.write("s", f"chip {chip}\npanel p.json\n{lines}\nsend\nwait 1ms\n"), *options
        )

    def brightness(self, lines, *options, **panel):
        self.run_panel(lines, "--png", "x.png", "--width", "200", *options, **panel)
        return sum(self.pixel("x.png", 0.5, 0.5)) / 3

    def test_examples(self):
        for name, row, text in (
            ("radio", "station", "JAZZ 98.7"),
            ("marquee", "message", "CCBSIM 73X10"),
            ("climate", "temperature", "21.5"),
            ("tape-deck", "display", "BAS 1"),
            ("clock", "time", "12:34"),
            ("odometer", "unit", "KM"),
        ):
            report = self.report(EXAMPLES / f"{name}.ccb", "--png", "x.png", "--width", "320")
            self.assertEqual((report["text"][row], codes(report) - {"ghosting"}), (text, set()))
        self.assertIn(
            "PLAYING", self.report(EXAMPLES / "marquee.ccb", "--until", "4.7s")["text"]["message"]
        )

    def test_reading_from_bits(self):
        digits = [
            {
                "type": "7-segment",
                "name": "f",
                "at": [0, 0],
                "size": [9, 16],
                "bind": "D1-D8",
                "count": 3,
                "step": 8,
            }
        ]
        lit = "on D1-D7 D9-D11 D16 D17-D20 D22 D23"
        self.assertEqual(self.run_panel(lit, elements=digits)["text"], {"f": "87.9"})
        self.assertEqual(self.run_panel(lit + "\nset SC=1", elements=digits)["text"], {"f": ""})
        self.assertEqual(self.run_panel(lit, "--vlcd", "3", elements=digits)["text"], {"f": ""})
        self.assertEqual(self.run_panel("on D1 D4 D2", elements=digits)["text"], {"f": "?"})

    def test_a_plain_ring_is_read_by_its_neighbours(self):
        row = [
            {
                "type": "14-segment",
                "name": "r",
                "at": [0, 0],
                "size": [5, 9],
                "bind": "D1-D14",
                "count": 9,
                "step": 14,
            }
        ]
        self.assertEqual(
            self.run_panel('text r "ROCK 1O5"', elements=row)["text"], {"r": "ROCK 105"}
        )

    def test_every_glyph_reads_back(self):
        for kind, size, texts in (
            ("7-segment", 7, ["0123456789", "AbCdEF-_"]),
            ("14-segment", 14, ["ABCDEFGHIJKLMN", "OPQRSTUVWXYZ", "0123456789"]),
            ("16-segment", 16, ["ABCDEFGHIJKLMN", "OPQRSTUVWXYZ+*"]),
            ("matrix", 35, ["ABCDEFGHIJKL", "MNOPQRSTUVWX", "YZ0123456789", ".,:!?-+=/*()"]),
        ):
            row = {
                "type": kind,
                "name": "r",
                "at": [0, 0],
                "size": [5, 9],
                "bind": f"D1-D{size}",
                "count": 420 // 35 if size == 35 else 14,
                "step": size,
            }
            for text in texts:
                self.assertEqual(
                    self.run_panel(f'text r "{text}"', elements=[row])["text"]["r"], text
                )

    def test_checks_name_the_element(self):
        named = {**SQUARE, "name": "mute"}
        for lines, bind, code, phrase in (
            ("set duty=1/3", "S5.COM4", "panel-pin", 'elements[0] "mute"'),
            ("", "S106.COM1", "panel-pin", "1/4 duty"),
            ("set ports=2", "D5", "panel-port", "S2_P2 is set as a port"),
            ("on D9", "D1", "panel-unbound", "D9"),
            ("set bias=1/2", "D1", "ghosting", "1/2 bias"),
            ("set contrast=75%", "D1", "weak-contrast", "RMS"),
        ):
            report = self.run_panel(lines, elements=[{**named, "bind": bind}])
            self.assertEqual(codes(report), {code})
            self.assertIn(phrase, report["diagnostics"][0]["message"])
        self.assertEqual(codes(self.run_panel("set contrast=75%", glass={"volts": 3.75})), set())

    def test_pictures_follow_the_pins(self):
        on, off = self.brightness("on D37"), self.brightness("")
        self.assertLess(on, 0.2)
        self.assertGreater(off, 0.6)
        for lines, options in (
            ("set bias=1/2", []),
            ("on D37\nset contrast=80%", []),
            ("on D37", ["--until", "65ms"]),
        ):
            self.assertTrue(on + 0.1 < self.brightness(lines, *options) < off - 0.1, lines)
        self.assertAlmostEqual(self.brightness("on D37\nset BU=1"), off, delta=0.01)
        self.assertGreater(
            self.brightness("on D37", mode="negative"), self.brightness("", mode="negative") + 0.3
        )
        self.brightness("", "--until", "1us")
        red, green, _ = self.pixel("x.png", 0.5, 0.5)
        self.assertGreater(red, green)

    def test_backlight(self):
        lamps = {"red": "P1", "green": "P2", "blue": "P3"}
        for channel in range(3):
            self.run_panel(
                f"set port1=pwm1 port2=pwm2 port3=pwm3 pwm{channel + 1}=64",
                "--png",
                "x.png",
                chip="lc75897",
                backlight=lamps,
            )
            colour = self.pixel("x.png", 0.5, 0.5)
            self.assertEqual(colour.index(max(colour)), channel)

    def test_the_grid_for_every_part(self):
        for chip in self.report(command="chips")["chips"]:
            self.ccbsim(
                "replay",
                self.write("s", f"chip {chip['name']}\non all\nsend\n"),
                "--png",
                "x.png",
                "--width",
                "300",
            )
            self.assertEqual(self.shell("identify", "-format", "%w", "x.png").stdout, "300")

    def test_svg_by_id_and_title(self):
        self.write(
            "a.svg",
            SVG.format(
                '<rect id="D1" width="30" height="30"/><g transform="translate(30)">'
                '<rect width="30" height="30"><title>S5.COM2</title></rect></g>'
                '<rect id="D1-7" x="60" width="30" height="30"/>'
            ),
        )
        for lit, dark in (("D1", [True, False, True]), ("D18", [False, True, False])):
            self.ccbsim(
                "replay",
                self.write("s", f"chip lc75847\non {lit}\nsend\n"),
                "--panel",
                "a.svg",
                "--png",
                "x.png",
                "--strict",
            )
            self.assertEqual([self.pixel("x.png", x, 0.5)[1] < 0.3 for x in (0.2, 0.5, 0.8)], dark)

    def draw_svg(self, svg, lit, panel="a.svg"):
        self.write("a.svg", svg)
        script = self.write("s", f"chip lc75847\non {lit}\nsend\n")
        report = self.report(script, "--panel", panel, "--png", "x.png", "--width", "200")
        self.assertEqual(codes(report), set())
        return self.mean_colour("40x20+80+25")

    def mean_colour(self, box):
        self.shell("convert", "x.png", "-crop", box, "-scale", "1x1!", "mean.png")
        return self.pixel("mean.png", 0, 0)

    def test_an_unsure_shape_shows_only_what_its_candidates_agree_on(self):
        shape = '<rect id="{}" width="90" height="30"><title>unsure D5, D9-D11</title></rect>'
        unsure = SVG.format(shape.format("shape-1"))
        self.assertLess(max(self.draw_svg(unsure, "D5 D9-D11")), 0.2)
        red, green, _ = self.draw_svg(unsure, "D5 D9 D10")
        self.assertGreater(red, green + 0.1)
        self.assertLess(max(self.draw_svg(SVG.format(shape.format("D9")), "D9")), 0.2)
        self.write("a.svg", unsure)
        self.write("s", "chip lc75847\nsend\nat 1s\non D5\nsend\n")
        self.ccbsim("replay", "s", "--panel", "a.svg", "--until", "1.005s", "--png", "x.png")
        self.assertLess(*self.mean_colour("400x200+400+100")[:2])
        self.write("a.svg", unsure.replace("D9-D11", "D9 or D11"))
        self.refused(["replay", "s", "--panel", "a.svg"], "a.svg:1", "'or'", "unsure D5")

    def test_an_svg_carries_its_colours_and_settings(self):
        drawing = SVG.format(
            '<rect width="90" height="30" fill="#001040"/>'
            '<g style="fill:#20ff40"><rect id="D1" width="90" height="30"/></g>'
            '<rect id="D2" width="1" height="1"/>'
        )
        for lit, wanted in (("D1", (0.12, 0.95, 0.25)), ("D2", (0, 0.1, 0.25))):
            for got, part in zip(self.draw_svg(drawing, lit), wanted):
                self.assertAlmostEqual(got, part, delta=0.05)

        def with_settings(text):
            svg = SVG.format('<rect id="D1" width="90" height="30"/>')
            return svg.replace("viewBox", f'data-ccbsim="{text}" viewBox'.replace("'", "&quot;"))

        negative = with_settings("{'format': 1, 'mode': 'negative'}")
        self.assertGreater(self.draw_svg(negative, "D1")[0], 0.9)
        self.write("p.json", {"svg": "a.svg"})
        self.assertGreater(self.draw_svg(negative, "D1", "p.json")[0], 0.9)
        self.write("p.json", {"svg": "a.svg", "mode": "positive"})
        self.assertLess(self.draw_svg(negative, "D1", "p.json")[0], 0.2)
        for text, phrase in (("{", "JSON"), ("{'format': 2}", "upgrade"), ("{'mod': 1}", "'mode'")):
            self.write("a.svg", with_settings(text))
            self.refused(["replay", "s", "--panel", "a.svg"], "a.svg: data-ccbsim", phrase)

    def test_a_hidden_segment_shows_when_it_is_lit(self):
        for hiding in (
            'style="opacity:0"',
            'style="display:none"',
            'visibility="hidden"',
            'opacity="0.05"',
            'fill-opacity="0"',
            'fill="none"',
            'class="off"',
        ):
            for shape in ('<rect id="D1" {}/>', '<g id="D1"><rect {}/></g>'):
                body = shape.format(f'width="90" height="30" {hiding}')
                drawing = SVG.format(f'<style>.off{{display:none}}</style>{body}<g id="D2"/>')
                self.assertLess(max(self.draw_svg(drawing, "D1")), 0.2, body)
                self.assertGreater(min(self.draw_svg(drawing, "D2")), 0.55, body)

    def test_cut_outs_and_covers_are_as_drawn(self):
        whole = '<rect width="90" height="30" {}/>'
        middle = '<rect x="25" y="3" width="40" height="24" fill="{}"/>'
        glass = self.draw_svg(SVG.format('<g id="D1"/>'), "D1")
        for ink, cut in (("#000", "#fff"), ("#036", "white"), ("#fff", "#000")):
            group = whole.format(f'fill="{ink}"') + middle.format(cut)
            for got, part in zip(self.draw_svg(SVG.format(f'<g id="D1">{group}</g>'), "D1"), glass):
                self.assertAlmostEqual(got, part, delta=0.03)
            self.assertEqual(self.pixel("x.png", 0.15, 0.5)[0] > 0.9, ink == "#fff")

        first, second = whole.format('id="D1"'), middle.format("#00f").replace("x=", 'id="D2" x=')
        cover = middle.format("#f00")
        self.assertGreater(self.draw_svg(SVG.format(f"<g>{first}</g>{cover}"), "D1")[0], 0.95)
        self.assertLess(max(self.pixel("x.png", 0.15, 0.5)), 0.2)
        self.assertLess(self.draw_svg(SVG.format(cover + first), "D1")[0], 0.2)
        self.assertGreater(self.draw_svg(SVG.format(first + cover + second), "D1 D2")[2], 0.9)

    def test_buttons(self):
        red = {**BUTTON, "color": "#f00"}
        self.run_panel("", "--png", "x.png", elements=[red])
        self.assertEqual(self.pixel("x.png", 0.1, 0.85), (1, 0, 0))
        drawn = SVG.format('<rect id="KD7" width="90" height="30" fill="#00f"/><g id="D1"/>')
        self.assertGreater(self.draw_svg(drawn, "D1")[2], 0.95)
        for change in ({"bind": "KD31"}, {"bind": "D1"}, {"count": 2, "step": 1}):
            self.write("p.json", {"size": [100, 50], "elements": [{**BUTTON, **change}]})
            self.refused(["replay", "s", "--panel", "p.json"], "elements[0]", '"KD1" to "KD30"')

    def test_the_grid_has_no_cells_on_pins_that_drive_no_segment(self):
        def darkest(lines):
            self.ccbsim("replay", self.write("s", f"{lines}\nsend\n"), "--png", "x.png")
            inside = ["-gravity", "center", "-crop", "90%x55%+0-25", "-scale", "8%"]
            return float(
                self.shell("convert", "x.png", *inside, "-format", "%[fx:minima.g]", "info:").stdout
            )

        self.assertLess(darkest("chip lc75853\nset K0=1\non D126"), 0.35)
        for lines in ("chip lc75853", "chip lc75853\nset ports=4\non D1 D4"):
            self.assertGreater(darkest(lines), 0.4, lines)

    def test_a_panel_stays_in_its_folder(self):
        os.mkdir("in")
        self.write("outside.svg", SVG.format('<rect id="r" width="90" height="30" fill="red"/>'))
        self.write("outside.css", "rect{fill:red}")
        os.symlink("../outside.svg", "in/link.svg")
        self.write("s", "chip lc75847\nsend\n")
        for name in ("../outside.svg", os.path.abspath("outside.svg"), "link.svg"):
            self.refused(
                ["replay", "s", "--panel", self.write("in/p.json", {"svg": name})], "own folder"
            )
        for svg, phrase in (
            (SVG.format('<image xlink:href="../outside.svg"/>'), "embed"),
            (SVG.format('<use href="../outside.svg#r"/>'), "embed"),
            ('<!DOCTYPE svg [<!ENTITY e SYSTEM "../outside.css">]>' + SVG.format("&e;"), "entity"),
        ):
            self.refused(["replay", "s", "--panel", self.write("in/a.svg", svg)], "a.svg:1", phrase)
        self.write(
            "in/a.svg",
            SVG.format(
                f'<style>@import url("file://{os.getcwd()}/outside.css");</style>'
                '<rect width="90" height="30" fill="blue"/>'
            ),
        )
        self.ccbsim("replay", "s", "--panel", "in/a.svg", "--png", "x.png")
        self.assertLess(self.pixel("x.png", 0.5, 0.5)[0], 0.2)

    def test_mistakes(self):
        self.write("s", "chip lc75847\nsend\n")
        for change, phrase in (
            ({"type": "rectangel"}, "the types are"),
            ({"sise": 1}, "did you mean 'size'"),
            ({"bind": "Q7"}, "'Q7'"),
            ({"type": "7-segment"}, "a b c d e f g"),
            ({"color": "red"}, "#ffb000"),
            ({"at": [1]}, "2 numbers"),
        ):
            self.refused(
                [
                    "replay",
                    "s",
                    "--panel",
                    self.write(
                        "p.json", {"size": [9, 9], "elements": [SQUARE, {**SQUARE, **change}]}
                    ),
                ],
                "p.json: elements[1]",
                phrase,
            )
