"""CCB traffic for tests and benchmarks, made without any of ccbsim's own code."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

CE, CL, DI, INH = range(4)


@dataclass
class Wave:
    """Named channels, and their levels as a bit mask at each change. Times are nanoseconds."""

    names: list[str]
    changes: list[tuple[int, int]] = field(default_factory=lambda: [(0, 0)])
    end: int = 0

    def set(self, channel: int, level: int) -> None:
        time, levels = self.changes[-1]
        updated = levels & ~(1 << channel) | level << channel
        if time == self.end:
            self.changes[-1] = (time, updated)
        elif updated != levels:
            self.changes.append((self.end, updated))

    def wait(self, nanoseconds: int) -> None:
        self.end += nanoseconds

    def clock_out(self, bits: Iterable[int], half: int) -> None:
        for bit in bits:
            self.set(DI, bit)
            self.wait(half)
            self.set(CL, 1)
            self.wait(half)
            self.set(CL, 0)

    def send(self, address: int, bits: Sequence[int], half: int = 1000) -> None:
        self.wait(2 * half)
        self.clock_out((address >> i & 1 for i in range(8)), half)
        self.wait(half)
        self.set(CE, 1)
        self.clock_out(bits, half)
        self.wait(half)
        self.set(CE, 0)

    def toggles(self, channel: int) -> list[int]:
        pairs = zip(self.changes, self.changes[1:])
        return [time for (_, before), (time, after) in pairs if (before ^ after) >> channel & 1]

    def rewired(self, names: list[str], sources: Sequence[int]) -> "Wave":
        """Channel n of the result is channel sources[n] of this one."""
        moved = {
            levels: sum((levels >> source & 1) << n for n, source in enumerate(sources))
            for levels in {levels for _, levels in self.changes}
        }
        return Wave(names, [(time, moved[levels]) for time, levels in self.changes], self.end)


def bits(text: str) -> list[int]:
    return [int(digit) for digit in text if digit != " "]


def lc75847_blocks(on: Iterable[int], control: str = "0000 000 0 0 0 0 0") -> list[list[int]]:
    """The four transfers of 1/4 duty. `control` is P0-P3 CT0-CT2 DR DT FC SC BU."""
    lit = set(on)

    def display(first: int, last: int) -> list[int]:
        return [int(d in lit) for d in range(first, last + 1)]

    return [
        display(1, 108) + [0] * 6 + bits(control) + [0, 0],
        display(109, 212) + [0] * 22 + [0, 1],
        display(213, 316) + [0] * 22 + [1, 0],
        display(317, 420) + [0] * 22 + [1, 1],
    ]


def lc75847_wave(on: Iterable[int], control: str = "0000 000 0 0 0 0 0", half: int = 1000) -> Wave:
    wave = Wave(["CE", "CL", "DI"])
    for block in lc75847_blocks(on, control):
        wave.send(0x85, block, half)
    wave.wait(1_000_000)
    return wave


def standard_load(seconds: float) -> Wave:
    """An LC75847 with random data, CL at 500 kHz, and a full refresh every 20 ms."""
    chance = random.Random(1)
    wave = Wave(["CE", "CL", "DI"])
    for refresh in range(1, round(seconds * 50) + 1):
        for block in lc75847_blocks(d for d in range(1, 421) if chance.getrandbits(1)):
            wave.send(0x85, block)
        wave.end = refresh * 20_000_000
    return wave
