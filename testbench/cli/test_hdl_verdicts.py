"""The HDL module gives a bench what it asked for, or says that it has not."""

import fcntl
import signal
import subprocess
import sys
import termios
import time
from pathlib import Path

from harness import read_dump
from simulators import DESIGNS, PLAIN, POLLED, Simulated, hidden_files

SOURCES = [DESIGNS / "asking.sv", DESIGNS / "player.sv"]
FILES = ["+ccbsim_vcd=lcd.vcd", "+ccbsim_png=lcd.png"]
FRAME = "chip lc75823\nbus 1MHz\nwait 1us\nset bias=1/3\non D17\nsend\n"
LONG = " ".join(["0123456789"] * 10)

# A half-slot of the LC75823 is 64 ticks of 38 kHz, or 1.68 ms. The frame ends before 0.2 ms, so
# six of them end between 1 ms and 11 ms.
PASSED = "0 warnings, 6 changes"


def legend(row, text):
    return {"type": "text", "name": row, "text": text, "at": [1, 1], "size": [8, 8], "bind": "D17"}


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


class Verdicts(Simulated):
    def setUp(self):
        super().setUp()
        self.write_traffic("frame.txt", FRAME)
        rows = [legend("mark", "42"), legend("unit", "°C")]
        rows += [legend("long", word) for word in LONG.split()]
        self.write("panel.json", {"format": 1, "size": [10, 10], "elements": rows})

    def model(self, *options):
        return self.verilator(*SOURCES, "-Wno-WIDTH", *options)

    def simulators(self):
        return [self.icarus(*SOURCES), self.model()]

    def test_strings_are_alike_in_both_simulators(self):
        for command in self.simulators():
            log = self.shell(*command).stdout
            for line in ("text: [42] [42] 1", "reads: 11111", "misreads: 00", PASSED):
                self.assertIn(line, log)
            self.assertIn(f"long: {LONG}\n", log)

    def test_text_as_a_vector_under_icarus(self):
        self.write(
            "t.sv",
            """`timescale 1ns/1ns
            module t; wire ce, cl, di; reg [511:0] got;
              player #("frame.txt") bus (.CE(ce), .CL(cl), .DI(di));
              ccbsim_lcd #(.CHIP("lc75823"), .PANEL("panel.json")) lcd (
                .CE(ce), .CL(cl), .DI(di), .INH(1'b1));
              initial begin
                #1ms got = lcd.text("mark");
                $display("%0h %0d %0d", got, lcd.text("mark") === "42", lcd.warnings());
                $display("%0s.", lcd.text("long"));
                $finish;
              end
            endmodule""",
        )
        log = self.shell(*self.icarus("-DCCBSIM_VECTOR_TEXT", "t.sv", SOURCES[1])).stdout
        for phrase in ("3432 1 0\n", "warning [cut-value]", f"\n{LONG[:64]}.\n"):
            self.assertIn(phrase, log)

    def test_a_question_at_time_zero_is_checked(self):
        for command in self.simulators():
            self.assertIn("warning [panel-row]", self.shell(*command, "+early").stdout)

    def test_a_key_of_a_part_without_keys(self):
        for command in self.simulators():
            log = self.shell(*command, "+key").stdout
            self.assertRegex(log, r"(?s)\[no-such-key\].*\n1 warnings")

    def test_parameters_out_of_range(self):
        for setting in ("FOSC=0.4", "VDD=3300", "VLCD=-5", "VLCD4=-1", "POLL_NS=-1"):
            self.write("lcd.vcd", "good")
            done = run(*self.icarus(f"-Pasking.{setting}", *SOURCES), *FILES)
            self.assertIn(f"error: {setting.split('=')[0]} ", done.stdout)
            self.assertEqual((done.returncode, Path("lcd.vcd").exists()), (1, False))
            self.assertEqual(Path("lcd.vcd.previous").read_text(), "good")

    def test_an_overridden_time_unit(self):
        # player.sv counts in the unit too, so its times are given in picoseconds.
        rows = [line.split() for line in Path("frame.txt").read_text().splitlines()]
        self.write("frame.txt", "".join(f"{at}000 {levels}\n" for at, levels in rows))
        for defines in ([], [PLAIN]):
            command = self.model("--timescale-override", "1ps/1ps", *defines)
            self.assertIn(PASSED, self.shell(*command).stdout)
        done = run(*self.model("--timescale-override", "1us/1ns"))
        self.assertIn("choose 1 ns or less", done.stdout)
        self.assertNotEqual(done.returncode, 0)

    def test_delays_that_are_counted_in_another_unit(self):
        for unit in ("1ps", "1us"):
            design = self.write(
                f"flat_{unit}.sv",
                f"""`timescale {unit}/1ps
                module flat_{unit}; logic ce = 0, cl = 0, di = 0; wire [10:1][15:0] com;
                  ccbsim_lcd #(.CHIP("lc75823")) lcd (.CE(ce), .CL(cl), .DI(di), .INH(1'b1),
                    .OSC(1'b0), .KEYS(30'b0), .COM(com));
                  initial begin
                    for (int i = -8; i < 160; i++) begin
                      #1us {{ce, di}} = {{i >= 0, i == -8 || i == -2}};
                      #1us cl = 1;
                      #1us cl = 0;
                    end
                    #1us ce = 0;
                    #4ms $display("%0d warnings, COM1 %0d", lcd.warnings(), com[1]);
                    $finish;
                  end
                endmodule""",
            )
            log = self.shell(*self.verilator(Path(design).resolve(), "--flatten")).stdout
            self.assertRegex(log, r"(?s)\[timer-late\].*\n1 warnings")

    def test_a_hierarchical_block(self):
        design = self.write(
            "split.sv",
            """`timescale 1ns/1ns
            module face(input ce, cl, di, clock, output logic d17); /* verilator hier_block */
              ccbsim_lcd #(.CHIP("lc75823")) lcd (
                .CE(ce), .CL(cl), .DI(di), .INH(1'b1), .OSC(1'b0), .KEYS(30'b0), .POLL(clock));
              always @(posedge clock) d17 <= lcd.segment(17);
            endmodule
            module split; wire ce, cl, di, d17; logic clock = 0;
              always #500 clock = !clock;
              player #("frame.txt") bus (.CE(ce), .CL(cl), .DI(di));
              face face (.*);
              initial #1ms begin $display("D17 is %0d", d17); $finish; end
            endmodule""",
        )
        sources = [Path(design).resolve(), SOURCES[1], DESIGNS / "timed.cpp"]
        kind = "--cc --exe --build --timing --hierarchical"
        command = self.verilator(*sources, POLLED, kind=kind)
        self.assertIn("D17 is 1", self.shell(*command).stdout)

    def test_a_colon_in_a_name(self):
        for command in self.simulators():
            for value, name in (
                ("run-10:30/lcd.vcd", None),
                ("run10:30/lcd.vcd", None),
                ("./radio:lcd.vcd", None),
                ("10:30.vcd", None),
                ("lcd:10:30.vcd", "10:30.vcd"),
                ("%m/%m.vcd", "lcd/lcd.vcd"),
            ):
                file = Path(name or value)
                file.parent.mkdir(exist_ok=True)
                self.shell(*command, f"+ccbsim_vcd={value}")
                self.assertIn("COM1", read_dump(file))
                file.unlink()
            for value in ("radio:x.vcd", "lcd,radio:x.vcd"):
                done = run(*command, f"+ccbsim_vcd={value}")
                self.assertIn("no instance is named", done.stdout)
                self.assertNotEqual(done.returncode, 0)

    def test_a_plusarg_that_does_nothing_is_a_warning(self):
        for command in self.simulators():
            for plusargs, phrase in (
                ("+ccbsim_pgn=x.png", "no plusarg +ccbsim_pgn; did you mean '+ccbsim_png'?"),
                ("--ccbsim_vcd=x.vcd", "did you mean '+ccbsim_vcd'?"),
                ("+ccbsim_vcd", "names no file"),
                ("+ccbsim_png=", "names no file"),
                ("+ccbsim_vcd=lcd:", "names no file"),
                ("+ccbsim_view=", "names no instance"),
                ("+ccbsim_vcd=a.vcd +ccbsim_vcd=b.vcd", "+ccbsim_vcd=b.vcd does nothing"),
            ):
                log = self.shell(*command, *plusargs.split()).stdout
                self.assertIn(phrase, log)
                self.assertIn("\n1 warnings", log)
            self.assertIn(PASSED, self.shell(*command, *FILES, *FILES, "+other").stdout)

    def test_failed_runs_are_marked_and_keep_the_good_files(self):
        for command in self.simulators():
            self.shell(*command, *FILES)
            good = {name: Path(name).read_bytes() for name in ("lcd.vcd", "lcd.png")}
            self.assertNotIn(b"cut short", good["lcd.vcd"])
            for _ in range(2):
                self.assertIn("note [cut-short]", run(*command, *FILES, "+fatal").stdout)
                self.assertIn("$comment ccbsim-cut-short", Path("lcd.vcd").read_text())
                for name, content in good.items():
                    self.assertEqual(Path(f"{name}.previous").read_bytes(), content)
            self.shell(*command, *FILES)
            self.assertEqual(list(Path().glob("*.previous")), [])

    def test_an_error_leaves_no_earlier_picture(self):
        for command in self.simulators():
            self.write("lcd.png", "good")
            self.assertNotEqual(run(*command, "+ccbsim_vcd=absent/x.vcd", FILES[1]).returncode, 0)
            self.assertFalse(Path("lcd.png").exists())
            self.assertEqual(Path("lcd.png.previous").read_text(), "good")
            self.assertNotEqual(run(*command, "+ccbsim_png=panel.json").returncode, 0)
            self.assertTrue(Path("panel.json").exists())

    def test_a_failed_write_fails_the_run(self):
        Path("full.png").symlink_to("/dev/full")
        for command in self.simulators():
            done = run(*command, "+ccbsim_png=full.png")
            self.assertIn("make room", done.stdout)
            self.assertNotEqual(done.returncode, 0)

    def blocked(self, command, *plusargs):
        """A run that has filled the pipe of its log."""
        process = subprocess.Popen(
            [*command, *plusargs, "+chatter"],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        for cleanup in (process.stdout.close, process.wait, process.kill):
            self.addCleanup(cleanup)
        nearly_full = fcntl.fcntl(process.stdout, fcntl.F_GETPIPE_SZ) - 8192
        waiting = bytearray(4)
        while int.from_bytes(waiting, sys.byteorder) < nearly_full:
            self.assertIsNone(process.poll())
            fcntl.ioctl(process.stdout, termios.FIONREAD, waiting)
            time.sleep(0.1)
        return process

    def test_a_log_that_nobody_reads(self):
        for command in self.simulators():
            process = self.blocked(command, *FILES)
            process.terminate()
            self.assertEqual(process.wait(timeout=15), -signal.SIGTERM)
            self.assertIn("$comment ccbsim-cut-short", Path("lcd.vcd").read_text())
            self.assertEqual(hidden_files(), [])
            Path("lcd.vcd").unlink()

    def test_a_second_signal_ends_it_at_once(self):
        # The dump goes to the full pipe too, so it would be waited for.
        process = self.blocked(self.model(), "+ccbsim_vcd=-", FILES[1])
        process.terminate()
        time.sleep(1)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(timeout=3), -signal.SIGTERM)
        self.assertEqual(hidden_files(), [])

    def test_an_interrupted_run_is_marked(self):
        for command in self.simulators():
            for number in (signal.SIGINT, signal.SIGTERM):
                self.write("lcd.vcd", "good")
                process = self.blocked(command, *FILES)
                process.send_signal(number)
                self.assertIn(b"note [cut-short]", process.communicate(timeout=60)[0])
                self.assertIn("$comment ccbsim-cut-short", Path("lcd.vcd").read_text())
                self.assertEqual(Path("lcd.vcd.previous").read_text(), "good")
                Path("lcd.vcd.previous").unlink()

    def test_a_key_scan_line_is_no_segment(self):
        self.write_traffic("frame.txt", "chip lc75853\non D120-D126\nsend")
        design = self.write(
            "scan.sv",
            """`timescale 1ns/1ns
            module scan; wire ce, cl, di;
              player #("frame.txt") bus (.CE(ce), .CL(cl), .DI(di));
              ccbsim_lcd #(.CHIP("lc75853")) lcd (.CE(ce), .CL(cl), .DI(di), .INH(1'b1));
              initial #4ms begin
                $display("%b%b%b", lcd.segment(119), lcd.segment(120), lcd.segment(121));
                $finish;
              end
            endmodule""",
        )
        self.assertEqual(self.shell(*self.icarus(design, SOURCES[1])).stdout, "010\n")
