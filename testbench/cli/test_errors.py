"""An error gives its cause on one line and its remedy on the next, and names a wrong file."""

from pathlib import Path

from harness import CCBSIM, Case, codes

DIGITS = {"type": "7-segment", "name": "row", "at": [6, 5], "size": [11, 20], "bind": "D1-D8"}
GOOD = DIGITS | {"count": 3, "step": 8}


def panel(element):
    return {"chip": "lc75847", "size": [70, 30], "elements": [element]}


class Errors(Case):
    def setUp(self):
        super().setUp()
        self.write("p.json", panel(GOOD))
        self.write("s.ccb", "chip lc75847\non D1\nsend\nwait 1ms\nsend\n")
        self.ccbsim("encode", "s.ccb", "-o", "bus.vcd")

    def says(self, words, cause, remedy):
        with self.subTest(words):
            lines = self.shell(CCBSIM, *words.split(), status=2).stderr.splitlines()
            self.assertEqual(len(lines), 2, lines)
            self.assertIn(cause, lines[0])
            self.assertIn(remedy, lines[1])

    def findings(self, element, lines):
        self.write("p.json", panel(element))
        report = self.report(self.write("s.ccb", "panel p.json\n" + lines))
        return [(each["severity"], each["code"]) for each in report["diagnostics"]]

    def test_a_file_of_the_wrong_kind_is_named(self):
        self.ccbsim("check", "p.json", "--csv", "pins.csv")
        self.write("layout.json", self.ccbsim("chips", "lc75847", "--json"))
        self.write("glass.svg", '<svg xmlns="http://www.w3.org/2000/svg"/>')
        self.write("bare.ccb", "on D1\nsend\n")
        Path("a.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
        for row in (
            ("replay p.json", "a panel, not a capture", "--panel"),
            ("decode glass.svg", "a panel, not a capture", "--panel"),
            ("replay layout.json", "a layout, not a capture", "--layout"),
            ("replay pins.csv", "the pin table that `ccbsim check` writes", "another file"),
            ("replay bare.ccb", "a script with no chip", "'chip NAME'"),
            ("check bus.vcd", "a capture, not a panel", "ccbsim replay"),
            ("replay bus.vcd --panel s.ccb", "a script, not a panel", "ccbsim replay"),
            ("replay bus.vcd --panel layout.json", "a layout, not a panel", "--layout"),
            ("replay bus.vcd --layout p.json", "a panel, not a layout", "--panel"),
            ("encode bus.vcd -o b.vcd", "a capture, not a script", "as it is"),
            ("diff a.png a.png", "a picture, not a dump", "made from"),
            ("replay bus.vcd --expect a.png", "a picture, not a dump", "made from"),
        ):
            self.says(*row)

    def test_the_command_line(self):
        for row in (
            ("bus.vcd", "is not a command", "`ccbsim replay bus.vcd`"),
            ("replay", "needs CAPTURE", "ccbsim replay"),
            ("replay bus.vcd p.json", "one word too many", "--panel"),
            ("replay bus.vcd --map CE=CE CL=CL", "one word too many", "commas"),
            ("replay bus.vcd --map CE=D0", "no channel 'D0'", "choose another (it has CE, CL, DI"),
            ("replay bus.vcd --map CS=CE", "'CS'", "WIRE=CHANNEL"),
            ("replay bus.vcd -o a.png", "-o does not apply", "--png, --vcd or --html"),
            ("replay bus.vcd --svg a.png", "not .png", "use --png"),
            ("replay bus.vcd --png", "--png needs its FILE", "--png FILE"),
            ("replay bus.vcd --width 300", "only to a picture", "--png FILE"),
            ("replay bus.vcd --vdd 3300", "--vdd cannot be 3300 V", "from 0 to 100 V"),
            ("replay bus.vcd --fosc 10MHz", "past the limit of 9 MHz", "38kHz"),
            ("replay bus.vcd --load 75", "--load cannot be '75'", "such as"),
            ("chips lc75848", "no chip 'lc75848'", "lc75847"),
        ):
            self.says(*row)

    def test_scripts(self):
        for line, cause, remedy in (
            ("delay 10ms", "'delay' is not a command", "use wait"),
            ("// hi", "'//' is not a command", "with #"),
            ("on 1", "'1' is not a segment's name", "like D1"),
            ("on D1, D2", "has a comma", "only spaces"),
            ("on D999", "not a segment in 1/4 duty", "D1-D420"),
            ("wait", "too few words", "wait TIME"),
            ("read", "no keys to read", "remove this line"),
            ("text row 12345", '"45" is left over', "shorten"),
            ("text row W", "has no 'W'", "something else"),
        ):
            self.write("s.ccb", f"panel p.json\n{line}\n")
            self.says("replay s.ccb", cause, remedy)

    def test_panels(self):
        for content, cause, remedy in (
            (panel(GOOD | {"bind": "D1-D5"}), "has 5 names", "a stroke that is absent"),
            (panel(GOOD | {"type": "7seg"}), "cannot be '7seg'", "7-segment"),
            ({"size": [70, 30], "elements": [GOOD]}, "this panel names none", 'add a "chip"'),
            ({"chip": "lc75847", "elements": [GOOD]}, "has no size", "[120, 30]"),
        ):
            self.write("p.json", content)
            self.says("check p.json", cause, remedy)

    def test_slips_that_are_no_error(self):
        shared = DIGITS | {"count": 3}
        for element, lines, expected in (
            (GOOD, "text row 12.5\nsend\n", []),
            (shared, "text row 12.5\nsend\n", [("warning", "cannot-show")]),
            (shared, "text row 555\nsend\n", []),
            (GOOD | {"at": [540, 17]}, "send\n", [("note", "panel-hidden")]),
            (GOOD, "send\non D1\n", [("note", "unsent")]),
            (GOOD, "send\non D1\nsend changed\n", []),
        ):
            with self.subTest(element=element, lines=lines):
                self.assertEqual(self.findings(element, lines), expected)

    def test_wrong_wires_in_our_own_dump(self):
        for wires in ("CE=CL,CL=CE,DI=DI", "CE=DI,CL=CL,DI=CE"):
            for part in ([], ["--chip", "lc75847"]):
                with self.subTest(wires=wires, part=part):
                    report = self.report("bus.vcd", "--map", wires, *part)
                    self.assertIn("wrong-wires", codes(report))
