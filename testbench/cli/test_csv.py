"""CSV in every maker's shape: finding the table, its times, its units and its channels."""

import math
import shutil
from pathlib import Path

from harness import Case, codes

import formats
import scopes
from traffic import lc75847_wave

LIT = [1, 7, 108, 109, 250, 420]


class Makers(Case):
    NAMES = {
        "keysight.csv": ["1", "2", "3"],
        "rigol-pods.csv": [f"D{n}" for n in range(16)],
        "rigol-5000-pods.csv": [f"D{n}" for n in range(8)],
        "logic1-hex.csv": ["Channel 0", "Channel 1", "Channel 2"],
        "atk-logic.csv": ["0", "1", "2"],
    }

    def test_one_capture_from_every_maker(self):
        wave = lc75847_wave(LIT)
        for name, write in scopes.WRITERS.items():
            with self.subTest(name):
                write(wave, Path(name))
                report = self.report(name)
                self.assertEqual((report["on"], report["undefined"]), (LIT, []))
                self.assertEqual((report["transfers"]["latched"], codes(report)), (4, set()))
                self.assertNotIn("gap", codes(report, "note"))
                self.assertAlmostEqual(report["end"], wave.end / 1e9, delta=0.6e-6)

                info = self.report(name, command="info")
                names = self.NAMES.get(name, wave.names)
                self.assertEqual(
                    [(channel["name"], channel["edges"]) for channel in info["channels"]],
                    [(name, len(wave.toggles(n))) for n, name in enumerate(names)],
                )
                self.assertEqual(info["start"], -5e-7 if name == "keysight.csv" else 0)
                for channel in info["channels"]:
                    if "threshold" in channel:
                        self.assertAlmostEqual(channel["low"], 0, delta=0.05)
                        self.assertAlmostEqual(channel["high"], 3.3, delta=0.05)

    def test_a_file_for_each_channel(self):
        wave = lc75847_wave(LIT)
        scopes.tektronix_tds(wave, Path("ALL0007"))
        shutil.copy("ALL0007/F0007CH1.CSV", "ALL0007/F0008CH1.CSV")
        self.refused(["info", "ALL0007"], "more than one capture", "ALL0007/F0007CH1.CSV")
        self.assertEqual(self.report("ALL0007/F0007CH2.CSV")["on"], LIT)
        self.assertEqual(list(self.edges("ALL0007/F0008CH1.CSV")), ["CE"])

        for name in ("radio_ch1.csv", "radio_ch2.csv"):
            formats.WRITERS["logic2.csv"](wave, Path(name))
        self.assertEqual(list(self.edges("radio_ch2.csv")), wave.names)


class Tables(Case):
    ROWS = "".join(f"0.{n:03d},{n & 1},{n >> 1 & 1}\n" for n in range(1, 41))

    def test_what_stands_above_is_no_data(self):
        for head, names in (
            ("2024,1,17\nTime,A,B\n", ["A", "B"]),
            ("40\n0.001\nGain,1,1\nOffset,0,0\nTime,A,B\n", ["A", "B"]),
            ("Time,7,12\n", ["7", "12"]),
            ("Time,[0],(CE)\n", ["[0]", "(CE)"]),
            ("Time,H,L\n", ["H", "L"]),
            ("# time,A,B\n", ["A", "B"]),
            ("Bench 3,2024\ns,V,V\n", ["Channel 0", "Channel 1"]),
            ("Time,A,B\ns,-,-\n", ["A", "B"]),
            ("", ["Channel 0", "Channel 1"]),
        ):
            with self.subTest(head):
                self.assertEqual(
                    self.edges(self.write("x", head + self.ROWS)), dict(zip(names, (39, 20)))
                )
                self.assertEqual(self.report("x", command="info")["start"], 0.001)
        self.write("x", "0,2,5\n0,0,1\n1,0,1\n")
        self.assertEqual(self.edges("x", "--rate", "1kHz"), {"0": 1, "2": 0, "5": 0})

    def test_a_faulty_row_near_the_top_hides_nothing(self):
        for row in ("oops,1,0", "0.0005,?,?", "#REF!,1,0"):
            self.write("x", f"Time [s],A,B\n0,0,0\n0.0001,1,1\n{row}\n{self.ROWS}")
            self.refused(["info", "x"], "x:4")
        self.refused(["info", self.write("x", f"Time [s],A,B\nn/a,0,0\n{self.ROWS}")], "x:2")
        self.write("x", "A,B,C\n?,0,1\n" + "0,1,1\n0,0,1\n" * 4)
        self.refused(["info", "x", "--rate", "1MHz"], "x:2")

    def test_columns_that_are_no_channels(self):
        rows = "".join(f"run,{n},{line}\n" for n, line in enumerate(self.ROWS.split()))
        self.assertEqual(
            self.edges(self.write("x", "Label,No,Time,A,B\n" + rows)), {"A": 39, "B": 20}
        )
        self.write("x", "Time [s],A,Time [s],B\n0,0.1,0,0\n0.1,3.3,0.25,1\n")
        self.refused(["info", "x"], "x:3", "different times")

    def test_packed_columns(self):
        for heading, cells, edges in (
            ("Data[Hex]", "0 1E3 A", [2, 1, 0, 1, 0, 2, 2, 2, 2]),
            ("Data[Dec]", "0 10 11", [1, 1, 0, 1]),
            ("Data[Bin]", "0b00 0b10 0b11", [1, 1]),
            ("PORTB", "0x0 0x4 0x1", [1, 0, 2]),
        ):
            rows = "".join(f"0.{n},{cell}\n" for n, cell in enumerate(cells.split()))
            self.write("x", f"Time[s],{heading}\n{rows}")
            self.assertEqual(list(self.edges("x").values()), edges, heading)
        self.assertIn("PORTB[2]", self.edges("x"))
        self.refused(["info", self.write("x", "t,D3-D0\n0.1,15\n0.2,16\n")], "x:3", "4 bits")


