"""Comparing by waveform: what counts as a difference, and what a pass must have covered."""

import random
from pathlib import Path

from harness import Case, read_dump

HEAD = "$timescale 1us $end {} $enddefinitions $end\n"
WIRES = "$var wire 1 ! a $end $var wire 1 % b $end"
LC75847 = "chip lc75847\nset duty=1/4\non D{}\nsend\nwait 30ms\n"
LC75878 = "chip lc75878\nset duty=1/10\non D{}\nsend\nwait 30ms\n"


class Files(Case):
    def files(self, expected, actual, signals=WIRES):
        for name, body in (("e.vcd", expected), ("a.vcd", actual)):
            self.write(name, HEAD.format(signals) + "".join(f"{x}\n" for x in body.split(",")))

    def diff(self, *options, status):
        return self.report("e.vcd", "a.vcd", *options, command="diff", status=status)

    def found(self, *options):
        signals = self.diff(*options, status=1)["signals"]
        return [(each["name"], each["count"], round(each["first"] * 1e6)) for each in signals]

    def test_values(self):
        wide = "1" * 60
        for kind, one, other, are_equal in (
            ("wire 4", "b0011", "b11", True),
            ("wire 4", "b0000", "b0", True),
            ("wire 4", "bxx1", "bX1", True),
            ("wire 4", "bzzzz", "bZ", True),
            ("wire 4", "b0x1", "bx1", False),
            ("wire 4", "b11", "b1", False),
            ("wire 4", "b10", "b1", False),
            ("wire 4", "b1x", "b1z", False),
            ("wire 4", "bxz", "bz", False),
            ("wire 4", "bx", "bz", False),
            ("wire 4", "bx", "b0", False),
            ("wire 4", "bx0", "bx", False),
            ("wire 4", "bx0", "bx1", False),
            ("wire 61", f"b{wide}0", f"b{wide}1", False),
            ("wire 54", f"b1{'0' * 52}1", f"b1{'0' * 53}", False),
            ("real 64", "r1.0000005", "r1", True),
            ("real 64", "r1.000002", "r1", False),
            ("real 64", "rinf", "rINF", True),
            ("real 64", "rinf", "r-inf", False),
            ("real 64", "rinf", "rnan", False),
            ("real 64", "r0", "rnan", False),
            ("string 1", "sidle", "sidle", True),
            ("string 1", "sidle", "sIDLE", False),
            ("string 1", "saab", "sab", False),
            ("string 1", "sa_long_name_1", "sa_long_name_2", False),
        ):
            for pair in ((one, other), (other, one)):
                with self.subTest(pair):
                    self.files(*(f"#0,{x} !,#9" for x in pair), f"$var {kind} ! v $end")
                    self.diff(status=0 if are_equal else 1)

    def test_how_a_difference_is_told(self):
        signals = "$var real 64 ! r $end $var wire 4 % v $end $var wire 1 & w $end"
        self.files("#0,r1 !,b101 %,0&,#9", "#0,r1 !,b110 %,0&,#2,b0 %,rnan !,z&,#9", signals)
        self.assertRegex(
            self.ccbsim("diff", "e.vcd", "a.vcd", status=1),
            r"differ: at 0 s v is 6, expected 5\n"
            r".*1 difference, first at 0.000002 s r is undefined, expected 1 V\n"
            r".*\n.* w is pattern [0-9A-F]{4}, expected 0\n$",
        )
        self.files("#0,0!,0%,#9", "#0,0!,0%,#3,1!,1%,#9")
        self.assertIn("s a is 1", self.diff(status=1)["message"])
        self.files("#0,b0 !,#9", "#0,b1 !,#2,b10 !,#4,b11 !,#9", "$var wire 2 ! v $end")
        self.assertIn("s v is 2,", self.diff("--from", "2us", status=1)["message"])
        self.diff("--volt-tolerance", "5", status=1)

    def test_events_are_counted(self):
        self.files("#0,1!,#3,1!,#5,1!,#9", "#0,1!,#5,1!,#9", "$var event 1 ! e $end")
        self.assertEqual(self.found(), [("e", 1, 3)])
        self.files("#0,1!,#3,1!,#9", "#0,1!,#4,1!,#9", "$var event 1 ! e $end")
        self.diff("--time-tolerance", "1us", status=0)
        self.files(
            "#0,1!,#1,1!,#3,1!,#5,1!,#9", "#0,1!,#2,1!,#4,1!,#6,1!,#9", "$var event 1 ! e $end"
        )
        self.assertEqual(self.found(), [("e", 3, 1)])

    def test_spans_and_tolerances(self):
        self.files("#0,0!,0%,#20", "#0,0!,0%,#4,1!,#6,0!,#10,1!,#13,0!,#20")
        self.assertEqual(self.found(), [("a", 2, 4)])
        self.assertEqual(self.found("--from", "5us"), [("a", 2, 5)])
        self.assertEqual(self.found("--from", "6us"), [("a", 1, 10)])
        self.assertEqual(self.found("--until", "4us"), [("a", 1, 4)])
        self.assertEqual(self.found("--from", "5us", "--until", "5us"), [("a", 1, 5)])
        self.assertEqual(self.found("--time-tolerance", "2us"), [("a", 1, 10)])
        passed = self.diff("--from", "6us", "--until", "9us", status=0)
        self.assertEqual([passed[key] for key in ("from", "until", "forgiven")], [6e-6, 9e-6, 0])
        self.assertEqual(passed["compared"], ["a", "b"])
        self.assertEqual(
            self.ccbsim("diff", "e.vcd", "a.vcd", "--time-tolerance", "3us"),
            "The waveforms are equal (2 signals) from 0 s to 20 us: a, b.\n"
            "  --time-tolerance forgave 2 differences\n",
        )
        self.assertIn("at 7 us alone", self.ccbsim("diff", "e.vcd", "a.vcd", *self.instant(7)))
        self.refused(["diff", "e.vcd", "a.vcd", "--time-tolerance", "20us"], "forgive anything")
        self.refused(["diff", "e.vcd", "a.vcd", "--from", "21us"], "no time that both")

        self.files("#0,0!,0%,#20", "#0,0!,0%,#20,1!")
        self.assertEqual(self.found(), [("a", 1, 20)])
        self.diff("--time-tolerance", "1us", status=0)

    def instant(self, microseconds):
        return "--from", f"{microseconds}us", "--until", f"{microseconds}us"

    def test_ends_that_do_not_meet(self):
        short, long, late = "#0,0!,0%,#10", "#0,0!,0%,#15,1!,#20", "#8,1!,0%,#20"
        early = "#0,0!,0%,#3,1!,#20"
        for side, order in (("expected", 1), ("actual", -1)):
            self.files(*(short, long)[::order])
            self.assertIn(f"the {side} side ends at 10 us", self.diff(status=1)["length"])
            self.diff("--time-tolerance", "5us", status=0)
            self.diff("--time-tolerance", "4us", status=1)
            self.diff("--until", "11us", status=0)
            self.refused(["diff", "e.vcd", "a.vcd", "--until", "12us"], f"{side} side ends at 10")
            self.files(*(late, early)[::order])
            self.assertIn(f"the {side} side starts only at 8 us", self.diff(status=1)["length"])
            self.diff("--time-tolerance", "5us", status=0)
            self.diff("--time-tolerance", "4us", status=1)
            self.diff("--from", "7us", status=0)
            for start in ("3us", "6us"):
                self.refused(["diff", "e.vcd", "a.vcd", "--from", start], f"{side} side starts")
        self.files(late, "#0,1!,0%,#20")
        self.diff(status=0)
        self.refused(["diff", "e.vcd", "a.vcd", "--from", "0s"], "starts only at 8 us")
        self.files(short, "#0,0!,0%,#20")
        self.assertEqual(self.diff("--until", "1s", status=0)["until"], 10e-6)
        self.refused(["diff", "e.vcd", "a.vcd", "--until", "20us"], "ends at 10 us")

    def test_an_offset(self):
        self.files("#0,0!,0%,#5,1!,#20", "#3,0!,0%,#8,1!,#23")
        self.assertEqual(self.diff("--offset", "3us", status=0)["until"], 20e-6)
        self.assertEqual(self.found("--offset", "2us"), [("a", 1, 5)])
        self.files("#3,0!,0%,#8,1!,#20", "#0,0!,0%,#5,1!,#19,0!,#20")
        self.diff("--offset=-3us", status=0)
        self.files("#0,0!,0%,#5,1!,#20", "#0,0!,0%,#5,1!,#20")
        self.assertEqual(self.found("--offset", "2us"), [("a", 1, 3)])

    def test_nothing_to_compare_and_files_that_are_cut(self):
        self.files("#0", "#0")
        self.refused(["diff", "e.vcd", "a.vcd"], "e.vcd: it holds no values")
        self.files("#0,0!,#9", "#0,0!,#9")
        for name, side in (("a.vcd", "actual"), ("e.vcd", "expected")):
            with open(name, "a") as file:
                file.write("b1")
            self.assertIn(f"the {side} side is cut short at line 5", self.diff(status=1)["length"])

    def test_a_dump_with_no_signal(self):
        self.files("#0,#9", "#0,#9", signals="")
        self.refused(["diff", "e.vcd", "a.vcd"], "it holds no values")
        self.write("e.vcd", HEAD.format("") + "#0\nb1")
        self.write("a.vcd", HEAD.format("") + "#0\nb1")
        self.refused(["diff", "e.vcd", "a.vcd"], "it declares no signal")

    def test_a_signal_on_one_side_is_missing_and_does_not_differ(self):
        self.files("#0,0!,x%,#4,1%,#5,x%,#9", "#0,0!,#9")
        self.write("a.vcd", Path("a.vcd").read_text().replace(" $var wire 1 % b $end", ""))
        for options in ((), ("--time-tolerance", "2us")):
            apart = self.diff(*options, status=1)
            self.assertEqual(
                (apart["only_expected"], apart["signals"], apart["forgiven"]), (["b"], [], 0)
            )

    def test_the_same_text_under_swapped_identifiers(self):
        pulses = ",".join(f"#{n},{n % 2}!" for n in range(1, 20_000))
        self.files(*[f"#0,0!,0%,{pulses},#20000,0!,#20009"] * 2)
        swapped = "$var wire 1 % a $end $var wire 1 ! b $end"
        self.write("a.vcd", Path("a.vcd").read_text().replace(WIRES, swapped))
        self.assertEqual(self.found(), [("a", 10_000, 1), ("b", 10_000, 1)])

    def test_the_same_text_at_other_times(self):
        """A long shared start invites the short cut, which must not hide what follows."""
        start = ",".join(f"{n % 2}!" for n in range(1, 9001))
        body = f"#0,0!,0%,{start}," + ",".join(f"#{10 * n},{n % 2}%" for n in range(1, 3001))
        for old, new, options in (
            ("1us", "10us", ("--until", "9ms")),
            ("#0\n", "#2\n", ("--offset", "2us")),
            (
                "$enddefinitions $end\n#0",
                "$timezero 2 $end $enddefinitions $end\n#0",
                ("--from", "2us"),
            ),
        ):
            self.files(body, body)
            self.write("a.vcd", Path("a.vcd").read_text().replace(old, new, 1))
            self.assertEqual([name for name, *_ in self.found(*options)], ["b"], new)

    def test_names(self):
        self.write(
            "e.vcd",
            HEAD.format(
                "$scope module tb $end $var wire 1 ! a $end $scope module u $end"
                " $var wire 1 ! a $end $var wire 1 % lcd_ce $end $var wire 1 & lcd_ce $end"
                " $upscope $end $upscope $end"
            )
            + "#0 0! 0% 1& #9\n",
        )
        text = Path("e.vcd").read_text()
        self.write("a.vcd", text.replace("module tb", "module top"))
        self.assertEqual(self.diff(status=0)["compared"], ["a", "u.a", "u.lcd_ce", "u.lcd_ce"])
        self.assertEqual(self.diff("--signals", "A", status=0)["compared"], ["a", "u.a"])
        self.assertEqual(self.diff("--signals", "u.a", status=0)["compared"], ["u.a"])
        for pattern in ("ce", "a,tb.a", ",", "u"):
            self.refused(["diff", "e.vcd", "a.vcd", "--signals", pattern], "matches none", "lcd_ce")
        self.write("a.vcd", text.replace("0!", "1!"))
        self.assertEqual(self.found(), [("a", 1, 0), ("u.a", 1, 0)])
        self.write("a.vcd", text.replace("& lcd_ce", "& other"))
        apart = self.diff(status=1)
        self.assertEqual(
            (apart["only_expected"], apart["only_actual"]), (["u.lcd_ce"], ["u.other"])
        )

    def test_long_random_dumps_against_a_count_of_our_own(self):
        """Long stretches that are the same take a faster way, however the two are spelt."""
        for seed in range(24):
            rng = random.Random(seed)
            times = range(0, 3 * rng.choice((40, 3000, 9000)), 3)
            rows = [[rng.randrange(4) for _ in "abc"] for _ in times]
            other = [row.copy() for row in rows]
            for _ in range(seed % 4):
                start, signal = rng.randrange(len(rows)), rng.randrange(3)
                for row in other[start:][: rng.choice((1, 5))]:
                    row[signal] ^= 1
            offset = rng.choice((0, 0, 6))
            self.write("e.vcd", spell(times, rows, "!%&", 0))
            self.write("a.vcd", spell(times, other, rng.choice(("!%&", "!%&", "%!&")), offset))
            first, last = (
                sorted(rng.sample(range(len(rows)), 2)) if seed % 3 else (0, len(rows) - 1)
            )

            expected = []
            for signal, name in enumerate("abc"):
                apart = [n for n in range(first, last + 1) if rows[n][signal] != other[n][signal]]
                starts = [n for n in apart if n - 1 not in apart]
                expected += [(name, len(starts), times[starts[0]])] if starts else []
            span = "--from", f"{times[first]}us", "--until", f"{times[last] + 1}us"
            with self.subTest(seed=seed):
                verdict = self.diff(*span, "--offset", f"{offset}us", status=int(bool(expected)))
                self.assertEqual(
                    [(x["name"], x["count"], round(x["first"] * 1e6)) for x in verdict["signals"]],
                    expected,
                )


