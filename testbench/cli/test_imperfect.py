"""Captures with faults of their own: glitches, a low rate, cuts and gaps."""

import struct
from pathlib import Path

from harness import Case, codes

import formats
import scopes
from traffic import CL, INH, Wave, bits, lc75847_blocks, lc75847_wave

LIT = [1, 7, 108, 109, 250, 420]


class Signals(Case):
    def test_glitches_and_inversion(self):
        wave = lc75847_wave(LIT)
        index = next(
            n
            for n, (time, levels) in enumerate(wave.changes)
            if time > 100_000 and not levels >> CL & 1
        )
        time, levels = wave.changes[index]
        wave.changes[index + 1 : index + 1] = [(time + 300, levels ^ 1 << CL), (time + 320, levels)]
        wave.changes = [(time, levels ^ 0b101) for time, levels in wave.changes]
        formats.vcd(wave, Path("x.vcd"))
        self.assertIn("length", codes(self.report("x.vcd", "--invert", "CE,DI")))
        report = self.report("x.vcd", "--invert", "CE,DI", "--glitch", "50ns")
        self.assertEqual((report["on"], codes(report)), (LIT, set()))

    def test_low_sample_rate(self):
        formats.sigrok(lc75847_wave(LIT), Path("x.sr"), rate=1_000_000)
        self.assertEqual(codes(self.report("x.sr")), {"sample-rate"})

    def test_starting_and_ending_in_mid_transfer(self):
        wave = Wave(["CE", "CL", "DI"], [(0, 1)])
        wave.clock_out(bits("1101"), 1000)
        wave.set(0, 0)
        for block in lc75847_blocks(LIT) * 2:
            wave.send(0x85, block)
        for name in ("vcd", "logic2.csv", "vcd.gz"):
            formats.WRITERS[name](wave, Path("x"))
            Path("x").write_bytes(
                Path("x").read_bytes()[: Path("x").stat().st_size * 4 // 5].rstrip()[:-1]
            )
            report = self.report("x")
            self.assertEqual((report["on"], report["transfers"]["ignored"]), (LIT, 1))
            self.assertIn("truncated", codes(report), name)


def levels_at(wave, time):
    return [levels for when, levels in wave.changes if when <= time][-1]


class Gaps(Case):
    """Four transfers of 278 us. A gap from the second into the third leaves two."""

    FROM, TO = 400_500, 700_500

    def setUp(self):
        super().setUp()
        self.wave = lc75847_wave(LIT)
        self.spans = [(0, self.FROM), (self.TO, self.wave.end)]

    def assert_gap(self, path, *options):
        report = self.report(path, *options)
        self.assertEqual(report["transfers"], {"latched": 2, "ignored": 0})
        self.assertEqual(
            (report["on"], report["undefined"]), ([1, 7, 108, 420], [*range(109, 317)])
        )
        self.assertEqual((codes(report), codes(report, "note")), (set(), {"gap"}))
        self.assertIn("from 400.5 us to 700.5 us", report["diagnostics"][0]["message"])
        self.assertEqual(self.report(path, command="info")["gaps"], 1)
        self.assertEqual(len(self.report(path, command="decode")["transfers"]), 2)

    def toggles(self, channel, begin, end):
        return [time for time in self.wave.toggles(channel) if begin < time < end]

    def test_between_the_chunks_of_a_binary_export(self):
        for channel in range(3):
            data = struct.pack("<8siiQ", b"<SALEAE>", 1, 0, 2)
            for begin, end in self.spans:
                times = [time / 1e9 for time in self.toggles(channel, begin, end)]
                level = levels_at(self.wave, begin) >> channel & 1
                data += struct.pack("<IdddQ", level, 2e6, begin / 1e9, end / 1e9, len(times))
                data += struct.pack(f"<{len(times)}d", *times)
            Path(f"digital_{channel}.bin").write_bytes(data)
        self.assert_gap(".")

    def test_between_the_chunks_of_a_sal(self):
        def in_two_chunks(name, data):
            if name == "meta.json":
                return data
            channel = int(name[len("digital-")])
            data = data[:43] + struct.pack("<Q", 2)
            for begin, end in self.spans:
                marks = [time // 500 for time in (begin, *self.toggles(channel, begin, end), end)]
                runs = b"".join(formats.sal_run(b - a) for a, b in zip(marks, marks[1:]))
                level = levels_at(self.wave, begin) >> channel & 1
                data += struct.pack("<QQHQ", marks[0], marks[-1], level, len(runs)) + runs
            return data

        formats.sal(self.wave, Path("x.sal"))
        formats.rewrite_members(Path("x.sal"), in_two_chunks)
        self.assert_gap("x.sal")

    def write_csv(self, lost, begin=FROM, end=TO):
        """With an X for each channel in `lost`, and for all in the last row, as Logic 2 has it."""
        lines = [",".join(["Time [s]", *self.wave.names])]
        count = len(self.wave.names)
        for time in sorted({begin, end, *(time for time, _ in self.wave.changes)}):
            cells = formats.cells(self.wave, levels_at(self.wave, time)).split(",")
            cells = ["X" if n in lost and begin <= time < end else cells[n] for n in range(count)]
            lines.append(",".join([formats.seconds(time), *cells]))
        lines.append(formats.seconds(self.wave.end + 137) + ",X" * count)
        return self.write("x.csv", "\n".join(lines) + "\n")

    def test_x_in_a_csv(self):
        for lost in ({0, 1, 2}, {0}, {1}, {2}):
            with self.subTest(lost):
                self.assert_gap(self.write_csv(lost))
                self.assert_gap("x.csv", "--glitch", "50ns")

    def test_inh_keeps_its_level(self):
        self.wave.names.append("INH")
        self.wave.set(INH, 1)
        self.wave.wait(100_000)
        report = self.report(self.write_csv({INH}, self.wave.end - 50_000, self.wave.end))
        self.assertEqual((report["on"], codes(report), report.get("dark")), (LIT, set(), None))

    def test_the_last_row_is_no_gap_and_excuses_nothing(self):
        self.wave = Wave(["CE", "CL", "DI"])
        self.wave.send(0x85, lc75847_blocks(LIT)[0])
        self.wave.wait(50_000_000)
        report = self.report(self.write_csv(set()))
        self.assertNotIn("gap", codes(report, "note"))
        formats.vcd(self.wave, Path("x.vcd"))
        found = codes(report) | codes(report, "note")
        same = self.report("x.vcd")
        self.assertEqual(found, codes(same) | codes(same, "note"))
        self.assertTrue(found)

    def test_between_a_scopes_sweeps(self):
        scopes.WRITERS["saleae-mso.csv"](self.wave, Path("x.csv"))
        head, *rows = Path("x.csv").read_text().splitlines(True)
        self.write("x.csv", "".join([head, *rows[: self.FROM // 500], *rows[self.TO // 500 :]]))
        self.assert_gap("x.csv", "--vdd", "3.3")