class Times(Case):
    def test_both_of_sigroks_time_columns(self):
        """Up to 0.5 it adds a rounded period; since then it rounds each time, in floating point."""
        for rate, unit, scale in (
            (24_000_000, "nanoseconds", 10**9),
            (400_000, "microseconds", 10**6),
            (800_000, "microseconds", 10**6),
            (1_000_000, "microseconds", 10**6),
        ):
            for stamp in (lambda n: (n + 1) * (scale // rate), lambda n: int(n / rate * scale)):
                head = (
                    f"; CSV generated by libsigrok\n; Samplerate: {rate} Hz\n{unit},logic,logic\n"
                )
                rows = "".join(f"{stamp(n)},{n & 1},0\n" for n in range(6001))
                info = self.report(self.write("x", head + rows), command="info")
                self.assertAlmostEqual(info["end"], 6000 / rate, places=11, msg=rate)
                self.assertEqual(info["channels"][0]["edges"], 6000)

    def test_the_unit_under_the_heading(self):
        rows = b"0.5,0.1,0.1\n1.5,3.3,0.1\n"
        for unit in ("us".encode(), "µs".encode(), "µs".encode("cp1252")):
            Path("x").write_bytes(b"Time,A,B\n(" + unit + b"),(V),(V)\n" + rows)
            self.assertEqual(self.report("x", command="info")["end"], 1.5e-6)
        Path("x").write_bytes(b"Time,A,B\n(min),(V),(V)\n" + rows)
        self.refused(["info", "x"], "'min'")

    def test_the_ends_of_a_capture_do_not_sway_the_rate(self):
        """DI changes in the very sample in which CL rises, which proves no violation at 1 MHz."""
        wave = lc75847_wave(LIT)
        rises = set(wave.toggles(1)[::2])
        for index, (time, levels) in enumerate(wave.changes[:-1]):
            if time + 1000 in rises and index > 0:
                wave.changes[index] = (time, levels & 3 | wave.changes[index - 1][1] & 4)
        wave.changes[0] = (137, 0)
        wave.end += 411
        for name in ("logic2.csv", "v0.bin"):
            formats.WRITERS[name](wave, Path(name))
            self.assertIn("1 MHz or a multiple", self.ccbsim("info", name))
            report = self.report(name)
            self.assertEqual((report["on"], codes(report)), (LIT, set()))


class Voltages(Case):
    def test_analog_threshold(self):
        rows = "".join(
            f"{n}e-6,{volts}\n"
            for n, volts in enumerate([0, 0, 1.6, 1.7, 1.6, 1.7, 3.3, 3.3, 0] * 3)
        )
        self.write("x", "Second,Volt\n" + rows)
        self.assertEqual(
            self.edges("x", "--threshold", "1.65", "--hysteresis", "0.5"), {"Channel 0": 6}
        )
        self.assertEqual(
            self.edges("x", "--threshold", "1.65", "--hysteresis", "0"), {"Channel 0": 12}
        )

    def square(self, heading, low, high):
        rows = "".join(f"{n}e-6,{(low, high)[n // 10 % 2](n)}\n" for n in range(200))
        self.write("x", f"Time,{heading}\n{rows}")
        return self.report("x", command="info")["channels"][0]

    def test_millivolts(self):
        levels = (lambda n: round(60 * math.sin(n)), lambda n: round(800 + 60 * math.sin(n)))
        for heading in ("A (mV)", "A_mV", "A\n(s),(mV)"):
            channel = self.square(heading, *levels)
            self.assertEqual(channel["edges"], 19)
            self.assertAlmostEqual(channel["threshold"], 0.4, delta=0.04)
        unlabelled = self.square("A", *levels)
        self.assertEqual(unlabelled["edges"], 19)
        self.assertNotIn("high", unlabelled)

    def test_past_the_scopes_range(self):
        for over in ("∞", "Infinity", "9.9E+37", "3300 mV"):
            self.assertEqual(self.square("A", lambda n: 0.02, lambda n: over)["edges"], 19, over)
