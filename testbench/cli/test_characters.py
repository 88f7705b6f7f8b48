"""Finding characters and rows from geometry, keeping them in the SVG, and fitting fonts to them."""

import json
import random
import re
from pathlib import Path

from harness import BUILD, EXAMPLES, Case, codes

from artist import FOURTEEN, SEVEN, SIXTEEN, STYLES, Artist


def strokes(report):
    return [[each["strokes"] for each in row["characters"]] for row in report["rows"]]


def doubts(report):
    own = [each.get("doubt") for row in report["rows"] for each in row["characters"]]
    return " ".join(filter(None, own + [doubt["message"] for doubt in report["doubts"]]))


class Finding(Case):
    def find(self, svg, *options):
        words = [self.write("art.svg", svg), "--chip", "lc75847", "-o", "panel.svg", *options]
        return self.report(*words, command="panel")

    def run_script(self, *lines, panel="panel.svg"):
        script = "\n".join([f"panel {panel}", "set bias=1/3", *lines, "send", "wait 100ms"])
        return self.report(self.write("show.ccb", script))


class Shapes(Finding):
    def test_every_style_slant_and_proportion(self):
        for seed in range(48):
            pick = random.Random(seed)
            artist = Artist(seed, STYLES[seed % 4], pick.uniform(-5, 18), pick.uniform(-4, 4))
            artist.width, artist.weight = pick.uniform(17, 30), pick.uniform(1.5, 3)
            artist.tremor = pick.uniform(0, 0.6)
            truth = [
                artist.row(20, 10, *[SEVEN + ["point"]] * 4),
                artist.row(20, 60, *[FOURTEEN] * 5),
                artist.row(20, 110, *[SIXTEEN] * 3),
            ]
            report = self.find(artist.svg())
            self.assertEqual((strokes(report), doubts(report), report["bars"]), (truth, "", []))
            self.assertEqual([row["name"] for row in report["rows"]], ["row1", "row2", "row3"])

    def test_any_two_strokes_may_be_missing(self):
        for seed in range(60):
            artist = Artist(seed, STYLES[seed % 4])
            font = (SEVEN, FOURTEEN, SIXTEEN)[seed % 3]
            some = [artist.random.sample(font, len(font) - 2) for _ in range(4)]
            truth = artist.row(10, 10, *some[:2], font, *some[2:])
            self.assertEqual(strokes(self.find(artist.svg())), [truth], seed)

    def test_two_narrow_digits_are_not_one_character(self):
        artist = Artist()
        artist.width = 14
        truth = artist.row(10, 10, SEVEN, "abcdg", SEVEN, "adefg", SEVEN)
        self.assertEqual(strokes(self.find(artist.svg())), [truth])

    def test_fat_digits_whose_strokes_are_hardly_longer_than_wide(self):
        artist = Artist(style="square")
        artist.width, artist.height, artist.weight = 17, 34, 6
        truth = artist.row(10, 10, SEVEN, "abcdef", SEVEN)
        self.assertEqual(strokes(self.find(artist.svg())), [truth])

    def test_fat_digits_whose_tops_run_over_one_upright(self):
        outlines = {
            "a": "0,0 110,0 90,34 0,34",
            "b": "120,5 134,20 134,95 120,104 100,85 100,38",
            "c": "120,110 134,120 134,195 120,208 100,175 100,128",
            "d": "0,178 90,178 110,212 0,212",
            "e": "0,118 12,118 35,135 35,165 0,165",
            "f": "0,48 37,48 37,72 0,100",
            "g": "16,106 38,90 92,90 114,106 92,122 38,122",
        }
        artist = Artist()
        move = 'transform="scale(0.2) translate({} 50) skewX(-12)"'.format
        truth = [
            {name: artist.add(f'polygon points="{at}" {move(x)}') for name, at in outlines.items()}
            for x in (100, 280)
        ]
        report = self.find(artist.svg())
        self.assertEqual((strokes(report), doubts(report)), ([truth], ""))

    def test_a_close_neighbour_or_an_underline_takes_no_place(self):
        for seed in range(24):
            artist = Artist(seed, STYLES[seed % 4], slant=seed % 5 * 5)
            artist.weight, gap = 1.8, 2.4 + seed % 3 * 0.4
            fonts = [(SEVEN, FOURTEEN, SIXTEEN)[(seed + i) % 3] for i in range(3)]
            pitch = artist.width + (gap if seed % 2 else 8)
            truth = [
                [artist.character(10 + i * pitch, 10 + k * (36 + gap), font) for i in range(3)]
                for k, font in enumerate(fonts)
            ]
            for i in range(2):
                artist.box(11 + i * pitch, 9.1 + 3 * (36 + gap), 18, 1.8)
            report = self.find(artist.svg())
            self.assertEqual((strokes(report), doubts(report)), (truth, ""), seed)

    def test_strokes_that_form_no_character_are_told(self):
        artist = Artist(slant=0)
        artist.character(10, 10, "abfg")
        artist.character(100, 10, "hjkmil")
        artist.row(200, 10, "abcg", "efgd")
        report = self.find(artist.svg())
        self.assertEqual(report["rows"], [])
        for doubt, x in zip(report["doubts"], (20, 110, 224), strict=True):
            self.assertIn("look like strokes", doubt["message"])
            self.assertAlmostEqual(doubt["at"][0], x, delta=5)
        self.assertIn("8 shapes", doubts(self.find(artist.svg().replace('id="D', 'id="x'))))

    def test_a_group_that_is_named_as_a_digit(self):
        artist = Artist()
        artist.character(10, 10, SEVEN)
        svg = artist.svg().replace('id="D', 'id="x').replace("<g ", '<g id="d2" ')
        self.assertRegex(doubts(self.find(svg)), "group 'd2' binds .* to D2; .*rename the group")

    def test_irregular_characters(self):
        artist = Artist()
        truth = artist.row(
            10, 10, "bc", ["a+d+e+g", "b", "c"], SEVEN + ["i+l"], SEVEN + ["h+j", "k", "m"]
        )
        for character in truth[2:]:
            character["g1"] = character["g2"] = character.pop("g")
        report = self.find(artist.svg())
        self.assertEqual((strokes(report), doubts(report)), ([truth], ""))

    def test_a_diagonal_across_the_whole_width(self):
        artist = Artist(slant=0)
        truth = artist.character(10, 10, SEVEN)
        truth["g1"] = truth["g2"] = truth.pop("g")
        truth["m"] = artist.stroke((10, 28), (30, 46), 6, 2, 0)
        report = self.find(artist.svg())
        self.assertEqual((strokes(report), doubts(report)), ([[truth]], ""))

    def test_colons_dashes_and_points(self):
        artist = Artist()
        artist.box(2, 26.5, 10, 3)
        artist.row(14, 10, SEVEN, SEVEN + ["point"])
        artist.row(110, 10, SEVEN, SEVEN)
        dots = [artist.dot(88, y, 10) for y in (20, 36)]
        marks = self.find(artist.svg())["rows"][0]["marks"]
        self.assertEqual([(mark["reads"], mark["after"]) for mark in marks], [("-", 0), (":", 2)])
        for text in "-12:34", "56.78":
            report = self.run_script(f'text row1 "{text}"')
            self.assertEqual(report["text"], {"row1": text})
            self.assertEqual(set(dots) & set(report["on"]), set(dots if ":" in text else ()))

    def test_matrices_and_bars(self):
        artist = Artist()
        cells = [artist.grid(10 + 24 * i, 10, 5, 7) for i in range(3)]
        strip = artist.grid(10, 60, 18, 7)
        rising = [artist.box(250 - 6 * i, 40 - 4 * i, 4, 4 + 4 * i) for i in range(5)]
        upward = [artist.box(200, 140 - 4 * i, 20, 2.5) for i in range(8)]
        report = self.find(artist.svg())
        found = [[each["bits"] for each in row["characters"]] for row in report["rows"]]
        self.assertEqual(found, [cells, [strip]])
        self.assertEqual([bar["bits"] for bar in report["bars"]], [rising, upward])
        texts = {"row1": "ABC", "row2": "HI", "bar1": "2", "bar2": "7"}
        script = [f'text {row} "{text}"' for row, text in texts.items()]
        self.assertEqual(self.run_script(*script)["text"], texts)

    def test_a_bar_along_an_arc(self):
        report = self.report(EXAMPLES / "climate.svg", command="panel")
        self.assertEqual([bar["bits"] for bar in report["bars"]], [[1, 2, 3, 4, 5, 6, 7]])

    def test_what_is_no_character(self):
        artist = Artist()
        artist.grid(10, 10, 8, 12)
        artist.character(100, 10, ["a+b+c+d+e+f"])
        artist.character(200, 10, "abc")
        report = self.find(artist.svg())
        self.assertEqual((report["rows"], report["bars"]), ([], []))
        self.assertIn("a grid of 8 by 12", doubts(report))
        self.assertIn("cannot be lit one by one", doubts(report))

    def test_doubts(self):
        artist = Artist(slant=0)
        truth = [artist.row(10, 10, SEVEN, SEVEN), artist.row(10, 100, "abcdg")]
        artist.box(14, 17, 12, 2)
        artist.box(33, 9, 3, 3)
        report = self.find(artist.svg())
        self.assertEqual(strokes(report), truth)
        self.assertIn("none of the usual strokes", report["rows"][0]["characters"][0]["doubt"])
        self.assertNotIn("doubt", report["rows"][0]["characters"][1])
        self.assertIn("no whole character", report["rows"][1]["characters"][0]["doubt"])
        first, second, loose = report["doubts"]
        self.assertRegex(first["message"], "^row1, character 1: it holds")
        self.assertRegex(second["message"], "^row2, character 1: it lacks")
        self.assertEqual((first["at"], loose["at"]), ([20, 28], [34.5, 10.5]))

    def test_ghosts_and_a_second_glass(self):
        artist = Artist()
        truth = [artist.row(10, 10, *[SEVEN] * 4)]
        artist.shapes[:0] = [re.sub(' id="[^"]*"', "", shape) for shape in artist.shapes]
        report = self.find(artist.svg())
        self.assertEqual((strokes(report), doubts(report)), (truth, ""))
        artist.width = 21
        truth.append(artist.row(11, 11, *[SEVEN] * 4))
        report = self.find(artist.svg(shuffle=False))
        self.assertEqual(strokes(report), truth)
        self.assertIn("drawn over another", doubts(report))

    def test_the_example_panels(self):
        for name, rows in {
            "clock": {"time": "row1"},
            "odometer": {"distance": "row1", "unit": "row2"},
            "climate": {"temperature": "row1"},
            "marquee": {"message": "row1"},
            "radio": {"clock": "row1", "preset": "row2", "station": "row3", "volume": "bar2"},
            "tape-deck": {},
        }.items():
            with self.subTest(name):
                panel = json.loads((EXAMPLES / f"{name}.json").read_text())
                svg = self.shell(BUILD / "bin/panel_as_svg", EXAMPLES / f"{name}.json").stdout
                report = self.find(svg, "--chip", panel["chip"])
                found = [set(each.items()) for row in strokes(report) for each in row]
                self.assertCountEqual(found, characters_of(panel))
                self.ccbsim("encode", EXAMPLES / f"{name}.ccb", "-o", "bus.vcd")
                theirs = self.report("bus.vcd", "--panel", EXAMPLES / f"{name}.json")["text"]
                ours = self.report("bus.vcd", "--panel", "panel.svg")["text"]
                for old, new in rows.items():
                    self.assertEqual(ours[new], theirs[old])


