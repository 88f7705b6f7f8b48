"""The npm package, installed from its tarball elsewhere, beside the native program."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from harness import CCBSIM, EXAMPLES, ROOT, SHARED, Case
import formats
from traffic import lc75847_wave

WEB = ROOT / "build-web"
TIMER = WEB / "timer/timer.ino.elf"
TIMER_PANEL = ROOT / "traces/sketches/timer/timer.json"
NOT_CAPTURES = """.md .tsv .jpg .png .gif .svg .json .options .LICENSE .txt .pdf .mp4 .mov .ino .c
    .cpp .h .sv .v .py .sh .ini""".split()
REFUSAL = b"is not in ccbsim's page or npm package"


def setUpModule():
    global PACKAGE, NPM
    tarballs = list(WEB.glob("ccbsim-*.tgz"))
    if not tarballs:
        raise unittest.SkipTest("scripts/web has not been run")
    folder = tempfile.TemporaryDirectory(prefix="ccbsim élsewhere ")
    unittest.addModuleCleanup(folder.cleanup)
    options = ["--offline", "--no-audit", "--no-fund", "--no-update-notifier", "--silent"]
    newest = max(tarballs, key=os.path.getmtime)
    subprocess.run(["npm", "install", *options, "--prefix", folder.name, newest], check=True)
    PACKAGE = Path(folder.name) / "node_modules/ccbsim"
    NPM = Path(folder.name) / "node_modules/.bin/ccbsim"


def outcome(program, words, **options):
    """The status, both streams, and every file that it leaves in an empty folder."""
    with tempfile.TemporaryDirectory() as folder:
        command = [program, *map(str, words)]
        done = subprocess.run(command, capture_output=True, cwd=folder, timeout=800, **options)
        files = {
            str(path.relative_to(folder)): (path.stat().st_mode, path.read_bytes())
            for path in Path(folder).rglob("*")
            if path.is_file()
        }
    return {"status": done.returncode, "out": done.stdout, "err": done.stderr, **files}


class PackageCase(Case):
    def same(self, *words, status=None, **options):
        ours, native = outcome(NPM, words, **options), outcome(CCBSIM, words, **options)
        self.assertEqual(ours["err"].decode(), native["err"].decode(), words)
        self.assertEqual(ours.keys(), native.keys(), words)
        self.assertEqual([key for key in ours if ours[key] != native[key]], [], words)
        if status is not None:
            self.assertEqual(ours["status"], status, ours["err"])
        return ours

    def captures_are_read_alike(self, folder):
        read = 0
        for path in sorted(folder.rglob("*")):
            is_fst = ".fst" in path.suffixes
            if path.is_file() and path.suffix not in NOT_CAPTURES and not is_fst:
                with self.subTest(path):
                    words = ["--json", "--vcd", "pins.vcd", "--pins", "COM1"]
                    done = self.same("replay", path, *words)
                    read += done["status"] == 0
                    if done["status"] != 0:
                        self.same("info", path)
        return read


class SameBytes(PackageCase):
    def test_our_captures(self):
        self.assertGreater(self.captures_are_read_alike(EXAMPLES), 5)
        # This replays every case and compares it with the native program's dump.
        self.same("test", ROOT / "traces/cases", "--strict", status=0)

    def test_each_format(self):
        wave = lc75847_wave([1, 5, 200])
        for name, write in formats.WRITERS.items():
            if "fst" not in name:
                with self.subTest(name):
                    write(wave, Path(f"bus.{name}"))
                    self.same("decode", Path(f"bus.{name}").resolve(), "--rate", "1MHz")
                    self.same("replay", Path(f"bus.{name}").resolve())

    def test_each_command(self):
        radio, panel = EXAMPLES / "radio.ccb", EXAMPLES / "radio.json"
        golden = ROOT / "traces/cases/lc75854-keys.golden.vcd"
        for words in (
            ["--help"],
            ["chips", "lc75897"],
            ["replay", radio, "--vcd", "pins.vcd.gz", "--until", "300ms"],
            ["replay", radio, "--load", "75pF", "--json"],
            ["decode", radio],
            ["encode", radio, "-o", "bus.vcd"],
            ["check", panel, "--load", "75pF", "--csv", "pins.csv"],
            ["driver", panel, "--name", "Radio", "-o", "deep/Radio"],
            ["patterns", "--chip", "lc75853", "-o", "patterns.ccb"],
            ["diff", golden, golden],
        ):
            with self.subTest(words[0]):
                self.same(*words, status=0)
        self.same("replay", "missing.vcd", status=2)
        self.same("replay", radio, "--vcd", "missing/pins.vcd", status=2)

    def test_a_pipe_and_line_ends(self):
        bus = self.shell(CCBSIM, "encode", EXAMPLES / "clock.ccb", "-o", "-").stdout
        self.same("replay", "-", "--json", input=bus.replace("\n", "\r\n").encode(), status=0)

    def test_firmware(self):
        words = ["--panel", TIMER_PANEL, "--press", "KD1@0.3s", "--serial", "5\\n@1s"]
        done = self.same("replay", TIMER, *words, "--until", "2s", "--vcd", "pins.vcd", status=0)
        self.assertIn(b"Set to 240 s", done["out"])
        self.assertIn(b'time "0:05"', done["out"])

    def test_a_file_over_4_gb(self):
        """Raw samples, all zero but for a transfer at the very end. The zeros are a hole."""
        with open("long.bin", "wb") as file:
            file.seek(2**32 + 2**20)
            bits = [0x41 >> i & 1 for i in range(8)], [1, 0, 1, 1, 0, 0, 0, 0]
            for ce, byte in enumerate(bits):
                file.write(bytes(ce | cl << 1 | bit << 2 for bit in byte for cl in (0, 1, 0)))
            file.write(bytes(2))
        done = self.same("info", Path("long.bin").resolve(), "--rate", "1MHz", "--json", status=0)
        self.assertRegex(done["out"], rb'"edges":\s*32\b')


class ThirdParty(PackageCase):
    @unittest.skipUnless(SHARED.is_dir(), "there is no shared folder")
    def test_every_capture(self):
        folders = ("real", "formats", "faults")
        self.assertGreater(sum(self.captures_are_read_alike(SHARED / each) for each in folders), 20)


class UnderNode(PackageCase):
    def test_what_it_lacks_is_refused_by_name(self):
        radio = EXAMPLES / "radio.ccb"
        self.ccbsim("replay", radio, "--vcd", "pins.fst", "--until", "10ms")
        for name, words in {
            "`view`": ["view", radio],
            "--png": ["replay", radio, "--png", "glass.png"],
            "--gif": ["replay", radio, "--gif", "glass.gif"],
            "by area": ["replay", radio, "--load-per-area", "1pF"],
            "`map`": ["map", "film.mp4", "--capture", radio, "-o", "panel.svg"],
            "pins.fst: FST": ["replay", Path("pins.fst").resolve()],
            "out.fst: FST": ["replay", radio, "--vcd", "out.fst"],
            "sketch": ["replay", TIMER_PANEL.parent],
        }.items():
            with self.subTest(name):
                done = outcome(NPM, words)
                self.assertEqual((done["status"], len(done)), (2, 3), done["err"])
                self.assertIn(name.encode(), done["err"])
                self.assertIn(REFUSAL, done["err"])

    def test_it_works_without_the_avr_core(self):
        shutil.copytree(PACKAGE, "copy", ignore=shutil.ignore_patterns("avr.wasm"))
        self.shell("node", "copy/ccbsim.js", "replay", EXAMPLES / "clock.ccb")
        message = self.shell("node", "copy/ccbsim.js", "replay", TIMER, status=2).stderr
        self.assertIn("without its AVR core", message)

    def test_backslashes_on_windows(self):
        """Only the name of the platform is Windows's here."""
        self.write("windows.cjs", 'Object.defineProperty(process, "platform", {value: "win32"})')
        shutil.copytree(EXAMPLES, "my files/lcd")
        environment = {**os.environ, "TEMP": os.getcwd()}
        shutil.copy(TIMER, "my files")
        windows = ["node", "--require", "./windows.cjs", PACKAGE / "ccbsim.js", "replay"]
        # The script names its panel, which must be found beside it.
        words = [r"my files\lcd\clock.ccb", r"--vcd=my files\pins.vcd"]
        done = self.shell(*windows, *words, env=environment)
        self.assertEqual(done.stdout, self.ccbsim("replay", EXAMPLES / "clock.ccb"))
        self.assertTrue(Path("my files/pins.vcd").exists())
        words = [r"my files\timer.ino.elf", "--serial", r"7\n8\n@0.1s", "--until", "0.5s"]
        self.assertIn("Set to 8 s", self.shell(*windows, *words, env=environment).stdout)

    def test_an_input_is_never_overwritten(self):
        shutil.copy(ROOT / "traces/cases/lc75854-keys.golden.vcd", "bus.vcd")
        os.symlink("bus.vcd", "link.vcd")
        done = self.shell(NPM, "replay", "bus.vcd", "--vcd", "link.vcd", status=2)
        self.assertIn("it is an input too", done.stderr)

    def test_an_interrupt_leaves_no_file(self):
        words = ["replay", EXAMPLES / "clock.ccb", "--until", "100000s", "--vcd", "pins.vcd.gz"]
        with subprocess.Popen([NPM, *words]) as process:
            while process.poll() is None and not any(map(os.path.getsize, os.listdir())):
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
        self.assertEqual((process.returncode, os.listdir()), (-signal.SIGINT, []))

    def test_a_closed_pipe_ends_it_quietly(self):
        words = [NPM, "replay", EXAMPLES / "clock.ccb", "--until", "100000s", "--vcd", "-"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            process.stdout.read(1)
            process.stdout.close()
            self.assertEqual(process.stderr.read(), b"")

    def test_its_licences(self):
        text = (PACKAGE / "LICENSE").read_text()
        for words in ("cjson", "expat", "libdeflate", "libzip", "zlib", "musl", "simavr"):
            self.assertIn(words, text)
        self.assertIn("GNU GENERAL PUBLIC LICENSE", text)
        self.assertIn("For at least three years", text)
