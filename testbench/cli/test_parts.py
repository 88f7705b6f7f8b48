"""What `chips` says of the parts, and the layouts that it drafts for any other."""

import json
import random
import re
from pathlib import Path

from harness import CCBSIM, ROOT, Case, codes, read_dump, value_at

import formats
from traffic import Wave, bits


def capture(address, transfers, rounds=3):
    """Writes x.vcd with these transfers, given as digits."""
    wave = Wave(["CE", "CL", "DI"])
    for transfer in transfers * rounds:
        wave.send(address, bits(transfer))
    wave.wait(1_000_000)
    formats.vcd(wave, Path("x.vcd"))
    return "x.vcd"


def digits(count, ones=()):
    return "".join("01"[place in ones] for place in range(1, count + 1))


def four_blocks(*ones):
    """An LC75834's, with these ones in the first, and the first bit of the last."""
    return [digits(46, ones) + "00", digits(46) + "01", digits(46) + "10", digits(46, [1]) + "11"]


def shape(transfer):
    """The length and the DD of a transfer in a layout."""
    body, _, dd = transfer["bits"].partition("|")
    length = len(dd.strip())
    for word in body.split():
        ends = [int(number) for number in re.findall(r"\d+", word)]
        length += ends[-1] if "*" in word else ends[1] - ends[0] + 1 if "-" in word else 1
    return length, dd.strip()


class Parts(Case):
    def names(self):
        return [chip["name"] for chip in self.report(command="chips")["chips"]]

    def draft(self, path):
        return self.report("--from", path, command="chips")


class Facts(Parts):
    def test_the_manual_has_the_table_that_chips_prints(self):
        def grade(text):
            return re.match(r"\w+", text)[0]

        expected = []
        for line in self.ccbsim("chips").split("\n\n")[0].splitlines()[1:]:
            name, _, summary = line.split(None, 2)
            page = self.ccbsim("chips", name)
            others = re.search(r"; also ([\w ]+)", summary)
            expected.append(
                [name.upper(), ", ".join(others[1].upper().split()) if others else ""]
                + [", ".join(re.findall(r"\w\wH", re.search(r"^address .*", page, re.M)[0]))]
                + [summary.split(";")[0]]
                + [
                    grade(re.search(rf"^  {side} +(.*)", page.split("Evidence")[1], re.M)[1])
                    for side in ("transfers", "control", "waveforms")
                ]
            )
        rows = [
            [cell.strip(" *") for cell in line.split("|")[1:-1]]
            for line in (ROOT / "docs/chips.md").read_text().splitlines()
            if line.startswith("| LC758")
        ]
        self.assertEqual(rows, expected)

    def test_levels_and_oscillators_are_the_datasheets(self):
        for name, high, most, oscillator in (
            ("lc75809", "0.4 VDD", "6.8", "on the chip.*240 kHz to 360 kHz"),
            ("lc75823", "4 V", "6.5", "47 kohm and C = 1000 pF.*no tolerance"),
            ("lc75824", "0.8 VDD", "7", "270 kohm and C = 100 pF.*40 kHz to 60 kHz"),
            ("lc75847", "0.8 VDD", "7", "39 kohm and C = 1000 pF.*30.4 kHz to 45.6 kHz"),
            ("lc75854", "0.8 VDD", "7", "62 kohm and C = 680 pF.*40 kHz to 60 kHz"),
            ("lc75874", "0.8 VDD", "7", "43 kohm and C = 680 pF.*40 kHz to 60 kHz"),
            ("lc75876", "0.4 VDD", "7", "on the chip.*240 kHz to 360 kHz"),
            ("lc75878", "0.8 VDD", "7", "43 kohm and C = 680 pF.*40 kHz to 60 kHz"),
            ("lc75897", "0.8 VDD", "7", "10 kohm and C = 470 pF.*210 kHz to 390 kHz"),
        ):
            page = self.ccbsim("chips", name)
            self.assertRegex(page, f"high from {high} .*absolute maximum {most} V")
            self.assertRegex(page, oscillator)

    def test_guesses_are_shown_and_blame_nobody(self):
        for name in ("lc75808", "lc75826", "lc75834", "lc75836", "lc75883"):
            self.assertRegex(self.ccbsim("chips", name), r"(?s)transfers +driver.*guesses +\w")
            script = self.write("s", f"chip {name}\nsend\n")
            report = self.report(script, "--fosc", "1MHz", "--strict")
            self.assertEqual(codes(report, "note"), {"provisional-model", "clock-range"})

    def test_a_sibling_is_no_spelling_mistake(self):
        for name in ("lc75833", "lc75884", "LC75813T", "lc75832", "pt6526", "lc75711", "lc7582"):
            message = self.shell(CCBSIM, "chips", name, status=2).stderr
            self.assertNotIn("did you mean", message)
            self.assertIn("--from", message)
        self.refused(["chips", "75854"], "did you mean 'lc75854'")


