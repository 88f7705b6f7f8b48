"""The HDL module in test benches that fail, race, forget a port or keep time in their own way."""

import re
import signal
import subprocess
from pathlib import Path

from harness import read_dump
from simulators import DESIGNS, MODULE, PLAIN, Simulated, hidden_files

FRAME = "chip lc75823\nbus 1MHz\nwait 1us\nset bias=1/3\non D17\nsend\n"
MARK = {"type": "text", "name": "mark", "text": "FM", "at": [1, 1], "size": [8, 8], "bind": "D17"}
FILES = ["+ccbsim_vcd=padded:lcd.vcd", "+ccbsim_png=padded:lcd.png"]

# A half-slot of the LC75823 is 64 ticks of 38 kHz.
HALF_SLOT_NS = 64e9 / 38e3


class Benches(Simulated):
    def setUp(self):
        super().setUp()
        self.write_traffic("frame.txt", FRAME + "at 4ms\non D18\nsend")
        self.write_traffic("deck.txt", "chip lc75853\nbus 1MHz\nsend")
        self.write("panel.json", {"format": 1, "size": [10, 10], "elements": [MARK]})
        sources = [DESIGNS / "benches.sv", DESIGNS / "player.sv"]
        self.simulators = {
            "icarus": self.icarus(*sources),
            "verilator": self.verilator(*sources),
            "plain": self.verilator(*sources, PLAIN),
        }

    def logs(self, *plusargs):
        for name, command in self.simulators.items():
            yield name, self.shell(*command, *plusargs).stdout

    def assert_files_are_whole(self, picture):
        self.assertEqual((Path("lcd.png").read_bytes(), hidden_files()), (picture, []))
        self.assertGreater(read_dump("lcd.vcd")["COM1"][-1][0], 20e6 - HALF_SLOT_NS)
        for name in ("lcd.png", "lcd.vcd"):
            self.write(name, "the last run's")

    def test_files_are_written_however_the_run_ends(self):
        for name, command in self.simulators.items():
            self.shell(*command, *FILES)
            picture = Path("lcd.png").read_bytes()
            self.assert_files_are_whole(picture)
            for ending in ("+fatal", "+error", "+stop"):
                with self.subTest(simulator=name, ending=ending):
                    done = subprocess.run([*command, *FILES, ending], capture_output=True)
                    if name != "icarus" or ending == "+fatal":
                        self.assertNotEqual(done.returncode, 0)
                    self.assert_files_are_whole(picture)
            for number in (signal.SIGINT, signal.SIGTERM):
                with self.subTest(simulator=name, signal=number):
                    status = self.interrupt(command, number)
                    if name != "icarus":
                        self.assertEqual(status, -number)
                    self.assert_files_are_whole(picture)

    def interrupt(self, command, number):
        with subprocess.Popen(
            [*command, *FILES, "+forever"],
            stdout=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            try:
                self.assertIn(b"waiting\n", process.stdout)
                process.send_signal(number)
                return process.wait(timeout=120)
            finally:
                process.kill()

    def test_a_killed_run_leaves_no_stale_picture(self):
        self.write("lcd.png", "the last run's")
        self.interrupt(self.simulators["verilator"], signal.SIGKILL)
        self.assertFalse(Path("lcd.png").exists())

    def test_do_is_open_drain_with_a_pull_up(self):
        for name, log in self.logs():
            for line in ("idle: 111", "other device: 001", "key: 000"):
                self.assertIn(line, log, name)

    def test_padded_strings(self):
        for name, log in self.logs():
            self.assertIn("padded: 'FM'\nreads: 100", log, name)

    def test_slips_are_named(self):
        for name, log in self.logs():
            for phrase in (
                "forgotten: D17 0",
                "forgotten: note [inh-low]",
                "padded: warning [no-such-segment]: D157 is asked for, but the lc75823 has D1 to",
                "padded: 2 warnings",
                "padded: warning [no-such-segment] came 2 times",
                "hasty.lcd: warning [time-stands-still]",
            ):
                self.assertIn(phrase, log, name)
            self.assertEqual(log.count("[inh-low]"), 1, name)

    def test_changes_at_one_time_are_taken_as_a_dump_has_them(self):
        for bus, holds in (("gated", True), ("launched", False)):
            self.shell(*self.simulators["icarus"], f"+{bus}")
            replayed = self.report("dump.vcd", "--chip", "lc75823", "--vcd", "replayed.vcd")
            warnings = sum(item["count"] for item in replayed["diagnostics"])
            self.assertEqual(warnings == 0, holds)
            for name, log in self.logs(f"+ccbsim_vcd={bus}.lcd:live.vcd"):
                with self.subTest(bus=bus, simulator=name):
                    self.assertIn(f"{bus}: D17 1, {warnings} warnings", log)
                    totals = re.findall(rf"{bus}.lcd: warning \[\S+\] came (\d+)", log)
                    self.assertEqual(sum(map(int, totals)), warnings)
                    pins = ["--signals", "C*,DI,S*", "--until", "170us"]
                    self.ccbsim("diff", "replayed.vcd", "live.vcd", *pins)

    def test_what_only_the_end_shows_is_no_uncounted_warning(self):
        log = self.shell(*self.simulators["icarus"]).stdout
        self.assertIn("forgotten: note [unknown-input] at the end: INH is X or Z", log)
        self.assertNotIn("forgotten: warning", log)
        self.write_traffic("deck.txt", FRAME)
        for name, log in self.logs():
            self.assertIn("first: note [other-address] at the end", log, name)
            self.assertNotIn("first: warning", log, name)

    def test_inh_before_the_reset_does_not_change_what_is_shown(self):
        for start in ("x", "low", "high"):
            dump = f"+ccbsim_vcd=resetting:{start}.vcd"
            self.shell(*self.simulators["icarus"], f"+inh_{start}", dump)
            verdict = self.ccbsim("diff", "--shown", "x.vcd", f"{start}.vcd")
            self.assertIn("2 states", verdict)

    def test_instances_of_one_last_name(self):
        for name, _ in self.logs("+ccbsim_vcd=%m.vcd"):
            for file in ("side[0].lcd", "side[1].lcd", "gated.lcd", "padded"):
                Path(f"{file}.vcd").unlink()

    def test_a_plusarg_for_no_instance_or_for_too_many_is_an_error(self):
        for command in self.simulators.values():
            for plusarg, phrase in (
                ("+ccbsim_png=radio:x.png", "no instance is named 'radio'; choose from "),
                ("+ccbsim_view=radio", "no instance is named 'radio'"),
                ("+ccbsim_vcd=lcd:x.vcd", "put %m in it"),
                ("+ccbsim_vcd=padded:absent/x.vcd", "absent/x.vcd: cannot write it"),
            ):
                done = subprocess.run([*command, plusarg], capture_output=True, text=True)
                self.assertIn(phrase, done.stdout)
                self.assertNotEqual(done.returncode, 0)
                self.assertEqual(hidden_files(), [])


class Harnesses(Simulated):
    WORKS = f"D17 is 1, and COM1 changed {int(30e6 / HALF_SLOT_NS)} times"

    def harness(self):
        kind = "--cc --exe --build --no-timing --savable"
        return self.verilator(DESIGNS / "harnessed.sv", DESIGNS / "habits.cpp", kind=kind)

    def run_habit(self, habit, *plusargs):
        log = self.shell(*self.harness(), habit, *plusargs).stdout
        self.assertEqual(hidden_files(), [])
        return log

    def test_habits_that_work(self):
        for habit, pictures in (
            ("usual", 1),
            ("own-time", 1),
            ("no-final", 1),
            ("two", 2),
            ("again", 2),
        ):
            with self.subTest(habit=habit):
                log = self.run_habit(habit, f"+ccbsim_png=polled:{habit}.png")
                self.assertGreaterEqual(log.count(self.WORKS), pictures, log)
                self.assertNotIn("warning", log)
                files = [path.read_bytes() for path in Path().glob(f"{habit}.*png")]
                self.assertEqual(files, [Path("usual.png").read_bytes()] * pictures)

    def test_habits_that_are_named(self):
        log = self.run_habit("usual")
        self.assertEqual(re.findall(r"(\w+): note \[(\S+)\]", log), [("unpolled", "no-poll")])
        self.assertIn("call timeInc()", self.run_habit("no-time"))
        log = self.run_habit("no-arguments", "+ccbsim_png=polled:lcd.png")
        self.assertIn("call commandArgs(argc, argv)", log)
        self.assertIn("warning [plusarg]", log)
        self.assertIn(self.WORKS, log)
        self.assertIn("note [no-arguments]", self.run_habit("no-arguments", "+other"))

    def test_a_file_that_is_not_written_fails_the_run(self):
        self.run_habit("save")
        Path("full.png").symlink_to("/dev/full")
        for habit in ("no-final", "restore-only"):
            command = [*self.harness(), habit, "+ccbsim_png=polled:full.png"]
            self.assertNotEqual(subprocess.run(command, capture_output=True).returncode, 0, habit)

    def test_snapshots(self):
        self.run_habit("save")
        self.assertIn("a snapshot was restored", self.run_habit("restore-only"))
        for habit in ("restore", "rewind"):
            log = self.run_habit(habit)
            self.assertIn(self.WORKS, log.partition(".polled: warning [restored]")[2], log)


class Dialects(Simulated):
    # `bit` is a keyword of SystemVerilog, and there is no timescale.
    OLD = """module old; reg bit = 0;
          ccbsim_lcd lcd(.CE(bit), .CL(bit), .DI(bit), .INH(1'b1), .OSC(bit), .KEYS(30'b0));
          initial #5000000 $display("%0d warnings", lcd.warnings());
        endmodule"""

    def test_verilog_2005_without_a_timescale(self):
        self.write("old.v", f'`begin_keywords "1364-2005"\n{self.OLD}\n`end_keywords\n')
        log = self.shell(*self.icarus("old.v")).stdout
        for phrase in ("warning [no-timescale]", "warning [time-limit]", "2 warnings"):
            self.assertIn(phrase, log)
        self.write("unit.cmd", "+timescale+1ns/1ns\n")
        self.assertEqual(self.shell(*self.icarus("-c", "unit.cmd", "old.v")).stdout, "0 warnings\n")

    def test_the_line_that_verilog_2005_refuses_names_the_flag(self):
        done = subprocess.run(["iverilog", "-g2005", MODULE], capture_output=True, text=True)
        line = int(re.search(r":(\d+): syntax error", done.stderr)[1])
        self.assertIn("-g2012", MODULE.read_text().splitlines()[line - 1])

    def test_no_warning_in_any_mode(self):
        for timing in ("--timing", "--no-timing", "--timing -GPOLL_NS=10"):
            for defines in ([], [PLAIN]):
                self.shell("verilator", "--lint-only", "-Wall", *timing.split(), *defines, MODULE)

    def test_other_simulators_get_nothing_of_verilators_own(self):
        text = self.shell("verilator", "-E", "-P", "-UVERILATOR", MODULE).stdout
        self.assertIn('import "DPI-C"', text)
        self.assertNotRegex(text, r"\$c\d*\(|\$ccbsim|\bpure\b")
