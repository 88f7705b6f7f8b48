"""The Python module, from the build folder."""

import math
import os
import signal
import sys
import threading
from pathlib import Path

from harness import BUILD, EXAMPLES, Case, block, read_dump

MODULES = BUILD / "lib/python3/dist-packages"
sys.path.insert(0, str(MODULES))

import ccbsim  # noqa: E402
import scheduler  # noqa: E402

# An LC75823's 160 bits: D1 and D3 on, and DR for 1/3 bias.
FRAME = [0b101, *[0] * 18, 0x10]

# An LC75853's three blocks of 56 bits, which end in DD, with every other bit 0.
AWAKE = [[0] * 6 + [dd] for dd in (0x00, 0x80, 0x40)]


class Module(Case):
    def test_the_manuals_tests(self):
        self.write("counter.json", block("python.md", "json"))
        tests = block("python.md", "python", 0)
        command = ["sh", "-ec", block("python.md", "sh")]
        env = os.environ | {"PYTHONPATH": str(MODULES), "PATH": "/usr/bin:/bin"}
        self.write("test_counter.py", tests)
        self.assertIn("2 passed", self.shell(*command, env=env).stdout)
        self.assertEqual(Path("counter.png").read_bytes()[:4], b"\x89PNG")
        self.write("test_counter.py", tests.replace("0x5B,", "0x5A ,"))
        self.assertIn("1 failed", self.shell(*command, env=env, status=1).stdout)

    def test_latches_pins_and_a_dump(self):
        changes = []
        with ccbsim.Chip("LC75823", vdd=4.5, vlcd=4.5, dump=Path("x.vcd")) as chip:
            self.assertIsNone(chip.latch("D1"))
            self.assertIsNone(chip.read("S1"))
            self.assertTrue(math.isnan(chip.volts("S1")))
            chip.send(0x41, bytes(FRAME))
            self.assertEqual([chip.latch(name) for name in ("D1", "D2", "DR")], [True, False, True])
            self.assertEqual([chip.visible(name) for name in ("D3", "S1.COM2")], [True, False])
            chip.on_pin_change(lambda *change: changes.append(change))
            chip.wait(0.02)
        com1 = [(time, volts) for time, pin, volts in changes if pin == "COM1"]
        self.assertEqual({round(volts, 6) for _, volts in com1}, {0, 1.5, 3, 4.5})
        self.assertAlmostEqual(com1[2][0] - com1[1][0], 64 / 38e3)
        self.assertAlmostEqual(read_dump("x.vcd")["COM1"][-1][0] / 1e9, com1[-1][0], 8)
        self.assertEqual(chip.warnings, [])

    def test_time_is_not_cut_to_32_bits(self):
        with ccbsim.Chip("lc75823") as chip:
            chip.wait(40 * 86400)
            chip.wait(0.25)
            self.assertEqual(chip.now, 40 * 86400 + 0.25)
            self.assertRaisesRegex(ccbsim.Error, "46 days", chip.wait, 40 * 86400)

    def test_a_key_is_read_over_spi(self):
        with ccbsim.Chip("lc75853") as chip:
            for data in AWAKE:
                chip.send(0x42, data)
            chip.press(11)
            chip.wait(0.1)
            self.assertIs(chip.read("DO"), False)
            chip.spi(0x43, hz=1e5)
            chip.write("CE", 4)
            chip.wait(1e-5)
            keys = bytes(chip.spi(0, hz=1e5, mode=3) for _ in range(4))
            self.assertEqual(int.from_bytes(keys, "little") & 0x3FFFFFFF, 1 << 10)

    def test_what_cannot_be_done_raises(self):
        with ccbsim.Chip(panel=EXAMPLES / "clock.json") as chip:
            for call, *arguments in (
                (chip.text, "nothing"),
                (chip.text, "nothing else"),
                (chip.visible, "D999"),
                (chip.visible, "D999"),
                (chip.visible, "17"),
                (chip.text, "time\0x"),
                (chip.on_pin_change, 5),
                (chip.latch, "CTO"),
                (chip.latch, "D999"),
                (chip.volts, "COM99"),
                (chip.write, "DO", 1),
                (chip.write, "CE", "0"),
                (chip.send, 0x100000041, FRAME),
                (chip.send, 0x41, FRAME, 161),
                (chip.spi, 256),
                (chip.wait, -1),
                (chip.wait, math.nan),
                (chip.press, 1),
                (chip.picture, "nowhere/x.png"),
            ):
                with self.subTest(call=call.__name__, arguments=arguments):
                    self.assertRaises(ccbsim.Error, call, *arguments)
            self.assertRaises(TypeError, chip.send, 0x41, 20)
            self.assertRaises(AttributeError, setattr, chip, "vdd", 3)
        self.assertEqual(chip.warnings, [])
        self.assertRaisesRegex(ccbsim.Error, "closed", chip.wait, 1)
        self.assertRaisesRegex(ccbsim.Error, "lc99", ccbsim.Chip, "lc99")
        self.assertRaisesRegex(ccbsim.Error, "vdd", ccbsim.Chip, "lc75823", vdd=5000)

    def test_an_exception_in_a_callback_is_not_lost(self):
        with ccbsim.Chip("lc75823") as chip:
            chip.send(0x41, FRAME)
            chip.on_pin_change(lambda *_: 1 / 0)
            self.assertRaises(ZeroDivisionError, chip.wait, 0.01)
            chip.on_pin_change(lambda *_: chip.wait(1))
            self.assertRaisesRegex(ccbsim.Error, "not drive it", chip.wait, 0.01)
            chip.on_pin_change(None)
            chip.wait(0.01)

    def test_following_a_design(self):
        design = scheduler.Design(self, "ce cl di do")
        design.wait(7e-3)

        def clock(byte):
            for place in range(8):
                design.set(di=byte >> place & 1, cl=0)
                design.wait(5e-6)
                design.set(cl=1)
                design.wait(5e-6)

        with ccbsim.Chip("lc75853") as chip:
            design.set(ce="x", cl="x", di="z")
            ccbsim.follow(chip, design.ce, design.cl, design.di, do=design.do)
            design.wait(1e-3)
            design.set(ce=0, cl=0, di=0)
            design.wait(1e-3)
            for data in AWAKE:
                clock(0x42)
                design.set(ce=1)
                design.wait(5e-6)
                for byte in [0b10, *data[1:]]:
                    clock(byte)
                design.set(ce=0)
                design.wait(5e-6)
            self.assertEqual((chip.latch("D1"), chip.latch("D2")), (False, True))
            chip.press(3)
            design.wait(1e-3)
            self.assertEqual(design.do.value, 1)
            design.wait(0.1)
            self.assertEqual(design.do.value, 0)
            self.assertAlmostEqual(chip.now, design.now / 1e12 - 7e-3)
            self.assertRaisesRegex(ccbsim.Error, "follows a design", chip.wait, 1)
        self.assertEqual(chip.warnings, [])

    def test_a_wire_that_is_never_driven(self):
        design = scheduler.Design(self, "ce cl di")
        design.set(ce="z")
        with ccbsim.Chip("lc75823") as chip:
            ccbsim.follow(chip, design.ce, design.cl, design.di)
            design.wait(1e-3)
            design.set(cl=1)
        (warning,) = chip.warnings
        self.assertRegex(warning.message, "^CE is X or Z[^.]*$")

    def follow_a_frame(self, order, wires="ce cl di"):
        """DI changes as CL rises, and the two are written in the given order."""
        design = scheduler.Design(self, "ce cl di")
        with ccbsim.Chip("lc75823") as chip:
            ccbsim.follow(chip, *(getattr(design, name) for name in wires.split()))
            design.wait(1e-6)
            for place in range(168):
                levels = {"di": [0x41, *FRAME][place // 8] >> place % 8 & 1, "cl": 1}
                for change in ({"ce": int(place >= 8)}, *({n: levels[n]} for n in order), {}):
                    design.set(**change)
                    design.wait(0 if change.keys() & set(order) else 1e-6)
                design.set(cl=0)
                design.wait(1e-6)
            design.set(ce=0)
            design.wait(1e-6)
            latched = chip.latch("D1"), chip.latch("D2"), chip.transfers
        return latched, {warning.code for warning in chip.warnings}

    def test_the_order_of_changes_at_one_time_does_not_matter(self):
        for order in (("di", "cl"), ("cl", "di")):
            self.assertEqual(self.follow_a_frame(order), ((True, False, 1), {"tds"}))

    def test_crossed_wires_do_not_pass(self):
        self.assertEqual(
            self.follow_a_frame(("di", "cl"), "cl ce di"), ((None, None, 0), {"no-transfer"})
        )

    def test_a_followed_chip_calls_back_on_time(self):
        design = scheduler.Design(self, "ce cl di")
        delays = []
        with ccbsim.Chip("lc75823") as chip:
            chip.send(0x41, FRAME)
            start = chip.now
            ccbsim.follow(chip, design.ce, design.cl, design.di)
            chip.on_pin_change(lambda time, *_: delays.append(design.now / 1e12 + start - time))
            design.wait(0.02)
        self.assertGreater(len(delays), 100)
        self.assertLess(max(delays), 1e-9)

    def test_a_failed_run_spoils_no_good_dump(self):
        self.write("x.vcd", "good")
        with self.assertRaises(ZeroDivisionError), ccbsim.Chip("lc75823", dump="x.vcd") as chip:
            chip.send(0x41, FRAME)
            chip.wait(1 / 0)
        self.assertEqual(Path("x.vcd.previous").read_text(), "good")
        self.assertIn("failed or was interrupted", self.ccbsim("diff", "x.vcd", "x.vcd", status=1))

    def test_a_dump_with_an_external_clock(self):
        with ccbsim.Chip("lc75876", dump="x.vcd") as chip:
            self.assertRaisesRegex(ccbsim.Error, "has_osc", chip.write, "OSC", 1)
        with ccbsim.Chip("lc75876", dump="x.vcd", has_osc=True) as chip:
            chip.wait(1e-6)
            chip.write("OSC", 1)
        self.assertEqual(read_dump("x.vcd")["OSC"], [(0, "0"), (1000, "1")])

    def test_threads_take_turns(self):
        def send():
            for _ in range(50):
                chip.send(0x41, FRAME)

        with ccbsim.Chip("lc75823") as chip:
            threads = [threading.Thread(target=send) for _ in range(4)]
            for step in (threading.Thread.start, threading.Thread.join):
                for thread in threads:
                    step(thread)
            self.assertEqual((chip.transfers, chip.warnings), (200, []))

    def test_ctrl_c_is_not_lost_in_a_callback(self):
        self.addCleanup(signal.signal, signal.SIGALRM, signal.SIG_DFL)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for _ in range(10):
            with ccbsim.Chip("lc75823") as chip, self.assertRaises(KeyboardInterrupt):
                chip.send(0x41, FRAME)
                chip.on_pin_change(lambda *_: None)
                signal.setitimer(signal.ITIMER_REAL, 0.002)
                for _ in range(1000):
                    chip.wait(0.1)