def characters_of(panel):
    """Each one's strokes as a set of pairs, from a JSON panel. A matrix has none."""
    fonts = {"7-segment": SEVEN, "14-segment": FOURTEEN, "16-segment": SIXTEEN, "matrix": None}
    for element in (each for each in panel["elements"] if each["type"] in fonts and "name" in each):
        binds, font = element["bind"], fonts[element["type"]]
        for copy, bind in enumerate(
            [binds] * element.get("count", 1) if binds[0][1:] == "" else binds
        ):
            numbers = []
            for first, last in re.findall(r"D(\d+)(?:-D(\d+))?|-", bind):
                numbers += range(int(first or 0), int(last or first or 0) + 1)
            shift = copy * element.get("step", 0)
            yield {(n, d + shift) for n, d in zip(font + ["point"] if font else [], numbers) if d}


class Keeping(Finding):
    def setUp(self):
        super().setUp()
        self.artist = Artist()
        self.truth = [self.artist.row(10, y, SEVEN, SEVEN) for y in (60, 110)]
        self.svg = self.artist.svg()

    def test_names_outlast_another_search(self):
        name = '<Tom\'s "time"> & Ü'
        self.find(self.svg, "--rename", f"row2={name}")
        once = Path("panel.svg").read_text()
        self.ccbsim("panel", "panel.svg", "-o", "panel.svg")
        self.assertEqual(Path("panel.svg").read_text(), once)
        self.artist.shapes.clear()
        self.artist.row(10, 10, SEVEN)
        report = self.find(once.replace("</g>", "".join(self.artist.shapes) + "</g>"))
        self.assertEqual([row["name"] for row in report["rows"]], ["row2", "row1", name])

    def test_rows_of_one_name_are_one(self):
        self.find(self.svg, "--rename", "row1=both", "--rename", "row2=both")
        self.assertEqual(self.run_script("text both 1234")["text"], {"both": "1234"})

    def test_nothing_else_in_the_file_changes(self):
        self.ccbsim("panel", self.write("art.svg", self.svg), "-o", "panel.svg")
        written = Path("panel.svg").read_text()
        self.assertEqual(re.sub(r""" data-ccbsim-\w+=("[^"]*"|'[^']*')""", "", written), self.svg)

    def test_rows_are_found_unbound_and_follow_later_names(self):
        report = self.find(self.svg.replace('id="D', 'id="x'))
        self.assertEqual(strokes(report), [[dict.fromkeys(SEVEN)] * 2] * 2)
        self.write("panel.svg", Path("panel.svg").read_text().replace('id="x', 'id="D'))
        self.assertEqual(
            self.run_script("text row2 1")["on"], sorted(map(self.truth[1][0].get, "bc"))
        )

    def test_an_unsure_stroke_is_read_while_its_bits_agree(self):
        first = self.truth[0][0]
        label = f'inkscape:label="unsure D{first["a"]} D420"'
        self.find(re.sub(f'id="D{first["a"]}-\\d+"', label, self.svg))
        for more, text in ("D420", "7"), ("D419", "?"):
            lit = " ".join(f"D{first[name]}" for name in "abc")
            self.assertEqual(self.run_script(f"on {lit} {more}")["text"]["row1"], text)

    def test_a_copied_shape_is_pointed_out(self):
        self.find(self.svg)
        copy = '<rect id="D420" width="1" height="1" data-ccbsim-place="1.1.a 9.9.z"/></svg>'
        self.write("panel.svg", Path("panel.svg").read_text().replace("</svg>", copy))
        self.assertIn("panel-rows", codes(self.run_script()))

    def test_a_json_panel_s_own_row_wins(self):
        self.find(self.svg)
        own = {"type": "bar", "name": "row1", "bind": "D1-D3"}
        self.write("own.json", {"svg": "panel.svg", "elements": [own]})
        report = self.run_script("text row1 2", "text row2 42", panel="own.json")
        self.assertEqual(report["text"], {"row1": "2", "row2": "42"})

    def test_mistakes(self):
        self.write("art.svg", self.svg)
        words = ["panel", "art.svg", "-o", "panel.svg"]
        self.refused(words + ["--rename", "row9=a"], "no row 'row9'", "row1, row2")
        self.refused(words + ["--rename", "row1"], "OLD=NEW")
        self.refused(words + ["--rename", "row1="], "needs a new name")
        self.refused(["panel", "art.svg", "--rename", "row1=a"], "needs -o")
        self.refused(["panel", EXAMPLES / "radio.json"], "as SVG")
        self.assertFalse(Path("panel.svg").exists())
        for rows in "{", '[{"name": "a", "characters": ["9-segment"]}]', "[1]":
            self.write("bad.svg", self.svg.replace("<svg", f"<svg data-ccbsim-rows='{rows}'"))
            self.refused(["check", "bad.svg", "--chip", "lc75847"], "bad.svg", "data-ccbsim-rows")
        self.write("a.ccb", "chip lc75847\npanel art.svg\ntext row1 A\n")
        self.refused(["replay", "a.ccb"], "has no rows", "ccbsim panel")


