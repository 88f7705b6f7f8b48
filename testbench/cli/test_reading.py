"""A capture is read once, from wherever its bytes are, and every command settles it alike."""

import json
import os
import random
import re
import resource
import subprocess
from pathlib import Path

from harness import BUILD, CCBSIM, SANITIZED, Case, codes, read_dump

import formats
import scopes
from avr import compile_main
from refreshes import refresh
from traffic import Wave, lc75847_wave

LIT = [1, 7, 250, 420]


class FromMemory(Case):
    def replay_from_memory(self, name):
        """The files are gone from the disk before the engine sees them."""
        files = sorted(path for path in Path().rglob("*") if path.is_file())
        sent = b"".join(
            b"%d %s\n" % (f.stat().st_size, f.name.encode()) + f.read_bytes() for f in files
        )
        for file in files:
            file.unlink()
        return json.loads(self.shell(BUILD / "bin/from_memory", name, input=sent).stdout)

    def test_every_format(self):
        for ending, write in {**formats.WRITERS, **scopes.WRITERS}.items():
            with self.subTest(ending):
                write(lc75847_wave(LIT), Path(f"a.{ending}"))
                from_disk = self.report(f"a.{ending}")
                self.assertEqual(from_disk["on"], LIT)
                self.assertEqual(self.replay_from_memory(f"a.{ending}"), from_disk)

    def test_scripts_fst_raw_samples_and_firmware(self):
        script = "chip lc75847\non D1 D7 D250 D420\nsend\n"
        self.assertEqual(self.replay_from_memory(self.write("a.ccb", script))["on"], LIT)
        self.ccbsim("encode", "-", "-o", "a.fst", input=script.encode())
        self.assertEqual(self.replay_from_memory("a.fst")["on"], LIT)
        runs = formats.runs(lc75847_wave(LIT), 2_000_000)
        samples = b"".join(bytes([levels]) * count for levels, count in runs)
        Path("a.raw").write_bytes(b"META samplerate: 2000000\n" + samples)
        self.assertEqual(self.replay_from_memory("a.raw")["on"], LIT)
        body = "uint8_t d[20] = {0x41}; transfer(0x41, d, 20); sleep_mode();"
        self.assertEqual(self.replay_from_memory(compile_main(body))["on"], [1, 7])
        said = self.shell(BUILD / "bin/from_memory", "a", status=1, input=b"12 a\n:00000001FF\n")
        self.assertIn("it holds no code", said.stderr)


