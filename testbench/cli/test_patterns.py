"""`patterns`: the script for every part, and the sketch on a simulated Arduino."""

import itertools
import math
import re
from pathlib import Path

from harness import EXAMPLES, ROOT, Case


class Patterns(Case):
    def transfers(self, *words):
        return self.report(*words, command="decode")["transfers"]

    def pictures(self, script):
        """The bits that are on in each pattern, as the script spells them."""
        return [
            {
                d
                for first, last in re.findall(r"D(\d+)(?:-D(\d+))?", commands)
                for d in range(int(first), int(last or first) + 1)
            }
            for commands in re.findall(r"off all.*?send", Path(script).read_text(), re.S)
        ]

    def test_any_two_bits_of_any_part_differ_in_four_patterns(self):
        parts = re.findall(r"(?m)^(lc\d+) .*?(\d+) segments", self.ccbsim("chips"))
        self.assertGreater(len(parts), 8)
        for part, segments in parts:
            with self.subTest(part):
                self.ccbsim("patterns", "--chip", part, "-o", "p.ccb")
                self.ccbsim("replay", "p.ccb", "--strict")
                pictures = self.pictures("p.ccb")
                self.assertEqual(len(pictures[0]), int(segments))
                self.assertLessEqual(len(pictures), math.log2(int(segments)) + 9.5)
                codes = [
                    sum(1 << i for i, on in enumerate(pictures) if d in on) for d in pictures[0]
                ]
                distances = (bin(a ^ b).count("1") for a, b in itertools.combinations(codes, 2))
                self.assertGreaterEqual(min(distances), 4)

    def test_settings_and_the_panels_backlight(self):
        self.ccbsim("patterns", "--chip", "lc75847", "--set", "duty=1/3,bias=1/2", "-o", "p.ccb")
        self.assertIn("1/3 duty, 1/2 bias", self.ccbsim("replay", "p.ccb"))
        self.assertEqual(self.pictures("p.ccb")[0], set(range(1, 319)))
        self.ccbsim("patterns", "--panel", EXAMPLES / "radio.json", "-o", "p.ccb")
        self.assertIn("P3 high", self.ccbsim("replay", "p.ccb").replace("\n", " "))
        self.assertEqual(self.pictures("p.ccb")[0], set(range(13, 513)))

    def test_bad_options(self):
        for words, reason in [
            (["-o", "p.ccb"], "needs a part"),
            (["--chip", "lc75823"], "needs -o"),
            (["--chip", "lc75823", "-o", "p.ccb", "--set", "duty=1/4"], "duty cannot be"),
            (["--chip", "lc75823", "-o", "p.ccb", "--set", "duty"], "NAME=VALUE"),
            (["--chip", "lc75823", "-o", "p.ccb", "--hold", "1ms"], "--hold must be"),
            (["--chip", "lc75823", "-o", "p.ccb", "--sketch", "p.ccb"], "two outputs"),
        ]:
            self.refused(["patterns", *words], reason)
        self.assertEqual(list(Path().iterdir()), [])

    def test_the_sketch_sends_what_the_script_does(self):
        """For a layout of no known part, whose transfers do not fill their last bytes."""
        Path("blink").mkdir()
        transfers = [{"bits": "D1-D21 0*2 | 00"}, {"bits": "D22-D42 0*2 | 01"}]
        self.write("odd.json", {"format": 1, "address": "4CH", "duty": 3, "transfers": transfers})
        options = ["--hold", "100ms", "-o", "blink.ccb", "--sketch", "blink/blink.ino"]
        self.ccbsim("patterns", "--layout", "odd.json", *options)
        self.shell(ROOT / "scripts/sketch", "--build-only", "blink", "out")
        script = self.transfers("blink.ccb", "--until", "2500ms")
        sketch = self.transfers("out/blink.ino.elf", "--layout", "odd.json", "--until", "2800ms")
        self.assertGreater(len(script), 2 * len(self.pictures("blink.ccb")) + 2)
        self.assertGreaterEqual(len(sketch), len(script))
        delay = sketch[2]["time"] - script[2]["time"]
        for written, sent in zip(script, sketch):
            for key in "address", "bits", "bytes":
                self.assertEqual(sent[key], written[key])
            self.assertAlmostEqual(sent["time"] - delay, written["time"], delta=0.008)
