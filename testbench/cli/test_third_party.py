"""Real captures and third-party firmware. They are not ours to ship, so these skip without them."""


import re
import unittest

from harness import CCBSIM, EXAMPLES, SHARED, Case, codes, read_dump

REAL, SAMPLES = SHARED / "real", SHARED / "formats"
DECK = REAL / "lc75853-tape-deck.sal"
PRESSES = "KD25@4.1498s..4.32s,KD20@6.8201s..6.98s"
REQUESTS = [4.194262, 4.2453133, 4.2965915, 6.8574604, 6.9095084, 6.9605648]


@unittest.skipUnless(REAL.is_dir(), "the third-party files are absent")
class Real(Case):
    def test_clock(self):
        report = self.report(REAL / "lc75847-clock.vcd", "--panel", EXAMPLES / "clock.json")
        lit = "1 3 5 6 11 13 14 15 17 18 22 23 26 27 29 30"
        lit += " 33 35 37 38 39 40 44 45 52 53 54 55 64 66 67 68"
        self.assertEqual(report["on"], list(map(int, lit.split())))
        self.assertEqual((report["text"], report["transfers"]["ignored"]), ({"time": "12:34"}, 1))

    def test_all_on(self):
        report = self.report(REAL / "lc75847-all-on.vcd")
        self.assertEqual(set(range(1, 421)) - set(report["on"]), {105, 106, 107, 108})
        self.assertIn("4 ones", report["diagnostics"][-1]["message"])

    def test_lc75823(self):
        short = self.report(REAL / "lc75823-159-bits.vcd")
        self.assertEqual(
            (short["undefined"], short["control"]["SC"], "dark" in short), ([1], 0, False)
        )
        self.assertNotIn("length", codes(short))
        for until, lit in (
            ("3ms", list(range(1, 157))),
            ("5ms", []),
            ("7ms", [1]),
            ("50ms", [156]),
        ):
            self.assertEqual(self.report(REAL / "lc75823-inh.vcd", "--until", until)["on"], lit)

    def test_every_trace_gets_its_true_part(self):
        """A name starts with the part."""
        aliases = {"pt6523": "lc75823", "sc75823": "lc75823"}
        others = {
            "lc75711-emsys": "no model",
            "lc75834-emsys": "--chip lc75834 or --chip lc75836",
            "lc75853-roger-do-low": "key reads of a part at 42H",
        }
        traces = [path for end in ("vcd", "vcd.gz", "sal") for path in REAL.rglob(f"*.{end}")]
        self.assertGreater(len(traces), 15)
        for path in traces:
            name = path.name.split(".")[0]
            part = name.split("-")[0]
            with self.subTest(name):
                if name in others:
                    self.refused(["replay", path], others[name])
                else:
                    self.assertEqual(self.report(path)["chip"], aliases.get(part, part))

    def test_the_parts_that_public_projects_name(self):
        """As the README of the captures says they end, and as the LC75834's driver fills it."""
        report = self.report(REAL / "firmware/lc75878-emsys-lp6578.vcd.gz", "--chip", "LP6578")
        self.assertEqual((report["chip"], report["on"]), ("lc75878", list(range(1, 601))))
        given = ["--chip", "lc75834", "--until", "2.2s"]
        report = self.report(REAL / "firmware/lc75834-emsys.vcd.gz", *given)
        self.assertEqual((report["undefined"], codes(report)), ([], {"fixed-bits"}))
        self.assertLessEqual({1, 37, 73, 109, 136}, set(report["on"]))

    def test_files_with_no_ccb_bus(self):
        for name in ("hub75.sr", "mcp23017.sr", "counter.sr", "icarus_cpu.vcd", "uart.vcd"):
            self.refused(["replay", SHARED / "faults/public" / name], "no CCB traffic")

    def test_firmware_mistakes(self):
        for name, status, phrase in (
            ("faults/mistakes/ce-as-spi-select.vcd", 0, "[ce-framing]"),
            ("faults/mistakes/ce-high-over-address.vcd", 0, "[ce-framing]"),
            ("faults/mistakes/ce-never-falls.vcd", 0, "never latched"),
            ("real/firmware/sc75823-lucas458.vcd.gz", 0, "never latched"),
            ("faults/mistakes/wrong-clock-edge.vcd", 0, "82H is also 41H backwards"),
            ("faults/mistakes/data-msb-first.vcd", 0, "each byte reversed"),
            ("faults/mistakes/key-reads-only.vcd", 2, "pull-up"),
            ("faults/mistakes/19-bytes.vcd", 0, "byte"),
            ("faults/mistakes/all-ones.vcd", 0, "Nothing is visible"),
            ("faults/mistakes/lc75826-all-on.vcd", 0, "LC75826"),
            ("faults/mistakes/no-address.vcd", 2, "LC7582 and LC75821"),
        ):
            done = self.shell(CCBSIM, "replay", SHARED / name, status=status)
            self.assertIn(phrase, done.stdout + done.stderr)
            self.assertNotIn("No problems found", done.stdout)

    def test_tape_deck(self):
        self.assertEqual(
            self.edges(DECK), {"LCD-DO": 72, "LCD-DI": 8654, "LCD-CLK": 117393, "LCD-CE": 1840}
        )
        self.assertEqual(
            self.report(DECK)["transfers"], {"latched": 912, "ignored": 0, "key_reads": 8}
        )
        plain = self.ccbsim("replay", DECK)
        for row in (
            r"1\.92\d+ s .*segments off,\s+sleep",
            r"2\.63\d+ s +normal mode\n",
            r"4\.178\d+ s .*KD25",
            r"6\.84\d+ s .*KD20",
        ):
            self.assertRegex(plain, row)
        for until, text in (("4.2", "FM 1 CH 1 87.9"), ("6.87", "BAS 0"), ("8.49", "BAS 1")):
            report = self.report(DECK, "--panel", EXAMPLES / "tape-deck.json", "--until", until)
            self.assertEqual((report["text"]["display"], codes(report)), (text, set()))

    def test_key_bits_match_the_real_chip(self):
        def reads(path):
            return [
                item["keys"]
                for item in self.report(path, command="decode")["transfers"]
                if item["kind"] == "keys"
            ]

        self.assertEqual(reads(DECK), ["KD25"] * 4 + ["KD20"] * 4)
        for fosc, slack in (("38kHz", 0.03 * 15.835e-3), ("38.87kHz", 40e-6)):
            self.ccbsim(
                "replay",
                DECK,
                "--press",
                PRESSES,
                "--fosc",
                fosc,
                "--vcd",
                "model.vcd",
                "--pins",
                "DO",
            )
            self.assertEqual(reads("model.vcd"), reads(DECK))
            falls = [time / 1e9 for time, volts in read_dump("model.vcd")["DO"] if volts == 0]
            for request in REQUESTS:
                self.assertLess(min(abs(fall - request) for fall in falls), slack)

    def test_every_sample_opens_or_says_why_not(self):
        for path in SAMPLES.glob("*/*"):
            with self.subTest(path.name):
                if path.parent.name == "saleae-spi":
                    self.refused(["info", path], "SPI analyzer", "raw channels")
                elif path.name == "no_samplerate.sr":
                    self.refused(["info", path], "--rate")
                    self.assertTrue(self.edges(path, "--rate", "1MHz"))
                elif path.parent.name != "LICENSES":
                    self.assertGreater(sum(self.edges(path).values()), 0)

    def test_edges_agree_with_sigrok(self):
        for path in SAMPLES.glob("sr/v*.sr"):
            with self.subTest(path.name):
                self.shell("cp", path, "in.sr")
                bits = self.shell("sigrok-cli", "-i", "in.sr", "-O", "bits:width=100000000").stdout
                rows = {
                    name: digits.replace(" ", "")
                    for name, digits in re.findall(r"(?m)^(.+):([01 ]+)$", bits)
                }
                counts = {
                    name: digits.count("01") + digits.count("10") for name, digits in rows.items()
                }
                ours = self.edges(path)
                shared = ours.keys() & counts.keys()
                self.assertGreaterEqual(len(shared), 2)
                self.assertEqual(
                    {name: ours[name] for name in shared}, {name: counts[name] for name in shared}
                )

    def test_binary_export_agrees_with_the_vendors_csv(self):
        rows = [
            line.split(",")
            for line in (SAMPLES / "saleae2-csv/digital.csv").read_text().splitlines()
        ]
        counts = {rows[0][n]: sum(a[n] != b[n] for a, b in zip(rows[1:], rows[2:])) for n in (1, 2)}
        self.assertEqual(self.edges(SAMPLES / "saleae-bin"), counts)
