"""`ccbsim check`: the table of settings, the advice, the board's list, the pins and the picture."""

import csv
import math
import random
from pathlib import Path

from harness import EXAMPLES, Case, codes


class Checked(Case):
    def panel(self, chip, columns=20, rows=4, more=(), **keys):
        dots = {"type": "matrix", "at": [1, 1], "size": [98, 18], "bind": "S1.COM1"}
        elements = [dots | {"columns": columns, "rows": rows}, *more]
        return self.write("p.json", {"chip": chip, "size": [100, 20], "elements": elements} | keys)

    def check(self, *words):
        return self.report(*words, command="check")


class Advice(Checked):
    def test_ideal_outputs_have_the_textbook_voltages_at_both_ends_of_the_clock(self):
        report = self.check(self.panel("lc75847"))
        self.assertEqual(report["fosc"], {"min": 30400, "typical": 38000, "max": 45600})
        self.assertEqual(len(report["settings"]), 2 * 2 * 7)
        for each in report["settings"]:
            bias, drive = int(each["bias"][2]), 0.05 * int(each["contrast"][:-1])
            for key, steps in (("on_rms", bias), ("off_rms", bias - 2)):
                self.assertAlmostEqual(each[key], drive / bias * math.sqrt((steps**2 + 3) / 4), 4)
            self.assertAlmostEqual(each["frame_rate"]["min"], 30400 / int(each["frame"][5:]), 1)
            self.assertIsNone(each["dc"])
        script = "set duty=1/4 bias=1/3 contrast=100% frame=fosc/384"
        self.assertEqual((report["works"], report["recommended"]["script"]), (True, script))
        self.assertIn("DC and current are not checked", report["basis"])

    def test_the_board_has_all_that_the_figures_rest_on(self):
        raised = self.check(self.panel("lc75878", rows=9), "--vlcd", "8", "--vlcd4", "1.5")
        self.assertIn("Hold VLCD4 at 1.5 V.", raised["board"])
        self.assertIn("Bring VDD up before VLCD", self.check(self.panel("lc75874"))["board"][-1])
        self.assertIn("provisional-model", codes(self.check(self.panel("lc75853", rows=3)), "note"))
        small = self.check(
            self.panel("lc75847", columns=2), "--load", "5pF", "--bias-capacitors", "1nF"
        )
        self.assertIn("The figures are for the 1000 pF that you gave", small["board"][0])

    def test_parts_outside_the_datasheets_range(self):
        for chip, parts, is_within in (
            ("lc75847", "--rosc 1M --cosc 39pF", False),
            ("lc75847", "--rosc 18k --cosc 2200pF", True),
            ("lc75847", "--load 5pF --bias-resistors 100", False),
            ("lc75823", "--load 5pF --bias-resistors 1k", True),
            ("lc75823", "--load 5pF --bias-resistors 12k", False),
        ):
            report = self.check(self.panel(chip, columns=2, rows=3), *parts.split())
            self.assertEqual(codes(report), set() if is_within else {"part-value"}, parts)

    def test_the_settings_suit_the_glass(self):
        best = self.check(self.panel("lc75897", glass={"volts": 4}))["recommended"]
        self.assertEqual((best["contrast"], best["frame"]), ("80%", "fosc/3072"))
        self.assertIn("CT0-CT2 = 001", best["bits"])

        report = self.check(self.panel("lc75847", rows=3, glass={"duty": 3, "bias": 2}))
        self.assertIn("duty=1/3 bias=1/2", report["recommended"]["script"])
        self.assertIn("Tie VLCD1 and VLCD2 together", report["board"][0])
        self.assertEqual(self.check(self.panel("lc75878", rows=9))["duty"], "1/9")
        self.assertIn(
            "last-pins=on", self.check(self.panel("lc75876", 68))["recommended"]["script"]
        )

    def test_steps_that_the_supply_rules_out_are_left_out(self):
        """The LC75847's contrast circuit needs 4 V, and the LC75878's ladder 4.5 V."""
        for chip, vlcd, lowest in (("lc75847", 3.3, "100%"), ("lc75878", 7, "67%")):
            settings = self.check(self.panel(chip), "--vlcd", vlcd)["settings"]
            self.assertEqual(settings[-1]["contrast"], lowest)
        self.refused(["check", "p.json", "--vlcd", "4"], "no setting", "raise --vlcd")

    def test_the_advice_holds_when_it_is_followed(self):
        given = [self.panel("lc75847", 104), "--load", "75pF"]
        report = self.check(*given)
        best = report["recommended"]
        self.assertIn("glass-dc", report["settings"][0]["flaws"])
        self.assertEqual((report["works"], best["changes_parts"], best["flaws"]), (True, True, []))
        self.ccbsim("check", *given, "--strict", status=1)

        parts = ["--load", "75pF", "--bias-capacitors", best["bias_capacitors"]]
        parts += ["--bias-resistors", best["bias_resistors"]] * bool(best["bias_resistors"])
        self.ccbsim("check", "p.json", *parts, "--strict")
        chance = random.Random(1)
        for trial in range(12):
            rows = [chance.random() < 0.5 for _ in range(4)]
            odd = chance.choice((0.01, 0.2, 0.5))
            lit = [f"D{d + 1}" for d in range(416) if rows[d % 4] != (chance.random() < odd)]
            self.write("s", f"panel p.json\n{best['script']}\non D1 {' '.join(lit)}\nsend\n")
            run = self.report("s", *parts, "--fosc", ("30.4kHz", "45.6kHz")[trial % 2], "--strict")
            found = run["electrical"]
            self.assertGreaterEqual(found["on_rms"], best["on_rms"] - 1e-3)
            self.assertLessEqual(found["off_rms"] or 0, best["off_rms"] + 1e-3)
            self.assertLessEqual(found["dc"], best["dc"] + 1e-3)

    def test_glass_that_cannot_work_is_told_why(self):
        for keys, words, phrase in (
            ({"glass": {"volts": 9}}, [], "raise the supply"),
            ({"glass": {"threshold": 1, "saturation": 5}}, [], "too close for any contrast step"),
            ({}, ["--fosc", "5kHz"], "It flickers"),
        ):
            text = self.ccbsim("check", self.panel("lc75847", **keys), *words, "--strict", status=1)
            self.assertRegex(" ".join(text.split()), f"No setting makes this glass work.*{phrase}")

    def test_wiring_that_the_part_cannot_drive(self):
        for panel, code in (
            (lambda: self.panel("lc75847", backlight={"port": "P2"}), "panel-port"),
            (lambda: self.panel("lc75823", 60, 3), "panel-pin"),
            (lambda: self.panel("lc75876", rows=3, glass={"duty": 3}), "panel-pin"),
        ):
            report = self.check(panel())
            self.assertEqual((report["works"], codes(report)), (False, {code}))

    def test_every_example_works_as_it_is(self):
        for panel in EXAMPLES.glob("*.json"):
            self.assertIn("This glass should work", self.ccbsim("check", panel, "--strict"))

    def test_the_longest_options_stand_clear_of_their_help(self):
        self.assertRegex(self.ccbsim("check", "--help"), r"--segment-resistance OHMS +of a segment")

    def test_mistakes(self):
        panel = self.panel("lc75876")
        for words, phrase in (
            ("--load 20pF", "--ladder-step"),
            ("--spice a.cir", "as in --load 75pF"),
            ("--width 300", "needs --png"),
            ("--csv p.json", "it is an input too"),
            ("--csv a.csv --png a.gif", "written as .png"),
        ):
            self.refused(["check", panel, *words.split()], phrase)
        self.assertEqual([path.name for path in Path().iterdir()], ["p.json"])
        self.refused(["check", self.write("q.json", {"size": [9, 9]})], "no part is given")
        self.refused(["check", "q.json", "--chip", "lc75847"], "q.json: no shape is bound")