class Drafts(Parts):
    def test_a_draft_reaches_the_glass(self):
        layout = self.draft(capture(0x46, four_blocks(1, 6)))
        self.assertNotIn("chip", layout)
        self.assertEqual(layout["address"], "46H")
        self.assertEqual(
            [transfer["bits"] for transfer in layout["transfers"]],
            ["D1-D46 | 00", "D47-D92 | 01", "D93-D138 | 10", "D139-D184 | 11"],
        )
        given = ["--layout", self.write("d.json", layout)]
        report = self.report("x.vcd", *given, "--strict")
        self.assertEqual((report["on"], report["undefined"]), ([1, 6, 139], []))
        self.assertRegex(report["diagnostics"][0]["message"], "assumed: 1/4 duty")
        self.assertIn("DD 11, D139-D184", self.ccbsim("decode", "x.vcd", *given))

        self.ccbsim("replay", "x.vcd", *given, "--vcd", "a.vcd", "--until", "20ms")
        self.ccbsim("replay", "x.vcd", *given, "--expect", "a.vcd", "--until", "20ms")
        self.ccbsim("diff", "--shown", "a.vcd", "x.vcd", *given)
        self.ccbsim("diff", "--shown", "a.vcd", capture(0x46, four_blocks(1)), *given, status=1)

        digit = {"type": "7-segment", "name": "n", "at": [2, 2], "size": [9, 16], "bind": "D1-D7"}
        self.write("p.json", {"size": [13, 20], "elements": [digit]})
        self.write("s", 'layout d.json\npanel p.json\ntext n "7"\nsend\n')
        report = self.report("s")
        self.assertEqual((report["on"], report["text"]), ([1, 2, 3], {"n": "7"}))

    def test_the_grid_shows_it(self):
        self.write("d.json", self.draft(capture(0x46, four_blocks(1))))
        self.ccbsim("replay", "x.vcd", "--layout", "d.json", "--png", "a.png", "--until", "1s")
        capture(0x46, four_blocks())
        self.ccbsim("replay", "x.vcd", "--layout", "d.json", "--png", "b.png", "--until", "1s")
        lit, dark = (Path(name).read_bytes() for name in ("a.png", "b.png"))
        self.assertNotEqual(lit, dark)

    def test_edits(self):
        layout = self.draft(capture(0x46, four_blocks(1)))
        layout["transfers"][0]["bits"] = "D1-D36 0*2 QQ P0-P3 DR SC BU | 00"
        given = ["--layout", self.write("d.json", layout | {"duty": 3})]
        report = self.report(capture(0x46, four_blocks(1, 39, 43, 44)), *given, "--strict")
        self.assertEqual(
            [name for name, one in report["control"].items() if one], ["QQ", "P3", "DR"]
        )
        self.assertEqual((report["on"], report["undefined"]), ([1, 139], []))
        self.assertLessEqual(
            {"duty": "1/3", "bias": "1/2", "ports": "1"}.items(), report["settings"].items()
        )
        self.assertIn("no effect: QQ", report["diagnostics"][0]["message"])
        self.assertIn("SC turns", self.report(capture(0x46, four_blocks(45)), *given)["dark"])
        self.assertEqual(codes(self.report(capture(0x46, four_blocks(37)), *given)), {"fixed-bits"})

    def test_every_duty_and_bias_gives_its_rms(self):
        for duty, bias in ((1, 2), (2, 2), (3, 3), (4, 2), (5, 3), (8, 4), (10, 4)):
            layout = {"address": "46H", "duty": duty, "bias": f"1/{bias}"}
            self.write("d.json", layout | {"transfers": [{"bits": "D1-D64"}]})
            capture(0x46, [digits(64, [1])])
            self.ccbsim(
                "replay", "x.vcd", "--layout", "d.json", "--vcd", "a.vcd", "--until", "60ms"
            )
            dump = read_dump("a.vcd")
            half = 1_280_000 if duty <= 4 else 640_000
            times = [20_000_001 + half * n for n in range(2 * duty)]
            for pin, steps in (("S1", bias), ("S2", bias - 2)):
                across = [value_at(dump["COM1"], t) - value_at(dump[pin], t) for t in times]
                self.assertAlmostEqual(sum(across), 0, places=4)
                self.assertAlmostEqual(
                    sum(volts**2 for volts in across) / len(times),
                    (5 / bias) ** 2 * (steps**2 + duty - 1) / duty,
                    places=4,
                )

    def test_every_pin_may_be_a_port(self):
        self.write("d.json", {"address": "46H", "transfers": [{"bits": "D1-D8 P0-P2"}]})
        script = self.write("s", "layout d.json\nset ports=1\non D1\nsend\nwait 20ms\n")
        self.ccbsim("replay", script, "--vcd", "a.vcd")
        self.assertEqual(read_dump("a.vcd")["S1_P1"][-1][1], 5)

    def test_mistakes_in_a_draft(self):
        layout = self.draft(capture(0x46, four_blocks(1)))
        for change, phrase in (
            ({"duty": 11}, '"duty"'),
            ({"duty": "quarter"}, '"duty" must be a number'),
            ({"bias": 5}, '"bias"'),
            ({"duty": 1}, "past D129, the limit in 1/1 duty"),
            ({"address": None}, '"address"'),
            ({"transfers": []}, "one or more"),
            ({"transfers": [{"bits": "D1 1 | 0"}]}, "transfers[0]: '1'"),
            ({"transfers": [{"bits": "D2000"}]}, "D2000 is past"),
            ({"duty": 4, "transfers": [{"bits": "D1", "duty": 3}]}, "one duty"),
        ):
            self.refused(
                ["replay", "x.vcd", "--layout", self.write("d.json", layout | change)], phrase
            )
        self.write("d.json", layout)
        self.refused(["replay", "x.vcd", "--layout", "d.json", "--chip", "lc75874"], "a draft")
        self.refused(["replay", "x.vcd", "--chip", "draft"], "layout")

    def test_a_layout_with_no_chip_is_still_the_given_parts(self):
        layout = self.report("lc75874", command="chips")
        del layout["chip"]
        self.write("d.json", layout | {"address": "46H"})
        self.write("s", "chip lc75874\nlayout d.json\non D5\nsend\n")
        self.ccbsim("encode", "s", "-o", "x.vcd")
        for words in (["s"], ["x.vcd", "--layout", "d.json", "--chip", "lc75874"]):
            report = self.report(*words)
            self.assertEqual((report["chip"], report["on"]), ("lc75874", [5]))

    def test_instructions_are_not_forced_into_one(self):
        chance = random.Random(3)
        capture(0x67, [f"{chance.getrandbits(24):024b}" for _ in range(40)], rounds=1)
        self.refused(["chips", "--from", "x.vcd", "--json"], "not blocks of display data")

    def test_each_part_is_drafted_from_its_own_traffic(self):
        chance = random.Random(14)
        for name in self.names():
            transfers = self.report(name, command="chips")["transfers"]
            duties = {each.get("duty") for each in transfers if each.get("duty")} or {None}
            for duty, mode in ((d, m) for d in sorted(duties) for m in modes_of(transfers)):
                used = [
                    t for t in transfers if t.get("duty", duty) == duty and t.get("mode") == mode
                ]
                last = max(int(d) for t in used for d in re.findall(r"\bD(\d+)", t["bits"]))
                lines = [f"chip {name}"]
                lines += [f"set mode={mode}"] * bool(mode) + [f"set duty=1/{duty}"] * bool(duty)
                for _ in range(8):
                    lit = " ".join(f"D{d}" for d in range(1, last + 1) if chance.getrandbits(1))
                    lines += ["off all", f"on {lit}", f"set SC={chance.getrandbits(1)}", "send"]
                self.ccbsim("encode", self.write("s", "\n".join(lines)), "-o", "x.vcd")
                layout = self.draft("x.vcd")
                found = [
                    t
                    for t in layout["transfers"]
                    if t.get("duty", duty) == duty and t.get("mode", mode) == mode
                ]
                self.assert_same_blocks(found, used, (name, duty, mode))
                self.write("d.json", layout)
                self.assertEqual(codes(self.report("x.vcd", "--layout", "d.json")), set(), name)

    def assert_same_blocks(self, found, true, what):
        """Traffic cannot show a bit of DD that is the same in every block, so those may lack."""
        self.assertEqual(len(found), len(true), what)
        for length, dd in map(shape, true):
            matches = [
                each for each in map(shape, found) if each[0] == length and dd.endswith(each[1])
            ]
            self.assertEqual(len(matches), 1, (what, dd, found))


