"""Writes a wave in each capture format, from its description. Times must fall on samples."""

import datetime
import gzip
import json
import random
import struct
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from traffic import Wave

RATE = 2_000_000
NANO = 10**9


def runs(wave: Wave, rate: int) -> Iterator[tuple[int, int]]:
    """Each level mask, and for how many samples it lasts."""
    ends = [time for time, _ in wave.changes[1:]] + [wave.end]
    for (start, levels), end in zip(wave.changes, ends):
        yield levels, end * rate // NANO - start * rate // NANO


def cells(wave: Wave, levels: int, separator: str = ",") -> str:
    return separator.join(str(levels >> n & 1) for n in range(len(wave.names)))


def seconds(time: int) -> str:
    return f"{'-' * (time < 0)}{abs(time) // NANO}.{abs(time) % NANO:09d}"


def write_lines(path: Path, head: str, lines: Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(head)
        file.writelines(lines)


def vcd(wave: Wave, path: Path) -> None:
    def lines() -> Iterator[str]:
        before = ~wave.changes[0][1]
        for time, levels in wave.changes:
            yield f"#{time}\n"
            for n in range(len(wave.names)):
                if (levels ^ before) >> n & 1:
                    yield f"{levels >> n & 1}{chr(33 + n)}\n"
            before = levels
        yield f"#{wave.end}\n"

    wires = "".join(f"$var wire 1 {chr(33 + n)} {name} $end\n" for n, name in enumerate(wave.names))
    head = (
        f"$timescale 1 ns $end\n$scope module la $end\n{wires}$upscope $end\n$enddefinitions $end\n"
    )
    write_lines(path, head, lines())


def vcd_gz(wave: Wave, path: Path) -> None:
    vcd(wave, path)
    path.write_bytes(gzip.compress(path.read_bytes(), 1, mtime=0))


def add_member(archive: zipfile.ZipFile, name: str, data: str | bytes) -> None:
    """With no date, so that the fuzzers' seeds are the same in every run."""
    archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def rewrite_members(path: Path, change: Callable[[str, bytes], bytes | None]) -> None:
    """`change` is given each member's name and data. None drops the member."""
    with zipfile.ZipFile(path) as archive:
        members = {name: change(name, archive.read(name)) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            if data is not None:
                add_member(archive, name, data)


def sigrok(wave: Wave, path: Path, rate: int = RATE, unit: int = 1, chunk: int = 4 << 20) -> None:
    probes = "".join(f"probe{n + 1}={name}\n" for n, name in enumerate(wave.names))
    with zipfile.ZipFile(path, "w") as archive:
        add_member(archive, "version", "2")
        add_member(
            archive,
            "metadata",
            f"[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
            f"total probes={len(wave.names)}\nsamplerate={rate} Hz\n{probes}unitsize={unit}\n",
        )
        samples = bytearray()
        number = 1
        for levels, count in runs(wave, rate):
            samples += levels.to_bytes(unit, "little") * count
            while len(samples) > chunk:
                add_member(archive, f"logic-1-{number}", bytes(samples[:chunk]))
                del samples[:chunk]
                number += 1
        add_member(archive, f"logic-1-{number}", bytes(samples))


def channel_runs(wave: Wave, channel: int) -> list[int]:
    marks = [time * RATE // NANO for time in [0, *wave.toggles(channel), wave.end]]
    return [end - start for start, end in zip(marks, marks[1:])]


def sal_run(samples: int) -> bytes:
    groups: list[int] = []
    value = samples - 1
    while value >= 0x40:
        groups.append(value & 0x7F | 0x80 * bool(groups))
        value >>= 7
    return bytes([value | 0x40 * bool(groups), *reversed(groups)])


def sal(wave: Wave, path: Path, version: int = 2) -> None:
    rows = [
        {"name": name, "channel": {"type": "Digital", "deviceChannel": n}}
        for n, name in enumerate(wave.names)
    ]
    with zipfile.ZipFile(path, "w") as archive:
        add_member(
            archive,
            "meta.json",
            json.dumps({"data": {"rowsSettings": rows, "digitalTriggerTime": -1}}),
        )
        for channel in range(len(wave.names)):
            lengths = channel_runs(wave, channel)
            chunks = []
            begin = 0
            for first in range(0, len(lengths), 501):
                level = (wave.changes[0][1] >> channel ^ first) & 1
                end = begin + sum(lengths[first : first + 501])
                body = b"".join(map(sal_run, lengths[first : first + 501]))
                if version >= 2:
                    chunks.append(struct.pack("<QQHQ", begin, end, level, len(body)) + body)
                else:
                    head = struct.pack("<6Q", begin, end, end - begin, RATE, 1, len(body))
                    chunks.append(head + body + struct.pack("<QQQI", 1, 0, 0, level))
                begin = end
            head = struct.pack(
                "<8siiBdQdBBQ", b"<SALEAE>", version, 100, 1, RATE, 0, 0, 0, 0, len(chunks)
            )
            add_member(archive, f"digital-{channel}.bin", head + b"".join(chunks))


def saleae_binary(wave: Wave, path: Path, version: int = 0) -> None:
    path.mkdir(exist_ok=True)
    for channel in range(len(wave.names)):
        times = [time / NANO for time in wave.toggles(channel)]
        head = struct.pack("<8sii", b"<SALEAE>", version, 0) + struct.pack("<Q", 1) * version
        head += (
            struct.pack("<I", wave.changes[0][1] >> channel & 1) + struct.pack("<d", RATE) * version
        )
        body = struct.pack(f"<ddQ{len(times)}d", 0, wave.end / NANO, len(times), *times)
        (path / f"digital_{channel}.bin").write_bytes(head + body)


def dsview(wave: Wave, path: Path) -> None:
    total = wave.end * RATE // NANO
    size = 1 << 9 if total < 1 << 20 else 1 << 21
    probes = "".join(f"probe{n} = {name}\n" for n, name in enumerate(wave.names))
    with zipfile.ZipFile(path, "w") as archive:
        add_member(
            archive, "header", f"[header]\ntotal samples = {total}\nsamplerate = 2 MHz\n{probes}"
        )
        for channel in range(len(wave.names)):
            first = wave.changes[0][1] >> channel
            digits = "".join(
                "01"[(first ^ n) & 1] * count for n, count in enumerate(channel_runs(wave, channel))
            )
            stream = int(digits[::-1], 2).to_bytes((total + 7) // 8, "little")
            for start in range(0, len(stream), size):
                add_member(archive, f"L-{channel}/{start // size}", stream[start : start + size])


def change_table(
    head: str, stamp: Callable[[int], str], separator: str
) -> Callable[[Wave, Path], None]:
    def write(wave: Wave, path: Path) -> None:
        rows = [*wave.changes, (wave.end, wave.changes[-1][1])]
        lines = (
            f"{stamp(time)}{separator}{cells(wave, levels, separator)}\n" for time, levels in rows
        )
        write_lines(path, separator.join([head, *wave.names]) + "\n", lines)

    return write


def iso_time(time: int) -> str:
    """It starts just before midnight on the last day of a leap February."""
    whole, fraction = divmod(time + 999_000_000, NANO)
    moment = datetime.datetime(2024, 2, 29, 23, 59, 59) + datetime.timedelta(seconds=whole)
    return f"{moment.isoformat()}.{fraction:09d}+01:00"


def sigrok_csv(wave: Wave, path: Path) -> None:
    count = len(wave.names)
    head = "; CSV generated by libsigrok 0.5.2\n"
    head += f"; Channels ({count}/{count}): {', '.join(wave.names)}\n"
    head += f"; Samplerate: 2 MHz\n{','.join(['logic'] * count)}\n"
    write_lines(
        path, head, (f"{cells(wave, levels)}\n" * samples for levels, samples in runs(wave, RATE))
    )


def each_sample(wave: Wave) -> Iterator[tuple[int, int]]:
    return enumerate(levels for levels, count in runs(wave, RATE) for _ in range(count))


def digilent(wave: Wave, path: Path) -> None:
    head = "#Digilent WaveForms Logic Acquisition\n#Device Name: Discovery2\n\n"
    head += f"Time (s),SPI,{','.join(wave.names)}\n"
    lines = (
        f"{n / RATE!r},{'h85' if n % 3 else 'X'},{cells(wave, levels)}\n"
        for n, levels in each_sample(wave)
    )
    write_lines(path, head, lines)


def volts(wave: Wave, levels: int, chance: random.Random) -> str:
    return ",".join(
        f"{3.3 * (levels >> n & 1) + chance.uniform(-0.2, 0.2):.2e}" for n in range(len(wave.names))
    )


def rigol(wave: Wave, path: Path) -> None:
    chance = random.Random(2)
    head = f"X,{','.join(wave.names)},Start,Increment,\r\n"
    head += f"Sequence,{'Volt,' * len(wave.names)}0.0e+00,{1 / RATE:e}\r\n"
    write_lines(
        path, head, (f"{n},{volts(wave, levels, chance)},\r\n" for n, levels in each_sample(wave))
    )


def siglent(wave: Wave, path: Path) -> None:
    chance = random.Random(3)
    head = f"Record Length,Analog:1400\nSample Interval,CH1:{1 / RATE:e}\nVertical Units,CH1:V\n"
    head += f"Source,{','.join(wave.names)}\nSecond{',Volt' * len(wave.names)}\n"
    write_lines(
        path,
        head,
        (f"{n / RATE:.8e},{volts(wave, levels, chance)}\n" for n, levels in each_sample(wave)),
    )


WRITERS: dict[str, Callable[[Wave, Path], None]] = {
    "vcd": vcd,
    "vcd.gz": vcd_gz,
    "sr": sigrok,
    "v1.sal": lambda wave, path: sal(wave, path, 1),
    "v2.sal": sal,
    "v3.sal": lambda wave, path: sal(wave, path, 3),
    "v0.bin": saleae_binary,
    "v1.bin": lambda wave, path: saleae_binary(wave, path, 1),
    "dsl": dsview,
    "logic2.csv": change_table("Time [s]", seconds, ","),
    "logic2-iso.csv": change_table("Time [s]", iso_time, ","),
    "logic1.csv": change_table("Time[s]", lambda time: seconds(time) + "000000", ", "),
    "kingst.csv": change_table("Time[s]", seconds, "\t"),
    "dsview.csv": change_table(
        "; libsigrok4DSL\n; Sample rate: 2 MHz\nTime(s)", lambda time: f"{time / NANO:.11g}", ", "
    ),
    "sigrok.csv": sigrok_csv,
    "digilent.csv": digilent,
    "rigol.csv": rigol,
    "siglent.csv": siglent,
}
