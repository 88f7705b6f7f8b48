"""Generated drivers are built, run, and read back through the simulated chip and glass."""

import os
import random
import re
import shutil
import unittest
from pathlib import Path

from harness import EXAMPLES, ROOT, Case, read_dump

CORE = Path("/usr/share/arduino/hardware/arduino/avr")
HAS_ARDUINO = shutil.which("avr-gcc") and shutil.which("arduino-builder") and CORE.exists()
WARNINGS = "-Wall -Wextra -Wshadow -Werror".split()
C99 = [*WARNINGS, "-std=c99", "-pedantic", "-Wconversion", "-Wno-sign-conversion"]
PARTS = "08 09 23 24 26 34 36 47 53 54 74 76 78 83 97".split()
FLUSH = ("flush", 0, "")

# Those that no other character looks like.
LETTERS = "ACEFHKLMNPRTUWXYZ2347"
DIGITS = "0123456789"

DRAFT = {
    "format": 1,
    "address": "47H",
    "duty": 4,
    "transfers": [{"bits": "D60-D1 0*3 | 0"}, {"bits": "D61-D120 0*3 | 1"}],
}


def element(kind, name, bind, **more):
    return {"type": kind, "name": name, "at": [1, 1], "size": [5, 9], "bind": bind} | more


def panel_of(*elements, **more):
    return {"format": 1, "size": [99, 20], "elements": list(elements)} | more


WORD = panel_of(element("14-segment", "word", "D17-D31", count=6, step=16, pitch=7))


def example_texts(dice):
    """For each example, a random text for each row, in the order of the panel."""

    def some(characters, count):
        return "".join(dice.choices(characters, k=count))

    def legends(words):
        return " ".join(word for word in words.split() if dice.random() < 0.6)

    return {
        "radio": {
            "station": f"{some(LETTERS, 3)}.{some(LETTERS, 5)}",
            "band": legends("FM AM"),
            "preset": some(DIGITS, 1),
            "flags": legends("ST RDS AF TA LOUD SEEK MHz"),
            "clock": f"{some(DIGITS, 2)}:{some(DIGITS, 2)}",
            "signal": str(dice.randint(0, 5)),
            "volume": str(dice.randint(0, 40)),
        },
        "clock": {"time": f"1{some(DIGITS, 1)}:{some(DIGITS, 2)}"},
        "climate": {
            "fan": str(dice.randint(0, 7)),
            "temperature": f"{some(DIGITS, 2)}.{some(DIGITS, 1)}",
            "mode": legends("AUTO ECO"),
        },
        "marquee": {"message": some(LETTERS, 12)},
        "odometer": {"distance": f"{some(DIGITS, 5)}.{some(DIGITS, 1)}", "unit": some(LETTERS, 2)},
        "tape-deck": {
            "display": f"FM 2 CH  {some(DIGITS, 1)} TRACK {some('2347', 3)}:{some('2347', 4)}",
            "source": legends("CD MD"),
            "flags": legends("ST RAND SKIP RPT MTL SCAN"),
        },
    }


def prints(texts):
    return [("print", row, text) for row, text in enumerate(texts.values())]


