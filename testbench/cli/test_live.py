"""A bus that arrives on a pipe which stays open."""

import os
import select
import signal
import subprocess
from pathlib import Path

from display import Windowed
from harness import CCBSIM, Case

import formats
from traffic import Wave, lc75847_blocks, lc75847_wave

RATE = 2_000_000
PANEL = {
    "size": [100, 30],
    "elements": [
        {"type": "rect", "name": "a", "at": [30, 0], "size": [40, 30], "bind": "D7", "reads": "lit"}
    ],
}


def two_refreshes():
    """D1 on, then half a second later D7, on probes with no names. Also the time between."""
    wave = lc75847_wave([1])
    wave.wait(250_000_000)
    between = wave.end
    wave.wait(250_000_000)
    for block in lc75847_blocks([7]):
        wave.send(0x85, block)
    wave.wait(250_000_000)
    return wave.rewired(["D0", "D1", "D2"], [2, 0, 1]), between


def as_samples(wave, unit=1, shift=0):
    runs = formats.runs(wave, RATE)
    return b"".join((levels << shift).to_bytes(unit, "little") * count for levels, count in runs)


def as_vcd(wave, changes):
    """Like sigrok's: a line for each moment, and nothing after the last edge."""
    lines = (
        f"#{time} " + " ".join(f"{levels >> n & 1}{'abc'[n]}" for n in range(3)) + "\n"
        for time, levels in changes
    )
    head = "".join(f"$var wire 1 {'abc'[n]} {name} $end\n" for n, name in enumerate(wave.names))
    head = f"$timescale 1 ns $end\n{head}$enddefinitions $end\n"
    return ((head if changes[0][0] == 0 else "") + "".join(lines)).encode()


def halves(kind):
    wave, between = two_refreshes()
    if kind == "raw":
        samples, cut = as_samples(wave), between * RATE // 10**9
        return samples[:cut], samples[cut:], ["--rate", RATE]
    first = [change for change in wave.changes if change[0] < between]
    rest = [change for change in wave.changes if change[0] >= between]
    return as_vcd(wave, first), as_vcd(wave, rest), []


class Pipes(Case):
    def start(self, *words):
        program = subprocess.Popen(
            [CCBSIM, *map(str, words)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self.addCleanup(program.__exit__, None, None, None)
        self.addCleanup(program.kill)
        return program

    def send(self, program, data):
        program.stdin.write(data)
        program.stdin.flush()

    def lines(self, program, count):
        text = b""
        while text.count(b"\n") < count:
            self.assertTrue(select.select([program.stdout], [], [], 60)[0], f"only: {text}")
            more = os.read(program.stdout.fileno(), 4096)
            self.assertTrue(more, f"it ended after: {text}")
            text += more
        return text.decode().splitlines()

    def test_each_transfer_is_printed_while_the_pipe_is_open(self):
        for kind, more in ("vcd", []), ("raw", []), ("vcd", ["--glitch", "100ns"]):
            with self.subTest(kind=kind, more=more):
                first, rest, options = halves(kind)
                program = self.start("decode", "-", *options, *more)
                self.send(program, first)
                lines = self.lines(program, 4)
                self.assertIn("85H  128 bits", lines[0])
                self.assertIn("on D1", lines[0])
                self.assertIn("DD 11", lines[3])
                self.send(program, rest)
                self.assertIn("on D7, off D1", self.lines(program, 4)[0])
                program.stdin.close()
                self.assertEqual(program.wait(60), 0)

    def test_ctrl_c_gives_the_report_so_far(self):
        first, _, options = halves("raw")
        program = self.start("replay", "-", *options)
        self.send(program, first)
        program.send_signal(signal.SIGINT)
        self.assertEqual(program.wait(60), 0)
        report = program.stdout.read().decode()
        self.assertIn("4 latched", report)
        self.assertIn("D1 (1 of 420)", report)

    def test_until_ends_an_endless_input(self):
        first, _, options = halves("raw")
        program = self.start("decode", "-", "--until", "100ms", *options)
        try:
            self.send(program, first)
        except BrokenPipeError:
            pass
        self.assertEqual(program.wait(60), 0)
        self.assertEqual(len(program.stdout.readlines()), 4)

    def test_waiting_for_traffic_takes_no_room(self):
        first, _, options = halves("raw")
        command = ["sh", "-c", 'ulimit -f 1024; exec "$@"', "sh", CCBSIM, "decode", "-", *options]
        self.assertIn("on D1", self.shell(*command, input=bytes(50_000_000) + first).stdout)

    def test_raw_samples_of_any_width(self):
        wave = lc75847_wave([3, 400])
        for unit, shift in (1, 5), (2, 7), (3, 20), (8, 61):
            Path("samples").write_bytes(as_samples(wave, unit, shift))
            report = self.report("samples", "--rate", RATE, "--channels", 8 * unit)
            self.assertEqual(report["on"], [3, 400])
            self.assertEqual(report["wires"]["CL"], f"D{shift + 1}")
            self.assertAlmostEqual(report["end"], wave.end / 1e9)
        self.refused(["replay", "samples"], "--rate")

    def test_raw_samples_as_sigrok_writes_them(self):
        formats.vcd(lc75847_wave([9]), Path("bus.vcd"))
        self.shell(*"sigrok-cli -I vcd:downsample=250 -i bus.vcd -O binary -o samples".split())
        self.assertEqual(self.report("samples", "--rate", "4MHz")["on"], [9])
        Path("stated").write_bytes(b"META samplerate: 1000\n" + bytes(500))
        self.assertIn("500 ms", self.ccbsim("info", "stated"))

    def test_a_table_is_not_taken_for_raw_samples(self):
        wave = Wave(["CE", "CL", "DI"])
        wave.send(0x85, lc75847_blocks([2])[0])
        wave.wait(2000)
        rows = (
            f"{formats.cells(wave, levels)}\n" * count for levels, count in formats.runs(wave, RATE)
        )
        self.write("table", "CE,CL,DI\n" + "".join(rows))
        self.assertEqual(self.report("table", "--rate", RATE)["on"], [2])


class LiveWindow(Windowed):
    def test_the_glass_follows_the_pipe_and_then_plays_it_back(self):
        first, rest, _ = halves("vcd")
        os.mkfifo("bus")
        with open(os.open("bus", os.O_RDWR), "wb", buffering=0) as bus:
            bus.write(first)
            self.open(CCBSIM, "view", "bus", "--panel", self.write("p.json", PANEL))
            self.title_has("live, 4 transfers", 'a ""')
            bus.write(rest)
            self.title_has("live, 8 transfers", 'a "lit"')
            self.eventually(lambda: self.colour(0.5, 0.2)[1], lambda green: green < 0.25)
        self.title_has("paused", "transfer 8 of 8", 'a "lit"')
        self.keys("Home")
        self.title_has("transfer 0 of 8")
        self.assertIn("8 latched", self.quit())
