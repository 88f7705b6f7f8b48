"""Comparing by what is shown: the alignment of states, and what counts as one."""

import difflib
import random
from pathlib import Path

from harness import EXAMPLES, Case

CLOCKED = "chip lc75897\nclock 300kHz\nset clock=external\non D20\nsend\nwait 5ms\n"


def frames(numbers):
    """A script that shows each number in binary, for 6 ms."""
    bits = [" ".join(f"D{k + 1}" for k in range(12) if n >> k & 1) for n in numbers]
    return "chip lc75823\n" + "".join(f"off all\non {on}\nsend\nwait 6ms\n" for on in bits)


class Shown(Case):
    def words(self, expected, actual):
        return [self.write("e.ccb", expected), self.write("a.ccb", actual), "--shown"]

    def said(self, expected, actual, *options, status=1):
        return self.ccbsim("diff", *self.words(expected, actual), *options, status=status)

    def edits(self, expected, actual, *options):
        words = self.words(frames(expected), frames(actual))
        states = self.report(*words, *options, command="diff", status=1)["states"]
        return states["changed"], states["missing"], states["extra"]

    def test_a_dropped_or_extra_frame_is_told_as_that(self):
        self.assertRegex(
            self.said(frames([1, 3, 7, 15]), frames([1, 7, 15])),
            r"^What is shown differs in 1 of 4 states: 1 state is missing, and the others agree. "
            r"The first is missing:\n  at 6.\d+ ms D2 \(S1, COM2\) is off, expected on\n$",
        )
        self.assertRegex(
            self.said(frames([1, 7]), frames([1, 3, 2, 7])),
            r"2 of 4 states: 2 states are extra.*\n  at 6.\d+ ms D2 .* is on, expected off\n$",
        )
        self.assertRegex(
            self.said(frames([1, 3, 7]), frames([1, 2, 7])),
            r"1 of 3 states. The first:\n  at 6.\d+ ms D1 .* is off, expected on\n$",
        )
        self.assertIn("D2 (S1, COM2) is off", self.said(frames([1, 3]), frames([1])))
        self.assertIn("D2 (S1, COM2) is on", self.said(frames([1]), frames([1, 3])))
        self.assertIn("The first is missing", self.said(frames([1, 2, 3]), frames([1, 3, 4])))
        self.assertIn("states: 1 state is changed, 1 ", self.said(frames([1, 2]), frames([3])))
        self.assertIn(". The first:", self.said(frames([1, 2]), frames([3])))
        self.assertIn("the expected side begins", self.said(frames([1, 2]), frames([2])))
        self.assertIn("the actual side begins", self.said(frames([2]), frames([1, 2])))
        self.assertEqual(self.edits([1, 2], [2, 3]), (0, 1, 1))
        self.assertEqual(self.edits([1, 2, 3], [4, 5, 6]), (3, 0, 0))
        words = self.words(frames([1, 2, 3]), frames([1, 3, 4, 5]))
        states = self.report(*words, command="diff", status=1)["states"]
        self.assertEqual([states[key] for key in ("expected", "actual", "differing")], [3, 4, 3])

    def test_long_runs_align_as_difflib_has_them(self):
        for seed in range(6):
            rng = random.Random(seed)
            expected = rng.sample(range(1, 3000), rng.choice((30, 1024, 2500)))
            actual = expected.copy()
            fresh = iter(range(3000, 4000))
            for at in range(len(actual) - 5, 0, -max(len(actual) // 4, 9)):
                size = rng.choice((1, 3, 200 if len(actual) > 1000 else 2))
                gone, come = rng.choice(((size, 0), (0, size), (size, size)))
                actual[at : at + gone] = [next(fresh) for _ in range(come)]
            counts = [0, 0, 0]
            for tag, *ends in difflib.SequenceMatcher(None, expected, actual, False).get_opcodes():
                gone, come = ends[1] - ends[0], ends[3] - ends[2]
                if tag != "equal":
                    both = min(gone, come)
                    counts = [n + k for n, k in zip(counts, (both, gone - both, come - both))]
            with self.subTest(seed=seed):
                self.assertEqual(self.edits(expected, actual), tuple(counts))
        self.assertEqual(self.edits(range(1, 1500), range(2001, 3500)), (1499, 0, 0))

    def test_what_can_be_seen_and_what_cannot(self):
        for chip, both, change, told in (
            ("lc75847", "set ports=2", "on D5", "P2 is high, expected low"),
            ("lc75847", "set ports=8", "on D29", "P8 is high, expected low"),
            ("lc75809", "set ports=12", "on D45", "P12 is high, expected low"),
            ("lc75847", "set ports=2", "on D1", "P1 is high, expected low"),
            ("lc75847", "set ports=2", "on D6", None),
            ("lc75847", "", "on D420", "D420 (S105, COM4) is on"),
            ("lc75847", "", "set duty=1/3", "duty is 1/3, expected 1/4"),
            ("lc75847", "", "set segments=off", "segments is off, expected on"),
            ("lc75847", "set segments=off", "on D9", None),
            ("lc75847", "set power=save", "on D9", None),
            ("lc75847", "inh low", "on D9\nset bias=1/2", None),
            ("lc75847", "send\nwait 9ms", "inh low", "the chip is"),
            ("lc75897", "", "set pwm1=9/64", None),
            ("lc75897", "set port1=pwm1", "set pwm1=9/64", "P1 is high for 9/64"),
            ("lc75876", "", "on D272", None),
        ):
            with self.subTest(change):
                script = f"chip {chip}\n{both}\n{{}}\nsend\nwait 9ms\n"
                said = self.said(script.format(""), script.format(change), status=int(bool(told)))
                self.assertIn(told or "is equal", said)

    def test_only_what_differs_is_told(self):
        script = "chip lc75897\nset port2=level\nset {}\nsend\n"
        said = self.said(script.format("pwm1=2/64"), script.format("port1=pwm1 pwm1=3/64"))
        self.assertEqual([line.split()[3] for line in said.splitlines()[1:3]], ["port1", "P1"])
        said = self.said("chip lc75823\nsend\n", "chip lc75823\non D1-D13\nsend\n")
        self.assertRegex(said, r"D12 .*\n  and 1 more\n$")
        text = f'panel "{EXAMPLES}/radio.json"\ntext preset 1\ntext station {{}}\nsend\n'
        said = self.said(text.format("A"), text.format("H"))
        self.assertEqual(said.count(" reads "), 1)
        self.assertIn('station reads "H", expected "A"', said)

    def test_a_stopped_clock_is_part_of_what_is_shown(self):
        running, stopped = CLOCKED + "wait 30ms\n", CLOCKED + "clock off\nwait 30ms\n"
        self.assertRegex(
            self.said(running, stopped), r"at \d\.\d+ ms the clock is stopped \(DC on the glass\)"
        )
        self.assertIn("is running, expected stopped", self.said(stopped, running))
        self.assertIn("(2 states)", self.said(stopped, stopped + "wait 1s\n", status=0))
        resumed = stopped + "clock 300kHz\nwait 5ms\n"
        self.assertIn("2 states are extra", self.said(running, resumed))
        self.assertIn("is stopped (DC on the glass), expected running", self.said(resumed, stopped))
        self.said(running, CLOCKED + "clock off\nwait 9ms\nclock 300kHz\nwait 5ms\n", status=0)
        for ending in ("set clock=internal\nsend\n", "inh low\n"):
            self.assertIn("(3 states)", self.said(*[f"{stopped}{ending}wait 20ms\n"] * 2, status=0))
        absent = running.replace("clock 300kHz\n", "")
        self.assertIn("the clock is absent", self.said(running, absent))
        self.assertIn("not compared: the external clock", self.said(absent, absent, status=0))
        asleep = CLOCKED + "inh low\n"
        self.said(asleep + "wait 30ms\n", asleep + "clock off\nwait 30ms\n", status=0)

    def test_inh_at_the_start_is_no_state(self):
        script = "chip lc75823\nwait {}\ninh low\nsend\nwait 1ms\ninh high\n"
        self.said(script.format("0s"), script.format("900us"), status=0)
        self.ccbsim("encode", "a.ccb", "-o", "a.vcd")
        self.write("a.vcd", "$timezero 5000000000 $end\n" + Path("a.vcd").read_text())
        self.ccbsim("diff", "e.ccb", "a.vcd", "--shown")
        pulse = "chip lc75823\ninh low\nwait {}\ninh high\nwait 6ms\nsend\n"
        self.said(pulse.format("10us"), pulse.format("900us"), status=0)
        self.said(pulse.format("10us"), pulse.format("1ms"))

    def test_from_and_until(self):
        one, other = frames([1, 2, 4, 8]), frames([3, 2, 4, 9])
        self.assertRegex(
            self.said(one, other, "--from", "9ms", "--until", "18ms", status=0),
            r"equal \(2 states\) on the LC75823, from 9 ms to 18 ms\.\n$",
        )
        self.assertEqual(self.edits([1, 2, 4, 8], [3, 2, 4, 9], "--from", "5ms"), (2, 0, 0))
        second = self.report("e.ccb", command="decode")["transfers"][1]["time"]
        self.assertEqual(self.edits([1, 2, 4, 8], [3, 2, 4, 9], "--from", second), (1, 0, 0))
        end = self.report("e.ccb")["end"]
        self.said(one, one + "wait 1s\n", "--from", end, status=0)
        self.refused(["diff", "e.ccb", "a.ccb", "--shown", "--from", "0.5s"], "--from is after")
        self.refused(["diff", "e.ccb", "a.ccb", "--shown", "--until", "0.5s"], "side ends at")
        longer = self.report("a.ccb")["end"]
        self.refused(["diff", "e.ccb", "a.ccb", "--shown", "--until", longer], "side ends at")
        self.assertIn("to 1.02", self.ccbsim("diff", "e.ccb", "a.ccb", "--shown", "--until", "5s"))

    def test_a_pass_says_what_it_could_not_compare(self):
        script = "chip lc75847\nrepeat 3\nsend 00\nend\nraw 41H 0*160\nraw 41H 0*160\n"
        said = self.said(script, script, status=0)
        self.assertIn("undefined on both sides: D109-D420\n", said)
        self.assertIn("not compared: the driver at 41H", said)
        dark = "chip lc75823\ninh low\nsend\n"
        self.assertIn("(the display stays off)", self.said(dark, dark, status=0))

    def test_nothing_to_compare(self):
        idle, dark = "chip lc75823\nwait 9ms\n", "chip lc75823\ninh low\nsend\n"
        self.refused(["diff", *self.words(idle, idle)], "nothing was compared")
        self.refused(["diff", *self.words(idle, dark)], "the expected side sends")
        self.refused(["diff", *self.words(dark, idle)], "the actual side sends")
        self.assertIn("1 state is missing.", self.said(frames([1]), idle))
        self.refused(["diff", *self.words(dark, "chip lc75847\nsend\n")], "one part")

    def test_dumps_that_start_late(self):
        for name, script in (("one", frames([1, 2, 2, 4])), ("other", frames([8, 2, 2, 4]))):
            self.write(f"{name}.ccb", script)
            self.ccbsim("replay", f"{name}.ccb", "--vcd", f"{name}.vcd", "--from", "2ms")
        self.refused(["diff", "one.vcd", "other.vcd", "--shown"], "other.vcd: it starts at 2 ms")
        self.refused(["diff", "one.vcd", "other.vcd", "--shown", "--from", "3ms"], "starts at 2")
        self.refused(["replay", "one.ccb", "--expect", "one.vcd", "--shown"], "one.vcd: it starts")
        second = self.report("one.ccb", command="decode")["transfers"][1]["time"]
        self.ccbsim("diff", "one.vcd", "other.vcd", "--shown", "--from", second)
        self.ccbsim("replay", "one.ccb", "--vcd", "ladder.vcd", "--from", "23ms", "--ladder")
        self.refused(["diff", "ladder.vcd", "ladder.vcd", "--shown"], "already running")

        self.write("part.ccb", "chip lc75847\nsend\nwait 9ms\nsend 00\nwait 9ms\n")
        self.ccbsim("replay", "part.ccb", "--vcd", "part.vcd", "--from", "5ms")
        self.refused(["diff", "part.vcd", "part.vcd", "--shown", "--from", "15ms"], "starts at 5")

    def test_a_side_that_is_cut_short_does_not_pass(self):
        self.ccbsim("encode", self.write("a.ccb", frames([1, 1])), "-o", "whole.vcd")
        text = Path("whole.vcd").read_text()
        self.write("cut.vcd", text[: text.rindex("#") + 2])
        for files, side in ((("whole.vcd", "cut.vcd"), "actual"), (("cut.vcd",) * 2, "expected")):
            said = self.ccbsim("diff", *files, "--shown", status=1)
            self.assertIn(f"as far as it goes.\n  the {side} side is cut short", said)
            self.ccbsim("diff", *files, "--shown", "--until", "3ms")
        self.ccbsim("replay", "cut.vcd", "--vcd", "golden.vcd")
        self.ccbsim("replay", "cut.vcd", "--expect", "golden.vcd", "--shown")
