"""Makes the seeds and runs every fuzzer. A finding stops its fuzzer and is left in WORK/NAME/.

Usage: fuzz.py BUILD_FOLDER [LIBFUZZER_OPTION]...
"""

import os
import random
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import formats  # noqa: E402
import scopes  # noqa: E402
from traffic import Wave  # noqa: E402

BUILD = Path(sys.argv[1]).resolve()
WORK = BUILD / "fuzz-work"
ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "traces/examples"

# Each parser has its own corpus, so that it gets a fuzzer's whole attention.
PROGRAMS = {name: "capture" for name in ("vcd", "csv", "sr", "sal", "bin", "dsl", "script")}
PROGRAMS |= {"panel": "panel", "layout": "layout", "chip": "chip"}
QUICK_ASAN = {
    "ASAN_OPTIONS": "quarantine_size_mb=8:allocator_release_to_os_interval_ms=-1"
    ":malloc_context_size=8"
}


def add_seed(corpus: str, name: str, data: bytes) -> None:
    (WORK / corpus / "corpus").mkdir(parents=True, exist_ok=True)
    (WORK / corpus / "corpus" / name).write_bytes(data)


def unpacked(path: Path) -> bytes:
    with zipfile.ZipFile(path) as archive:
        members = [name.encode() + b"\0" + archive.read(name) for name in archive.namelist()]
    return b"ZIP\0" + b"\xffmember\xff".join(members)


def seed_captures() -> None:
    wave = Wave(["a", "b", "c", "d"])
    wave.send(0x4B, [0] * 13 + [1, 0, 1], half=500)
    wave.wait(1000)
    for name, write in (formats.WRITERS | scopes.WRITERS).items():
        path = WORK / f"seed.{name}"
        write(wave, path)
        corpus = name.removesuffix(".gz").split(".")[-1]
        add_seed(corpus, name, (sorted(path.iterdir())[1] if path.is_dir() else path).read_bytes())
        if zipfile.is_zipfile(path):
            add_seed(corpus, f"{name}.members", unpacked(path))
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    formats.sal(wave, WORK / "later.sal", version=4)
    add_seed("sal", "later", unpacked(WORK / "later.sal"))
    analog = b"ZIP\0metadata\0samplerate=1 kHz\nanalog1=A\xffmember\xffanalog-1-1-1\0"
    add_seed("sr", "analog", analog + b"\0\0\0\0\0\0\x80\x40" * 4)
    add_seed("csv", "utf16", 'Time [s];CE;CL;DI\r\n0,5;1;0;1\r\n0,6;"0";1;X\r\n'.encode("utf-16"))


def seed_the_rest() -> None:
    for path in [*EXAMPLES.iterdir(), *(ROOT / "testbench/fuzz/seeds").iterdir()]:
        corpus = {".ccb": "script", ".json": "panel", ".svg": "panel"}.get(
            path.suffix, path.suffix[1:]
        )
        add_seed(corpus, path.name, path.read_bytes())
    for path in EXAMPLES.iterdir():
        shutil.copy(path, WORK / "script")
    chance = random.Random(4)
    for part in range(32):
        add_seed("chip", str(part), bytes([part, 3, 0, 0xF4, 0, 3, 0]) + chance.randbytes(60))


def main() -> None:
    WORK.mkdir(exist_ok=True)
    seed_captures()
    seed_the_rest()
    running = {}
    for name, program in PROGRAMS.items():
        with (WORK / name / "log").open("w") as log:
            limits = ["-max_len=8192", "-timeout=60", "-rss_limit_mb=1500", "-malloc_limit_mb=256"]
            command: list[str | Path] = [
                BUILD / f"bin/fuzz_{program}",
                *limits,
                *sys.argv[2:],
                "corpus",
            ]
            running[name] = subprocess.Popen(
                command, cwd=WORK / name, stderr=log, env=os.environ | QUICK_ASAN
            )
    for name, process in running.items():
        lines = 1 if process.wait() == 0 else 60
        print(
            f"{name}:",
            *(WORK / name / "log").read_text(errors="replace").splitlines(True)[-lines:],
            end="",
        )
    sys.exit(any(process.returncode for process in running.values()))


main()
