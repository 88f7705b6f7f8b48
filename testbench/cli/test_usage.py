"""Whatever the user asks for is either done or refused, and a pass says what it checked."""

import signal
import subprocess
import time
from pathlib import Path

from harness import CCBSIM, Case, codes, read_dump

from avr import compile_main

SCRIPT = "chip lc75847\ninh low\non D1\nsend\nwait 1ms\ninh high\nwait 30ms\n"


class Usage(Case):
    def setUp(self):
        super().setUp()
        self.ccbsim("encode", self.write("a.ccb", SCRIPT), "-o", "a.vcd")

    def test_an_option_without_effect_is_refused(self):
        expect = "replay a.ccb --expect a.vcd"
        for words, phrase in (
            ("replay a.ccb --time-tolerance 1us", "--time-tolerance says how to compare"),
            ("replay a.ccb --offset 1us", "needs --expect"),
            ("replay a.ccb --timescale 1us", "needs --vcd"),
            ("replay a.ccb --width 640", "needs --png"),
            ("replay a.ccb --from 1ms --png a.png", "--from is where"),
            (f"{expect} --shown --signals CE", "leave out one of them"),
            (f"{expect} --expect b.vcd", "--expect is given twice"),
            ("diff a.vcd a.vcd --shown --volt-tolerance 1", "leave out one of them"),
            ("diff a.vcd a.vcd --settle 1ms", "add --shown"),
            ("test . --shown --signals CE", "leave out one of them"),
            ("chips lc75847 --map CE=a", "needs --from"),
            ("view --chip lc75847 --until 1s", "design mode has none"),
            ("replay a.vcd --ignore tds,lenght", "did you mean 'length'"),
            ("replay a.vcd --threshold 2", "no analog channel"),
            ("info a.vcd --channels 16", "not raw samples"),
            ("info a.vcd --mcu uno", "not firmware"),
            ("replay a.vcd --map CE=CE,CE=CL", "CE is given twice"),
            ("replay a.vcd --map DO=INH", "the lc75847 has no DO"),
            ("replay a.vcd --invert OSC", "no channel serves as OSC"),
            ("replay a.vcd --map INH=none --invert #4", "none of the bus's wires"),
        ):
            with self.subTest(words):
                self.refused(words.split(), phrase)

    def test_invert_finds_a_channel_as_map_does(self):
        lines = Path("a.vcd").read_text().splitlines(True)
        flipped = {"0#\n": "1#\n", "1#\n": "0#\n"}
        self.write("b.vcd", "".join(flipped.get(line, line) for line in lines))
        for name in ("DI", "#3", "lc75847.di"):
            report = self.report("b.vcd", "--invert", name, "--strict")
            self.assertEqual(report["on"], [1])

    def test_a_run_that_checks_nothing_does_not_pass(self):
        report = self.report("a.ccb", "--until", "5us", "--strict", status=1)
        self.assertEqual(codes(report), {"no-transfer"})
        self.assertIn(
            "No problems found.\nNot checked, because of --ignore: tds.\n",
            self.ccbsim("replay", "a.ccb", "--ignore", "tds"),
        )

    def raw(self, *transfers):
        lines = "".join(f"raw 82H {bits}\nwait 1ms\n" for bits in transfers)
        self.ccbsim("encode", self.write("raw.ccb", f"chip lc75847\n{lines}"), "-o", "raw.vcd")
        text = Path("raw.vcd").read_text().replace("lc75847", "top")
        return self.write("raw.vcd", text), text

    def test_decode_without_a_part(self):
        path, text = self.raw(*["0x010203"] * 4)
        self.ccbsim("decode", path)
        said = self.shell(CCBSIM, "decode", path, "--strict", status=1).stderr
        self.assertIn("--strict has checked nothing", said)
        self.write(path, text[:-3])
        self.assertIn("truncated", codes(self.report(path, "--strict", command="decode", status=1)))

    def test_a_change_in_raw_transfers_is_a_change(self):
        one, other = "0x010203", "0x0102E3"
        for transfers, shown in (([one, other] * 3, 2), ([one, one, other, other, one], 3)):
            said = self.ccbsim("decode", self.raw(*transfers)[0], "--changes")
            self.assertEqual(said.count("82H"), shown)

        path = self.write("long.vcd", long_transfers([[1] + [0] * 1039, [0] * 1040]))
        said = self.ccbsim("decode", path, "--changes")
        self.assertEqual(said.count("1040 bits  (the first 16 bits are not shown) 00 00"), 2)
        self.assertEqual(self.report(path, command="decode")["transfers"][0]["bits_left_out"], 16)

    def test_presses_that_overlap_or_come_too_late(self):
        self.write("keys.ccb", "chip lc75853\nsend\nat 2.5s\nread\nat 2.7s\nread\n")
        words = ["keys.ccb", "--press", "KD1@1s..3s,KD1@1.5s"]
        reads = self.report(*words, command="decode")["transfers"][-2:]
        self.assertEqual([read["keys"] for read in reads], ["KD1", "KD1"])
        for command in ("replay", "decode"):
            self.refused([command, *words, "--press", "KD2@4s"], "before KD2 goes down at 4 s")

    def test_inputs_that_overlap_or_come_too_late(self):
        body = "for (;;) { uint8_t d[20] = {PIND >> 7}; transfer(0x41, d, 20); }"
        words = [compile_main(body), "--input", "PD7=1@10ms..90ms,PD7=1@20ms..30ms"]
        self.assertEqual(self.report(*words, "--until", "60ms")["on"], [1])
        self.assertEqual(self.report(*words, "--until", "120ms")["on"], [])
        self.refused(["replay", *words, "--until", "15ms"], "--input: the run ends at 15 ms")

    def test_what_was_undefined_is_told_as_of_its_time(self):
        self.write("late.ccb", "chip lc75878\nsend control\nwait 1s\nsend display\n")
        self.assertIn("while D1-D600 is undefined", self.ccbsim("replay", "late.ccb"))

    def interrupted(self, *options):
        text = Path("a.vcd").read_bytes()
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        with subprocess.Popen([CCBSIM, "replay", "-", *options], **pipes) as process:
            process.stdin.write(text[: text.rindex(b"#")])
            process.stdin.flush()
            while not catches_interrupt_and_waits(process.pid):
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            process.wait(timeout=60)
            return process.returncode, (process.stdout.read() + process.stderr.read()).decode()

    def test_an_interrupted_run_says_so_and_replaces_no_file(self):
        status, said = self.interrupted("--vcd", "out.vcd")
        self.assertEqual(status, 0)
        self.assertIn("warning [interrupted]", said)
        self.assertIn("interrupted", self.ccbsim("diff", "out.vcd", "out.vcd", status=1))

        self.ccbsim("replay", "a.vcd", "--vcd", "out.vcd")
        good = read_dump("out.vcd")["COM1"]
        self.assertEqual(self.interrupted("--vcd", "out.vcd", "--strict")[0], 1)
        self.assertEqual(len(read_dump("out.vcd")["COM1"]), len(good))
        self.assertTrue(Path("out.partial.vcd").exists())
        status, said = self.interrupted("--expect", "out.vcd", "--shown")
        self.assertEqual(status, 2)
        self.assertIn("the comparison is incomplete", said)


def catches_interrupt_and_waits(pid):
    """Whether ccbsim has read what there is, as its temporary copy shows, and is asleep."""
    files = Path(f"/proc/{pid}/fd").iterdir()
    has_copy = any(file.exists() and file.stat().st_size > 4096 for file in files)
    return has_copy and "\nState:\tS" in Path(f"/proc/{pid}/status").read_text()


def long_transfers(transfers):
    """More bits than a script's `raw` takes, for address 82H."""
    head = "".join(f"$var wire 1 {i} {name} $end\n" for i, name in zip("abc", ("CE", "CL", "DI")))
    steps = ["0a 0b 0c"]
    for bits in transfers:
        for n, level in enumerate([0x82 >> k & 1 for k in range(8)] + bits):
            steps += ["1a"] * (n == 8) + [f"{level}c", "1b", "0b"]
        steps += ["0a"] + [""] * 9
    body = "".join(f"#{time} {step}\n" for time, step in enumerate(steps))
    return f"$timescale 1us $end\n{head}$enddefinitions $end\n{body}"
