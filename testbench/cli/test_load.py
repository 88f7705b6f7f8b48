"""The glass as a load in a replay: its figures, what follows them, and what it asks for."""

import math
from pathlib import Path

from harness import EXAMPLES, Case, codes

# 104 segment pins of an LC75847, of which the first 52 are lit.
DOTS = {"type": "matrix", "at": [1, 1], "size": [208, 8], "columns": 104, "rows": 4, "bind": "D1"}
DIGIT = {"type": "7-segment", "name": "n", "at": [2, 2], "size": [9, 16], "bind": "D1-D7"}


class Load(Case):
    def half_lit(self, settings="", **keys):
        self.write("p.json", {"chip": "lc75847", "size": [210, 10], "elements": [DOTS]} | keys)
        return self.write("s", f"panel p.json\n{settings}\non D1-D208\nsend\n")

    def figures(self, *words):
        found = self.report(*words)["electrical"]
        return found["on_rms"], found["off_rms"], found["dc"], found["current"]

    def test_the_figures_that_ngspice_39_gave_for_an_lc75847(self):
        for load, expected in (("0", (2.887, 1.667, 0, 167)), ("75pF", (2.735, 1.671, 51, 215))):
            on, off, dc, amps = self.figures(self.half_lit(), "--load", load)
            found = round(on, 3), round(off, 3), round(dc * 1e3), round(amps * 1e6)
            self.assertEqual(found, expected)

    def test_dc_past_the_limit_is_a_finding_and_goes_with_the_frame_rate(self):
        script = self.half_lit()
        self.assertEqual(codes(self.report(script, "--load", "75pF")), {"glass-dc"})
        self.ccbsim("replay", script, "--load", "75pF", "--strict", status=1)
        for relief in (["--dc-limit", "60mV"], ["--bias-resistors", "2.2k"], ["--fosc", "30kHz"]):
            self.ccbsim("replay", script, "--load", "75pF", "--strict", *relief)
        dc = self.figures(self.half_lit("set frame=fosc/192"), "--load", "75pF")[2]
        self.assertAlmostEqual(dc, 2 * 0.051, delta=0.01)

    def test_a_picture_counts_if_it_stands_for_a_frame(self):
        for wait, expected in (("1ms", set()), ("50ms", {"glass-dc"})):
            self.half_lit()
            self.write("s", Path("s").read_text() + f"wait {wait}\noff all\nsend\nwait 50ms\n")
            self.assertEqual(codes(self.report("s", "--load", "75pF")), expected)

    def test_an_external_clock_counts_as_it_is_measured(self):
        inner = self.write("a", "chip lc75897\non D1-D99\nsend\n")
        outer = self.write("b", "chip lc75897\nclock 500kHz\nset OC=1\non D1-D99\nsend\nwait 2ms\n")
        expected = self.figures(inner, "--load", "75pF", "--fosc", "500kHz")
        self.assertEqual(self.figures(outer, "--load", "75pF"), expected)
        self.assertNotEqual(self.figures(inner, "--load", "75pF"), expected)

    def test_it_is_off_unless_asked_for_and_leaves_dumps_alone(self):
        script = self.half_lit()
        self.assertNotIn("electrical", self.report(script, "--vcd", "a.vcd", "--until", "20ms"))
        self.ccbsim("replay", script, "--vcd", "b.vcd", "--until", "20ms", "--load", "75pF")
        self.assertEqual(Path("a.vcd").read_bytes(), Path("b.vcd").read_bytes())

    def test_the_figures_are_called_a_worst_case(self):
        given = [self.half_lit(), "--load", "20pF", "--spice", "a.cir"]
        caveat = "worst case inferred from the datasheet and not confirmed on hardware"
        self.assertRegex(self.ccbsim("replay", *given), rf"(?s)\(worst case\).*{caveat}")
        self.assertIn(caveat, self.report(*given)["electrical"]["basis"])
        self.assertIn(caveat, Path("a.cir").read_text())

    def test_a_panel_may_give_it_all_and_options_override_it(self):
        expected = self.figures(self.half_lit(), "--load", "75pF", "--bias-capacitors", "100nF")
        script = self.half_lit(electrical={"load": "75 pF", "bias_capacitors": "0.1µF"})
        self.assertEqual(self.figures(script), expected)
        self.assertEqual(self.figures(script, "--load", "0")[2], 0)

    def test_a_load_by_area_adds_the_shapes_of_a_segment(self):
        self.write(
            "p.svg",
            """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 40"
                 data-ccbsim='{"chip": "lc75847", "electrical": {"load_per_area": "2pF"}}'>
               <circle id="D1" cx="10" cy="10" r="5"/>
               <g transform="scale(2)"><path id="D2" d="M15 2 h10 v6 z"/></g>
               <rect id="D3" x="60" y="5" width="4" height="5"/>
               <rect id="D3-2" x="70" y="5" width="2" height="5"/></svg>""",
        )
        report = self.report(self.write("s", "panel p.svg\non D1\nsend\n"))
        self.assertEqual([each["d"] for each in report["electrical"]["segments"]], [1, 2, 3])
        for each, area in zip(report["electrical"]["segments"], (25 * math.pi, 120, 30)):
            self.assertAlmostEqual(each["load"] / (2e-12 * area), 1, delta=0.005)

    def test_text_pictures_and_checks_follow_it(self):
        self.write("p.json", {"chip": "lc75847", "size": [13, 20], "elements": [DIGIT]})
        script = self.write("s", 'panel p.json\ntext n "1"\nsend\n')
        light = self.report(script, "--load", "10pF", "--png", "a.png")
        heavy = self.report(script, "--load", "6nF", "--png", "b.png")
        self.assertEqual((light["text"], codes(light)), ({"n": "1"}, set()))
        self.assertEqual(heavy["text"], {"n": ""})
        self.assertIn("weak-contrast", codes(heavy))
        self.assertNotEqual(Path("a.png").read_bytes(), Path("b.png").read_bytes())

        self.half_lit()
        script = self.write("s", "panel p.json\non all\noff D1-D4 D417-D420\nsend\n")
        self.assertNotIn("ghosting", codes(self.report(script)))
        self.assertIn("ghosting", codes(self.report(script, "--load", "200pF")))

    def test_a_figure_with_no_segment_behind_it_is_null(self):
        for lines, nulls in (
            ("on all\nsend", [False, True, False, False]),
            ("on all\nset segments=off\nsend", [True, False, False, False]),
            ("set power=save\nsend", [True] * 4),
        ):
            found = self.figures(self.write("s", f"chip lc75847\n{lines}\n"), "--load", "5pF")
            self.assertEqual([value is None for value in found], nulls)
        self.refused(["replay", "s", "--load", "5pF", "--spice", "a.cir"], "not scanning")
        self.assertFalse(Path("a.cir").exists())

    def test_what_is_unknown_is_asked_for(self):
        for part in ("lc75876", "lc75809", "lc75853"):
            given = ["replay", self.write("s", f"chip {part}\nsend\n"), "--load", "20pF"]
            self.refused(given, f"{part}'s bias ladder is unknown", "--ladder-step")
        given += ["--bias-resistors", "10k"]
        self.refused(given, "output resistance is unknown", "--segment-resistance")
        given += ["--segment-resistance", "45k", "--common-resistance", "9 kohm"]
        self.assertIn("the chip's own ladder left out", self.ccbsim(*given))

    def test_mistakes(self):
        clock = EXAMPLES / "clock.ccb"
        for words, phrase in (
            ("--load 75", "from 0 pF to 10 nF, such as 75pF"),
            ("--load -1pF", "such as 75pF"),
            ("--load 5pF --bias-resistors 0", "from 100 ohm to 1 Mohm"),
            ("--load 5pF --bias-resistors 47nF", "such as 2.2k"),
            ("--bias-capacitors 47nF", "only when the glass is a load"),
            ("--spice a.cir", "as in --load 75pF"),
            ("--load 5pF --load-per-area 1pF", "leave out one"),
            ("--load-per-area 1uF", "past the limit of 10 nF"),
            ("--load 5pF --spice a.png", "written as .cir"),
        ):
            self.refused(["replay", clock, *words.split()], phrase)
        self.refused(["decode", clock, "--load", "5pF"], "does not apply")
        bare = self.write("bare", "chip lc75847\nsend\n")
        self.refused(["replay", bare, "--load-per-area", "1pF"], "needs the shapes of a --panel")
        for section, phrase in (
            ({"load": 75}, 'electrical: "load" must be a value from 0 pF to 10 nF, in quotes'),
            ({"lode": "75pF"}, "did you mean 'load'"),
            ({"load": "5pF", "load_per_area": "1pF"}, "either"),
        ):
            self.refused(["replay", self.half_lit(electrical=section)], "p.json", phrase)


class Oscillator(Case):
    def test_r_and_c_give_an_estimate(self):
        """The datasheet's 38 kHz at 39 kohm and 1000 pF, over 384 ticks a frame."""
        script = self.write("s", "chip lc75847\nsend\n")
        for words, frame in (
            ("--rosc 39k --cosc 1000pF", "99.0"),
            ("--rosc 78k", "49.5"),
            ("--cosc 500pF", "197.9"),
        ):
            text = self.ccbsim("replay", script, *words.split())
            self.assertRegex(text, rf"(?s)frame {frame} Hz.*\[estimated-fosc\].* is an estimate")
        self.assertIn("clock-range", codes(self.report(script, "--rosc", "10k")))

    def test_mistakes(self):
        for part, words, phrase in (
            ("lc75847", "--rosc 39k --fosc 38kHz", "leave out one"),
            ("lc75897", "--rosc 1k --cosc 10pF", "past the limit of 9 MHz"),
            ("lc75876", "--rosc 39k", "on the chip"),
            ("lc75853", "--cosc 1nF", "unknown"),
        ):
            self.refused(
                ["replay", self.write("s", f"chip {part}\nsend\n"), *words.split()], phrase
            )