class Driver(Case):
    def generate(self, panel, *words):
        return self.ccbsim("driver", panel, "--name", "Glass", "-o", "Glass", *words)

    def build(self, *flags):
        sources = ["Glass/glass_driver.c", ROOT / "testbench/driver/host.c"]
        self.shell("cc", *C99, *flags, "-IGlass", *sources, "-o", "host")
        if not HAS_ARDUINO:
            return
        avr = ["-mmcu=atmega328p", "-Os", "-DF_CPU=16000000L", "-IGlass"]
        self.shell("avr-gcc", *avr, *C99, "-S", sources[0])
        self.write("all.cpp", '#include "Glass.cpp"\n#include "examples/Demo/Demo.ino"\n')
        core = ["-I", CORE / "cores/arduino", "-I", CORE / "variants/standard"]
        self.shell("avr-g++", *avr, *core, *WARNINGS, "-std=gnu++11", "-fsyntax-only", "all.cpp")

    def play(self, calls, *words, inh=True, refusals=0):
        env = os.environ | ({"INH": "1"} if inh else {})
        flat = [word for call in calls for word in call]
        self.write("bus.vcd", self.shell("./host", *flat, env=env, status=refusals).stdout)
        return self.report("bus.vcd", "--strict", *words)

    def test_every_part_and_a_draft_print_random_words(self):
        dice = random.Random(1)
        panel = self.write("word.json", WORD)
        parts = [["--chip", f"lc758{number}"] for number in PARTS]
        listed = set(re.findall(r"lc758(\d\d)", self.ccbsim("chips").lower()))
        self.assertEqual(listed, set(PARTS))
        for part in [*parts, ["--layout", self.write("draft.json", DRAFT)]]:
            with self.subTest(part[1]):
                self.generate(panel, *part)
                self.build()
                has_inh = part[1] not in ("lc75853", "lc75854")
                for inh in {False, has_inh}:
                    first, last = ("".join(dice.choices(LETTERS, k=k)) for k in (6, 5))
                    calls = [("print", 0, first), FLUSH, ("print", 0, last)]
                    report = self.play(calls, "--panel", panel, *part, inh=inh)
                    self.assertEqual(report["text"], {"word": last})

    def test_every_example_prints_random_texts(self):
        dice = random.Random(2)
        rounds = [example_texts(dice) for _ in range(4)]
        self.assertEqual(set(rounds[0]), {path.stem for path in EXAMPLES.glob("*.json")})
        for name in rounds[0]:
            with self.subTest(name):
                panel = EXAMPLES / f"{name}.json"
                self.generate(panel)
                self.build()
                for before, after in zip(rounds, rounds[1:]):
                    calls = [*prints(before[name]), FLUSH, *prints(after[name])]
                    report = self.play(calls, "--panel", panel, inh=name != "tape-deck")
                    wanted = {row: " ".join(text.split()) for row, text in after[name].items()}
                    self.assertEqual(report["text"], wanted)

    def test_only_changed_blocks_are_sent(self):
        # D17 to D111 lie in the first of the LC75897's blocks. The LC75878 needs all its six.
        for chip, more in (("lc75897", 1), ("lc75878", 6)):
            self.generate(self.write("word.json", WORD), "--chip", chip)
            self.build()
            start = [("print", 0, "JAZZ"), FLUSH]
            counts = [
                self.play(start + calls, "--chip", chip)["transfers"]["latched"]
                for calls in ([], [("print", 0, "JAZZ")], [("print", 0, "FAZZ")])
            ]
            self.assertEqual([count - counts[0] for count in counts], [0, 0, more])

    def test_ports_pwm_contrast_and_sleep(self):
        for chip, ports in (("lc75897", "port1=level,port2=level"), ("lc75809", "ports=2")):
            self.generate(self.write("word.json", WORD), "--chip", chip, "--set", ports)
            self.build("-DWITH_PORTS")
            calls = [("pwm", 1, 16), ("pwm", 2, 9), ("port", 2, 1), ("contrast", 3, "")]
            calls += [("print", 0, "A"), ("clear", 0, ""), ("set", 1, 40), ("port", 3, 1)]
            dump = ["--chip", chip, "--vcd", "pins.vcd", "--pins", "S1_P1,S2_P2", "--until", "0.1s"]
            report = self.play(calls, *dump, refusals=1)
            pins = read_dump("pins.vcd")
            edges = [time for time, _ in pins["S1_P1"][-3:]]
            high = edges[1] - edges[0] if pins["S1_P1"][-1][1] else edges[2] - edges[1]
            self.assertAlmostEqual(high / (edges[2] - edges[0]), 16 / 64, places=3)
            self.assertEqual(pins["S2_P2"][-1][1], 5)
            self.assertEqual([d for d in report["on"] if d > 8], [40])
            # The datasheets' fourth step, 0.85 of the supply.
            self.assertEqual([report["control"][f"CT{i}"] for i in range(3)], [1, 1, 0])
            self.play([("pwm", 1, 9), FLUSH, ("pwm", 1, 0)], *dump)
            time, volts = read_dump("pins.vcd")["S1_P1"][-1]
            self.assertEqual((time < 30e6, volts), (True, 0))
            self.assertEqual(self.play([("sleep", 1, "")], "--chip", chip)["control"]["BU"], 1)

    def test_text_that_cannot_be_shown_is_reported(self):
        self.generate(self.write("word.json", WORD), "--chip", "lc75847")
        self.build()
        calls = [("print", 0, "TOOLONG"), ("print", 1, "A"), ("print", 0, "A~Z")]
        report = self.play(calls, "--chip", "lc75847", "--panel", "word.json", refusals=3)
        self.assertEqual(report["text"], {"word": "A Z"})

    def test_strokes_that_are_absent_or_shared(self):
        half = element("7-segment", "half", "- D1 D2 - - - -")
        tied = element("7-segment", "tied", "D3 D4 D5 D3 D6 D7 D8")
        given = ["--chip", "lc75847", "--panel", self.write("p.json", panel_of(half, tied))]
        self.generate("p.json", *given[:2])
        self.build()
        report = self.play([("print", 0, "1"), ("print", 1, "E")], *given)
        self.assertEqual(report["text"], {"half": "1", "tied": "E"})
        report = self.play([("print", 0, "2"), ("print", 1, "F")], *given, refusals=2)
        self.assertEqual(report["text"], {"half": "", "tied": ""})

    def test_names_stay_text(self):
        names = ["*/ #error /*", "a b", "a-b", "low", "7up", "glass", "é??/", "@Name@\\", "row a b"]
        legends = [element("text", x, f"D{20 + i}", text=x) for i, x in enumerate(names)]
        self.generate(self.write("odd.json", panel_of(*legends, chip="lc75847")))
        self.build()
        self.assertEqual(self.play([("print", 0, names[0])], "--chip", "lc75847")["on"], [20])
        header = Path("Glass/glass_driver.h").read_text()
        self.assertIn('GLASS_ROW_A_B_2, /* "a-b" */', header)
        self.assertIn("@Name@", header)

    def test_a_panel_without_rows_can_set_segments(self):
        shape = {"type": "rect", "at": [1, 1], "size": [5, 5], "bind": "D20"}
        said = self.generate(self.write("bare.json", panel_of(shape, chip="lc75808")))
        self.assertIn("cannot print", " ".join(said.split()))
        self.shell("cc", *C99, "-O1", "-c", "Glass/glass_driver.c")

    def test_a_draft_with_only_a_bar(self):
        panel = self.write("bar.json", panel_of(element("bar", "level", "D51-D70")))
        part = ["--layout", self.write("draft.json", DRAFT)]
        self.generate(panel, *part)
        self.build()
        self.assertEqual(self.play([("print", 0, "13")], *part)["on"], list(range(51, 64)))

    def test_guesses_are_owned_up_to(self):
        panel = self.write("word.json", WORD)
        for part, phrase in (
            (["--chip", "lc75809"], "are provisional"),
            (["--chip", "lc75883"], "without its datasheet"),
            (["--layout", self.write("draft.json", DRAFT)], "has no model"),
        ):
            said = self.generate(panel, *part)
            for text in (said, Path("Glass/glass_driver.h").read_text().replace("\n *", " ")):
                self.assertIn(phrase, " ".join(text.split()))
        self.assertNotIn("beware", self.generate(EXAMPLES / "radio.json"))

    def test_bad_requests_write_nothing(self):
        radio = ["driver", EXAMPLES / "radio.json"]
        for words, phrase in (
            ("-o Out", "needs --name"),
            ("--name Radio", "needs -o FOLDER"),
            ("--name ../Radio -o Out", "cannot name a class"),
            ("--name Print -o Out", "is taken"),
            ("--name class -o Out", "is taken"),
            ("--name Radio -o Out --set bias", "has no value"),
            ("--name Radio -o Out --set bias=1/7", "bias cannot be"),
            ("--name Radio -o Out --set SC=1", "switches the glass off"),
            ("--name Radio -o Out --chip lc75834", "is no segment of the lc75834"),
        ):
            with self.subTest(words):
                self.refused(radio + words.split(), phrase)
                self.assertEqual(os.listdir(), [])
        os.symlink(shutil.copy(EXAMPLES / "radio.json", "radio.json"), "Radio.h")
        self.refused("driver radio.json --name Radio -o .".split(), "it is an input too")

    def sketch(self, name, text):
        """The ELF of a sketch that may use the generated library, and its flash and RAM."""
        Path(name).mkdir()
        self.write(f"{name}/{name}.ino", text)
        env = os.environ | {"LIBRARIES": os.path.abspath("libraries")}
        self.shell(ROOT / "scripts/sketch", "--build-only", name, f"{name}-out", env=env)
        elf = f"{name}-out/{name}.ino.elf"
        code, data, bss = map(int, self.shell("avr-size", elf).stdout.splitlines()[1].split()[:3])
        return elf, code + data, data + bss

    @unittest.skipUnless(HAS_ARDUINO, "needs the Arduino tools")
    def test_the_radio_on_an_uno(self):
        panel = EXAMPLES / "radio.json"
        self.ccbsim("driver", panel, "--name", "Radio", "-o", "libraries/Radio")
        _, empty_flash, empty_ram = self.sketch("empty", "void setup() {}\nvoid loop() {}\n")
        elf, flash, ram = self.sketch(
            "jazz",
            """#include <Radio.h>
            Radio lcd(4, 3, 2);
            void setup() {
                lcd.begin();
                lcd.row(Radio::STATION).print("JAZZ");
                lcd.bar(Radio::SIGNAL, 3);
                lcd.set(Radio::LEGEND_FM);
                lcd.flush();
            }
            void loop() {}
            """,
        )
        self.assertLessEqual(flash - empty_flash, 3000)
        self.assertLessEqual(ram - empty_ram, 150)
        text = self.report(elf, "--panel", panel, "--strict", "--until", "0.2s")["text"]
        self.assertEqual([text["station"], text["signal"], text["band"]], ["JAZZ", "3", "FM"])

    @unittest.skipUnless(HAS_ARDUINO, "needs the Arduino tools")
    def test_the_class_is_a_print(self):
        rows = [
            element("14-segment", name, f"D{d}-D{d + 14}", count=4, step=16)
            for name, d in (("display", 1), ("low", 65))
        ]
        panel = self.write("two.json", panel_of(*rows, chip="lc75823"))
        self.ccbsim("driver", panel, "--name", "Two", "-o", "libraries/Two")
        elf, _, _ = self.sketch(
            "print",
            """#include <Two.h>
            Two lcd(4, 3, 2, 5);
            void setup() {
                Serial.begin(115200);
                lcd.begin();
                lcd.row(Two::DISPLAY).println(F("WXYZ"));
                lcd.print(2.4, 1);
                lcd.flush();
                Serial.print(lcd.getWriteError());
                lcd.print('K');
                lcd.row(Two::ROW_LOW).print("ACEFHKLMNP");
                lcd.flush();
                Serial.print(lcd.getWriteError());
            }
            void loop() {}
            """,
        )
        report = self.report(elf, "--panel", panel, "--strict", "--until", "0.1s")
        self.assertEqual(report["text"], {"display": "2.4K", "low": "ACEF"})
        self.assertEqual(report["firmware"]["serial"], "01")

    @unittest.skipUnless(HAS_ARDUINO, "needs the Arduino tools")
    def test_the_write_error_comes_with_the_print_that_causes_it(self):
        panel = EXAMPLES / "radio.json"
        self.ccbsim("driver", panel, "--name", "Radio", "-o", "libraries/Radio")
        calls = {
            'row(Radio::CLOCK).print("1M")': "1",
            'print(":2")': "0",
            'print("W")': "1",
            'row(Radio::STATION).print("12")': "0",
            "flush()": "0",
            'row(Radio::BAND).print("F")': "0",
            'print("M")': "0",
            'row(Radio::SIGNAL).print("99")': "1",
            'row(Radio::CLOCK).println("M")': "1",
            'print("K")': "1",
            'row(Radio::BAND).print("F"), lcd.flush()': "1",
        }
        tell = "; Serial.print(lcd.getWriteError()); lcd.clearWriteError();"
        body = "".join(f"lcd.{call}{tell}" for call in calls)
        elf, _, _ = self.sketch(
            "errors",
            "#include <Radio.h>\nRadio lcd(4, 3, 2, 5);\n"
            f"void setup() {{ Serial.begin(115200); lcd.begin(); {body} }}\nvoid loop() {{}}\n",
        )
        report = self.report(elf, "--panel", panel, "--until", "0.3s")
        self.assertEqual(report["firmware"]["serial"], "".join(calls.values()))

    @unittest.skipUnless(HAS_ARDUINO, "needs the Arduino tools")
    def test_the_example_reads_keys(self):
        panel = self.write("word.json", WORD)
        self.generate(panel, "--chip", "lc75808")
        presses = "KD1@0.1s..0.2s,KD30@0.3s..0.4s"
        words = ["--chip", "lc75808", "--panel", panel, "--press", presses, "--until", "0.5s"]
        report = self.report("Glass/examples/Demo", "--strict", *words)
        self.assertEqual(report["text"], {"word": "HELLO"})
        self.assertEqual(set(report["firmware"]["serial"].split()), {"1", "20000000"})