def spell(times, rows, identifiers, offset):
    """A dump of the signals a, b and c, with a row of values at each time."""
    lines = [HEAD.format(" ".join(f"$var wire 2 {i} {n} $end" for i, n in zip(identifiers, "abc")))]
    for time, row in zip(times, rows):
        lines += [f"#{time + offset}"] + [f"b{x:b} {i}" for x, i in zip(row, identifiers)]
    return "\n".join(lines) + f"\n#{times[-1] + 3 + offset}\n"


class Pins(Case):
    def dump(self, name, script, *options):
        self.write(f"{name}.ccb", script)
        self.ccbsim("replay", f"{name}.ccb", "--vcd", f"{name}.vcd", *options)
        return [pin for pin in read_dump(f"{name}.vcd") if pin not in ("CE", "CL", "DI", "INH")]

    def test_a_pattern_means_the_same_in_pins_and_in_signals(self):
        commons = ["COM1", "COM2", "COM3", "COM4_S106"]
        for patterns, pins in (
            ("COM*,S1", commons + ["S1_P1"]),
            ("P*", [f"S{n}_P{n}" for n in range(1, 9)]),
            ("s1/p1,P02,S106", ["COM4_S106", "S1_P1", "S2_P2"]),
        ):
            self.assertEqual(self.dump("a", LC75847.format(1), "--pins", patterns), pins)
            self.dump("b", LC75847.format(2))
            for words in (["diff", "a.vcd", "b.vcd"], ["replay", "b.ccb", "--expect", "a.vcd"]):
                report = self.report(*words[1:], "--signals", patterns, command=words[0], status=1)
                verdict = report.get("expect", report)
                self.assertEqual(verdict["compared"], pins)
                self.assertEqual([each["name"] for each in verdict["signals"]], ["S1_P1"])

    def test_a_pattern_that_matches_nothing_is_refused(self):
        self.dump("a", LC75847.format(1), "--pins", "COM*,S1")
        for pattern in ("SEG1", "S9", "P2*"):
            for words in (["diff", "a.vcd", "a.vcd"], ["replay", "a.ccb", "--expect", "a.vcd"]):
                self.refused([*words, "--signals", f"COM*,{pattern}"], f"'{pattern}'", "COM1")
        for pattern in ("SEG1", "OSC", ","):
            self.refused(["replay", "a.ccb", "--vcd", "b.vcd", "--pins", pattern], "matches no pin")

    def test_a_golden_from_before_wildcards_had_roles_still_passes(self):
        eight = [f"COM{n}" for n in range(1, 9)]
        self.dump("old", LC75878.format(1), "--pins", ",".join(eight))
        pins = self.dump("new", LC75878.format(1), "--pins", "COM*")
        self.assertEqual(pins, eight + ["S75_COM9", "S74_COM10"])
        self.ccbsim("replay", "new.ccb", "--vcd", "new.fst", "--pins", "COM*")
        self.dump("all", LC75878.format(1))
        for words in (
            ["diff", "old.vcd", "new.vcd"],
            ["diff", "old.vcd", "new.fst"],
            ["diff", "old.vcd", "all.vcd", "--signals", "COM*"],
            ["replay", "new.ccb", "--expect", "old.vcd", "--pins", "COM*"],
            ["replay", "new.ccb", "--expect", "old.vcd", "--signals", "COM*"],
            ["replay", "new.ccb", "--expect", "old.vcd", "--signals", "COM*", "--pins", "COM*,S1"],
        ):
            self.assertIn("lacks them: S75_COM9, S74_COM10\n", self.ccbsim(*words))
        self.ccbsim("diff", "new.vcd", "old.vcd", status=1)
        self.ccbsim("diff", "old.vcd", "all.vcd", "--signals", "COM*,COM9", status=1)
        self.assertNotIn("lacks", self.ccbsim("replay", "new.ccb", "--expect", "old.vcd"))

    def test_a_golden_must_hold_what_the_options_ask_for(self):
        shape = ["--pins", "COM1,S9", "--timescale", "1us", "--from", "10ms"]
        self.dump("a", LC75847.format(1), *shape)
        expect = ["replay", "a.ccb", "--expect", "a.vcd"]
        self.assertIn("from 10 ms to", self.ccbsim(*expect, *shape))
        self.ccbsim(*expect, "--timescale", "10us")
        self.refused([*expect, "--pins", "COM1,S10"], "a.vcd: it lacks S10")
        self.refused([*expect, "--pins", "P*"], "it lacks S1_P1")
        self.refused([*expect, "--timescale", "100ns"], "its steps are 1 us")
        self.refused([*expect, "--from", "5ms"], "starts only at 10 ms")
        self.refused([*expect, "--ladder"], "it holds volts")
        self.dump("a", LC75847.format(1), "--ladder")
        self.ccbsim(*expect, "--ladder")
        self.dump("a", LC75847.format(1), "--pins", "CE")
        self.refused([*expect, "--until", "1s"], "expected side ends at")

    def test_a_run_that_is_later_by_an_offset(self):
        self.dump(
            "a", "chip lc75847\ninh low\nsend\nwait 1ms\ninh high\nwait 9ms\n", "--from", "2ms"
        )
        self.write("late.ccb", Path("a.ccb").read_text().replace("send", "wait 3ms\nsend"))
        verdict = self.report("late.ccb", "--expect", "a.vcd", "--offset", "3ms")["expect"]
        end = self.report("a.ccb")["end"]
        self.assertEqual((verdict["from"], verdict["until"]), (2e-3, end))
        self.ccbsim("replay", "late.ccb", "--expect", "a.vcd", "--offset", "2999us", status=1)
        self.ccbsim("replay", "late.ccb", "--vcd", "late.vcd", "--from", "5ms")
        verdict = self.report("a.ccb", "--expect", "late.vcd", "--offset=-3ms")["expect"]
        self.assertEqual(verdict["from"], 5e-3)

    def test_a_wire_that_the_run_lacks(self):
        self.dump("a", "chip lc75897\nclock 300kHz\nsend\n", "--pins", "COM1")
        self.write("b.ccb", "chip lc75897\nsend\n")
        verdict = self.report("b.ccb", "--expect", "a.vcd", status=1)["expect"]
        self.assertEqual(verdict["only_expected"], ["OSC"])
