"""`ccbsim test`: which files it runs, what it writes, and how it shares the cores."""

import gzip
import os
import re
import signal
import subprocess
import time
import xml.etree.ElementTree as xml
from pathlib import Path

from harness import CCBSIM, Case

from avr import compile_main

SCRIPT = "chip lc75823\non D{}\nsend\nwait {}ms\n"


class ManyCases(Case):
    def setUp(self):
        super().setUp()
        Path("cases").mkdir()
        for n in range(1, 13):
            self.write(f"cases/{n:02}.ccb", SCRIPT.format(n, 3000 if n == 1 else 5))
        self.ccbsim("test", "cases", "--update")

    def test_results_come_in_order_as_on_one_core(self):
        self.write("cases/04.ccb", SCRIPT.format(99, 5))
        self.write("cases/09.ccb", "chip lc75823\nnonsense\n")
        output = self.ccbsim("test", "cases", "--junit", "all.xml", status=2)
        labels = {4: "FAILED", 9: "ERROR"}
        self.assertEqual(
            [line.split() for line in output.splitlines()[:-1] if line[0] != " "],
            [[labels.get(n, "ok"), f"{n:02}"] for n in range(1, 13)],
        )

        def one_core():
            os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])

        alone = self.ccbsim("test", "cases", "--junit", "one.xml", status=2, preexec_fn=one_core)
        self.assertEqual(output, alone)
        untimed = [
            re.subn(r' time="[\d.]+"', "", Path(f).read_text()) for f in ("all.xml", "one.xml")
        ]
        self.assertEqual(untimed[0], untimed[1])
        self.assertEqual(untimed[0][1], 12)

    def test_an_fst_is_a_case_and_names_must_pair_up(self):
        self.ccbsim("encode", "cases/02.ccb", "-o", "cases/02.fst")
        self.write("cases/02.b.ccb", SCRIPT.format(1, 5))
        self.refused(["test", "cases"], "cases/02.", "another case has the same name")
        os.remove("cases/02.b.ccb")
        os.remove("cases/02.ccb")
        self.assertIn("12 passed", self.ccbsim("test", "cases"))
        os.remove("cases/02.fst")
        self.refused(["test", "cases"], "02.golden.vcd: this golden dump has no case")


def outcomes(path):
    return {
        case.get("name"): next((item.tag for item in case if item.tag != "system-out"), "ok")
        for case in xml.parse(path).getroot()
    }


