"""Dumps: every simulator's VCD, FST beside GTKWave's own tools, and names that promise a format."""

import gzip
import random
import resource
import subprocess
from pathlib import Path

from harness import BUILD, CCBSIM, Case, codes

import formats
from traffic import lc75847_wave, standard_load

LIT = [1, 108, 109, 420]
WIRES = '$var wire 1 ! CE $end\n$var wire 1 " CL $end\n$var wire 1 # DI $end\n'
HEAD = f"$timescale 1ns $end\n{WIRES}$enddefinitions $end\n"


def body(spell):
    """An LC75847's traffic, with each step's levels as `spell` writes them."""
    wave = lc75847_wave(LIT)
    steps = "".join(f"#{time}\n{spell(levels)}\n" for time, levels in wave.changes)
    return f"{steps}#{wave.end}\n"


def as_wires(levels):
    return "\n".join(f"{levels >> n & 1}{chr(33 + n)}" for n in range(3))


def identifier(number):
    return chr(33 + number % 94) + (identifier(number // 94 - 1) if number >= 94 else "")


def busy_design(steps, letters="01"):
    """A dump with vectors of many widths, and how often each of their bits changes."""
    chance = random.Random(steps)
    widths = [chance.choice([1, 1, 1, 2, 7, 8, 9, 32, 33, 63, 64, 65, 130]) for _ in range(150)]
    ids = [identifier(n * n * n * 11) for n in range(148)] + ["eightchr", "over_eight_characters"]
    lines = ["$timescale 1ns $end"]
    lines += [f"$var wire {width} {ids[n]} s{n} $end" for n, width in enumerate(widths)]
    lines += ["$var real 64 volts v $end", "$enddefinitions $end"]
    values, edges = {}, {}
    for step in range(steps):
        lines.append(f"#{step**3 * 7}")
        lines.append(f"r{chance.choice([0, -1.5, 3.3333333333, 5])} volts")
        for n in chance.sample(range(150), 12) if step else range(150):
            width = widths[n]
            value = "".join(chance.choices(letters, k=chance.randint(1, width)))
            lines.append(f"b{value} {ids[n]}" if width > 1 else value + ids[n])
            value = value.rjust(width, "0")
            for bit, (old, new) in enumerate(zip(values.get(n, value)[::-1], value[::-1])):
                name = f"s{n}[{bit}]" if width > 1 else f"s{n}"
                if width <= 64:
                    edges[name] = edges.get(name, 0) + (old != new)
            values[n] = value
    return "\n".join(lines) + "\n", edges


class Dialects(Case):
    def assert_replays(self, text):
        report = self.report(self.write("x.vcd", text), "--chip", "lc75847")
        self.assertEqual((report["on"], codes(report)), (LIT, set()))
        return report

    def test_pymtl_leaves_pythons_prefix(self):
        head = "$timescale\n 1ns\n$end\n$var reg 3 -E bus(0).msg $end\n$enddefinitions $end\n"
        self.assert_replays(head + body(lambda levels: f"b{levels:#05b} -E"))

    def test_migen_has_no_timescale_and_no_enddefinitions(self):
        for start in ("", "$dumpvars\n$end\n"):
            report = self.assert_replays(WIRES + start + body(as_wires))
            self.assertEqual(report["end"], lc75847_wave(LIT).end / 1e9)
            self.assertIn("assumption", codes(report, "note"))
        slower = self.report("x.vcd", "--rate", "100MHz")
        self.assertAlmostEqual(slower["end"], 10 * report["end"])
        self.assertNotIn("assumption", codes(slower, "note"))

    def test_an_end_with_no_space_before_it(self):
        head = f"$date today$end\n$scope module top $end\n{HEAD}".replace(" $end", "$end")
        head = head.replace("$enddef", "$upscope$end $enddef")
        start = "$comment 1? #x$end $dumpvars 0!$end $dumpon$end\n"
        self.assertEqual(
            self.assert_replays(head + start + body(as_wires))["wires"]["CE"], "top.CE"
        )

    def test_an_identifier_may_end_in_end(self):
        self.assert_replays((HEAD + body(as_wires)).replace("!", "$end").replace('"', "a$end"))

    def test_extended_vcd(self):
        head = "$timescale 1ns $end $var port [2:0] <0 bus $end $enddefinitions $end $dumpports\n"
        for states in ("DU", "LH"):
            table = str.maketrans("01", states)
            text = body(lambda levels: f"p{levels:03b} ".translate(table) + "666 000 <0")
            self.assert_replays(head + text + "$vcdclose #9000000 $end\n")

    def test_each_bit_of_a_whole_design(self):
        text, expected = busy_design(400)
        edges = self.edges(self.write("x.vcd", text))
        del edges["v"]
        self.assertEqual(edges, expected)

    def test_the_scanners_agree_on_good_and_damaged_files(self):
        chance = random.Random(2)
        text = busy_design(1500, "0000011111xzXH")[0]
        files = [self.write("lf", text), self.write("crlf", text.replace("\n", "\r\n"))]
        files.append(self.write("spaces", text.replace("\n#", " \n\n #").replace(" v", "\tv")))
        # Identifiers that a search could take for the ends of other lines, or for timestamps.
        for n, name in enumerate(["0", "7", "#", "#1", "00", "end"]):
            lines = [f"$timescale 1ns $end $var wire 1 {name} a $end $var wire 999 w pad $end"]
            lines.append("$var wire 4 w0 v $end $var wire 1 1# b $end")
            lines += [f"$var wire 64 f{k} filler{k} $end" for k in range(3)]
            lines += [f"$var wire 1 {name} alias $end $var wire 2 {name}{name} sought $end"]
            lines.append("$enddefinitions $end")
            for time in range(2000):
                odd = chance.choices([f"bU {name}{name}", "$dumpall", "", "$end", "11#"], k=2)
                lines += [f"#{time * 70}", f"b{time:0300b} w", f"b{time % 4:b} {name}{name}", *odd]
            files.append(self.write(f"alike{n}", "\n".join(lines)))
        text = busy_design(60)[0]
        for n in range(300):
            at = chance.randrange(text.index("#0\n"), len(text))
            damage = chance.choice(["", " ", "\n", "\r", "\0", "b", "r", "#", "9", "$comment "])
            files.append(self.write(f"{n}", text[:at] + damage + text[at + n % 3 :]))
        lines = self.shell(BUILD / "bin/compare_scanning", *files).stdout.split("\n")[:-1]
        self.assertEqual({line.split()[0] for line in lines[::3]}, {"same"})
        self.assertEqual(lines[1:27:3], [""] * 9)
        self.assertGreater(sum(map(bool, lines[1::3])), 50)


class LongDiffs(Case):
    def test_differences_are_found_between_stretches_of_the_same_text(self):
        def dump(wrong=(), first=""):
            steps = (
                f"#{10 * n}\n{n & 1}!\nr{n % 7 + 10 * (n in wrong)} @\n{'1#' * (n == 30_001)}\n"
                for n in range(60_000)
            )
            head = "$timescale 1us $end $var wire 1 ! a $end $var real 64 @ v $end "
            return f"{first}{head}$var wire 1 # b $end $enddefinitions $end 0#\n{''.join(steps)}"

        def verdict(*words, **options):
            return " ".join(self.ccbsim("diff", *words, **options).split())

        self.write("a.vcd", dump())
        self.write("b.vcd", dump([20_000, 20_001, 41_234, 59_000], "$date later $end\n"))
        self.assertIn(
            "v 3 differences, first at 0.2 s v is 11 V, expected 1 V",
            verdict("a.vcd", "b.vcd", status=1),
        )
        self.assertIn("v 1 difference,", verdict("a.vcd", "b.vcd", "--from", "0.5s", status=1))
        self.assertIn("equal", verdict("a.vcd", "b.vcd", "--until", "0.19s"))
        self.assertIn("equal", verdict("a.vcd", "b.vcd", "--signals", "a,b"))
        # What b was set to, long before, must not have been lost on the way.
        self.write("c.vcd", dump() + "0#\n")
        self.assertIn("at 0.59999 s b is 0, expected 1", verdict("a.vcd", "c.vcd", status=1))
        self.write("d.vcd", dump().partition("#500000\n")[0])
        self.assertIn("the actual side ends at 499.99 ms", verdict("a.vcd", "d.vcd", status=1))
        self.write("e.vcd", dump() + "nonsense\n")
        self.refused(["diff", "a.vcd", "e.vcd"], "e.vcd:240002: 'nonsense'")


class Fst(Case):
    def setUp(self):
        super().setUp()
        formats.vcd(standard_load(0.1), Path("bus.vcd"))

    def test_a_vcd_and_its_fst_give_the_same_report(self):
        expected = self.ccbsim("replay", "bus.vcd", "--json")
        for packing in ("--fourpack", "--fastpack", "--zlibpack", "--compress"):
            self.shell("vcd2fst", packing, "bus.vcd", "bus.fst")
            self.assertEqual(self.ccbsim("replay", "bus.fst", "--json"), expected)
        self.assertEqual(self.ccbsim("decode", "bus.fst"), self.ccbsim("decode", "bus.vcd"))
        self.assertEqual(self.report("bus.fst", command="info")["type"], "fst")

    def test_passes_that_end_before_or_after_the_megabyte_that_is_kept(self):
        formats.vcd(standard_load(2), Path("long.vcd"))
        self.shell("vcd2fst", "long.vcd", "long.fst")
        for command in ("replay", "decode", "info"):
            fst, vcd = (self.report(f"long.{end}", command=command) for end in ("fst", "vcd"))
            self.assertEqual(fst | {"type": ""}, vcd | {"type": ""})

    def test_gzipped_or_through_a_pipe(self):
        self.shell("vcd2fst", "bus.vcd", "bus.fst")
        data = Path("bus.fst").read_bytes()
        Path("packed").write_bytes(gzip.compress(data))
        expected = self.report("bus.vcd")
        self.assertEqual(self.report("packed"), expected)
        self.assertEqual(self.report("-", input=data), expected)

    def test_a_whole_design(self):
        text, expected = busy_design(400)
        self.shell("vcd2fst", self.write("x.vcd", text), "x.fst")
        self.assertEqual(self.edges("x.fst"), self.edges("x.vcd"))
        self.assertIn("equal (151 signals)", self.ccbsim("diff", "x.vcd", "x.fst"))

    def test_ours_opens_in_gtkwaves_tools(self):
        early = HEAD.replace("$enddef", "$timezero -7000000 $end $enddef") + body(as_wires)
        self.write("early.vcd", early)
        formats.vcd(standard_load(3), Path("blocks.vcd"))
        for words in (
            ["blocks.vcd"],
            ["early.vcd", "--ladder"],
            ["bus.vcd", "--timescale", "10ps"],
        ):
            self.ccbsim("replay", *words, "--vcd", "pins.vcd")
            self.ccbsim("replay", *words, "--vcd", "pins.fst")
            self.shell("fst2vcd", "pins.fst", "-o", "back.vcd")
            self.ccbsim("diff", "pins.vcd", "back.vcd")
            self.ccbsim("diff", "pins.fst", "pins.vcd")
            self.ccbsim("replay", words[0], "--expect", "pins.fst")
        self.ccbsim("replay", *words, "--vcd", "again.fst")
        self.assertEqual(Path("again.fst").read_bytes(), Path("pins.fst").read_bytes())
        self.ccbsim("replay", "bus.vcd", "--vlcd", "4", "--expect", "pins.fst", status=1)
        self.ccbsim("replay", "bus.vcd", "--expect", "pins.fst", "--shown")

    def test_damage_is_an_error_and_never_a_crash(self):
        self.shell("vcd2fst", "bus.vcd", "bus.fst")
        data = Path("bus.fst").read_bytes()
        for size in (9, 335, len(data) // 2, len(data) - 20):
            Path("cut.fst").write_bytes(data[:size])
            self.refused(["replay", "cut.fst"], "cut.fst: this FST", "cut short", "copy it again")
            self.refused(["diff", "bus.vcd", "cut.fst"], "cut.fst: this FST is damaged")
        chance = random.Random(3)
        for _ in range(40):
            damaged = bytearray(data)
            damaged[chance.choice([330, len(data) - 260]) + chance.randrange(260)] ^= 0x55
            Path("x.fst").write_bytes(damaged)
            done = subprocess.run([CCBSIM, "info", "x.fst"], capture_output=True, timeout=800)
            self.assertIn(done.returncode, (0, 2), done.stderr)
            self.assertEqual(done.stderr.startswith(b"ccbsim: x.fst: "), done.returncode == 2)

    def test_without_the_converter_the_rest_works(self):
        self.shell("cp", CCBSIM, "alone")
        self.shell("vcd2fst", "bus.vcd", "bus.fst")
        self.shell("./alone", "replay", "bus.vcd")
        for words in (["bus.fst"], ["bus.vcd", "--vcd", "out.fst"]):
            self.assertIn(
                "built without FST", self.shell("./alone", "replay", *words, status=2).stderr
            )
        self.assertFalse(Path("out.fst").exists())


class Names(Case):
    def setUp(self):
        super().setUp()
        formats.vcd(standard_load(1), Path("bus.vcd"))

    def test_gzip_and_fst_hold_what_the_plain_dump_does(self):
        self.write("s.ccb", "chip lc75823\non D1\nsend\nwait 10ms\n")
        for words in (["replay", "bus.vcd", "--vcd"], ["encode", "s.ccb", "-o"]):
            for name in ("x.vcd", "x.vcd.gz", "x.FST"):
                self.ccbsim(*words, name)
            unpacked = gzip.decompress(Path("x.vcd.gz").read_bytes())
            self.assertEqual(unpacked, Path("x.vcd").read_bytes())
            self.ccbsim("diff", "x.vcd", "-", input=self.shell("fst2vcd", "x.FST").stdout.encode())

    def test_a_false_name_is_refused(self):
        for name in ("x.ghw", "x.vcd.xz", "x.fst.gz", "x.png"):
            self.refused(["replay", "bus.vcd", "--vcd", name], name, ".vcd, .vcd.gz or .fst")
        for name in ("x.jpg", "x.SVG", "x.png.gz"):
            self.refused(["replay", "bus.vcd", "--png", name], name, "as .png")
        self.ccbsim("replay", "bus.vcd", "--vcd", "run.2")
        self.assertEqual(sorted(path.name for path in Path().iterdir()), ["bus.vcd", "run.2"])

    def test_a_full_disk_keeps_the_old_file(self):
        def little_room():
            resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

        for name in ("x.vcd.gz", "x.fst"):
            words = ["replay", "bus.vcd", "--vcd", self.write(name, "old")]
            self.refused(words, name, "too large", "make room", preexec_fn=little_room)
            self.assertEqual(Path(name).read_text(), "old")
        self.assertEqual(len(list(Path().iterdir())), 3)