class Fonts(Finding):
    def shown(self, names, text):
        """The strokes that are lit, what they read as, and whether that drew a warning."""
        artist = Artist()
        truth = artist.row(10, 10, names, SEVEN)[0]
        self.find(artist.svg())
        report = self.run_script(f'text row1 "{text}"')
        lit = "".join(sorted(name for name, d in truth.items() if d in report["on"]))
        return lit, report["text"]["row1"], "cannot-show" in codes(report)

    def test_shared_strokes(self):
        names = ["a+d", *"bcefg"]
        self.assertEqual(self.shown(names, "2"), ("abdeg", "2", False))
        self.assertEqual(self.shown(names, "7"), ("abcd", "?", True))
        self.assertEqual(self.shown(names, "L"), ("adef", "C", True))
        self.ccbsim("replay", "show.ccb", "--strict", status=1)
        self.assertIn("'L' in place 1", self.ccbsim("replay", "show.ccb"))
        done = self.shell(BUILD / "bin/ccbsim", "encode", "show.ccb", "-o", "bus.vcd")
        self.assertIn("cannot show", done.stderr)

    def test_missing_strokes(self):
        self.assertEqual(self.shown("abcefg", "9"), ("abcfg", "9", False))
        self.assertEqual(self.shown("bcdefg", "6"), ("cdefg", "6", False))
        self.assertEqual(self.shown("bcdefg", "C"), ("deg", "c", False))
        self.assertEqual(self.shown("abcdef", "8"), ("abcdef", "0", True))

    def test_only_the_forms_of_real_glass_pass_unwarned(self):
        needs = "abcdef bc abdeg abcdg bcfg acdfg cdefg abc abcdefg abcfg".split()
        for lost in SEVEN:
            artist = Artist()
            artist.row(10, 10, [name for name in SEVEN if name != lost], SEVEN)
            self.find(artist.svg())
            for digit in 0, *range(2, 10):
                warns = "cannot-show" in codes(self.run_script(f"text row1 {digit}"))
                self.assertEqual(warns, lost in needs[digit], (digit, lost))
        for text, warns in ("12:34", False), ("23:59", False), ("43:00", True):
            report = self.run_script(f'text time "{text}"', panel=EXAMPLES / "clock.json")
            self.assertEqual("cannot-show" in codes(report), warns, text)

    def test_a_character_that_the_font_lacks_is_named(self):
        for panel, row in ("clock", "time"), ("marquee", "message"):
            for sign in "°", "€", "😀":
                script = self.write(
                    "a.ccb", f'panel {EXAMPLES / panel}.json\ntext {row} "1{sign}é"'
                )
                self.refused(["replay", script], f"has no '{sign}'", "write something else")

    def test_a_long_list_of_what_cannot_be_shown_is_cut_between_places(self):
        digits = {"type": "7-segment", "name": "a", "at": [0, 0], "size": [5, 9]}
        digits["bind"] = [f"D{d}-D{d + 5} -" for d in range(1, 120, 6)]
        self.write("a.json", {"chip": "lc75847", "size": [200, 10], "elements": [digits]})
        report = self.run_script(f'text a "{"8" * 20}"', panel="a.json")
        self.assertRegex(str(report["diagnostics"]), r"in place \d+ and more, since")

    def test_extra_strokes(self):
        names = SEVEN + ["i+l"]
        self.assertEqual(self.shown(names, "T"), ("ail", "T", False))
        self.assertEqual(self.shown(names, "M"), ("abcefil", "M", False))
        self.assertEqual(self.shown(names, "0"), ("abcdef", "0", False))
        self.assertTrue(self.shown(names, "X")[2])