class OneFolder(Case):
    def setUp(self):
        super().setUp()
        os.makedirs("cases/radio/fm")
        for name in ("a", "radio/a", "radio/fm/b"):
            self.write(f"cases/{name}.ccb", SCRIPT.format(1, 10))
        Path("cases/z.ccb.gz").write_bytes(gzip.compress(SCRIPT.format(1, 10).encode()))
        self.assertIn("4 passed", self.ccbsim("test", "cases", "--update", "--junit", "out.xml"))
        self.golden = Path("cases/a.golden.vcd").read_bytes()

    def assert_golden_is_kept(self):
        self.assertEqual(Path("cases/a.golden.vcd").read_bytes(), self.golden)
        self.assertEqual(list(Path("cases").glob(".*")) + list(Path("cases").glob("*partial*")), [])

    def test_subfolders_are_run(self):
        os.symlink("..", "cases/radio/up")
        self.write("cases/radio/fm/b.ccb", SCRIPT.format(2, 10))
        said = self.ccbsim("test", "cases", "--junit", "out.xml", "--pictures", "x/y", status=1)
        self.assertIn("ok      a\n        The waveforms are equal (59 signals) from 0 s to", said)
        self.assertEqual(
            outcomes("out.xml"), {"a": "ok", "radio/a": "ok", "radio/fm/b": "failure", "z": "ok"}
        )
        self.assertTrue(Path("x/y/radio/fm/b.failure.png").exists())

    def test_every_other_file_is_accounted_for(self):
        os.makedirs("cases/build"), os.makedirs("cases/new")
        for name in ("notes.txt", "gone.options", "build/bus.vcd", ".old.ccb", "panel.json"):
            self.write(f"cases/{name}", "")
        self.assertIn(
            "4 files that no case uses: .old.ccb, build/bus.vcd, gone.options, notes.txt",
            self.ccbsim("test", "cases"),
        )
        self.write("cases/new/c.ccb", SCRIPT.format(1, 10))
        self.assertIn("no such golden dump", self.ccbsim("test", "cases", status=2))

    def test_no_earlier_junit_file_outlives_a_bad_run(self):
        os.remove("cases/a.ccb")
        self.refused(["test", "cases", "--junit", "out.xml"], "has no case")
        self.assertEqual(list(outcomes("out.xml").values()), ["error", "ok", "ok", "ok"])
        for words in (["nowhere"], ["cases", "--shwn"], ["cases", "--pictures", "out.xml/x"]):
            self.ccbsim("test", "cases/radio", "--junit", "out.xml")
            self.refused(["test", *words, "--junit", "out.xml"])
            self.assertEqual(list(outcomes("out.xml").values()), ["error"])
        self.refused(["test", "cases", "--junit", "cases/a.golden.vcd"], "overwritten")
        self.assert_golden_is_kept()

    def test_options_that_cannot_be_met(self):
        self.assertIn("'SEG1'", self.ccbsim("test", "cases", "--signals", "COM*,SEG1", status=2))
        self.write("cases/a.options", "--pins 'COM*")
        self.assertIn("never closed", self.ccbsim("test", "cases", status=2))
        self.write("cases/a.options", "--signals COM1")
        self.assertIn("do not apply", self.ccbsim("test", "cases", "--shown"))
        self.assertIn("--settle does not apply", self.ccbsim("test", "cases", "--settle", "1ms"))
        self.write("cases/a.options", "--pins COM1")
        self.ccbsim("test", "cases", "--update")
        self.write("cases/a.options", "--pins COM1,S2")
        self.assertIn("it lacks S2", self.ccbsim("test", "cases", status=2))

    def test_new_warnings_are_told_and_fail_only_under_strict(self):
        self.write("cases/a.ccb", SCRIPT.format(1, 10).replace("send", "bus tds=20ns\nsend"))
        self.assertRegex(
            self.ccbsim("test", "cases", "--shown"), r"ok +a\n.*\n.* are new.*\n +warning \[tds\]"
        )
        self.ccbsim("test", "cases", "--shown", "--strict", status=1)
        self.ccbsim("test", "cases", "--update", "--strict", status=1)
        self.assert_golden_is_kept()
        self.ccbsim("test", "cases", "--update")
        said = self.ccbsim("test", "cases")
        self.assertIn("the golden dump was made: tds", said)
        self.assertNotIn("are new", said)

    def test_an_update_passes_afterwards_or_is_refused(self):
        for options, status in (
            ("--shown --timescale 10us", 1),
            ("--signals S99", 2),
            ("--offset 1ms", 1),
        ):
            self.write("cases/a.options", options)
            said = self.ccbsim("test", "cases", "--update", status=status)
            self.assertIn("was not written", said)
            self.assertNotIn("/.a.golden", said)
            self.assert_golden_is_kept()
        self.write("cases/a.options", "--shown --from 5ms")
        self.ccbsim("test", "cases", "--update")
        self.ccbsim("test", "cases")

    def test_a_case_that_crashes_keeps_its_golden(self):
        os.remove("cases/a.ccb")
        body = "for (;;) { uint8_t d[20] = {1}; transfer(0x41, d, 20); _delay_ms(5); %s }"
        self.write("cases/a.options", "--until 20ms")
        os.rename(compile_main(body % ""), "cases/a.elf")
        self.ccbsim("test", "cases", "--update")
        self.golden = Path("cases/a.golden.vcd").read_bytes()
        os.rename(compile_main(body % "*(volatile char *)0x2000 = 1;"), "cases/a.elf")
        self.assertIn("crashed", self.ccbsim("test", "cases", "--update", status=2))
        self.assert_golden_is_kept()

        words = ["replay", "cases/a.elf", "--vcd"]
        self.refused([*words, "cases/a.golden.vcd"], "this run's is a.partial.golden.vcd")
        os.rename("cases/a.partial.golden.vcd", "partial.vcd")
        self.assert_golden_is_kept()
        self.refused([*words, "new.fst"], "crashed")
        for dump in ("partial.vcd", "new.fst"):
            self.assertIn("failed or was interrupted", self.ccbsim("diff", dump, dump, status=1))
            self.assertIn("[truncated]", self.ccbsim("replay", dump, "--strict", status=1))
        self.ccbsim("replay", "partial.vcd", "--vcd", "again.vcd")
        self.ccbsim("diff", "again.vcd", "again.vcd", status=1)
        self.refused(["replay", "partial.vcd", "--expect", "cases/a.golden.vcd"], "incomplete")

    def test_a_capture_that_is_cut_short_makes_no_golden(self):
        self.ccbsim("encode", "cases/a.ccb", "-o", "cases/a.vcd")
        os.remove("cases/a.ccb")
        self.write("cases/a.vcd", Path("cases/a.vcd").read_text()[:-3])
        self.assertIn("--ignore truncated", self.ccbsim("test", "cases", "--update", status=2))
        self.assert_golden_is_kept()
        self.ccbsim("test", "cases", "--update", "--ignore", "truncated")
        self.ccbsim("test", "cases")

    def test_workers_end_with_the_command(self):
        for name in ("a", "radio/a"):
            self.write(f"cases/{name}.ccb", SCRIPT.format(2, 3_600_000))
        for number in (signal.SIGTERM, signal.SIGKILL):
            words = [CCBSIM, "test", "cases", "--update", "--junit", "out.xml"]
            with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
                while not list(Path("cases").glob("..*")):
                    time.sleep(0.005)
                process.send_signal(number)
                process.communicate(timeout=60)  # the pipe closes with the last worker
            if number == signal.SIGTERM or len(os.sched_getaffinity(0)) > 1:
                self.assert_golden_is_kept()
            self.assertEqual(list(outcomes("out.xml").values()), ["error"])