def bytes_read(*words):
    """By the process, from anywhere. The kernel adds its count to ours when it ends."""

    def so_far():
        return int(Path("/proc/self/io").read_text().split()[1])

    before = so_far()
    subprocess.run([CCBSIM, *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return so_far() - before


class OneSearch(Case):
    def unnamed(self, script, idle=""):
        """The script's traffic as another program's dump, on D0 and up, beside idle probes."""
        self.ccbsim("encode", self.write("s.ccb", script), "-o", "s.vcd")
        head, body = Path("s.vcd").read_text().split("$upscope $end\n$enddefinitions $end\n#0\n")
        head = re.sub(r"module \w+", "module top", head)
        for number, name in enumerate(("CE", "CL", "DI", "INH")):
            head = head.replace(f" {name} ", f" D{number} ")
        for n, level in enumerate(idle):
            head += f"$var wire 1 {chr(48 + n)} D{n + 4} $end\n"
            body = f"{level}{chr(48 + n)}\n{body}"
        return self.write("s.vcd", f"{head}$upscope $end\n$enddefinitions $end\n#0\n{body}")

    def test_idle_probes_cost_no_further_reading(self):
        refreshes = "repeat 200\non D1\nsend\nwait 10ms\noff D1\nsend\nwait 10ms\nend\n"
        path = self.unnamed(f"chip lc75853\n{refreshes}" + refreshes * 3, "01" * 30)
        libraries = bytes_read("--version") if SANITIZED else 0
        for command in ("replay", "decode"):
            passes = (bytes_read(command, path) - libraries) / Path(path).stat().st_size
            self.assertTrue(0.5 < passes < 1.2, passes)

    def test_a_driver_that_proves_busier_later_is_the_one_for_every_command(self):
        script = "chip lc75847\nrepeat 100\nsend\nend\nrepeat {}\nraw 41H 1 0*159\nend\n"
        for count, busier in ((2000, "lc75823"), (300, "lc75847")):
            path = self.unnamed(script.format(count))
            decoded = self.report(path, command="decode")
            self.assertEqual(decoded["chip"], busier)
            self.assertEqual(len(decoded["transfers"]), 400 + count)
            self.assertEqual({each["kind"] for each in decoded["transfers"]}, {"latched"})
            self.assertEqual(self.report(path, "--vcd", "pins.vcd")["chip"], busier)
            self.assertIn(f"module {busier}", Path("pins.vcd").read_text())
            self.assertEqual(
                self.ccbsim("replay", path, "--vcd", "-"), Path("pins.vcd").read_text()
            )
            self.assertEqual(self.report("-", input=Path(path).read_bytes())["chip"], busier)
            self.assertEqual(self.report(path, path, "--shown", command="diff")["chip"], busier)

    def test_inh_is_judged_on_the_whole_capture(self):
        start = "chip lc75847\ninh low\nsend\nwait 1ms\ninh high\nrepeat 60\nsend\nwait 9ms\nend\n"
        restless = "repeat 10\ninh low\nwait 1ms\ninh high\nwait 1ms\nend\n"
        for rest, wire in (("", "top.D3"), (restless, None)):
            path = self.unnamed(start + rest)
            for options in ([], ["--until", "50ms"]):
                report = self.report(path, "--vcd", "pins.vcd", *options)
                self.assertEqual(report["wires"].get("INH"), wire)
                self.assertEqual(len(read_dump("pins.vcd")["INH"]), 2 if wire else 1)


class AMisleadingStart(Case):
    """An LC75847 has the bus to itself at first, and then an LC75853 is the busier."""

    def capture(self, has_own_ce=False, later=200):
        chance = random.Random(1)
        wave = Wave(["D0", "D1", "D2", "D3"])
        wave.set(3, not has_own_ce)
        for part, count in (("lc75847", 100), ("lc75853", later)):
            if has_own_ce and part == "lc75853":
                wave = wave.rewired(wave.names, [3, 1, 2, 0])
            for _ in range(count):
                for address, data in refresh(part, chance):
                    wave.send(address, data)
                wave.wait(20_000_000)
        formats.vcd(wave, Path("a.vcd"))
        return "a.vcd"

    def test_a_driver_whose_ce_starts_late(self):
        path = self.capture(has_own_ce=True)
        first = self.report(path)
        self.assertEqual((first["chip"], codes(first, "note")), ("lc75847", {"other-clocks"}))
        for part in ([], ["--chip", "lc75853"]):
            second = self.report(path, "--map", "CE=D0,CL=D1,DI=D2", *part)
            self.assertEqual((second["chip"], codes(second)), ("lc75853", set()))
            self.assertEqual(second["transfers"]["latched"], 600)

    def test_options_that_suit_only_the_busier_part(self):
        path = self.capture()
        for options in (["--press", "KD5@3s"], ["--vcd", "x.vcd", "--pins", "KS3"]):
            self.assertEqual(self.report(path, *options)["chip"], "lc75853")
        self.assertEqual(self.report(path, "--map", "DO=D3", command="decode")["chip"], "lc75853")

    def test_the_second_drivers_do(self):
        decoded = self.report(self.capture(later=5), "--map", "DO=D3", command="decode")
        self.assertEqual((decoded["chip"], len(decoded["transfers"])), ("lc75847", 415))

    def test_decode_needs_no_temporary_room(self):
        def small_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        path = self.capture(later=0)
        for hindrance in ({"env": os.environ | {"TMPDIR": "nowhere"}}, {"preexec_fn": small_disk}):
            decoded = self.report(path, command="decode", **hindrance)
            self.assertEqual(len(decoded["transfers"]), 400)

    def test_a_panel_from_a_pipe_is_read_only_once(self):
        panel = b'{"format": 1, "size": [10, 10], "elements": []}'
        report = self.report(self.capture(), "--panel", "/dev/stdin", input=panel)
        self.assertEqual(report["chip"], "lc75853")