class Pins(Checked):
    def table(self, *words):
        self.ccbsim("check", *words, "--csv", "pins.csv")
        with open("pins.csv", newline="") as file:
            return list(csv.DictReader(file))

    def test_package_pins_are_the_datasheets(self):
        for chip, count, pins in (
            ("lc75897", 144, "S128 128 COM4/S129 129 COM1 132 VDD 133 VLCD2 137 OSC 140 INH 141"),
            ("lc75876", 80, "S1/P1 79 S3/P3 1 S66 64 COM1 65 S67 69 VDD1 71 S68/OSCI 74 DI 78"),
            ("lc75847", 120, "S105 105 COM4/S106 106 COM1 109 VLCD0 112 OSC 116 CE 118 CL 119"),
            ("lc75809", 100, "S86 86 COM4/S87 87 COM1 90 S88 91 VDD2 94 S89/OSCI 96 INH 97"),
            ("lc75878", 100, "S74/COM10 74 COM8 76 COM1 83 P4 87 VLCD4 94 VSS 95 CE 98"),
        ):
            table = self.table(self.panel(chip))
            numbers = {row["name"]: row["pin"] for row in table}
            expected = dict(zip(pins.split()[::2], pins.split()[1::2]))
            self.assertEqual(
                ({name: numbers[name] for name in expected}, len(table)), (expected, count)
            )
            self.assertRegex(self.ccbsim("chips", chip), rf"OSCI? {numbers.get('OSC', '..')},")
        self.assertEqual({row["pin"] for row in self.table(self.panel("lc75854"))}, {""})

    def test_each_pin_has_its_use_and_a_label_stays_text(self):
        text = {"type": "text", "at": [1, 1], "size": [5, 5], "bind": "S30.COM2"}
        more = [text | {"text": '=1+1,"x"\ny'}]
        table = self.table(self.panel("lc75878", 2, 8, more, backlight={"port": "P1"}))
        cells = {row["name"]: list(row.values())[2:] for row in table}
        self.assertEqual(cells["S2"], ["segment", *(f"D{d}" for d in range(9, 17)), ""])
        self.assertEqual(cells["S30"][:3], ["segment", "", "D234"])
        self.assertEqual(cells["S30"][-1], '\'=1+1,"x"?y')
        uses = [cells[name][0] for name in ("S3", "COM1", "P1", "VLCD1", "CE")]
        self.assertEqual(uses, ["open", "common", "port", "ladder", "bus"])

    def test_supply_currents_are_the_datasheets(self):
        for chip, row in (
            ("lc75897", "1/2 bias, lower contrast +600 uA +1200 uA"),
            ("lc75876", "external clock +1400 uA +2800 uA"),
            ("lc75847", "1/3 bias, full contrast +250 uA +500 uA"),
            ("lc75809", "power saving +100 uA"),
            ("lc75878", "11 V, lower contrast +500 uA +1000 uA"),
        ):
            self.assertRegex(self.ccbsim("chips", chip), row)


class Picture(Checked):
    def test_each_step_is_paler_than_the_last(self):
        whole = {"type": "rect", "at": [0, 0], "size": [100, 20], "bind": "D1"}
        self.write("p.json", {"chip": "lc75847", "size": [100, 20], "elements": [whole]})
        self.ccbsim("check", "p.json", "--load", "75pF", "--png", "a.png", "--width", "640")
        self.assertEqual(self.shell("identify", "-format", "%w", "a.png").stdout, "640")
        greens = [self.pixel("a.png", 0.15, 0.19 + 0.2 * row)[1] for row in range(4)]
        self.assertEqual(greens, sorted(set(greens)))
        self.assertGreater(greens[-1], greens[0] + 0.3)
