"""The datasheets' rules: each draws its finding when it is broken, and nothing when it is kept."""

import random
from pathlib import Path

from harness import Case, codes, read_dump, value_at

import formats
from traffic import CE, INH, Wave, lc75847_blocks, lc75847_wave

DIGIT = {"type": "7-segment", "name": "n", "at": [2, 2], "size": [11, 20]}
START = "inh low; send; wait 1ms; inh high"
EXTERNAL = "chip lc75897; inh low; set OC=1; on D40; send; wait 1ms; inh high"


class Checks(Case):
    def script(self, text):
        return self.write("s.ccb", text.replace("; ", "\n") + "\n")

    def run_script(self, text, *options):
        return self.report(self.script(text), *options)

    def panel(self, bind):
        return self.write("p.json", {"size": [15, 24], "elements": [DIGIT | {"bind": bind}]})

    def message(self, report, code, severity):
        """Of the one finding with this code and severity."""
        (found,) = [
            item["message"]
            for item in report["diagnostics"]
            if (item["code"], item["severity"]) == (code, severity)
        ]
        return found

    def assert_clean(self, report):
        self.assertEqual(report["diagnostics"], [])


class Clock(Checks):
    def test_a_stop_is_found_whenever_it_comes(self):
        stop = "clock 300kHz; wait 5ms; clock off; wait 2s"
        for rest in (
            "wait 2s; clock 300kHz; wait 5ms",
            f"{stop}; inh low; wait 1ms",
            f"{stop}; set BU=1; send control",
            f"{stop}; set OC=0; send control",
            f"{stop}; clock 300kHz; wait 5ms",
            stop,
        ):
            report = self.run_script(f"{EXTERNAL}; {rest}")
            self.assertRegex(self.message(report, "clock-range", "warning"), r"for 2\.0.* s.*DC")

    def test_it_may_stop_while_the_display_is_off(self):
        for off, on in (("inh low", "inh high"), ("set BU=1; send", "set BU=0; send")):
            self.assert_clean(
                self.run_script(
                    f"{EXTERNAL}; clock 300kHz; wait 5ms; {off}; clock off; wait 2s; "
                    f"clock 300kHz; {on}; wait 5ms"
                )
            )

    def test_flicker_goes_by_the_captured_clock(self):
        # FC0-FC2 = 000 divides by 6144.
        panel = self.panel("D33-D40")
        early = EXTERNAL.replace("inh low", "clock 150kHz; inh low")
        for text in (f"{early}; wait 9ms", f"{EXTERNAL}; clock 150kHz; wait 9ms"):
            report = self.run_script(text, "--panel", panel)
            self.assertIn("24.4 Hz", self.message(report, "flicker", "warning"))
            self.assertNotIn("48.8", self.ccbsim("replay", "s.ccb", "--panel", panel))
        self.assert_clean(self.run_script(f"{EXTERNAL}; clock 500kHz; wait 9ms", "--panel", panel))

    def test_the_history_follows_a_change_of_rate(self):
        self.script(f"{EXTERNAL}; clock 300kHz; wait 9ms; clock 150kHz; wait 9ms")
        self.assertRegex(
            self.ccbsim("replay", "s.ccb"), r"(?s)frame 48.8 Hz.* s +clock 150 kHz, frame 24.4 Hz\n"
        )

    def test_exf_agrees_with_the_clock(self):
        for clock, exf, agrees in (("38", 1, 1), ("300", 0, 1), ("38", 0, 0), ("300", 1, 0)):
            report = self.run_script(
                f"chip lc75809; clock {clock}kHz; set OC=1 EXF={exf}; {START}; wait 5ms"
            )
            self.assertEqual(codes(report), set())
            self.assertEqual("clock-range" not in codes(report, "note"), agrees)

    def test_ports_freeze_as_the_dump_shows(self):
        levels = set()
        for run in ("5.5ms", "8ms"):
            self.script(
                EXTERNAL.replace("OC=1", "OC=1 port1=pwm1 pwm1=16/64")
                + f"; clock 300kHz; wait {run}; clock off; wait 1s"
            )
            text = self.ccbsim("replay", "s.ccb", "--vcd", "a.vcd", "--pins", "P1")
            level = "high" if read_dump("a.vcd")["S1_P1"][-1][1] else "low"
            self.assertIn(f"P1 frozen {level}", text)
            levels.add(level)
        self.assertEqual(levels, {"high", "low"})

    def test_a_clock_into_an_output(self):
        for chip, control, fights in (("lc75876", 0, 1), ("lc75876", 1, 0), ("lc75897", 0, 0)):
            report = self.run_script(f"chip {chip}; clock 300kHz; set OC={control}; send; wait 5ms")
            self.assertEqual(codes(report, "note"), {"osci-driven"} if fights else set())
            self.assertEqual(codes(report), set())


