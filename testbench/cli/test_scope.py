"""The page's waveforms, which are played again from copies of the chip, beside an unbroken dump."""

import bisect
import math
import unittest

from harness import BUILD, Case, read_dump

COLUMNS = 1000
PRESSES = "KD7@3.01s..3.05s"


class Scope(Case):
    def setUp(self):
        """Some 400,000 edges, which make several stretches."""
        super().setUp()
        lines = ["chip lc75854", "repeat 300", "on D1 D2", "send", "wait 5ms", "off D1", "send"]
        self.write("bus.ccb", "\n".join([*lines, "wait 5ms", "end", "wait 1s", ""]))

    def sweep(self, start, end, *pins):
        done = self.shell(BUILD / "bin/sweep", "bus.ccb", PRESSES, f"{start}us", f"{end}us", *pins)
        head, *lines = done.stdout.splitlines()
        traces = [list(map(float, line.split())) for line in lines[: 1 + len(pins)]]
        fields = [line.split(maxsplit=2) for line in lines[1 + len(pins):]]
        return head.split(), traces, fields

    def test_the_pins_are_the_dumps(self):
        pins = ["COM1", "S1_P1", "KS2_S41", "DO"]
        self.ccbsim("replay", "bus.ccb", "--press", PRESSES, "--vcd", "pins.vcd")
        dump = read_dump("pins.vcd")
        spans = (0, 20_000), (3_000_000, 80_000), (4_100_000, 3000), (100, 4_000_000)
        for start, length in spans:
            head, traces, _ = self.sweep(start, start + length, *pins)
            self.assertEqual(head[0], "whole")
            for name, trace in zip(["CL", *pins], traces):
                times = [time for time, _ in dump[name]]
                for column, level in enumerate(trace):
                    # The dump rounds to nanoseconds, so a change at the edge may be either side.
                    end = 1000 * start + length * (column + 1)
                    near = [dump[name][bisect.bisect(times, end + off) - 1][1] for off in (-2, 2)]
                    near = [math.nan if value == "x" else float(value) for value in near]
                    self.assertIn(f"{level:.3f}", [f"{value:.3f}" for value in near], (name, end))

    def test_the_fields_are_the_datasheets(self):
        """The LC75854's first block has D1-D44, two zeros, eight control bits, and DD = 00."""
        transfers = self.report("bus.ccb", command="decode")["transfers"]
        before, block = (round(1e6 * transfers[i]["time"]) for i in (1599, 1600))
        _, _, fields = self.sweep(block - 1000, block)
        self.assertGreater(block - before, 1000)
        names = [name for *_, name in fields]
        self.assertEqual(names, ["42H", "D1-D44", "zeros", "S0-DR", "DD 00"])
        self.assertEqual([end for _, end, _ in fields[:-1]], [start for start, *_ in fields[1:]])
        self.assertAlmostEqual(float(fields[-1][1]), block / 1e6, places=5)

    def test_too_long_a_span_says_how_far_it_got(self):
        self.write("bus.ccb", "chip lc75854\nsend\nwait 10000s\n")
        (state, reached), _, _ = self.sweep(0, 10**10, "COM1")
        self.assertEqual(state, "dense")
        self.assertTrue(10 < float(reached) < 10000)


if __name__ == "__main__":
    unittest.main()
