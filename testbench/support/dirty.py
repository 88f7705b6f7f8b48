"""Captures as a bench gives them, each with its truth, and the judging of ccbsim's answer."""

import json
import random
import subprocess
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from refreshes import PARTS, refresh
from traffic import CE, CL, DI

Transfer = tuple[int, list[int]]

MISTAKES = ("msb-first", "wrong-edge", "ce-inverted", "byte-long", "byte-short")
CODES = {
    "msb-first": {"reversed-address", "bit-order"},
    "wrong-edge": {"clock-edge"},
    "ce-inverted": {"ce-framing"},
    "byte-long": {"length"},
    "byte-short": {"length", "short-transfer"},
}


@dataclass
class Bench:
    """A capture in the making: each channel's toggles in nanoseconds, from a low level."""

    chance: random.Random
    kinds: Sequence[str]
    part: str
    half: int  # of the clock's period
    toggles: list[list[int]] = field(default_factory=lambda: [[], [], []])
    now: int = 0
    rate: float = 24e6
    start: int = 0
    mistakes: Sequence[str] = ()
    slips_at_end: bool = False
    lit: list[int] = field(default_factory=list)
    spans: list[tuple[int, int]] = field(default_factory=list)  # of the driver's transfers
    inh: int | None = None

    def set(self, channel: int, level: int, after: int = 0) -> None:
        self.now += after
        if len(self.toggles[channel]) % 2 != level:
            self.toggles[channel].append(self.now)

    def clock_out(self, bits: Iterable[int], is_late: bool) -> None:
        high = self.half * 4 // 5 if "slow-rate" in self.kinds else self.half
        for bit in bits:
            if not is_late:
                self.set(DI, bit)
            self.set(CL, 1, 2 * self.half - high)
            if is_late:
                self.set(DI, bit, high // 3)
            self.set(CL, 0, high - is_late * (high // 3))

    def send(self, transfer: Transfer, mistakes: Sequence[str] = ()) -> None:
        address, data = transfer
        if "byte-long" in mistakes:
            data = data + [0] * 8 if self.slips_at_end else [0] * 8 + data
        if "byte-short" in mistakes:
            data = data[:-8] if self.slips_at_end else data[8:]
        bits = [address >> i & 1 for i in range(8)] + data
        if "msb-first" in mistakes:
            bits = [bits[i ^ 7] for i in range(len(bits))]
        self.now += 4 * self.half
        self.clock_out(bits[:8], "wrong-edge" in mistakes)
        self.set(CE, 1, self.half)
        self.clock_out(bits[8:], "wrong-edge" in mistakes)
        self.set(CE, 0, self.half)

    def wiggle(self, channels: Sequence[int], count: int, longest: int) -> None:
        for _ in range(count):
            channel = self.chance.choice(channels)
            self.set(channel, 1 - len(self.toggles[channel]) % 2, self.chance.randint(400, longest))
        for channel in channels:
            self.set(channel, 0, 1000)


def noise_at_power_up(bench: Bench) -> None:
    bench.wiggle((CE, CL, DI), bench.chance.randint(20, 200), bench.chance.choice((3000, 30_000)))
    bench.now += bench.chance.choice((2, 5, 3_600_000)) * 1_000_000


def tuner(bench: Bench, count: int) -> None:
    for n in range(count):
        data = [bench.chance.getrandbits(1) for _ in range(24)]
        bench.send(((0x28, 0x29)[n % 2], data), [m for m in bench.mistakes if m in MISTAKES[:3]])
        bench.now += 50_000


def traffic(bench: Bench) -> None:
    """One picture is refreshed. Two refreshes at least, where the first may be missed in part."""
    chance, kinds = bench.chance, bench.kinds
    transfers = refresh(bench.part, chance)
    shapes = PARTS[bench.part][1]
    picture = [bit for (_, data), shape in zip(transfers, shapes) for bit in data[: shape[0]]]
    bench.lit = [d for d, bit in enumerate(picture, 1) if bit]
    needs_several = {"mid-start", "slow-line", "two-mistakes", "slow-rate"} & set(kinds)
    bench.now += 100_000
    if "inh" in kinds and bench.part != "lc75853":
        bench.inh = len(bench.toggles)
        bench.toggles.append([])
    for _ in range(chance.randint(3, 12) if needs_several else chance.randint(1, 3)):
        if "tuner" in kinds:
            tuner(bench, chance.choice((2, 100)))
        for transfer in transfers:
            begin = bench.now
            bench.send(transfer, bench.mistakes)
            bench.spans.append((begin, bench.now))
        if bench.inh:
            bench.set(bench.inh, 1, chance.choice((20_000, 1_000_000)))
        bench.now += 1_000_000
        if "di-shared" in kinds:
            bench.wiggle((DI,), chance.randint(10, 60), 50_000)
        bench.now += chance.choice((1, 4, 19)) * 1_000_000


def ringing(bench: Bench) -> None:
    share = bench.chance.choice((0.002, 0.02, 0.2, 1))
    own = [t for t in bench.toggles[CL] if bench.spans[-1][0] < t < bench.spans[-1][1]]
    edges = {t for t in bench.toggles[CL] if bench.chance.random() < share}
    edges.add(bench.chance.choice(own))
    bench.toggles[CL] = sorted(bench.toggles[CL] + [t + 42 * k for t in edges for k in (1, 2)])


def spikes_on_ce(bench: Bench) -> None:
    spans = bench.chance.sample(bench.spans, bench.chance.randint(1, len(bench.spans)))
    for begin, end in {*spans, bench.spans[-1]}:
        time = bench.chance.randint(begin + 24 * bench.half, end - 4 * bench.half)
        bench.toggles[CE] = sorted(bench.toggles[CE] + [time, time + 42])


def crosstalk(bench: Bench) -> None:
    """Spikes anywhere on CL, or on DI just as CL rises."""
    chance, (begin, end) = bench.chance, bench.spans[-1]
    rises = [time for time in bench.toggles[CL][::2] if begin < time < end]
    channel = chance.choice((CL, DI))
    for rise in chance.sample(rises[1:-1], chance.randint(1, 20)):
        time = rise + chance.randrange(200, bench.half - 150) if channel == CL else rise - 20
        bench.toggles[channel] += [time, time + 84]
    bench.toggles[channel].sort()


def slow_line(bench: Bench) -> None:
    first = bench.spans[0][0]
    count = bench.chance.randint(1, 6)
    bench.toggles.append(sorted(bench.chance.sample(range(first, bench.now), count)))


def busy_probes(bench: Bench) -> None:
    """PWM, serial ports and buttons."""
    chance, first = bench.chance, bench.spans[0][0]
    for n in range(13):
        times = []
        if n % 3 == 0:
            period = chance.randint(200_000, 2_000_000)
            high = chance.randint(period // 20, period * 9 // 10)
            times = [t + k for t in range(first, bench.now, period) for k in (0, high)]
        elif n % 3 == 1:
            bit = chance.choice((8680, 104_000))
            for start in range(first + chance.randrange(100 * bit), bench.now, 400 * bit):
                times += [start + bit * k for k in sorted(chance.sample(range(100), 50))]
            times = [0] + times
        else:
            times = [0] * chance.getrandbits(1) + sorted(chance.sample(range(first, bench.now), 2))
        bench.toggles.append([time for time in times if time < bench.now])


def mid_start(bench: Bench) -> None:
    begin, end = bench.chance.choice(bench.spans[: len(PARTS[bench.part][1])])
    bench.start = bench.chance.randint(begin, end)


AFTERWARDS: dict[str, Callable[[Bench], None]] = {
    "ringing": ringing,
    "ce-spikes": spikes_on_ce,
    "crosstalk": crosstalk,
    "slow-line": slow_line,
    "busy-probes": busy_probes,
    "mid-start": mid_start,
}
KINDS = (*AFTERWARDS, "two-mistakes", "power-up", "tuner", "di-shared", "slow-rate", "inh")

GLITCHES = {"ringing", "ce-spikes", "crosstalk"}

# No capture can hold both of a pair, or tell their truth.
CLASHES = [{"slow-rate", kind} for kind in (*GLITCHES, "two-mistakes")] + [{"ringing", "crosstalk"}]
CLASHES += [{"mid-start", "inh"}, {"mid-start", "power-up"}, {"two-mistakes", "inh"}]


def draw_kinds(seed: int) -> list[str]:
    """Each kind in turn, and then a few at once."""
    chance = random.Random(f"kinds {seed}")
    turn = seed % (len(KINDS) + 3)
    while turn >= len(KINDS):
        kinds = chance.sample(KINDS, chance.choice((2, 2, 3)))
        if not any(clash <= set(kinds) for clash in CLASHES):
            return kinds
    return [KINDS[turn]]


def make(seed: int, kinds: Sequence[str]) -> Bench:
    chance = random.Random(seed)
    bench = Bench(chance, kinds, chance.choice(sorted(PARTS)), chance.choice((500, 1000, 2000)))
    if "two-mistakes" in kinds:
        first = chance.choice(MISTAKES[:3])
        # An LC75826's refresh without each first byte is an LC75824's, bit for bit.
        unfair = (first, "byte-short" if bench.part == "lc75826" else first)
        bench.mistakes = (first, chance.choice([each for each in MISTAKES if each not in unfair]))
        bench.slips_at_end = chance.random() < 0.5
    if "slow-rate" in kinds:
        bench.rate = round(chance.uniform(2.1, 3.2) * 1e9 / (2 * bench.half))
    if "power-up" in kinds:
        noise_at_power_up(bench)
    traffic(bench)
    for kind, spoil in AFTERWARDS.items():
        if kind in kinds:
            spoil(bench)
    if "ce-inverted" in bench.mistakes:
        bench.toggles[CE].insert(0, 0)
    return bench


def write(bench: Bench, path: Path) -> list[str]:
    """As sigrok's VCD, on shuffled probes that are named one time in three. Returns the names."""
    count = len(bench.toggles)
    probes = bench.chance.sample(range(count), count)
    names = [f"D{probe}" for probe in probes]
    if bench.chance.random() < 1 / 3:
        names[:3] = "CE", "CL", "DI"
    period = 1e9 / bench.rate
    samples: dict[int, dict[int, int]] = {0: dict.fromkeys(range(count), 0)}
    for channel, times in enumerate(bench.toggles):
        for n, time in enumerate(times):
            sample = max(-int((bench.start - time) // period), 0)
            samples.setdefault(sample, {})[channel] = 1 - n % 2
    lines = [
        f"$comment Acquisition with {count}/{count} channels at {bench.rate:.0f} Hz $end",
        "$timescale 1 ns $end",
        *(
            f"$var wire 1 {chr(48 + n)} {names[n]} $end"
            for n in sorted(range(count), key=probes.__getitem__)
        ),
        "$enddefinitions $end",
    ]
    for sample, levels in sorted(samples.items()):
        changes = " ".join(f"{level}{chr(48 + channel)}" for channel, level in levels.items())
        lines.append(f"#{round(sample * period)} {changes}")
    path.write_text("\n".join(lines) + f"\n#{bench.now - bench.start + 100_000}\n")
    return names


def judge(bench: Bench, names: Sequence[str], done: "subprocess.CompletedProcess[str]") -> str:
    """Empty if the answer is right. Else "unsure", or "wrong" and why."""
    is_slow = "slow-rate" in bench.kinds
    if done.returncode == 2:
        if is_slow and "samples" in done.stderr and "capture again" in done.stderr:
            return ""
        is_honest = f"--chip {bench.part}" in done.stderr
        return "unsure" if is_honest else f"wrong: {done.stderr}"
    report = json.loads(done.stdout)
    found = {each["code"]: each["severity"] for each in report["diagnostics"]}
    warnings = {code for code, severity in found.items() if severity == "warning"}
    doubts = [each["message"] for each in report["diagnostics"] if each["code"] == "unsure-part"]
    if report["chip"] != bench.part and any(f"--chip {bench.part}" in each for each in doubts):
        return "unsure"
    wires = dict(zip(("CE", "CL", "DI"), names))
    if (report["chip"], {wire: report["wires"][wire] for wire in wires}) != (bench.part, wires):
        return f"wrong: {report['chip']} on {report['wires']}"
    if report["wires"].get("INH") not in (None, bench.inh and names[bench.inh]):
        return "unsure" if "unsure-wire" in found else "wrong: a false INH"
    if bench.mistakes:
        named = [bool(CODES[mistake] & set(found)) for mistake in bench.mistakes]
        unfounded = {"ce-framing", "clock-edge", "reversed-address", "bit-order"} & warnings
        unfounded -= {code for mistake in bench.mistakes for code in CODES[mistake]}
        if PARTS[bench.part][0] == 0x41 and "wrong-edge" in bench.mistakes:
            unfounded.discard("reversed-address")  # 41H a clock late is 82H, and both are named
        return "" if all(named) and not unfounded else f"wrong: {sorted(found)}"
    if is_slow and "sample-rate" in warnings:
        return ""
    expected = {"glitches"} if GLITCHES & set(bench.kinds) else set()
    if report["on"] != bench.lit or warnings != expected or "dark" in report:
        return f"wrong: {sorted(warnings)}, {len(set(report['on']) ^ set(bench.lit))} bits"
    return "unsure" if bench.inh and "INH" not in report["wires"] else ""


def try_seed(ccbsim: Path, seed: int) -> tuple[list[str], str]:
    """The kinds of a seed's capture, and the judgement. The capture is left in dirty.vcd."""
    bench = make(seed, draw_kinds(seed))
    names = write(bench, Path("dirty.vcd"))
    command = [str(ccbsim), "replay", "dirty.vcd", "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return [*bench.kinds], judge(bench, names, done)
