"""Traffic that is CCB but for one mistake is named once, however the wires are found."""

import random
import re
from pathlib import Path

from harness import Case, codes

import formats
from refreshes import refresh
from traffic import CE, CL, DI, Wave

WAYS = (
    [],
    ["--map", "CE=a,CL=b,DI=c"],
    ["--chip", "{}"],
    ["--map", "CE=a,CL=b,DI=c", "--chip", "{}"],
)


def lsb_first(byte):
    return [byte >> i & 1 for i in range(8)]


def reversed_bytes(data):
    return [data[i ^ 7] for i in range(len(data))]


def late_clock_out(wave, data, half):
    """SPI mode 1: DI is set after the rising edge, for the falling one."""
    for bit in data:
        wave.set(CL, 1)
        wave.wait(half // 2)
        wave.set(DI, bit)
        wave.wait(half // 2)
        wave.set(CL, 0)
        wave.wait(half)


def firmware(part, ce=(0, 0, 1), clock_out=Wave.clock_out, order=list, rounds=2):
    """`ce` is its level between transfers, over the address, and over the data."""
    wave = Wave(list("abc"), [(0, ce[0])])
    chance = random.Random(3)
    for _ in range(rounds):
        for address, data in refresh(part, chance):
            for level, sent in zip(ce[1:] + ce[:1], (lsb_first(address), data, [])):
                wave.wait(3000)
                wave.set(CE, level)
                wave.wait(3000)
                clock_out(wave, order(sent), 1000)
    wave.wait(1_000_000)
    return wave


class Mistakes(Case):
    def told(self, wave, part, code, *phrases, ways=WAYS):
        formats.vcd(wave, Path("x.vcd"))
        for way in ways:
            with self.subTest(part=part, way=way):
                options = [word.format(part) for word in way]
                text = self.ccbsim("replay", "x.vcd", *options, "--strict", status=1)
                self.assertIn(part.upper(), text)
                self.assertEqual(re.findall(r"^warning \[(.*?)\]", text, re.M), [code], text)
                self.assertNotRegex(text, r"note \[(no-address|other-address|partial-transfer)")
                for phrase in phrases:
                    self.assertIn(phrase, text)
                self.assertIn(code, codes(self.report("x.vcd", *options)))
        return text

    def test_ce_framed_wrongly(self):
        for part in ("lc75823", "lc75847", "lc75853"):
            for ce, cause in (
                ((1, 0, 0), "like an SPI select"),
                ((1, 1, 0), "CE is inverted"),
                ((0, 1, 1), "high over the address as well"),
            ):
                self.told(firmware(part, ce), part, "ce-framing", cause, "keep CE low while")

    def test_an_inverted_probe_is_no_mistake_once_it_is_declared(self):
        formats.vcd(firmware("lc75847", (1, 1, 0)), Path("x.vcd"))
        self.assertEqual(codes(self.report("x.vcd", "--invert", "CE")), set())

    def test_ce_never_lowered(self):
        for part, rounds in (("lc75823", 1), ("lc75823", 3), ("lc75847", 2)):
            wave = firmware(part, rounds=rounds)
            rise = wave.toggles(CE)[0]
            wave.changes = [(time, levels | (time >= rise)) for time, levels in wave.changes]
            self.told(wave, part, "ce-framing", "never latched")

    def test_ce_never_moves(self):
        for level in (0, 1):
            wave = firmware("lc75847", (level,) * 3)
            self.told(wave, "lc75847", "ce-framing", "never latched", ways=WAYS[1::2])

    def test_a_capture_that_merely_ends_before_ce_falls(self):
        wave = firmware("lc75823", rounds=1)
        wave.end = wave.toggles(CL)[-1] + 500
        wave.changes = [change for change in wave.changes if change[0] < wave.end]
        formats.vcd(wave, Path("x.vcd"))
        self.assertEqual(
            codes(self.report("x.vcd", *WAYS[1], "--chip", "lc75823")), {"partial-transfer"}
        )

    def test_the_wrong_clock_edge(self):
        for part in ("lc75847", "lc75853"):
            text = self.told(firmware(part, clock_out=late_clock_out), part, "clock-edge", "mode 0")
            self.assertNotIn("backwards", text)

    def test_two_causes_that_look_alike(self):
        """41H one clock late and 41H backwards are both 82H."""
        wave = Wave(list("abc"))
        for _ in range(2):
            wave.wait(5000)
            wave.set(DI, 0)
            late_clock_out(wave, lsb_first(0x41), 1000)
            wave.set(CE, 1)
            wave.wait(1000)
            late_clock_out(wave, [1] * 156 + [0] * 4, 1000)
            wave.set(CE, 0)
        self.told(wave, "lc75823", "clock-edge", "one clock late", "82H is also 41H backwards")

    def test_most_significant_bit_first(self):
        for part, code, phrase in (
            ("lc75823", "reversed-address", "82H is this chip's 41H"),
            ("lc75897", "reversed-address", "61H is this chip's 86H"),
            ("lc75853", "bit-order", "42H reads the same both ways"),
            ("lc75883", "bit-order", "42H reads the same both ways"),
        ):
            text = self.told(firmware(part, order=reversed_bytes), part, code, phrase, "LSBFIRST")
            self.assertNotIn("clock-edge", text)

    def test_only_the_data_reversed(self):
        wave = firmware(
            "lc75847", order=lambda sent: sent if len(sent) == 8 else reversed_bytes(sent)
        )
        self.told(wave, "lc75847", "bit-order", "85H is right")

    def test_the_defaults_of_an_spi_library_are_two_mistakes(self):
        formats.vcd(firmware("lc75847", (1, 0, 0), order=reversed_bytes), Path("x.vcd"))
        self.assertLessEqual({"ce-framing", "reversed-address"}, codes(self.report("x.vcd")))

    def test_a_byte_too_few(self):
        wave = firmware("lc75847", order=lambda sent: sent[8:] if len(sent) > 8 else sent)
        formats.vcd(wave, Path("x.vcd"))
        text = self.ccbsim("replay", "x.vcd")
        self.assertIn("120 bits, not 128", text)
        self.assertRegex(text, r"\[unsure-part\].*a sibling with no model")

    def test_key_reads_alone(self):
        wave = Wave(list("abc"))
        for _ in range(3):
            wave.send(0x43, [0] * 32)
        formats.vcd(wave, Path("x.vcd"))
        for way in WAYS[:2]:
            self.refused(["replay", "x.vcd", *way], "[key-read]", "part at 42H", "pull-up")

    def test_no_address_phase(self):
        wave = Wave(list("abc"))
        for _ in range(3):
            wave.wait(9000)
            wave.set(CE, 1)
            wave.clock_out([1, 0, 0, 1, 1, 1, 0] * 8, 1000)
            wave.wait(1000)
            wave.set(CE, 0)
        formats.vcd(wave, Path("x.vcd"))
        for way in WAYS[:2]:
            self.refused(["replay", "x.vcd", *way], "[no-address]", "LC7582 and LC75821")
        self.assertIn("LC7582 and", self.ccbsim("replay", "x.vcd", "--chip", "lc75823"))

    def test_correct_firmware_in_each_style_is_left_alone(self):
        for part in ("lc75823", "lc75853", "lc75878"):
            for ce in ((0, 0, 1), (1, 0, 1)):
                formats.vcd(firmware(part, ce), Path("x.vcd"))
                found = codes(self.report("x.vcd"))
                self.assertFalse(found & {"ce-framing", "clock-edge", "bit-order"}, (part, ce))

    def test_correct_firmware_that_is_often_interrupted(self):
        chance = random.Random(6)

        def fitful_clock_out(wave, data, half):
            for bit in data:
                wave.set(DI, bit)
                for level, odds in ((1, 0.2), (0, 0.06)):
                    wave.wait(half * (12 if chance.random() < odds else 1))
                    wave.set(CL, level)
                wave.wait(chance.randint(100, 2000))

        for part in ("lc75823", "lc75853", "lc75878") * 10:
            formats.vcd(firmware(part, clock_out=fitful_clock_out, rounds=1), Path("x.vcd"))
            report = self.report("x.vcd")
            self.assertEqual((report["chip"], codes(report) - {"undefined-shown"}), (part, set()))