class Refresh(Checks):
    def warns(self, text):
        return "update-span" in codes(self.run_script(f"chip lc75847; {text}"))

    def test_quick_refreshes(self):
        for text in (
            f"{START}; repeat 12; wait 100ms; send 01 10 11 00; end",
            f"{START}; wait 0.1s; set CT0=1; send control; wait 0.1s; on D200 D300 D400; "
            "send changed",
            f"{START}; repeat 12; wait 100ms; on D1; send 00; wait 100ms; send 01 10 11 00; end",
            "send 10 11; repeat 12; wait 100ms; send; end",
            "repeat 12; wait 100ms; send 00 01; end",
        ):
            self.assertFalse(self.warns(text), text)

    def test_firmware_that_sends_only_what_changed(self):
        for seed in range(10):
            chance = random.Random(seed)
            steps = [
                f"wait 100ms; send {' '.join(chance.sample(['00', '01', '10', '11'], count))}"
                for count in chance.choices([1, 2, 3], k=30)
            ]
            self.assertFalse(self.warns("; ".join([START, *steps])), seed)

    def test_slow_refreshes(self):
        slow = "send 00; wait 15ms; send 01; wait 15ms; send 10; wait 15ms; send 11"
        for text in (
            slow,
            f"{START}; wait 100ms; {slow}",
            f"{START}; wait 100ms; send 00 01; wait 40ms; send 10 11; wait 100ms; send",
            f"{START}; repeat 3; wait 100ms; send 00; wait 40ms; send 01 10 11; end",
            "repeat 3; wait 100ms; send 00; wait 40ms; send 01; end",
        ):
            self.assertTrue(self.warns(text), text)
        for off in ("inh low", "set SC=1", "set BU=1"):
            self.assertFalse(self.warns(f"{off}; repeat 3; {slow}; wait 50ms; end"), off)


class Unsent(Checks):
    FIRST_BLOCK = "chip lc75847; inh low; on D40; send 00; wait 1ms; inh high; wait 100ms"

    def test_the_last_blocks_may_be_left_out(self):
        report = self.run_script(self.FIRST_BLOCK, "--strict")
        self.assertIn("D109-D420", self.message(report, "undefined-shown", "note"))
        self.assert_clean(self.run_script(self.FIRST_BLOCK, "--panel", self.panel("D33-D40")))

    def test_but_not_those_that_are_used(self):
        report = self.run_script(
            self.FIRST_BLOCK.replace("on D40; ", ""), "--panel", self.panel("D105-D112")
        )
        self.assertIn("D109-D112 is", self.message(report, "undefined-shown", "warning"))
        for text in (
            f"{self.FIRST_BLOCK}; send 01 10 11",
            self.FIRST_BLOCK.replace("send 00", "send 00 10 11"),
            self.FIRST_BLOCK.replace("send 00", "send 01"),
            "chip lc75878; inh low; send control 000; wait 1ms; inh high",
        ):
            self.assertIn("undefined-shown", codes(self.run_script(text)), text)
            self.assertEqual(self.ccbsim("replay", "s.ccb").count("[undefined-shown]"), 1)

    def test_an_undefined_port(self):
        text = "chip lc75809; inh low; set ports=2 port2=pwm1; send {}; wait 1ms; inh high"
        report = self.run_script(text.format("1010 display"))
        self.assertIn("P2 is undefined", self.message(report, "undefined-port", "warning"))
        self.assertEqual(codes(self.run_script(text.format("all"))), set())

    def test_a_new_duty_needs_new_data(self):
        for chip, duty in (("lc75878", "1/9"), ("lc75847", "1/3")):
            change = f"chip {chip}; {START}; wait 10ms; set duty={duty}; send {{}}; wait 50ms"
            self.assertIn("duty-stale", codes(self.run_script(change.format("control")), "note"))
            for order in ("all", "display control"):
                self.assert_clean(self.run_script(change.format(order)))

    def test_a_change_of_mode_is_history(self):
        self.script(
            "chip lc75809; set ports=1 port1=pwm1; send; wait 10ms; set mode=simple; send; "
            "wait 10ms; set mode=normal; send"
        )
        self.assertRegex(
            self.ccbsim("replay", "s.ccb"),
            r"(?s) s +simple transfer mode, [^\n]*P1 as level\n.*normal transfer mode.*P1 as pwm1",
        )


