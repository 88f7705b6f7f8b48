"""The analyzers' own session files, which are ZIP archives: .sr, .sal and .dsl."""

import re
import struct
import zipfile
from pathlib import Path

from harness import Case, codes

import formats
from traffic import lc75847_wave

LIT = [1, 7, 108, 109, 250, 420]


class Sessions(Case):
    def test_sigrok_units_and_damage(self):
        for unit in (2, 5):
            formats.sigrok(lc75847_wave(LIT), Path("x.sr"), unit=unit, chunk=1001)
            self.assertEqual(self.report("x.sr")["on"], LIT)
        with zipfile.ZipFile("x.sr") as whole, zipfile.ZipFile("gap.sr", "w") as part:
            for name in reversed(whole.namelist()):
                if name != "logic-1-3":
                    part.writestr(name, whole.read(name))
        self.refused(["info", "gap.sr"], "logic-1-3", "missing")
        data = bytearray(Path("x.sr").read_bytes())
        data[data.index(b"logic-1-3") + 20] ^= 4
        Path("x.sr").write_bytes(data)
        self.refused(["info", "x.sr"], "logic-1-3", "cannot be unpacked")

    def test_a_member_that_lies_about_its_size(self):
        for name, member in (("sr", b"logic-1-1"), ("dsl", b"L-1/0"), ("v2.sal", b"digital-1.bin")):
            formats.WRITERS[name](lc75847_wave(LIT), Path("x"))
            data = bytearray(Path("x").read_bytes())
            struct.pack_into("<I", data, data.rindex(member) - 22, 60)
            Path("x").write_bytes(data)
            self.refused(["info", "x"], member.decode(), "cannot be unpacked")

    def test_names_are_as_sigrok_shows_them(self):
        wave = lc75847_wave(LIT)
        wave.names = [r"\sCE", r"C\\sL", r"DI\\"]
        formats.sigrok(wave, Path("x.sr"))
        shown = self.shell("sigrok-cli", "-i", "x.sr", "--show").stdout
        self.assertEqual(list(self.edges("x.sr")), re.findall(r"(?m)^- (.*): logic$", shown))

    def test_a_later_sal_is_read_only_if_its_sums_agree(self):
        formats.sal(lc75847_wave(LIT), Path("x.sal"), version=3)
        self.assertNotIn("assumption", codes(self.report("x.sal"), "note"))
        formats.sal(lc75847_wave(LIT), Path("x.sal"), version=4)
        report = self.report("x.sal")
        self.assertEqual((report["on"], codes(report, "note")), (LIT, {"assumption"}))
        self.assertIn("version 4", report["diagnostics"][0]["message"])

        for change in (
            lambda data: data[:-1] + bytes([data[-1] ^ 1]),
            lambda data: data + b"\0",
            lambda data: data[:-1],
            lambda data: data[:16] + bytes(8) + data[16:],
        ):
            formats.sal(lc75847_wave(LIT), Path("x.sal"), version=4)
            formats.rewrite_members(
                Path("x.sal"), lambda name, data: change(data) if "-2" in name else data
            )
            self.refused(["replay", "x.sal", "--until", "1us"], "version 4", "Export Raw Data")

    def test_a_sal_whose_channels_disagree_on_the_rate(self):
        def slow_one_down(name, data):
            return (
                data[:17] + struct.pack("<d", 1e3) + data[25:] if name == "digital-1.bin" else data
            )

        formats.sal(lc75847_wave([1]), Path("x.sal"))
        formats.rewrite_members(Path("x.sal"), slow_one_down)
        self.refused(["replay", "x.sal"], "different sample rates")

    def test_a_dsview_range_has_its_own_length(self):
        wave = lc75847_wave(LIT)
        wave.end = 4_096_000  # 8,192 samples: two blocks

        def as_range(name, data):
            counts = b"total samples = 20000000\ntotal blocks = 2"
            return re.sub(rb"total samples = \d+", counts, data) if name == "header" else data

        formats.dsview(wave, Path("x.dsl"))
        formats.rewrite_members(Path("x.dsl"), as_range)
        report = self.report("x.dsl")
        self.assertEqual((report["on"], report["end"], codes(report)), (LIT, 0.004096, set()))

        formats.rewrite_members(Path("x.dsl"), lambda name, data: None if "/1" in name else data)
        self.assertTrue(self.report("x.dsl", command="info")["truncated"])