def modes_of(transfers):
    return list(dict.fromkeys(each.get("mode") for each in transfers))


class Correction(Parts):
    """The LC75809's normal mode: 64 bits of control data, 48 of PWM data, and blocks of 96."""

    CONTROL = digits(60, [51, 54])  # P2 and DN

    def traffic(self, chance, blocks):
        dd = [f"{code:04b}" for code in chance.sample(range(16), 6)]
        lit = sorted(chance.sample(range(1, blocks[-1][1] + 1), 60))
        control = self.CONTROL if len(blocks) == 4 else digits(60, [51, 53, 54])
        display = [
            digits(92, [d - first + 1 for d in lit if first <= d <= last]) + code
            for (first, last), code in zip(blocks, dd)
        ]
        return lit, display, [control + dd[4], digits(44, [1]) + dd[5]]

    def test_shuffled_codes_are_corrected(self):
        chance = random.Random(9)
        quarter = [(1, 88), (89, 176), (177, 260), (261, 352)]
        for round in range(12):
            blocks = [(1, 87), (88, 177), (178, 267)] if round % 4 == 3 else quarter
            lit, display, control = self.traffic(chance, blocks)
            orders = (display + control, control + display, display[2:] + control + display[:2])
            capture(0x40, orders[round % 3])

            report = self.report("x.vcd", "--strict")
            self.assertEqual(report["chip"], "lc75809")
            self.assertIn("our guess is the likely fault", json.dumps(report["diagnostics"]))

            layout = self.draft("x.vcd")
            self.assertIn("inferred", layout["transfers"][0]["comment"])
            report = self.report("x.vcd", "--layout", self.write("d.json", layout), "--strict")
            self.assertEqual((report["chip"], report["on"]), ("lc75809", lit), round)
            self.assertEqual(report["settings"]["duty"], f"1/{len(blocks)}")
            self.assertEqual((report["control"]["P2"], report["control"]["W10"]), (1, 1))
            self.assertEqual(codes(report, "note"), {"provisional-layout"})

    def test_a_wrong_length_is_still_the_firmwares(self):
        report = self.report(self.write("s", "chip lc75809\nsend\nsend 0101 length=-1\n"))
        self.assertEqual(codes(report), {"length"})
