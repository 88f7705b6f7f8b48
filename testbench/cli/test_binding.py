"""The names that drawing programs export, and what is said of those that bind nothing."""

import base64
import re
from pathlib import Path
from xml.etree import ElementTree

from harness import BUILD, CCBSIM, SHARED, Case, codes

SVG = (
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
    'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" '
    'xmlns:serif="http://www.serif.com/" viewBox="0 0 90 30" {}>{}</svg>'
)


def rect(attributes):
    return f'<rect width="90" height="30" {attributes}/>'


class Names(Case):
    def setUp(self):
        super().setUp()
        self.write("s", "chip lc75847\nsend\n")

    def bindings(self, body, root=""):
        self.write("a.svg", SVG.format(root, body))
        return self.shell(BUILD / "bin/edit_panel", "a.svg").stdout.split()

    def told(self, code):
        found = self.report("s", "--panel", "a.svg")["diagnostics"]
        return " | ".join(item["message"] for item in found if item["code"] == code)

    def is_dark(self, lit, *places):
        self.write("lit", f"chip lc75847\non {lit}\nsend\n")
        self.ccbsim("replay", "lit", "--panel", "a.svg", "--png", "x.png", "--width", 200)
        return [self.pixel("x.png", x, 0.5)[1] < 0.3 for x in places]

    def test_exported_names(self):
        for attributes, wanted in (
            ('id="D17-3"', "D17"),
            ('id="D2_2"', "D2"),
            ('id="D3_1_"', "D3"),
            ('id="D4_00000012345678901234567890000001234567890123456789_"', "D4"),
            ('id="D19 FM"', "D19"),
            ('id="D17_d1"', "D17"),
            ('id="x5" data-name="D5"', "D5"),
            ('id="D9" data-name="D5"', "D9"),
            ('id="D61" serif:id="D6"', "D6"),
            ('id="S5.COM21" serif:id="S5.COM2"', "S5.COM2"),
            ('id="D9" serif:id="D6"', "D9"),
            ('serif:id="D6 FM"', "D6"),
            ('id="S5_COM3_2"', "S5.COM3"),
            ('id="seg6.com1"', "S6.COM1"),
            ('id="COM2-SEG7"', "S7.COM2"),
            ('id="S8COM4"', "S8.COM4"),
            ('id="S6_x2E_COM3_1_"', "S6.COM3"),
            ('id="D5 AM" inkscape:label="D19 FM"', "D19"),
            ('id="D5" data-seg="1" data-com="1"', "D5"),
        ):
            self.assertEqual(self.bindings(rect(attributes)), [wanted], attributes)
            self.assertEqual(self.told("panel-name"), "")

    def test_a_size_in_real_units_with_no_view_box(self):
        """The panel has the bare numbers for its size, and librsvg draws 90 pixels to the inch."""
        for width, unit in (50.8, "mm"), (5.08, "cm"), (2, "in"), (144, "pt"), (180, "px"):
            self.write(
                "a.svg",
                f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}{unit}" '
                f'height="{width / 2}{unit}"><rect id="D1" x="153" width="7" height="90"/></svg>',
            )
            self.assertEqual(self.is_dark("D1", 0.81, 0.85), [False, True])
            self.assertEqual(self.told("panel-hidden"), "")
            self.ccbsim("replay", "lit", "--panel", "a.svg", "--svg", "x.svg")
            images = re.findall(r"base64,([^\"']*)", Path("x.svg").read_text())
            self.assertIn(b'viewBox="0 0 180 90"', base64.b64decode(images[0]))
            click = f"click {width * 156 / 180} {width / 4}"
            self.assertEqual(
                self.shell(BUILD / "bin/edit_panel", "a.svg", click, "bind 2").stdout, "D2\n"
            )

    def test_a_plain_name_outranks_a_name_with_more_words(self):
        for body in (
            rect('id="D1" inkscape:label="D2 old"'),
            '<rect id="D1"><title>D2 was here</title></rect>',
            '<rect inkscape:label="D1-3"><title>SEG2.COM1</title></rect>',
        ):
            self.assertEqual(self.bindings(body), ["D1"])
            self.assertRegex(self.told("panel-name"), "'(D2|SEG2).*plain name")
        self.bindings(
            '<rect id="D1" inkscape:label="D1 FM"/><clipPath><use href="#D1"/></clipPath>'
        )
        self.assertEqual(self.told("panel-name"), "")
        self.assertEqual(
            self.shell(BUILD / "bin/edit_panel", "a.svg", "shape 0", "bind 9").stdout, "D9\n"
        )

    def test_what_only_looks_like_a_segment(self):
        for body in (
            rect('id="D1" serif:id="D"'),
            rect('id="D5" inkscape:label="unbound"'),
            rect('id="path17"') + rect('id="Dial"') + rect('id="stroke_d1"'),
            '<defs><linearGradient id="d1"/><clipPath id="s1"/></defs>',
        ):
            self.assertEqual(self.bindings(body), [], body)
            self.assertEqual(self.told("panel-name"), "")
        for heading in ("D1-D7", "D1 to D7"):
            self.assertEqual(self.bindings(f'<g id="{heading}"><g id="D2"/></g>'), ["D2"])

    def test_near_misses_are_named(self):
        for name, advice in (
            ("D 5", "as D17"),
            ("D5a", "as D17"),
            ("D0", "counts from 0"),
            ("SEG0.COM2", "counts from 0"),
            ("S5", "S5.COM2"),
            ("S5.CMO2", "S5.COM2"),
            ("KD31", "KD1 to KD30"),
            ("FM D19", "segment first"),
            ("D2-D8", "only the first"),
        ):
            self.bindings(rect('id="D1"') + "\n" + rect(f'inkscape:label="{name}"'))
            for phrase in (f"'{name}' (line 2)", advice):
                self.assertIn(phrase, self.told("panel-name"))
        self.bindings("".join(rect(f'id="D{n}x"') for n in range(1, 101)))
        self.assertRegex(self.told("panel-name"), r"'D1x'.* and \d\d more .*as D17")

    def test_data_attributes_say_how_they_count(self):
        for least, root, wanted, phrase in (
            (0, "", ["S1.COM2", "S8.COM3"], "count from 0, as line 1 has a 0"),
            (1, "", ["S1.COM1", "S7.COM2"], "count from 1, as none is 0"),
            (1, 'data-count-from="0"', ["S2.COM2", "S8.COM3"], None),
            (0, 'data-count-from="1"', ["S7.COM2"], None),
        ):
            body = rect(f'data-seg="{least}" data-com="1"') + rect('data-seg=" 7" data-com="2"')
            self.assertEqual(self.bindings(body, root), wanted)
            told = self.told("panel-counting")
            self.assertTrue(phrase in told if phrase else not told, told)
        self.assertIn("give both", self.told("panel-name"))
        self.write("a.svg", SVG.format('data-count-from="2"', ""))
        self.refused(["replay", "s", "--panel", "a.svg"], "a.svg:1", "0 or 1")

    def test_shapes_with_one_id_are_drawn_apart(self):
        third = '<rect id="a" x="{}" width="30" height="30" {}/>'
        self.bindings(
            third.format(0, 'data-name="D1"')
            + third.format(30, 'data-name="D2"')
            + third.format(60, "")
        )
        self.assertEqual(self.is_dark("D2", 0.2, 0.5, 0.8), [False, True, True])

    def test_a_clone_follows_its_original(self):
        body = (
            '<defs><rect id="D1" width="30" height="30"/></defs><use xlink:href="#D1"/>'
            '<use id="D2" href="#D1" x="30"/><use href="#D2" x="30"/>'
        )
        self.assertEqual(self.bindings(body), ["D1", "D2", "D2"])
        self.assertEqual(self.is_dark("D1", 0.2, 0.5, 0.8), [True, False, False])
        self.assertEqual(self.is_dark("D2", 0.2, 0.5, 0.8), [False, True, True])
        self.bindings('<g id="digit"><g id="D1"/></g><use href="#digit"/>')
        self.assertIn("unlink", self.told("panel-hidden"))

    def test_a_hidden_layer_is_a_warning(self):
        for hiding in ('style="display:none"', 'opacity="0"', 'class="st1"'):
            self.bindings(f'<style>.st1{{display:none}}</style><g {hiding}><g id="D7"/></g>')
            self.assertIn("'D7' (line 1) is in a hidden layer", self.told("panel-hidden"))
            self.ccbsim("replay", "s", "--panel", "a.svg", "--strict", status=1)

    def test_a_segment_off_the_page_or_inside_another_is_a_note(self):
        self.bindings('<g id="D1">' + rect('id="D2"') + "</g>" + rect('id="D3" x="91"'))
        self.assertRegex(self.told("panel-name"), "^a.svg: 'D2' .line 1. also lights")
        self.assertRegex(self.told("panel-hidden"), "^a.svg: 'D3' .line 1. lies off the page")
        self.ccbsim("replay", "s", "--panel", "a.svg", "--strict")

    def test_every_command_says_that_nothing_is_bound(self):
        self.bindings("<g><title>0.1.2</title></g>")
        self.assertEqual(codes(self.report("s", "--panel", "a.svg")), {"panel-empty"})
        self.assertIn("--table", self.told("panel-empty"))
        part = ("--chip", "lc75847")
        for words, status in (
            (("encode", "s", "--panel", "a.svg", "-o", "s.vcd"), 0),
            (("patterns", *part, "--panel", "a.svg", "-o", "p.ccb"), 0),
            (("diff", "s.vcd", "s.vcd", "--shown", *part, "--panel", "a.svg"), 0),
            (("check", "a.svg", *part), 2),
            (("driver", "a.svg", *part, "--name", "A", "-o", "A"), 2),
        ):
            done = self.shell(CCBSIM, *words, status=status)
            self.assertIn("no shape is bound", done.stdout + done.stderr, words)

    def test_real_artwork(self):
        watch = SHARED / "artwork/sensor-watch-f91w.svg"
        if not watch.exists():
            self.skipTest("the shared artwork is absent")
        pins = [
            f"S{int(node.get('data-seg')) + 1}.COM{int(node.get('data-com')) + 1}"
            for node in ElementTree.parse(watch).iter()
            if node.get("data-seg")
        ]
        self.assertCountEqual(self.shell(BUILD / "bin/edit_panel", watch).stdout.split(), pins)
