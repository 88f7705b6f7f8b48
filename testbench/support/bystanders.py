"""What else is found on an analyzer's probes. None of it is CCB, and some is much like it."""

import random
from collections.abc import Callable, Iterable, Sequence

from traffic import Wave


def msb_first(data: Iterable[int]) -> list[int]:
    return [byte >> i & 1 for byte in data for i in range(7, -1, -1)]


def spi_display(chance: random.Random) -> Wave:
    """Its D/C wire is low over a command byte and high over the data, exactly as CE would be."""
    data_command, select = 0, 3
    wave = Wave(["dc", "sck", "sda", "cs"], [(0, 1 << select)])
    half = chance.choice((100, 250, 1000))
    selects_each_byte = chance.random() < 0.3

    def send(level: int, data: bytes) -> None:
        for byte in data:
            wave.set(data_command, level)
            wave.set(select, 0)
            wave.clock_out(msb_first([byte]), half)
            wave.wait(half)
            wave.set(select, int(selects_each_byte))
            wave.wait(half)

    def command(code: int, length: int) -> None:
        send(0, bytes([code]))
        send(1, chance.choice((chance.randbytes(length), bytes(length))))
        wave.set(select, 1)
        wave.wait(4 * half)

    for _ in range(chance.randint(6, 20)):
        command(chance.randrange(256), chance.choice((0, 0, 1, 1, 2, 3, 5, 7, 8, 14, 16, 20)))
    drawing = [(chance.randrange(256), length) for length in (4, 4, chance.randint(2, 24))]
    for code, length in drawing * chance.randint(1, 8):
        command(code, length)
    return wave.rewired(wave.names[:3], range(3)) if chance.random() < 0.25 else wave


def i2c(chance: random.Random) -> Wave:
    """With a port expander's outputs beside it."""
    scl, sda = 1, 2
    wave = Wave(["p0", "scl", "sda", "p1"], [(0, 0b110)])
    device = chance.randrange(8, 120)
    for count in range(chance.randint(5, 30)):
        wave.wait(20_000)
        wave.set(sda, 0)
        wave.wait(2500)
        wave.set(scl, 0)
        for byte in bytes([2 * device]) + chance.randbytes(chance.randint(1, 8)):
            wave.clock_out(msb_first([byte]) + [0], 2500)
        for wire, level in ((scl, 1), (sda, 1), (0, count & 1), (3, count >> 1 & 1)):
            wave.wait(2500)
            wave.set(wire, level)
    return wave


def uart(chance: random.Random) -> Wave:
    """As a simulation shows it: with its bit clock and its busy flag."""
    wave = Wave(["busy", "baud", "tx"], [(0, 0b100)])
    half = chance.choice((4340, 13_000))
    for _ in range(chance.randint(3, 12)):
        wave.clock_out([1] * chance.choice((8, 8, chance.randint(1, 40))), half)
        wave.set(0, 1)
        for byte in chance.randbytes(chance.randint(1, 16)):
            wave.clock_out([0, *reversed(msb_first([byte])), 1], half)
        wave.set(0, 0)
    return wave


def counter(chance: random.Random) -> Wave:
    """Binary or Gray, with a decoded count."""
    width, step, is_gray = chance.randint(5, 9), chance.choice((200, 1000)), chance.random() < 0.3
    modulus = chance.choice((1 << width, chance.randint(1 << width - 1, 1 << width)))
    period = chance.choice((8, 16, 32))
    mark = chance.randrange(period)
    changes = []
    for tick in range(chance.randint(300, 1500)):
        count = tick % modulus
        code = count ^ count >> 1 if is_gray else count
        changes.append((tick * step, code | (count % period // 2 == mark // 2) << width))
    return Wave([f"q{n}" for n in range(width + 1)], changes, changes[-1][0] + step)


def random_wires(chance: random.Random) -> Wave:
    odds = [1, *(chance.choice((0.5, 0.2, 0.05, 0.01, 0.004)) for _ in range(chance.randint(2, 5)))]
    wave = Wave([f"r{n}" for n in range(len(odds))])
    for _ in range(chance.randint(300, 1500)):
        wave.wait(chance.randint(200, 900))
        levels = wave.changes[-1][1]
        for channel, odd in enumerate(odds):
            if chance.random() < odd:
                wave.set(channel, ~levels >> channel & 1)
    return wave


KINDS: tuple[Callable[[random.Random], Wave], ...] = (spi_display, i2c, uart, counter, random_wires)


def side_by_side(waves: Sequence[Wave], order: Sequence[int]) -> Wave:
    """One capture of them all. Their channels, in turn, go to the probes that `order` lists."""
    events, first = [], 0
    for wave in waves:
        probes = order[first : first + len(wave.names)]
        first += len(wave.names)
        keep = ~sum(1 << probe for probe in probes)
        moved = {
            levels: sum((levels >> n & 1) << probe for n, probe in enumerate(probes))
            for levels in {levels for _, levels in wave.changes}
        }
        events += [(time, keep, moved[levels]) for time, levels in wave.changes]
    at: dict[int, int] = {}
    now = 0
    for time, keep, levels in sorted(events):
        at[time] = now = now & keep | levels
    end = max(wave.end for wave in waves) + 100_000
    return Wave([f"D{n}" for n in range(first)], list(at.items()), end)
