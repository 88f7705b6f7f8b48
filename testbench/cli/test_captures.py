"""One capture in every format, however it was saved; and what is refused."""

import gzip
import lzma
import random
import zipfile
from pathlib import Path

from harness import BUILD, Case, codes

import formats
import scopes
from traffic import Wave, lc75847_blocks, lc75847_wave

LIT = [1, 7, 108, 109, 250, 420]


def on_a_busy_bench():
    """The bus, INH, a tuner on the same bus and four unrelated channels, unnamed and shuffled."""
    wave = Wave(list("abcdefgh"), [(0, 0b0001_0000)])
    chance = random.Random(5)
    for refresh in range(2):
        for block in lc75847_blocks(LIT[: 3 + 3 * refresh]):
            wave.send(0x28, [chance.getrandbits(1) for _ in range(24)])
            wave.set(5, chance.getrandbits(1))
            wave.send(0x85, block)
            for _ in range(20):
                wave.wait(1500)
                wave.set(6, chance.getrandbits(1))
        wave.wait(20_000)
        wave.set(3, 1)
    wave.wait(100_000)
    return wave.rewired([f"Channel {n}" for n in range(8)], [6, 2, 7, 3, 0, 4, 1, 5])


class Formats(Case):
    def test_one_capture_in_every_format(self):
        wave = on_a_busy_bench()
        for name, write in formats.WRITERS.items():
            with self.subTest(name):
                write(wave, Path(f"bench.{name}"))
                report = self.report(f"bench.{name}")
                self.assertEqual(
                    (report["chip"], report["on"], report["undefined"]), ("lc75847", LIT, [])
                )
                self.assertEqual(
                    (report["transfers"], codes(report)), ({"latched": 8, "ignored": 8}, set())
                )
                self.assertEqual(
                    {wire: name[-1] for wire, name in report["wires"].items()},
                    dict(CE="4", CL="6", DI="1", INH="3"),
                )
                self.assertEqual(
                    list(self.edges(f"bench.{name}").values()),
                    [len(wave.toggles(n)) for n in range(8)],
                )

    def test_what_sigrok_itself_writes(self):
        formats.sigrok(lc75847_wave(LIT), Path("in.sr"), rate=24_000_000)
        end = self.report("in.sr")["end"]
        for style in ("vcd", "csv", "csv:time=true", "csv:time=true:label=channel"):
            self.write("out", self.shell("sigrok-cli", "-i", "in.sr", "-O", style).stdout)
            report = self.report("out")
            self.assertEqual(report["on"], LIT, style)
            self.assertAlmostEqual(report["end"], end, delta=1e-7)

    def test_as_spreadsheets_and_windows_save_it(self):
        def cellwise(change, separator):
            return lambda text: "".join(
                separator.join(map(change, line.split(","))) + "\n" for line in text.splitlines()
            ).encode()

        forms = {
            "mark": lambda text: text.encode("utf-8-sig"),
            "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
            "utf-16 big, no mark": lambda text: text.encode("utf-16-be"),
            "gzipped utf-16": lambda text: gzip.compress(text.encode("utf-16")),
            "cr": lambda text: text.replace("\n", "\r").encode(),
            "upper": lambda text: text.upper().encode(),
            "lower": lambda text: text.lower().encode(),
            "title": lambda text: ("Bench 3, 2024\n,,,\n" + text).encode(),
            "blank rows": lambda text: text.replace("\n", "\n\n,,,\n", 20).encode(),
            "decimal commas": cellwise(lambda cell: cell.replace(".", ","), ";"),
            "tabs": cellwise(str, "\t"),
            "quotes": cellwise(lambda cell: f'"{cell}"', ","),
        }
        wave = lc75847_wave(LIT)
        for name in (
            "logic2.csv",
            "logic2-iso.csv",
            "sigrok.csv",
            "digilent.csv",
            "rigol.csv",
            "siglent.csv",
            "keysight.csv",
            "tektronix.csv",
            "rigol-pods.csv",
            "vcd",
        ):
            (formats.WRITERS | scopes.WRITERS)[name](wave, Path(name))
            end = self.report(name)["end"]
            for form, change in list(forms.items())[: 5 if name == "vcd" else None]:
                with self.subTest(f"{name}: {form}"):
                    report = self.report("-", input=change(Path(name).read_text()))
                    self.assertEqual((report["on"], report["end"]), (LIT, end))

    def test_simulators_quirks(self):
        self.write(
            "x",
            """$date heute $end $timescale\n 1\n fs $end $scope module $end
            $var reg 4 $ port[3:0] $end $var wire 1 # count [2] $end $upscope $end
            $var wire 1 # alias $end $var event 1 1 e $end $enddefinitions $end
            b0 $ L# #0 #0 #2000.0 b1010 $ H# 11 $dumpoff bx $ U# $end #4000 b1 $ 0#""",
        )
        self.assertEqual(
            self.edges("x"),
            {"port[3]": 2, "port[2]": 0, "port[1]": 2, "port[0]": 1, "count[2]": 2, "alias": 2},
        )

    def test_a_port_as_a_vector(self):
        wave = lc75847_wave(LIT)
        body = "".join(f"#{time}\nb{levels << 2:b} !\n" for time, levels in wave.changes)
        self.write(
            "x", f"$timescale 1ns $end $var wire 8 ! portb $end $enddefinitions $end\n{body}"
        )
        self.assertEqual(
            self.report("x", "--map", "CE=portb[2],CL=portb[3],DI=portb[4]")["on"], LIT
        )
        self.assertEqual(self.report("x")["wires"]["CL"], "portb[3]")
        self.refused(["replay", "x", "--map", "CE=portc[2]"], "did you mean 'portb[2]'")

    def test_fast_and_portable_readers_agree(self):
        chance = random.Random(6)
        wave = Wave(list("abc"))
        for _ in range(30_000):
            wave.wait(
                chance.choice([1, 7, 500, 10 ** chance.randrange(11)])
                if chance.random() < 0.1
                else 500
            )
            wave.set(chance.randrange(3), chance.getrandbits(1))
        formats.vcd(wave, Path("lf.vcd"))
        self.write(
            "crlf.vcd", Path("lf.vcd").read_text().replace("\n", "\r\n").replace("1 ns", "10 ps")
        )
        for unit in (1, 2, 4, 8):
            formats.sigrok(
                on_a_busy_bench(), Path(f"{unit}.sr"), rate=24_000_000, unit=unit, chunk=50_001
            )
        for name in ("logic2.csv", "logic2-iso.csv", "logic1.csv", "kingst.csv"):
            formats.WRITERS[name](wave, Path(name))
        early = Wave(wave.names, [(time - wave.end // 2, bits) for time, bits in wave.changes])
        early.end = wave.end
        formats.WRITERS["logic2.csv"](early, Path("early.csv"))
        self.write("early.csv", Path("early.csv").read_text().replace("\n", "\r\n"))
        formats.WRITERS["sigrok.csv"](on_a_busy_bench(), Path("samples.csv"))
        # Runs of one to three bytes over several seconds, and channels that move together.
        uneven = Wave(list("abcd"))
        for _ in range(9000):
            uneven.wait(500 * chance.choices([0, 1, 70, 9000], [20, 60, 20, 4])[0])
            uneven.set(chance.choices(range(4), [1, 20, 10, 2])[0], chance.getrandbits(1))
        uneven.wait(500)
        for version in (1, 2):
            formats.sal(uneven, Path(f"{version}.sal"), version)
        files = sorted(Path().iterdir())
        verdicts = self.shell(BUILD / "bin/compare_scanning", *files).stdout.split()
        self.assertEqual(verdicts[::2], ["same"] * len(files))
        self.assertGreater(min(map(int, verdicts[1::2])), 3000)


class Refusals(Case):
    def test_ambiguity_is_refused(self):
        for text, phrases in (
            ("CE,CL,DI\n0,0,0\n0,1,0\n", ["sample rate", "--rate"]),
            ("Sample, A, B\n0, 0, 0\n7, 1, 0\n", ["--rate"]),
            ("Time,A,B\n0,0,0\n500,1,0\n1000,1,1\n", ["--rate"]),
            ("Time [s],A,B\n0.2,0,0\n0.1,1,0\n", ["x:3", "backwards"]),
            ("Time [s],A,B\n0,0,0\n0.1,1,0\n0.1,0,0\n", ["x:4", "lost digits"]),
            ("Time [s],A,B\n0,0,0\n1,1,0\n2,?,0\n3,1,1\n", ["x:4", "'?' under 'A'"]),
            ("Time [fortnights],A,B\n0,0,0\n", ["unit"]),
            ("name,type,start_time,duration,mosi\nSPI,result,1,1,7\n", ["SPI analyzer"]),
            (
                "$timescale 1ns $end $var wire 1 ! A $end\n$enddefinitions $end\n#5 0!\n#4 1!\n",
                ["x:4", "backwards"],
            ),
            (
                "$timescale 1ns $end $var wire 1 ! A $end\n$enddefinitions $end\n#5\n0?\n",
                ["x:4", "no $var"],
            ),
            ("", ["empty"]),
        ):
            self.refused(["info", self.write("x", text)], *phrases)
        self.assertEqual(
            self.report(self.write("x", "0,0,0\n7,1,0\n9,1,1\n"), "--rate", "1kHz", command="info")[
                "end"
            ],
            0.009,
        )

    def test_known_formats_are_named_with_the_way_to_convert_them(self):
        table = b"Time [s],A,B\n0,0,0\n1,1,0\n"
        with zipfile.ZipFile("zip", "w") as archive:
            archive.writestr("digital.csv", table)
        with zipfile.ZipFile("book", "w") as archive:
            archive.writestr("[Content_Types].xml", "")
        for name, data, phrases in (
            ("x", b"\x7f\1\5\1\tData save\3\0", [".logicdata", "Export Data"]),
            ("x", b"GHDLwave\n\x10\0\1", [".ghw", "--vcd="]),
            ("x", b":WFMPRE:NR_PT 4;ENCDG ASCII;:CURVE 1,2,3,4\n", [".isf", "as CSV"]),
            ("x.KVDAT", b"<?xml version='1.0'?>\n", ["KingstVIS", "CSV"]),
            ("x", lzma.compress(table), ["xz -dc"]),
            ("x", Path("zip").read_bytes(), ["'digital.csv'", "unzip"]),
            ("x", gzip.compress(Path("zip").read_bytes()), ["gzip -dc"]),
            ("x", Path("book").read_bytes(), ["save the sheet as CSV"]),
        ):
            Path(name).write_bytes(data)
            self.refused(["info", name], *phrases)
            self.refused(["info", name, "--rate", "1MHz"], *phrases)
