"""Captures as a bench gives them: glitches, several mistakes, noise and unrelated lines."""

import random
import unittest
from pathlib import Path

from harness import CCBSIM, SANITIZED, SHARED, Case, codes

import dirty
import formats
from refreshes import block, refresh
from traffic import CE, CL, DI, Wave, lc75847_blocks

LIT = [1, 7, 108, 109, 250, 420]


def message(report, code):
    (text,) = [each["message"] for each in report["diagnostics"] if each["code"] == code]
    return text


def bench(rounds=2, half=1000):
    """An LC75847's refreshes, 20 ms apart."""
    made = dirty.Bench(random.Random(1), (), "lc75847", half)
    for _ in range(rounds):
        for data in lc75847_blocks(LIT):
            begin = made.now
            made.send((0x85, data))
            made.spans.append((begin, made.now))
        made.now += 20_000_000
    return made


def saved(made, is_simulated=False):
    dirty.write(made, Path("x.vcd"))
    if is_simulated:
        Path("x.vcd").write_text(Path("x.vcd").read_text().split("\n", 1)[1])
    return "x.vcd"


def ring(made, channel, edges):
    made.toggles[channel] = sorted(made.toggles[channel] + [t + k for t in edges for k in (42, 84)])
    return made


class Generated(Case):
    def test_no_answer_is_wrong(self):
        judged = {seed: dirty.try_seed(CCBSIM, seed) for seed in range(45 if SANITIZED else 150)}
        doubtful = {seed: each for seed, each in judged.items() if each[1]}
        self.assertEqual({each[1] for each in doubtful.values()} - {"unsure"}, set(), doubtful)
        self.assertLessEqual(len(doubtful), len(judged) // 20, doubtful)


class Glitches(Case):
    def test_the_wire_the_width_and_the_count(self):
        made = bench()
        report = self.report(saved(ring(made, CL, made.toggles[CL][100:2000:100])))
        self.assertEqual((report["on"], codes(report)), (LIT, {"glitches"}))
        self.assertRegex(
            message(report, "glitches"), "CL has 19 glitches of 42 ns.* may have counted them"
        )
        self.assertEqual(codes(self.report("x.vcd", "--glitch", "100ns")), set())
        self.assertIn("length", codes(self.report("x.vcd", "--glitch", "0")))

    def test_one_glitch_long_after_the_search_has_stopped(self):
        for channel, edge in ((CL, -50), (CE, -2)):
            made = bench(rounds=300)
            report = self.report(saved(ring(made, channel, [made.toggles[channel][edge]])))
            self.assertEqual((report["on"], codes(report)), (LIT, {"glitches"}))
            self.assertIn("has 1 glitch of", message(report, "glitches"))
            self.assertEqual(report["transfers"], {"latched": 1200, "ignored": 0})

    def test_a_glitch_after_until_is_not_reported(self):
        made = bench()
        saved(ring(made, CL, [made.toggles[CL][-50]]))
        self.assertEqual(codes(self.report("x.vcd", "--until", "10ms")), set())

    def test_a_simulation_is_not_filtered(self):
        made = bench()
        report = self.report(saved(ring(made, CL, made.toggles[CL]), is_simulated=True))
        self.assertEqual((report["chip"], report["transfers"]["latched"]), ("lc75847", 0))
        self.assertIn("the design's own fault", message(report, "glitches"))
        self.assertEqual(self.ccbsim("replay", "x.vcd").count("warning ["), 1)

    def test_short_pulses_that_are_no_glitches(self):
        """A brief clock, DI cleared before each bit, and a fast device on the same clock."""
        made = dirty.Bench(random.Random(1), (), "lc75847", 3000)
        for data in lc75847_blocks(LIT) * 2:
            for _ in range(64):
                made.set(CL, 1, 100)
                made.set(CL, 0, 100)
            made.now += 200_000
            for n, bit in enumerate([1, 0, 1, 0, 0, 0, 0, 1] + data):
                made.set(CE, n >= 8, 1000)
                made.set(DI, 0, 1000)
                made.set(DI, bit, 125)
                made.set(CL, 1, 4000)
                made.set(CL, 0, 250)
            made.set(CE, 0, 1000)
            made.now += 200_000
        report = self.report(saved(made))
        self.assertEqual((report["on"], codes(report)), (LIT, set()))

    def test_another_devices_quicker_clock(self):
        made = bench()
        for length in (24, 33) * 3:
            made.half = 250
            made.send((0x28, [1, 0, 0] * (length // 3)))
        report = self.report(saved(made), command="decode")
        self.assertEqual([each["bits"] for each in report["transfers"][8:]], [24, 33] * 3)
        self.assertEqual(codes(report), set())

    def test_a_quicker_byte_is_no_glitch(self):
        for length, warnings in ((160, set()), (168, {"length"})):
            made = dirty.Bench(random.Random(1), (), "lc75823", 5000)
            for _ in range(4):
                made.half = 5000
                made.now += 100_000
                made.clock_out([1, 0, 0, 0, 0, 0, 1, 0], False)
                made.set(CE, 1, 5000)
                made.clock_out([1, 0] * (length // 2 - 4), False)
                made.half = 500
                made.clock_out([0] * 8, False)
                made.set(CE, 0, 5000)
            self.assertEqual(codes(self.report(saved(made))), warnings)

    def test_a_late_spike_on_di(self):
        made = bench(rounds=100)
        rise = made.toggles[CL][-100]
        made.toggles[DI] = sorted(made.toggles[DI] + [rise - 200, rise + 50])
        report = self.report(saved(made))
        self.assertEqual((report["on"], codes(report)), (LIT, {"glitches"}))
        self.assertIn("DI has 1 glitch of 250 ns", message(report, "glitches"))

    def test_an_external_clock_is_not_filtered(self):
        made = dirty.Bench(random.Random(1), (), "lc75876", 20_000)
        made.send((0x45, [0] * 68 + [0, 1, 1] + [0] * 9))
        made.send((0x45, [0] * 68 + [0, 1, 1] + [0] * 9))
        fall = made.toggles[CL][41]
        made.toggles[CL] = sorted(made.toggles[CL] + [fall + 8000, fall + 10_000])
        made.now += 70_000_000
        made.toggles.append(list(range(1, made.now + 90_000, 1667)))
        clock = dirty.write(made, Path("x.vcd"))[3]
        found = codes(self.report("x.vcd", "--map", f"OSC={clock}", "--chip", "lc75876"))
        self.assertEqual(found & {"glitches", "clock-range"}, {"glitches"})


class Doubts(Case):
    def with_line(self, *times):
        made = bench(rounds=20)
        made.toggles.append([made.spans[n][1] + delay for n, delay in times])
        return self.report(saved(made))

    def test_a_line_that_chance_would_give_is_not_inh(self):
        report = self.with_line((63, 2_000_000), (71, 5_000_000))
        self.assertEqual((list(report["wires"]), report["diagnostics"]), (["CE", "CL", "DI"], []))

    def test_a_guess_that_changes_the_picture_is_told(self):
        report = self.with_line((3, 20_000), (71, 5_000_000))
        self.assertIn("INH is low", report["dark"])
        self.assertIn("--map INH=none", message(report, "unsure-wire"))
        report = self.with_line((3, 15_000_000), (71, 5_000_000))
        self.assertNotIn("dark", report)
        self.assertIn("if it is INH, the glass ends dark", message(report, "unsure-wire"))
        in_a_write = self.with_line((3, 20_000), (71, -50_000))
        self.assertIn("if it is INH", message(in_a_write, "unsure-wire"))

    def test_two_signals_named_inh(self):
        def scope(name, code):
            return f"$scope module {name} $end $var wire 1 {code} INH $end $upscope $end\n"

        wave = Wave(["CE", "CL", "DI"])
        for data in lc75847_blocks(LIT):
            wave.send(0x85, data)
        formats.vcd(wave, Path("x.vcd"))
        text = Path("x.vcd").read_text().replace("#0", "#0 0y 0z", 1)
        for other, wires in (("la", 4), ("spare", 3)):
            scopes = scope("mux", "z") + scope(other, "y") + "$enddefinitions"
            report = self.report(self.write("y.vcd", text.replace("$enddefinitions", scopes)))
            self.assertEqual((len(report["wires"]), "dark" in report), (wires, wires == 4))
        self.assertIn("'mux.INH' or 'spare.INH'", message(report, "unsure-wire"))

    def test_what_is_on_wires_that_carry_no_transfer(self):
        chance = random.Random(2)
        wave = Wave(["CE", "CL", "DI"])
        for _ in range(5):
            wave.send(0, block(chance, 24, 24, ""))
        formats.vcd(wave, Path("x.vcd"))
        self.refused(["replay", "x.vcd"], "CL 320", "CE 10", "5 without an address")
        formats.vcd(wave.rewired(list("abc"), range(3)), Path("x.vcd"))
        self.refused(["replay", "x.vcd", "--chip", "lc75847"], "b 320", "--map")
        formats.vcd(wave.rewired(wave.names, [CE, CL, 5]), Path("x.vcd"))
        self.refused(["replay", "x.vcd"], "DI never moves")

    def test_a_byte_too_many_or_too_few_goes_with_another_mistake(self):
        for slip, is_at_end in (("long", False), ("long", True), ("short", False), ("short", True)):
            made = dirty.Bench(random.Random(3), (), "lc75847", 1000, slips_at_end=is_at_end)
            for transfer in refresh("lc75847", made.chance) * 2:
                made.send(transfer, ("msb-first", f"byte-{slip}"))
            text = self.ccbsim("replay", saved(made))
            self.assertRegex(text, rf"(?s)LC75847.*\[reversed-address\].*a byte too {slip}")

    def test_a_lost_last_byte_does_not_choose_among_siblings(self):
        made = dirty.Bench(random.Random(3), (), "lc75853", 1000, slips_at_end=True)
        for seed in range(6):
            for transfer in refresh("lc75853", random.Random(seed)):
                made.send(transfer, ("byte-short",))
        self.refused(["replay", saved(made)], "--chip lc75853 or --chip lc75854")

    def test_a_mistake_that_starts_late(self):
        made = bench(rounds=100)
        for data in lc75847_blocks([]):
            made.send((0x85, data), ("wrong-edge",))
        self.assertIn("one clock late", message(self.report(saved(made)), "clock-edge"))

    def test_a_start_in_a_refresh_of_another_duty(self):
        made = dirty.Bench(random.Random(1), (), "lc75847", 1000)
        third = lc75847_blocks([], "0000 000 0 1 0 0 0")
        for data in third[3:] + third[:1]:
            made.send((0x85, data))
        self.assertNotIn("unknown-dd", codes(self.report(saved(made))))
        made.send((0x85, third[3]))
        self.assertIn("unknown-dd", codes(self.report(saved(made))))


class Readers(Case):
    def rows(self):
        wave = Wave(["CE", "CL", "DI"])
        wave.send(*refresh("lc75823", random.Random(1))[0])
        wave.wait(5000)
        return [formats.cells(wave, levels) for _, levels in formats.each_sample(wave)]

    def test_a_column_of_hexadecimal_digits(self):
        rows = [f"{n}e-7,{row},{n % 16:x}\n" for n, row in enumerate(self.rows())]
        report = self.report(self.write("x.csv", "".join(["time,CE,CL,DI,state\n", *rows])))
        self.assertEqual(report["chip"], "lc75823")
        self.assertIn("column 5", message(report, "assumption"))

    def test_the_rate_in_scopys_comment(self):
        text = "\n".join([";comment 9 samples acquired at 2e+6 Hz", "a,b,c", *self.rows(), ""])
        self.assertIn("2 MHz", self.ccbsim("info", self.write("x.csv", text)))

    def test_a_name_at_the_limit(self):
        text = "$timescale 1 ns $end $var wire 1 ! {} $end $enddefinitions $end #0 0!\n"
        self.assertIn("n" * 30, self.ccbsim("info", self.write("x.vcd", text.format("n" * 1024))))
        self.refused(["info", self.write("x.vcd", text.format("n" * 1025))], "1024 bytes")

    def test_a_pico_logic_analyzers_file(self):
        self.refused(["info", self.write("x.json", '{"Settings": {"Frequency": 1}}')], "(.lac)")


@unittest.skipUnless((SHARED / "faults/dirty").is_dir(), "the shared captures are absent")
class Known(Case):
    def test_each(self):
        for name, part, warnings in (
            ("inh-mute-line.vcd", "lc75823", set()),
            ("two-inh.vcd", "lc75847", set()),
            ("ring-every-edge.vcd", "lc75847", {"glitches"}),
            ("ring-some-edges.vcd", "lc75847", {"glitches"}),
            ("spike-on-ce.vcd", "lc75823", {"glitches"}),
            ("two-msb-long-lc75853.vcd", "lc75853", {"bit-order", "length"}),
            ("two-msb-short.vcd", "lc75847", {"reversed-address", "length", "other-address"}),
            ("lone-write-powerup.vcd", "lc75823", set()),
            ("lone-write-di-shared.vcd", "lc75823", set()),
            ("tuner-300-one-write.vcd.gz", "lc75823", set()),
            ("midstart-lc75847.vcd", "lc75847", set()),
        ):
            with self.subTest(name):
                report = self.report(SHARED / "faults/dirty" / name)
                self.assertEqual((report["chip"], codes(report)), (part, warnings))
        self.refused(["replay", SHARED / "faults/dirty/slow-rate-lc75876.vcd"], "2.3 samples")
