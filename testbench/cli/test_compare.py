"""diff, --expect and the folder runner."""


import os
import xml.etree.ElementTree as xml
from pathlib import Path

from harness import EXAMPLES, Case, read_dump

SCRIPT = f"""chip lc75897
panel "{EXAMPLES}/radio.json"
bus 500kHz
inh low
set frame=fosc/3072 port1=pwm1 port2=pwm2 port3=pwm3 pwm1=32/64
text station "     87.9"
send
wait 1ms
inh high
at 20ms
text preset 1
#CHANGE
send
at 50ms
"""


class Compare(Case):
    def dump(self, name, old="#CHANGE", new="", *options):
        self.write(f"{name}.ccb", SCRIPT.replace(old, new))
        self.ccbsim("replay", f"{name}.ccb", "--vcd", f"{name}.vcd", *options)
        return f"{name}.vcd"

    def both_ways(self, *options):
        """diff and --expect must say the same."""
        said = self.ccbsim("diff", "good.vcd", "bad.vcd", *options, status=1)
        self.assertIn(
            said, self.ccbsim("replay", "bad.ccb", "--expect", "good.vcd", *options, status=1)
        )
        return said

    def test_a_flipped_bit(self):
        self.dump("good"), self.dump("bad", new="on D37")
        self.assertRegex(
            self.both_ways("--signals", "S*,COM*"),
            r"differ: at 0\.02\d+ s S10 is 0 V, expected 3.333333 V\n  S10 +\d+ diff[^\n]+\n$",
        )
        said = self.both_ways("--shown", "--panel", EXAMPLES / "radio.json")
        self.assertRegex(said, r"at 20\.\d+ ms D37 \(S10, COM1\) is on, expected off")
        self.assertIn('station reads "? 87.9", expected "87.9"', said)
        self.ccbsim("diff", "good.vcd", "bad.vcd", "--until", "19ms")
        self.ccbsim("diff", "good.vcd", "bad.vcd", "--signals", "COM*,S9")

    def test_pwm(self):
        self.dump("good"), self.dump("bad", new="set pwm1=33/64")
        self.assertIn("pwm1 is 33/64, expected 32/64", self.both_ways("--shown"))
        self.assertIn("S1_P1 is 5 V, expected 0 V", self.both_ways("--signals", "S*"))

        self.dump("good", "#CHANGE", "", "--pins", "P1")
        time = [time for time, volts in read_dump("good.vcd")["S1_P1"] if volts == 0][3]
        self.write(
            "late.vcd", Path("good.vcd").read_text().replace(f"#{time}\n", f"#{time + 3333}\n")
        )
        verdict = self.report("good.vcd", "late.vcd", command="diff", status=1)
        self.assertEqual(verdict["signals"], [{"name": "S1_P1", "count": 1, "first": time / 1e9}])
        self.ccbsim("diff", "good.vcd", "late.vcd", "--time-tolerance", "3333ns")
        self.ccbsim("diff", "good.vcd", "late.vcd", "--time-tolerance", "3332ns", status=1)
        self.ccbsim("diff", "good.vcd", "late.vcd", "--from", f"{time + 3333}ns")

    def test_contrast(self):
        self.dump("good"), self.dump("bad", new="set contrast=95%")
        self.assertIn("contrast is 95%, expected 100%", self.both_ways("--shown"))
        self.assertIn("is 4.75 V, expected 5 V", self.both_ways("--signals", "COM*,S*"))
        self.ccbsim("diff", "good.vcd", "bad.vcd", "--signals", "COM*", "--volt-tolerance", "0.25")

    def test_another_bus_speed(self):
        for speed in ("100kHz", "2MHz idle=high"):
            self.dump("good"), self.dump("bad", "500kHz", speed)
            self.both_ways()
            self.assertIn("equal (2 states)", self.ccbsim("diff", "good.vcd", "bad.vcd", "--shown"))

    def test_names_and_values_count_and_spelling_does_not(self):
        self.write(
            "a",
            "$timescale 1us $end $scope module a $end $var wire 4 ! v [3:0] $end"
            " $var real 64 @ r $end $upscope $end"
            " $enddefinitions $end #0 b0011 ! rNaN @ #2 bxxxx ! r1.50 @ #5\n",
        )
        other = (
            "$timescale 100ns $end $var real 1 ab r $end $var reg 4 c v $end {}"
            " $enddefinitions $end #{} r-nan ab b11 c #{} bX c r15e-1 ab {}\n"
        )
        self.ccbsim("diff", "a", self.write("b", other.format("", 0, 20, "#50")))
        self.ccbsim(
            "diff", "a", self.write("b", other.format("", 7, 27, "#57")), "--offset", "700ns"
        )
        self.ccbsim("diff", "a", "b", status=1)
        self.assertRegex(
            self.ccbsim(
                "diff",
                "a",
                self.write("b", other.format("$var wire 1 z extra $end", 0, 20, "#50")),
                status=1,
            ),
            "extra +only on the actual side",
        )
        self.assertIn(
            "ends at 5 us",
            self.ccbsim(
                "diff", "a", self.write("b", other.format("", 0, 20, "#60 b1 c")), status=1
            ),
        )

    def test_a_partial_golden(self):
        self.dump(
            "good",
            "#CHANGE",
            "",
            "--from",
            "30ms",
            "--pins",
            "S10",
            "--ladder",
            "--timescale",
            "1us",
        )
        self.ccbsim("replay", "good.ccb", "--expect", "good.vcd")
        self.dump("bad", new="on D37")
        self.ccbsim("replay", "bad.ccb", "--expect", "good.vcd", status=1)

    def test_a_folder_of_cases(self):
        os.mkdir("cases")
        name = "a<&>'b"
        self.write(f"cases/{name}.ccb", SCRIPT), self.write("cases/other.ccb", SCRIPT)
        self.write("cases/other.options", "# few pins\n--pins 'COM1, S9'\n")
        self.assertIn("--update", self.ccbsim("test", "cases", status=2))
        self.ccbsim("test", "cases", "--update")
        self.assertEqual(list(read_dump("cases/other.golden.vcd"))[4:], ["COM1", "S9"])
        self.assertIn("2 passed, 0 failed", self.ccbsim("test", "cases", "--strict"))

        self.write(f"cases/{name}.ccb", SCRIPT.replace("#CHANGE", "on D37"))
        self.assertIn(
            "D37 (S10, COM1) is on",
            self.ccbsim("test", "cases", "--junit", "out.xml", "--pictures", "out", status=1),
        )
        suite = xml.parse("out.xml").getroot()
        self.assertEqual(
            (suite.get("tests"), suite.get("failures"), suite[0].get("name")), ("2", "1", name)
        )
        self.assertIn("D37", suite[0].find("failure").text)
        self.assertEqual(Path(f"out/{name}.failure.png").read_bytes()[:4], b"\x89PNG")
