"""replay's report and dump, layouts, scripts, and the command line itself."""


import math
import os
import random
from pathlib import Path

from harness import Case, codes, read_dump

import formats
from traffic import Wave, lc75847_blocks, lc75847_wave

SIZES = {
    "lc75897": {3: 387, 4: 512},
    "lc75876": {4: 272},
    "lc75847": {3: 318, 4: 420},
    "lc75809": {3: 267, 4: 352},
    "lc75878": {8: 600, 9: 666, 10: 730},
    "lc75823": {3: 156},
    "lc75853": {3: 126},
    "lc75854": {4: 164},
    "lc75874": {4: 264},
    "lc75824": {4: 204},
    "lc75826": {4: 208},
    "lc75834": {4: 136},
    "lc75836": {4: 140},
    "lc75883": {3: 171},
    "lc75808": {8: 480, 9: 540, 10: 600},
}
FROM_DRIVERS = ("lc75808", "lc75826", "lc75834", "lc75836", "lc75883")


class Replay(Case):
    def test_report(self):
        formats.vcd(lc75847_wave([1, 3, 420], "0000 100 0 0 0 0 0"), Path("x.vcd"))
        report = self.report("x.vcd", "--until", "86400s")
        self.assertEqual((report["format"], report["end"], report["on"]), (1, 86400, [1, 3, 420]))
        self.assertEqual([name for name, value in report["control"].items() if value], ["CT0"])
        self.assertIn(
            "1/4 duty, 1/3 bias, contrast 95%, frame 99.0 Hz",
            self.ccbsim("replay", "x.vcd", "--strict"),
        )
        self.assertEqual(
            self.report("x.vcd", "--until", "400us")["undefined"], list(range(109, 421))
        )
        self.assertIsNone(self.report("x.vcd", "--until", "1us")["control"]["BU"])
        self.assertEqual(len(self.ccbsim("decode", "x.vcd").splitlines()), 4)

    def test_why_nothing_is_visible(self):
        for lines, reason in (
            ("inh low\nsend", "INH is low"),
            ("set SC=1\nsend", "SC turns"),
            ("set BU=1\nsend", "BU selects"),
            ("send 01", "no control data"),
            ("send address=A1H", "bits reversed"),
        ):
            self.assertRegex(
                self.ccbsim("replay", self.write("s", f"chip lc75847\non D1\n{lines}\n")),
                f"Nothing is visible: .*{reason}",
            )
        self.assertIn("other-address", codes(self.report("s", "--strict", status=1)))
        wave = Wave(["CE", "CL", "DI"])
        wave.send(0xA1, lc75847_blocks([1])[0])
        formats.vcd(wave, Path("x.vcd"))
        self.assertIn("bits reversed", self.report("x.vcd")["dark"])

    def test_repeats_are_counted(self):
        self.write("s", "chip lc75847\nbus 4MHz\nsend\n")
        self.assertEqual(self.ccbsim("replay", "s").count("[tphiH]"), 1)
        counts = {item["code"]: item["count"] for item in self.report("s")["diagnostics"]}
        self.assertEqual(counts["tphiH"], 4 * 136)
        self.ccbsim("replay", "s", "--strict", "--ignore", ",".join(counts))

    def test_dump(self):
        wave = lc75847_wave([1])
        formats.vcd(wave, Path("x.vcd"))
        self.ccbsim("replay", "x.vcd", "--vcd", "a.vcd", "--until", "300ms")
        dump = read_dump("a.vcd")
        self.assertEqual(list(dump)[:9], "CE CL DI INH COM1 COM2 COM3 COM4_S106 S1_P1".split())
        self.assertTrue(math.isnan(dump["COM1"][0][1]))
        zero = wave.toggles(0)[1]
        levels = [5, 0] + [1.666667, 3.333333] * 3
        self.assertEqual(
            dump["COM1"][1:201],
            [(zero + round(n * 48e9 / 38000), levels[n % 8]) for n in range(200)],
        )
        self.assertEqual([time for time, _ in dump["CL"][1:]], wave.toggles(1))

        self.ccbsim("replay", "a.vcd", "--vcd", "b.vcd")
        self.assertEqual(Path("a.vcd").read_bytes(), Path("b.vcd").read_bytes())
        self.shell("vcd2fst", "a.vcd", "a.fst")
        self.write("back.vcd", self.shell("fst2vcd", "a.fst").stdout)
        self.ccbsim("diff", "a.vcd", "back.vcd")

    def test_dump_options(self):
        formats.vcd(lc75847_wave([1]), Path("x.vcd"))
        self.ccbsim(
            "replay",
            "x.vcd",
            "--vcd",
            "a.vcd",
            "--from",
            "10ms",
            "--until",
            "20ms",
            "--pins",
            "COM*,S1/P1",
            "--ladder",
            "--timescale",
            "1us",
            "--gtkw",
            "a.gtkw",
        )
        dump = read_dump("a.vcd")
        self.assertEqual(list(dump)[4:], "COM1 COM2 COM3 COM4_S106 S1_P1".split())
        self.assertEqual(
            (dump["COM1"][0][0], {value for _, value in dump["COM1"]}),
            (10000, {"000", "001", "010", "011"}),
        )
        self.assertIn("lc75847.S1_P1[2:0]\n", Path("a.gtkw").read_text())

    def test_negative_times(self):
        wave = lc75847_wave([1])
        wave.changes = [(time - 600_000, levels) for time, levels in wave.changes]
        formats.WRITERS["logic2.csv"](wave, Path("x.csv"))
        self.ccbsim("replay", "x.csv", "--vcd", "a.vcd")
        self.assertEqual(self.ccbsim("decode", "a.vcd"), self.ccbsim("decode", "x.csv"))
        self.ccbsim("replay", "x.csv", "--expect", "a.vcd")

    def test_layouts(self):
        for chip in SIZES:
            self.write("same.json", self.ccbsim("chips", chip, "--json"))
            self.write("s", f"chip {chip}\non D2 D100\nsend\n")
            self.ccbsim("encode", "s", "-o", "x.vcd")
            report = self.report("x.vcd", "--layout", "same.json")
            found = {item["code"] for item in report["diagnostics"]}
            guessed = {"provisional-model"} if chip in FROM_DRIVERS else set()
            self.assertEqual((report["on"], found), ([2, 100], guessed))
        self.write(
            "mine.json",
            {
                "format": 1,
                "chip": "lc75847",
                "address": "33H",
                "transfers": [{"bits": "DT DR FC SC BU P0-P3 CT0-CT2 D4-D1 | 1"}],
            },
        )
        self.write("s", "chip lc75847\nraw 33H 01000 0000 000 1000 1\n")
        report = self.report("s", "--layout", "mine.json")
        self.assertEqual((report["on"], report["control"]["DR"]), ([4], 1))
        for transfer, phrase in (
            ({"bits": "D1 ZZ | 0"}, "'ZZ'"),
            ({"bits": "D1-D3 D2"}, "twice"),
            ({"bits": "D1", "duty": 5}, "1/5"),
            ({"bits": "D1-S4"}, "range"),
            ({"bit": "D1"}, "did you mean 'bits'"),
            ({"bits": "0*999"}, "limit"),
        ):
            self.refused(
                [
                    "replay",
                    "s",
                    "--layout",
                    self.write("bad.json", {"chip": "lc75847", "transfers": [transfer]}),
                ],
                "bad.json: transfers[0]",
                phrase,
            )
        self.refused(["replay", "s", "--layout", self.write("bad.json", {"format": 2})], "upgrade")
        self.refused(
            ["replay", "s", "--layout", self.write("bad.json", '{\n"a": 1,,\n}')], "bad.json:2"
        )

    def test_help_and_hints(self):
        for command in ("chips", "info", "decode", "replay", "view", "encode", "diff", "test"):
            self.assertIn(f"Example:\n  ccbsim {command} ", self.ccbsim(command, "--help"))
        self.refused(["reply"], "did you mean 'replay'")
        self.refused(["replay", "x", "--untill", "1"], "did you mean '--until'")
        self.refused(["chips", "lc75487"], "did you mean 'lc75847'")
        self.refused(["replay", "x", "--until", "soon"], "250ms")
        self.refused(["replay", "missing.vcd"], "missing.vcd: cannot open")
        for alias, part in (("PT6523", "LC75823"), ("SC6523", "LC75823"), ("PT6524", "LC75824")):
            self.assertIn(part, self.ccbsim("chips", alias))
        self.assertRegex(self.ccbsim("--version"), r"^ccbsim \d+\.\d+\.\d+\n$")


