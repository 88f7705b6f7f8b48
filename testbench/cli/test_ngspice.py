"""The glass as a load, held to ngspice on random pictures, loads and settings."""

import math
import random
import shutil
import unittest

from harness import EXAMPLES, Case, read_dump, value_at

import ngspice

# From the datasheets: duties, biases, frames, fosc, segment pins to use, a level's error, and the
# step of the ladder that the supply currents imply, if they do.
PARTS = {
    "lc75847": ((3, 4), (2, 3), (384, 192), 38e3, 105, 0.9, 10e3),
    "lc75878": ((8, 9, 10), (4,), None, 50e3, 73, 0.6, 11e3),
    "lc75897": ((3, 4), (2, 3), (6144, 3072, 1536), 300e3, 128, 0.9, 6.7e3),
    "lc75876": ((4,), (2, 3), (4608, 3072, 1536), 300e3, 66, 0.9, None),
    "lc75809": ((3, 4), (3,), (6144, 3072, 1536), 300e3, 86, 0.9, None),
    "lc75874": ((4,), (2, 3), (512,), 50e3, 66, 0.9, None),
}


@unittest.skipUnless(shutil.which("ngspice"), "ngspice is absent")
class AgainstNgspice(Case):
    worst = (0, 0)

    def assert_agrees(self, segments, measured, rms="rms", dc="dc"):
        for each in segments:
            rms_error = abs(each["rms"] / measured[f"{rms}{each['d']}"] - 1)
            dc_error = abs(each["dc"] - measured[f"{dc}{each['d']}"])
            self.assertLess(rms_error, 0.01, each)
            self.assertLess(dc_error, 0.005, each)
            self.worst = max(self.worst[0], rms_error), max(self.worst[1], dc_error)

    def random_glass(self, chance, duty, columns):
        """Rectangles of 1 to 16 square units on most crossings, by their D numbers."""
        shapes, areas = [], {}
        for d in range(1, duty * columns + 1):
            if d <= duty or chance.random() < 0.85:
                size = [chance.uniform(1, 4), chance.uniform(1, 4)]
                shapes += [{"type": "rect", "at": [d % 32 * 5, d // 32 * 5], "size": size}]
                shapes[-1]["bind"], areas[d] = f"D{d}", size[0] * size[1]
        self.write("p.json", {"size": [160, 120], "elements": shapes})
        return areas

    def ideal_steps(self, options, half_slot, duty):
        self.ccbsim("replay", "s", *options, "--vcd", "a.vcd", "--ladder", "--until", "100ms")
        dump = {role: pin for name, pin in read_dump("a.vcd").items() for role in name.split("_")}
        edge = next(time for time, _ in dump["COM1"] if time > 20e6)
        times = [edge + (n + 0.5) * half_slot * 1e9 for n in range(2 * duty)]
        return lambda pin: [int(value_at(dump[pin], time), 2) for time in times]

    def try_one(self, trial):
        chance = random.Random(trial)
        part = list(PARTS)[trial % len(PARTS)]
        duties, biases, frames, fosc, most_columns, level_error, inner = PARTS[part]
        duty, bias = chance.choice(duties), biases[trial // len(PARTS) % len(biases)]
        frame = chance.choice(frames) if frames else 64 * duty
        fosc = round(fosc * chance.uniform(0.8, 1.2))
        contrast = {"lc75878": chance.choice((100, 88)), "lc75874": 100}.get(part)
        contrast = contrast or chance.choice((100, 90, 75))
        supply, foot = (9, chance.choice((0, 1))) if part == "lc75878" else (5, 0)

        areas = self.random_glass(
            chance, duty, most_columns if trial < 6 else chance.randint(2, 30)
        )
        share_lit = chance.choice((0.1, 0.5, 0.9))
        lit = " ".join(f"D{d}" for d in areas if d == 1 or chance.random() < share_lit)
        settings = f"duty=1/{duty} bias=1/{bias}"
        settings += f" frame=fosc/{frame}" * bool(frames)
        settings += f" contrast={contrast}%" * (contrast < 100)
        self.write("s", f"chip {part}\nset {settings}\non {lit}\nsend\n")

        conditions = ["--fosc", fosc] + ["--vlcd", supply, "--vlcd4", foot] * (supply == 9)
        farads = math.exp(chance.uniform(math.log(5e-12), math.log(200e-12 if trial < 6 else 1e-9)))
        by_area = trial % 4 == 1
        tap_farads = chance.choice((0, 10e-9, 47e-9, 47e-9, 220e-9))
        options = ["--load-per-area", farads / 6] if by_area else ["--load", farads]
        options += ["--bias-capacitors", tap_farads]
        if not inner:
            inner = chance.choice((5e3, 20e3))
            options += ["--ladder-step", inner]
        step_ohms = inner
        if outer := chance.choice((None, None, 2.2e3, 10e3)):
            step_ohms = 1 / (1 / inner + 1 / outer)
            options += ["--bias-resistors", outer]
        ours = self.report("s", "--panel", "p.json", *conditions, *options)["electrical"]

        half_slot = frame / (2 * duty) / fosc
        glass = {
            d: (
                f"COM{(d - 1) % duty + 1}",
                f"S{(d - 1) // duty + 1}",
                farads * (by_area * area / 6 or 1),
            )
            for d, area in areas.items()
        }
        steps_of = self.ideal_steps(conditions, half_slot, duty)
        steps = {pin: steps_of(pin) for pin in sorted({p for c in glass.values() for p in c[:2]})}
        resistances = level_error / 20e-6, level_error / 100e-6
        top = supply * contrast / 100
        circuit = ngspice.Circuit(
            foot, top, bias, step_ohms, tap_farads, *resistances, half_slot, steps, glass
        )
        slowest = step_ohms * (2 * tap_farads + sum(c for _, _, c in glass.values()))
        measured = ngspice.solve(circuit, 2 + int(8 * slowest * fosc / frame))

        self.assertEqual([each["d"] for each in ours["segments"]], list(areas))
        self.assert_agrees(ours["segments"], measured)
        self.assertAlmostEqual(ours["current"] / measured["current"], 1, delta=0.01)

    def test_thirty_random_circuits(self):
        for trial in range(30):
            with self.subTest(trial):
                self.try_one(trial)
        print(f"at worst {self.worst[0]:.3%} in RMS and {1e3 * self.worst[1]:.2f} mV in DC")

    def test_the_netlist_of_a_replay_runs_and_agrees(self):
        """The second takes many frames to settle, and the third has tied taps."""
        self.write("half.ccb", "chip lc75874\nset bias=1/2\non D1-D70 D99\nsend\n")
        for script, *options in (
            (EXAMPLES / "marquee.ccb", "--load", "20pF", "--until", "1s", "--vlcd4", "0.5"),
            (EXAMPLES / "clock.ccb", "--load", "400pF", "--bias-capacitors", "2.2uF"),
            ("half.ccb", "--load", "100pF", "--bias-resistors", "10k"),
        ):
            ours = self.report(script, *options, "--spice", "a.cir")["electrical"]
            measured = ngspice.run("a.cir")
            self.assertEqual(len(measured), 2 * len(ours["segments"]) + 1)
            self.assert_agrees(ours["segments"], measured, "rms_d", "dc_d")
            self.assertAlmostEqual(ours["current"] / measured["current"], 1, delta=0.01)

    def test_the_netlist_of_a_check_has_the_dc_that_it_reports(self):
        given = [EXAMPLES / "clock.json", "--load", "300pF", "--spice", "a.cir"]
        best = self.report(*given, command="check")["recommended"]
        found = [abs(value) for name, value in ngspice.run("a.cir").items() if name[:2] == "dc"]
        self.assertGreater(max(found), 0.02)
        self.assertAlmostEqual(best["dc"], max(found), delta=0.002)
