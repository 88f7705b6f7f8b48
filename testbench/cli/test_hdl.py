"""The HDL module by itself, in small designs."""


import os
import re

from harness import read_dump, value_at
from simulators import DESIGNS, PLAIN, POLLED, Simulated

# The faster frame rate brings a deadline forward, and power saving takes them all away.
RADIO = """chip lc75897
    inh low
    set duty=1/4 frame=fosc/6144 port1=pwm1 port2=pwm2 pwm1=16/64 pwm2=40/64
    on D33 D35
    send
    wait 20us
    inh high
    at 25ms
    set frame=fosc/2304 pwm2=3/64
    send control
    at 45ms
    set power=save
    send control
    at 55ms
    set power=normal
    send control"""
DECK = "chip lc75853\nbus 100kHz\nsend\nat 55ms\nread"
LIT = "chip lc75897\nset duty=1/4\non all\n"


class Hdl(Simulated):
    def check_readers(self, log, lateness):
        """What the design saw, beside the model's own record of its pins."""
        radio, deck = read_dump("radio.vcd"), read_dump("deck.vcd")
        for name, pins, reading in (
            ("common", [radio["COM2"]], lambda volts: round(volts * 1000)),
            ("segment", [radio["S9"]], lambda volts: round(volts * 1000)),
            ("backlight", [radio["S1_P1"], radio["S2_P2"]], lambda *volts: int(5 in volts)),
            ("key_line", [deck["KS4"]], lambda volts: int(volts > 0)),
            ("interrupt", [deck["DO"]], lambda volts: int(volts == 0)),
        ):
            times = sorted({time for pin in pins for time, _ in pin if time > 5e6} | {5e6})
            values = [reading(*(value_at(pin, time) for pin in pins)) for time in times]
            expected = [
                (time, value)
                for time, value, before in zip(times[1:], values[1:], values)
                if value != before
            ]
            seen = [
                (float(time) * 1000, int(value))
                for time, value in re.findall(rf"(?m)^{name} (\S+) (\d+)", log)
            ]
            seen = [row for row in seen if row[0] > 5e6]
            self.assertGreater(len(expected), 3, name)
            self.assertEqual([value for _, value in seen], [value for _, value in expected], name)
            for (time, _), (due, _) in zip(seen, expected):
                self.assertTrue(-0.001 < time - due < lateness + 1.001, (name, time, due))
        self.assertNotIn("warning", log)

    def test_outputs_keep_time_whichever_of_them_is_read(self):
        self.write_traffic("radio.txt", RADIO)
        self.write_traffic("deck.txt", DECK)
        sources = [DESIGNS / "readers.sv", DESIGNS / "player.sv"]
        icarus = self.icarus(*sources)
        self.shell(*icarus, "+ccbsim_vcd=by_port:radio.vcd")
        self.check_readers(self.shell(*icarus, "+ccbsim_vcd=scanning:deck.vcd").stdout, 0)
        for defines in ([], [PLAIN]):
            self.check_readers(self.shell(*self.verilator(*sources, *defines)).stdout, 0)
            self.check_readers(self.shell(*self.verilator(*sources, *defines, POLLED)).stdout, 1000)

            steady = self.verilator(*sources, *defines, "-GPOLL_NS=1000")
            # An edge between two nanoseconds can only wait for a whole number of them.
            self.check_readers(self.shell(*steady).stdout, 1)
            self.assertRegex(
                self.shell(*steady, "+stop_clock").stdout,
                r"by_port: warning \[poll-late\]: .* leave POLL_NS out",
            )

    def test_questions_are_answered_as_of_their_time(self):
        self.write_traffic("running.txt", LIT + "send")
        self.write_traffic(
            "stopping.txt", LIT + "set clock=external\nclock 300kHz\nsend\nat 10ms\nclock off"
        )
        sources = [DESIGNS / "questions.sv", DESIGNS / "player.sv"]
        for build, options in (
            (self.icarus, []),
            (self.verilator, []),
            (self.verilator, [POLLED]),
        ):
            command = build(*sources, *options)
            # A chip that kept time for unread pins would never end. Freed memory is spoilt.
            log = self.shell(
                "timeout", 60, *command, env=os.environ | {"MALLOC_PERTURB_": "85"}
            ).stdout
            # Once the clock is known to have stopped, only one common is left selected.
            self.assertEqual(re.findall(r"dark: (\d)", log), ["4", "1"], log)
            self.assertIn("at the end: 1, 0 warnings", log)

    def test_x_and_z_under_icarus(self):
        self.write(
            "t.sv",
            """`timescale 1us/1ps
            module t; reg ce = 0, cl = 0, di = 0, inh = 0;
              wire [10:1][15:0] com; wire [12:1] p;
              ccbsim_lcd #(.CHIP("lc75878")) lcd(.CE(ce), .CL(cl), .DI(di), .INH(inh),
                .COM(com), .P(p));
              initial begin
                #1 $display("low %h %b", com[1], p[1]); di = 1'bz;
                repeat (8) begin #1 cl = 1; #1 cl = 0; end
                #1 ce = 1; #1 ce = 0; #1 cl = 1'bx; #1 inh = 1'bz;
                #1 $display("z %h %b %0d", com[1], p[1], lcd.warnings());
              end
            endmodule""",
        )
        log = self.shell(*self.icarus("t.sv")).stdout
        for phrase in (
            "low 0000 0",
            "DI is X or Z during an address",
            "[20 us] t.lcd: warning [unknown-input]: CL is X or Z",
            "INH is X or Z",
            "z ffff x 3",
        ):
            self.assertIn(phrase, log)