class Darkness(Checks):
    def test_reset(self):
        self.assertIn("lacks DD 10 and 11", self.run_script("chip lc75854; send 00 01")["dark"])

    def test_key_reads_alone(self):
        self.assertRegex(self.run_script("chip lc75854; read")["dark"], "only key reads.*pull-up")

    def test_ones_that_run_into_the_control_bits(self):
        self.assertIn("all ones", self.run_script("chip lc75823; raw 41H 1*160")["dark"])
        report = self.run_script("chip lc75823; raw 41H 1*152")
        self.assertRegex(report["dark"], "one byte short.*last display byte")
        self.assertNotIn(";", self.run_script("chip lc75823; set BU=1; send")["dark"])

    def test_a_short_transfer_is_allowed(self):
        report = self.run_script("chip lc75823; on D9; send length=-1; wait 50ms", "--strict")
        self.assertIn("1 bit short", self.message(report, "short-transfer", "note"))
        self.assertEqual((report["on"], report["undefined"]), ([9], [1]))


class Bus(Checks):
    def printed(self, text, *options):
        lines = self.ccbsim("replay", self.script(text), *options).splitlines()
        return [line for line in lines if line.startswith(("warning [", "note ["))]

    def test_too_fast_a_clock_is_one_finding(self):
        (line,) = self.printed("chip lc75847; bus 4MHz; on D1 D3; send")
        self.assertRegex(line, r"at 4 MHz .* 3\.125 MHz is the highest")
        self.assertLessEqual({"tds", "tdh", "tphiH", "tphiL"}, codes(self.report("s.ccb")))
        (line,) = self.printed("chip lc75847; bus 4MHz; send", "--ignore", "tphiH")
        self.assertIn("3.125 MHz", line)
        self.assertEqual(self.printed("chip lc75847; bus 3.125MHz; on D1 D3; send"), [])

    def test_an_uneven_clock_must_be_slower_still(self):
        (line,) = self.printed("chip lc75847; bus tphiH=80ns tphiL=120ns tds=120ns; send")
        self.assertRegex(line, r"at 5 MHz .* 2\.5 MHz is the highest")

    def test_another_cause_keeps_its_line(self):
        lines = self.printed("chip lc75847; bus 4MHz tds=10ns; on D1; send")
        self.assertEqual(sorted(line.split()[1] for line in lines), ["[tds]", "[tphiH]"])

    def test_other_addresses_are_folded(self):
        others = "; ".join(f"raw {address:02X}H 0*24" for address in range(0x20, 0x34))
        (line,) = self.printed(f"chip lc75847; on D1; send; {others}")
        self.assertRegex(line, r"20 other addresses .*20H, 21H.* and 12 more")

    def test_a_pulse_at_start_up(self):
        for early in (True, False):
            wave = Wave(["CE", "CL", "DI"])
            for step in ("pulse", "refresh") if early else ("refresh", "pulse"):
                for block in lc75847_blocks([1]) if step == "refresh" else []:
                    wave.send(0x85, block)
                for level in (1, 0) if step == "pulse" else ():
                    wave.wait(5000)
                    wave.set(CE, level)
            formats.vcd(wave, Path("x.vcd"))
            self.assertEqual(
                codes(self.report("x.vcd"), "note"), set() if early else {"no-address"}
            )

    def test_inh_rises_before_ce_falls(self):
        wave = Wave(["CE", "CL", "DI", "INH"])
        wave.send(0x41, [1] + [0] * 159, half=20_000)
        fall = wave.changes.pop()
        wave.end -= 5000
        wave.set(INH, 1)
        wave.changes.append((fall[0], fall[1] | 1 << INH))
        wave.wait(100_000)
        formats.vcd(wave, Path("x.vcd"))
        self.assertIn("before CE falls", self.message(self.report("x.vcd"), "tc", "warning"))


