"""Writes a wave as the CSV of each scope and of the rarer analyzers, from their files' shapes."""

import random
from collections.abc import Callable
from pathlib import Path

from formats import NANO, RATE, cells, each_sample, volts, write_lines
from traffic import Wave

Writer = Callable[[Wave, Path], None]


def table(head: Callable[[list[str]], str], row: Callable[[int, str], str]) -> Writer:
    """`head` is given the names, and `row` each sample's number and voltages."""

    def write(wave: Wave, path: Path) -> None:
        chance = random.Random(7)
        lines = (row(n, volts(wave, levels, chance)) + "\n" for n, levels in each_sample(wave))
        write_lines(path, head(wave.names), lines)

    return write


def each(names: list[str], cell: str) -> str:
    return ",".join(cell.format(name=name, number=n + 1) for n, name in enumerate(names))


def timed(n: int, row: str) -> str:
    return f"{n / RATE:+.7E},{row}"


def keysight(wave: Wave, path: Path) -> None:
    """The channels are named by numbers, and have no samples in the first and last rows."""
    empty = "," * len(wave.names)
    head = f"x-axis,{each(wave.names, '{number}')}\nsecond,{each(wave.names, 'Volt')}\n"
    table(lambda names: f"{head}{-1 / RATE:E}{empty}\n", timed)(wave, path)
    with path.open("a") as file:
        file.write(f"{wave.end / NANO:E}{empty}\n")


def tektronix_head(names: list[str]) -> str:
    settings = {"Probe Attenuation": "10", "Vertical Units": "V", "Vertical Offset": "0"}
    settings |= {"Vertical Scale": "2", "Vertical Position": "-3", "Label": ""}
    lines = ["Model,MSO2024", "", f"Sample Interval,{1 / RATE},", "Record Length,125000,"]
    lines += [f"{key},{each(names, value)}" for key, value in settings.items()]
    return "\n".join([*lines, f"TIME,{each(names, '{name}')}\n"])


def tektronix_tds(wave: Wave, path: Path) -> None:
    """A folder with a file for each channel, whose settings stand to the left of its samples."""
    path.mkdir(exist_ok=True)
    chance = random.Random(8)
    for channel, name in enumerate(wave.names):
        settings = ["Record Length,2.5e+03", f"Sample Interval,{1 / RATE:e}", "Trigger Point,0"]
        settings += [",", ",", ",", f"Source,{name}", "Vertical Units,V", "Horizontal Units,s"]
        lines = (
            f"{settings[n] if n < len(settings) else ','},,{n / RATE:17.12f},"
            f"{3.3 * (levels >> channel & 1) + chance.uniform(-0.2, 0.2):10.5f},\r\n"
            for n, levels in each_sample(wave)
        )
        write_lines(path / f"F0007CH{channel + 1}.CSV", "", lines)


def picoscope(wave: Wave, path: Path) -> None:
    """In German, with every other channel in millivolts."""
    chance = random.Random(9)
    scales = [1000 if n % 2 else 1 for n in range(len(wave.names))]
    units = ";".join("(V)" if scale == 1 else "(mV)" for scale in scales)

    def line(n: int, levels: int) -> str:
        values = map(float, volts(wave, levels, chance).split(","))
        row = [n / RATE * 1e6, *(value * scale for value, scale in zip(values, scales))]
        return ";".join(f"{value:.4f}" for value in row).replace(".", ",") + "\r\n"

    head = f"Zeit;{';'.join(wave.names)}\r\n(us);{units}\r\n\r\n"
    write_lines(path, head, (line(n, levels) for n, levels in each_sample(wave)))


def rigol_pods(wave: Wave, path: Path) -> None:
    head = f"X,D7-D0,D15-D8,Start,Increment,\nSequence,,,0.000000e+00,{1 / RATE:e}\n"
    lines = (f"{n},0x{levels & 255:02X},0x{levels >> 8:02X},\n" for n, levels in each_sample(wave))
    write_lines(path, head, lines)


def rigol_5000_pods(wave: Wave, path: Path) -> None:
    head = f"Time(s),D7-D0,t0 = 0s, tInc = {1 / RATE},\n"
    write_lines(path, head, (f"{n / RATE:E},{levels:E},,\n" for n, levels in each_sample(wave)))


def changes(head: Callable[[list[str]], str], row: Callable[[Wave, int, int], str]) -> Writer:
    """`row` is given the time and the levels of each change, and of the end."""

    def write(wave: Wave, path: Path) -> None:
        rows = [*wave.changes, (wave.end, wave.changes[-1][1])]
        write_lines(path, head(wave.names), (row(wave, *change) + "\n" for change in rows))

    return write


def grouped_time(time: int) -> str:
    if time >= 1_000_000:
        return f"{time // 1_000_000}.{time // 1000 % 1000:03d} {time % 1000:03d} ms"
    return f"{time // 1000}.{time % 1000:03d} us" if time >= 1000 else f"{time} ns"


WRITERS: dict[str, Writer] = {
    "keysight.csv": keysight,
    "tektronix.csv": table(tektronix_head, timed),
    "tds.csv": tektronix_tds,
    "picoscope.csv": picoscope,
    "rigol-no-x.csv": table(
        lambda names: f"{each(names, '{name}')},Start,Increment,\n"
        f"{each(names, 'Volt')},0.00000e+00,{1 / RATE:e}\n",
        lambda n, row: f"{row},",
    ),
    "rigol-dho.csv": table(
        lambda names: f"{each(names, '{name}')},t0 =0.000000e+00, tInc = {1 / RATE:e},\n",
        lambda n, row: f"{row},,",
    ),
    "rigol-pods.csv": rigol_pods,
    "rigol-5000-pods.csv": rigol_5000_pods,
    "lecroy.csv": table(
        lambda names: "LECROYWR64Xi,40321,Waveform\nSegments,1,SegmentSize,1002\n"
        f"#1,01-Jan-2024 10:00:00,0\nTime,{each(names, '{name}')}\n",
        timed,
    ),
    "owon.csv": table(
        lambda names: f"#,Time(ms),{each(names, '{name}')}\n",
        lambda n, row: f"{n},{n / RATE * 1e3:.7f},{row}",
    ),
    "saleae-mso.csv": table(
        lambda names: f"Trigger [s],Time [s],{each(names, '{name}')}\n",
        lambda n, row: f"{n % 1000 / RATE:.12f},{n / RATE:.12f},{row}",
    ),
    "logic1-hex.csv": changes(
        lambda names: "Time[s], Data[Hex]\n",
        lambda wave, time, levels: f"{time / NANO:.15f}, {levels:X}",
    ),
    "scanastudio.csv": changes(
        lambda names: f"Times;{';'.join(names)}\n",
        lambda wave, time, levels: f"{grouped_time(time)};{cells(wave, levels, ';')}",
    ),
    "atk-logic.csv": changes(
        lambda names: "; CSV, generated by atk_libsigrok4 1.0.0\n; Sample rate: 2 MHz\n"
        f"Time(s), {', '.join(map(str, range(len(names))))}\n",
        lambda wave, time, levels: f"{time / NANO:.11g},{cells(wave, levels)}",
    ),
}
