"""The RISC-V board under Verilator, with and without timing, and under Icarus."""


import re
from pathlib import Path

from display import Windowed
from harness import BUILD, read_dump, value_at

MCU = BUILD / "testbench/mcu"
SIMULATORS = {name: [MCU / name / name] for name in ("timed", "steady", "untimed")} | {
    "icarus": ["vvp", MCU / "icarus.vvp"]
}


class Cosim(Windowed):
    def simulate(self, simulator, firmware, *plusargs):
        return self.shell(
            *SIMULATORS[simulator], f"+firmware={MCU}/{firmware}.hex", *plusargs
        ).stdout

    def readings(self, log, name):
        return [
            (int(time) // 1000, text)
            for time, text in re.findall(rf"at (\d+) us {name} reads '(.*?)'", log)
        ]

    def test_instructions(self):
        for simulator in SIMULATORS:
            self.assertIn("with a0 = 0\n", self.simulate(simulator, "instructions"))

    def test_tuner_and_the_simulators_agree(self):
        logs = {
            name: self.simulate(name, "tuner", f"+ccbsim_vcd=radio:{name}.vcd", "+trace_pins")
            for name in SIMULATORS
        }
        for name, log in logs.items():
            self.assertEqual(
                self.readings(log, "radio"),
                [(1, "87.5"), (40, "87.7"), (46, "87.9"), (62, ""), (70, "87.9")],
            )
            self.assertIn("FM is 1, 0 warnings", log)
            self.assertNotIn("radio: warning", log)
        self.ccbsim("diff", "timed.vcd", "steady.vcd")
        self.ccbsim("diff", "timed.vcd", "untimed.vcd")
        # Until the first clock edge resets the MCU, Icarus has X on the bus where Verilator has 0.
        self.ccbsim("diff", "timed.vcd", "icarus.vcd", "--from", "62ns")

        dump = read_dump("timed.vcd")
        pwm = [time for time, _ in dump["S1_P1"] if 35e6 < time < 60e6]
        self.assertEqual(
            (len(pwm) < 3, value_at(dump["S1_P1"], 50e6), value_at(dump["S1_P1"], 65e6)),
            (True, 5, 0),
        )
        for name, lateness in (("timed", 1), ("steady", 1), ("icarus", 1), ("untimed", 126)):
            traced = [
                tuple(map(int, row))
                for row in re.findall(r"at (\d+) ns P1 (\d) COM1 (\d+) S9 (\d+)", logs[name])
            ]
            for time, volts in dump["COM1"][1:]:
                self.assertTrue(
                    any(
                        0 <= row[0] - time <= lateness and row[2] == round(volts * 1000)
                        for row in traced
                    ),
                    (name, time),
                )
            for time, port, _, segment in traced:
                self.assertEqual(
                    (5 * port, segment),
                    (value_at(dump["S1_P1"], time), round(1000 * value_at(dump["S9"], time))),
                )

    def test_the_bus_that_verilator_wrote_replays_to_the_same_pins(self):
        self.simulate(
            "timed",
            "tuner",
            "+bus=bus.vcd",
            "+ccbsim_vcd=radio:live.vcd",
            "+ccbsim_png=radio:live.png",
        )
        self.ccbsim("replay", "bus.vcd", "--vcd", "again.vcd")
        self.assertIn(
            "(136 signals)",
            self.ccbsim("diff", "live.vcd", "again.vcd", "--signals", "COM*,S*,C?,DI,INH"),
        )
        self.assertEqual(Path("live.png").read_bytes()[:4], b"\x89PNG")

    def test_the_other_parts(self):
        for simulator in SIMULATORS:
            log = self.simulate(simulator, "dashboard", "+ccbsim_vcd=%m.vcd")
            for name, texts in (
                ("climate", ["21.5"] * 2),
                ("watch", ["9:41"] * 2),
                ("marquee", ["HI"] * 2),
                ("odometer", ["75809", "75810"]),
            ):
                self.assertEqual([text for _, text in self.readings(log, name)], texts)
                self.assertNotIn(f"{name}: warning", log)
                self.assertEqual(
                    self.report(
                        f"{name}.vcd",
                        "--chip",
                        re.search(r"lc\d+", Path(f"{name}.vcd").read_text())[0],
                    )["undefined"],
                    [],
                )

    def test_keys(self):
        for simulator in SIMULATORS:
            log = self.simulate(simulator, "keypad")
            # The press at 12 ms, 615 ticks of 38 kHz, and then a poll and the transfers.
            times, texts = zip(*self.readings(log, "deck"))
            self.assertEqual(texts, ("", "20"))
            self.assertIn(times, ((0, 28), (0, 29)))
            self.assertIn("with a0 = 1\n", log)

    def test_faulty_firmware_is_named(self):
        for simulator in SIMULATORS:
            self.assertRegex(
                self.simulate(simulator, "tuner_too_fast"),
                r"\[[\d.]+ us\] .*radio: warning \[tphiH\]: CL high time is 125 ns",
            )
            self.assertRegex(
                self.simulate(simulator, "tuner_wrong_length"),
                r"radio: warning \[length\]: .* 135 bits, not 136",
            )

    def test_live_window(self):
        self.open(*SIMULATORS["untimed"], f"+firmware={MCU}/tuner.hex", "+ccbsim_view=radio")
        self.title_has("ended at 0.074 s", 'station "87.9"')
        self.assertIn("halted", self.quit())