class KeyReads(Checks):
    def read(self, command, key):
        self.script(f"chip lc75854; send; wait 30ms; {command}")
        report = self.report("s.ccb", "--press", f"KD{key}@2ms..25ms", command="decode")
        return report["transfers"][-1]["keys"], codes(report, "note")

    def test_a_short_read_reaches_only_the_first_keys(self):
        for command, last in (("raw 43H 0*8", 7), ("bus idle=high; raw 43H 0*8", 8)):
            self.assertEqual(self.read(command, last)[0], f"KD{last}")
            self.assertEqual(self.read(command, last + 1), ("no key", {"short-read"}))
        self.assertEqual(self.read("read", 30)[1], set())

    def test_do_takes_its_time(self):
        self.assertEqual(self.read("bus 1MHz; read", 7)[1], {"fast-read"})
        self.assertEqual(self.read("bus 300kHz; read", 7)[1], set())


class Levels(Checks):
    def replay(self, low, high, *options):
        wave = lc75847_wave([1])
        rows = ["Time [s],CE,CL,DI"]
        changes = dict(wave.changes)
        levels = 0
        for time in range(0, wave.changes[-1][0] + 5000, 250):
            levels = changes.get(time, levels)
            volts = [f"{high if levels >> wire & 1 else low:.3f}" for wire in range(3)]
            rows.append(",".join([f"{time / 1e9:.9f}", *volts]))
        return self.report(self.write("x.csv", "\n".join(rows) + "\n"), *options)

    def test_vih_is_a_share_of_vdd(self):
        self.assertIn(
            "3.3 V, under VIH of 4 V", self.message(self.replay(0, 3.3), "input-level", "note")
        )
        self.assertEqual(codes(self.replay(0, 3.3, "--vdd", "5")), {"input-level"})
        self.assert_clean(self.replay(0, 3.3, "--vdd", "3.3"))
        self.assert_clean(self.replay(0, 5))
        self.assertNotIn(
            "input-level", codes(self.replay(0, 3.3, "--chip", "lc75876", "--vdd", "5"))
        )

    def test_the_external_clock_has_levels_of_its_own(self):
        """From 0.7 VDD on the LC75897 and 0.4 VDD on the LC75876, up to VDD."""
        for chip, control, high, phrase in (
            ("lc75897", 1, 3.3, "OSC is 3.3 V, under VIH of 3.5 V"),
            ("lc75897", 1, 3.7, None),
            ("lc75897", 0, 3.3, None),
            ("lc75876", 1, 3.3, None),
            ("lc75876", 1, 5.8, "over the highest VIH of 5 V"),
        ):
            self.script(f"chip {chip}; clock 250kHz; set OC={control}; send; wait 1ms")
            self.ccbsim("encode", "s.ccb", "-o", "x.vcd")
            dump = read_dump("x.vcd")
            rows = ["Time [s],CE,CL,DI,OSC"]
            for time in range(0, dump["OSC"][-1][0], 500):
                levels = [int(value_at(dump[wire], time)) for wire in ("CE", "CL", "DI", "OSC")]
                volts = [f"{level * top:.3f}" for level, top in zip(levels, (5, 5, 5, high))]
                rows.append(",".join([f"{time / 1e9:.9f}", *volts]))
            report = self.report(self.write("x.csv", "\n".join(rows) + "\n"), "--vdd", "5")
            if phrase:
                self.assertIn(phrase, self.message(report, "input-level", "warning"))
            else:
                self.assertNotIn("input-level", codes(report))

    def test_the_other_limits(self):
        for low, high, phrase in (
            (1.5, 5, "VIL of 1 V"),
            (0, 8, "maximum of 7 V"),
            (-1, 5, "-0.3 V"),
        ):
            report = self.replay(low, high, "--vdd", "5")
            self.assertIn(phrase, self.message(report, "input-level", "warning"))
