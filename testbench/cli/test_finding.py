"""Finding the wires and the part, and saying so when that cannot be done."""

import random
from itertools import accumulate
from pathlib import Path

from harness import EXAMPLES, Case, codes

import formats
from designs import pipeline, whole_design
from refreshes import block, refresh
from traffic import Wave, lc75847_blocks, lc75847_wave

LIT = [1, 7, 108, 109, 250, 420]


class Finding(Case):
    def encoded(self, script, names=("a", "b", "c")):
        """With nothing left in it that names the part or the wires."""
        text = self.ccbsim("encode", self.write("s.ccb", script), "-o", "-")
        text = text.replace("module lc", "module x")
        for wire, name in zip(("CE", "CL", "DI"), names):
            text = text.replace(f" {wire} $end", f" {name} $end")
        return self.write("x.vcd", text)

    def sent(self, transfers, names="abc"):
        wave = Wave(list(names))
        for address, data in transfers:
            wave.send(address, data)
        wave.wait(100_000)
        formats.vcd(wave, Path("x.vcd"))
        return "x.vcd"

    def test_each_part_from_its_traffic(self):
        for number in (8, 9, 23, 24, 26, 47, 53, 54, 76, 78, 83, 97):
            chip = f"lc758{number:02}"
            self.assertEqual(
                self.report(self.encoded(f"chip {chip}\non all\nsend\n"))["chip"], chip
            )
        self.assertEqual(self.report(self.encoded("chip lc75853\nsend\nsend\n"))["chip"], "lc75853")

    def test_doubt_is_put_to_the_user(self):
        capture = self.encoded("chip lc75874\non all\nsend\n")
        self.refused(["replay", capture], "--chip lc75874 or --chip lc75876")
        self.assertEqual(len(self.report("x.vcd", "--chip", "LC75874W")["on"]), 264)
        first_block = refresh("lc75824", random.Random(1))[:1]
        self.refused(["replay", self.sent(first_block * 3)], "--chip lc75823 or --chip lc75824")

    def test_a_part_that_was_given_wrongly(self):
        capture = self.sent(refresh("lc75824", random.Random(1)))
        text = self.ccbsim("replay", capture, "--chip", "lc75823")
        self.assertRegex(text, r"\[unsure-part\].*try --chip lc75824\n")

    def test_the_two_parts_at_46h_must_be_named(self):
        chance = random.Random(2)
        blocks = [(0x46, block(chance, 28, 48, dd)) for dd in ("00", "01", "10", "11")]
        self.refused(["replay", self.sent(blocks * 2)], "--chip lc75834 or --chip lc75836")
        for part in ("lc75834", "lc75836"):
            self.assertEqual(codes(self.report("x.vcd", "--chip", part)), set())

    def test_siblings_with_no_model(self):
        chance = random.Random(2)
        for address, length, codes_sent in (
            (0x42, 72, "00 01 10 11"),  # LC75884, which is an LC75883 but for its last block
            (0xA2, 72, "0 1"),  # LC75832, whose address backwards is the LC75876's
            (0x41, 48, "00 01 10 11"),  # short enough for an LC75823, but with a DD
        ):
            blocks = [(address, block(chance, 36, length, dd)) for dd in codes_sent.split()]
            self.refused(
                ["replay", self.sent(blocks * 2)],
                f"a part with no model ({address:02X}H with {length} bits)",
                "`ccbsim chips --from x.vcd --json > draft.json`",
                "`ccbsim replay x.vcd --layout draft.json`",
            )
        self.assertRegex(self.ccbsim("decode", "x.vcd"), "41H +48 bits  [0-9A-F ]{17}\n")

    def test_a_tuner_is_not_offered_a_draft(self):
        capture = self.sent([(0x28, [0, 1, 1] * 8), (0x29, [1, 0, 1] * 8)] * 4)
        self.refused(["replay", capture], "no model (28H with 24 bits, 29H", "not blocks")

    def test_one_transfer_is_evidence_only_where_little_is_against_it(self):
        chance = random.Random(4)
        write = refresh("lc75823", chance)
        self.assertEqual(self.report(self.sent(write))["chip"], "lc75823")
        junk = [
            (chance.randrange(1, 64), block(chance, 8, 8 * chance.randint(1, 20), ""))
            for _ in range(300)
        ]
        self.refused(["replay", self.sent(junk[:100] + write + junk[100:])], "no CCB traffic")

    def test_one_refresh_among_a_tuners_thousands(self):
        tuner = [(0x2A, [0, 1, 1] * 8)] * 1500
        report = self.report(
            self.sent(tuner + [(0x85, data) for data in lc75847_blocks(LIT)] + tuner)
        )
        self.assertEqual((report["on"], codes(report)), (LIT, set()))

    def test_a_long_capture_with_some_addresses_garbled(self):
        chance = random.Random(7)
        transfers = [
            (address if chance.random() < 0.95 else chance.randrange(0x90, 0xFF), data)
            for _ in range(1200)
            for address, data in refresh("lc75823", chance)
        ]
        self.assertEqual(self.report(self.sent(transfers), command="decode")["chip"], "lc75823")

    def test_a_spare_pin_that_marks_each_transfer(self):
        chance = random.Random(8)
        wave = Wave(list("abcd"))
        for _ in range(80):
            for level in (1, 0):
                wave.wait(5000)
                wave.set(3, level)
            wave.send(*refresh("lc75823", chance)[0])
        formats.vcd(wave, Path("x.vcd"))
        self.assertEqual(self.report("x.vcd")["chip"], "lc75823")

    def test_nothing_moved(self):
        for names in ("abc", ("CE", "CL", "DI")):
            self.refused(["replay", self.sent([], names)], "no CCB traffic", "no pin moved at all")

    def test_two_drivers_on_one_bus(self):
        chance = random.Random(5)
        first = [(0x85, data) for data in lc75847_blocks(LIT)]
        second = [(0x41, [0, 0, 1] + [0] * 157)]
        capture = self.sent(first * 30 + second + first + refresh("lc75853", chance))
        text = self.ccbsim("replay", capture)
        self.assertIn("LC75847 at address 85H", text)
        self.assertRegex(text, r"\[other-driver\].*at 41H.*--chip lc75823\n")
        self.assertRegex(text, r"\[other-driver\].*at 42H.*--chip lc75853\n")
        self.assertIn("--chip lc75847", self.ccbsim("replay", capture, "--chip", "lc75823"))

        report = self.report(capture, "--strict", command="decode")
        chips = [item["chip"] for item in report["transfers"]]
        self.assertEqual(chips[119:], ["lc75847", "lc75823"] + ["lc75847"] * 4 + ["lc75853"] * 3)
        self.assertIn("on D3", report["transfers"][120]["changes"])
        self.assertFalse(codes(report, "note") & {"other-address", "other-driver"})

    def test_two_drivers_with_a_ce_each(self):
        wave = Wave(list("abcd"))
        for data in lc75847_blocks(LIT) * 2:
            wave.send(0x85, data)
            wave = wave.rewired(wave.names, [3, 1, 2, 0])
        formats.vcd(wave, Path("two.vcd"))
        self.refused(["replay", "two.vcd"], "CE=la.a,CL=la.b,DI=la.c", "CE=la.d,CL=la.b,DI=la.c")

    def test_two_channels_that_could_be_inh(self):
        wave = lc75847_wave(LIT)
        for channel in (3, 4):
            wave.set(channel, 1)
            wave.wait(1000)
        formats.vcd(wave.rewired(list("abcde"), range(5)), Path("x.vcd"))
        report = self.report("x.vcd")
        self.assertNotIn("INH", report["wires"])
        self.assertIn("INH could be 'la.d' or 'la.e'", report["diagnostics"][-1]["message"])
        self.assertEqual(self.report("x.vcd", "--map", "INH=e")["diagnostics"], [])

    def test_a_panel_that_names_the_part_does_not_end_the_search(self):
        wave = lc75847_wave(LIT)
        wave.set(3, 1)
        wave.wait(1000)
        formats.vcd(wave.rewired(list("abcd"), range(4)), Path("x.vcd"))
        report = self.report("x.vcd", "--panel", EXAMPLES / "clock.json")
        self.assertEqual(report["wires"]["INH"], "la.d")

    def test_one_wire_that_was_given_wrongly(self):
        capture = self.sent([(0x85, data) for data in lc75847_blocks(LIT)])
        self.refused(["replay", capture, "--map", "CE=c"], "--map 'CE=la.a,CL=la.b,DI=la.c'")

    def test_a_name_that_fills_a_line_of_the_report(self):
        capture = self.sent([(0x85, data) for data in lc75847_blocks(LIT)], ("n" * 120, "b", "c"))
        self.assertRegex(self.ccbsim("replay", capture), r"wires +CE=la\.n{80,}\n +n+, CL=")

    def test_names(self):
        for names in (
            ("LCD-CE", "SCK", "MOSI"),
            ("cs", "Clock", "DATA"),
            ("CLK", "DATA", "CS"),
            ("CE", "DI", "CL"),
        ):
            text = Path(self.encoded("chip lc75847\nsend\n", ("x1", "x2", "x3"))).read_text()
            for number, name in enumerate(names, 1):
                text = text.replace(f" x{number} $end", f" {name} $end")
            wires = self.report(self.write("x.vcd", text))["wires"]
            self.assertEqual(tuple(name.split(".")[1] for name in wires.values()), names)

    def test_wires_that_were_given_wrongly(self):
        words = ["replay", self.encoded("chip lc75847\nsend\n"), "--map", "CE=a,CL=c,DI=b"]
        self.refused(words, "no CCB traffic", "CL=x75847.b,DI=x75847.c")
        self.assertIn("[wrong-wires]", self.ccbsim(*words, "--chip", "lc75847"))

    def test_do_from_the_traffic(self):
        script = self.write("k.ccb", "chip lc75854\nsend\nwait 30ms\nread\nsend\n")
        self.ccbsim("replay", script, "--press", "KD7@2ms..25ms", "--vcd", "k.vcd", "--pins", "DO")
        text = Path("k.vcd").read_text().replace(" DO ", " probe ").replace("module lc", "module x")
        self.assertIn("key read: KD7\n", self.ccbsim("decode", self.write("k.vcd", text)))

    def test_a_wide_dump(self):
        pipeline(Wave([]), Path("x.vcd"), stages=512)
        self.refused(["replay", "x.vcd"], "no CCB traffic")
        steady = lc75847_wave(LIT)
        chance = random.Random(1)
        times = accumulate(chance.randint(200, 1400) for _ in steady.changes)
        uneven = [(time, levels) for time, (_, levels) in zip(times, steady.changes)]
        for bus in (steady, Wave(steady.names, uneven)):
            pipeline(bus, Path("x.vcd"), stages=512)
            report = self.report("x.vcd")
            self.assertEqual(report["on"], LIT)
            wires = [report["wires"][wire] for wire in ("CE", "CL", "DI")]
            self.assertEqual(wires, [f"top.n17[{n}]" for n in range(3)])

    def test_a_late_bus_in_a_whole_design(self):
        bus = lc75847_wave(LIT, half=200)
        bus.wait(-980_000)
        bus.set(3, 1)
        bus.wait(2000)
        for words, port in ((1, "gpio"), (40, "pads"), (40, "n17")):
            whole_design(bus, Path("x.vcd"), port=port, words=words, delay=600_000)
            report = self.report("x.vcd")
            self.assertEqual(report["on"], LIT)
            self.assertEqual(list(report["wires"].values()), [f"top.{port}[{n}]" for n in range(4)])
        whole_design(Wave([], end=1000), Path("x.vcd"), port="pads", words=40, delay=600_000)
        self.refused(["replay", "x.vcd"], "no CCB traffic")
