"""Sketches are built as they lie. Each build takes a second or two, so each test covers much."""

import os
from pathlib import Path

from firmware_case import FirmwareCase, messages, shown

from avr import compile_main

GLASS = """#include <Arduino.h>
inline void glass(byte bits)
{
    for (byte pin = 5; pin <= 7; pin++) pinMode(pin, OUTPUT);
    shiftOut(7, 6, LSBFIRST, 0x41);
    digitalWrite(5, HIGH);
    for (byte i = 0; i < 20; i++) shiftOut(7, 6, LSBFIRST, i ? 0 : bits);
    digitalWrite(5, LOW);
}
"""


def sketch(bits, head='#include "glass.h"'):
    return f"{head}\nvoid setup() {{}}\nvoid loop() {{ glass({bits}); delay(20); }}\n"


class Sketches(FirmwareCase):
    def setUp(self):
        super().setUp()
        for folder in "home", "tmp", "bin":
            Path(folder).mkdir()
        self.env = os.environ | {"HOME": os.path.abspath("home"), "TMPDIR": os.path.abspath("tmp")}
        self.env.pop("LIBRARIES", None)

    def lay_out(self, files):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)

    def built(self, *words):
        before = sorted(Path().rglob("*"))
        report = self.report(*words, "--until", "0.1s", env=self.env)
        self.assertEqual(sorted(Path().rglob("*")), before, "nothing is left behind")
        return report

    def test_a_repository_with_one_sketch_in_tabs_and_its_libraries(self):
        head = "#include <Wire.h>\n#include <Glass.h>"
        self.lay_out(
            {
                "my $(radio)/code/radio/radio.ino": sketch("probe()", head),
                "my $(radio)/code/radio/probe.ino": """byte probe() { Wire.begin();
                    Wire.beginTransmission(0x68); return Wire.endTransmission(); }""",
                "my $(radio)/tools/main.cpp": "int main() {}",
                "home/Arduino/libraries/Glass/Glass.h": GLASS,
            }
        )
        report = self.built("my $(radio)", "--mcu", "mega")
        self.assertEqual((shown(report), report["firmware"]["mcu"]), (2, "atmega2560"))

    def test_a_cpp_beside_another_sketch(self):
        late = "byte late() { return 6; }"
        self.lay_out({"a/b.cpp": sketch("late()") + late, "a/c.ino": sketch(1), "a/glass.h": GLASS})
        self.assertEqual(shown(self.built("a/b.cpp")), 6)
        self.refused(["replay", "a"], "2 sketches", "a/b.cpp, a/c.ino")

    def test_a_platformio_project(self):
        settings = """[platformio]\ndefault_envs = small\n[env:big]\nboard = megaatmega2560
            [env:small]\nboard = pro8MHzatmega328 ; a Pro Mini\nextra_scripts = x.py
            build_flags = -Wall\n  -D BITS=4\n  -DMORE=8"""
        self.lay_out(
            {
                "p/platformio.ini": settings,
                "p/src/main.cpp": sketch("bits()", '#include <Glass.h>\n#include "bits.h"'),
                "p/src/parts/bits.cpp": "int bits() { return BITS + MORE + F_CPU / 8000000; }",
                "p/include/bits.h": "int bits();",
                "p/lib/Glass/Glass.h": GLASS,
            }
        )
        report = self.built("p")
        self.assertEqual((shown(report), report["firmware"]["clock"]), (13, 8e6))
        self.assertIn("extra_scripts", messages(report, "assumption"))

    def test_the_example_of_a_library(self):
        example = sketch(7, "#include <Glass.h>")
        self.lay_out({"glass-main/Glass.h": GLASS, "glass-main/examples/One/One.ino": example})
        self.assertEqual(shown(self.built("glass-main")), 7)

    def test_errors_name_the_users_file(self):
        self.lay_out({"a/a.ino": sketch(1, "\n#include <RTClib.h>"), "b/c.ino": sketch(1, "")})
        self.refused(["replay", "a"], "a/a.ino:2:", "RTClib.h", "~/Arduino/libraries", env=self.env)
        self.refused(["replay", "b"], "b/c.ino:3:", "glass", "not declared", env=self.env)
        self.refused(["replay", "b", "--mcu", "esp32"], "'esp32'", "--mcu uno", env=self.env)
        self.refused(["replay", "b"], "install arduino-cli", env=self.env | {"PATH": "bin"})

    def test_arduino_cli_comes_first(self):
        """This stands in for it, and takes the arguments that its manual gives."""
        elf = os.path.abspath(compile_main("show(9); stop();"))
        script = f"""#!/bin/sh
            [ "$1 $3 $4 $5" = "compile --fqbn arduino:avr:uno --build-path" ] || exit 1
            cp {elf} "$6/a.ino.elf"\n"""
        self.lay_out({"a/a.ino": "", "bin/arduino-cli": script})
        Path("bin/arduino-cli").chmod(0o755)
        self.env["PATH"] = f"{os.path.abspath('bin')}:{self.env['PATH']}"
        self.assertEqual(shown(self.built("a")), 9)