class Encode(Case):
    def test_any_state_comes_back(self):
        chance = random.Random(7)
        for chip, sizes in SIZES.items():
            names = self.report(self.write("s", f"chip {chip}\nsend\n"))["control"]
            for round in range(8):
                duty = chance.choice(list(sizes))
                simple = chip == "lc75809" and round % 2
                free = (
                    "OC CT0 CT1 CT2 P0 P1 P2 P3 DN FC SC BU".split()
                    if simple
                    else [
                        name
                        for name in names
                        if not name.startswith("DT") and (chip, name) != ("lc75809", "FC")
                    ]
                )
                control = {name: chance.getrandbits(1) for name in free}
                lit = [d for d in range(1, sizes[duty] + 1) if chance.getrandbits(1)]
                speed = chance.choice(["10kHz", "333kHz", "3MHz"])
                settings = " ".join(f"{name}={value}" for name, value in control.items())
                self.write(
                    "s",
                    f"""chip {chip}
                    bus {speed} idle={chance.choice(['low', 'high'])}
                    set {'mode=simple' * simple} duty=1/{duty} {settings}
                    on {' '.join(f'D{d}' for d in lit)}
                    send""",
                )
                self.ccbsim("encode", "s", "-o", "x.vcd")
                report = self.report("x.vcd", "--chip", chip)
                self.assertEqual((report["on"], report["undefined"]), (lit, []), (chip, round))
                self.assertLessEqual(control.items(), report["control"].items())

    def test_meanings_are_the_datasheets_bits(self):
        self.write(
            "s",
            "chip lc75897\nset duty = 1/3 contrast=85% frame=fosc/1536 port4=fosc/8 pwm2=40/64"
            " PF0-PF2=011\nsend\n",
        )
        ones = {name for name, value in self.report("s")["control"].items() if value}
        self.assertEqual(ones, set("DT CT0 CT1 FC2 PS40 PS41 W20 W21 W22 W25 PF1 PF2".split()))

    def test_c_arrays_compile_and_hold_the_bytes(self):
        self.write(
            "a.c",
            self.ccbsim(
                "encode", self.write("s", "chip lc75847\non D1 D10\nsend 00 01\n"), "--c-arrays"
            )
            + "int main(void) { return transfer_1[0] != 0x85 || transfer_1[1] != 1 ||"
            " transfer_1[2] != 2 || sizeof transfer_2 != 17 || transfer_2[16] != 0x80; }",
        )
        self.shell("sh", "-c", "cc a.c && ./a.out")

    def test_faults_on_request(self):
        for line, code in (
            ("bus tds=100ns", "tds"),
            ("bus tdh=100ns", "tdh"),
            ("bus tcp=100ns", "tcp"),
            ("bus tcs=100ns", "tcs"),
            ("bus tch=100ns", "tch"),
            ("bus idle=high tcp=100ns", "tcp"),
            ("send 001 length=-1", "length"),
            ("raw 86H 0*133 111", "unknown-dd"),
            ("set OC=1\nclock 100kHz", "clock-range"),
        ):
            self.assertEqual(
                codes(self.report(self.write("s", f"chip lc75897\n{line}\nsend\n"))), {code}, line
            )

    def test_errors_name_the_line_and_the_expectation(self):
        for line, phrase in (
            ("sned", "did you mean 'send'"),
            ("set duty=1/5", "1/4 1/3"),
            ("set contrst=90%", "'contrast'"),
            ("on D421", "D1-D420"),
            ("wait 5", "20ms"),
            ("repeat 2", "'end'"),
            ("send 111", "00, 01, 10, 11"),
            ('text a "b"', "panel FILE"),
            ('text "a', "quote"),
            ("chip lc75897", "at the top"),
        ):
            self.refused(
                ["encode", self.write("s", f"chip lc75847\nsend\n{line}\n"), "-o", "x.vcd"],
                "s:3: ",
                phrase,
            )
        self.assertEqual(os.listdir(), ["s"])
