"""The manual's four commands, as printed, from a film of glass to HELLO on its simulation."""

import json
import re
import shlex
import unittest
from pathlib import Path

import test_driver
from harness import CCBSIM, EXAMPLES, ROOT, Case

from camera import Camera, Glass


@unittest.skipUnless(test_driver.HAS_ARDUINO, "needs the Arduino tools")
class WalkThrough(Case):
    def test_from_a_film_to_hello(self):
        page = (ROOT / "docs/characters.md").read_text()
        first, *others = map(shlex.split, re.findall(r"(?m)^\$ ccbsim (.*)", page))
        self.assertEqual(len(others), 3)
        self.ccbsim(*first)

        # The faceplate is the example radio's glass, with a lamp that is always on.
        faceplate = json.loads((EXAMPLES / "radio.json").read_text())
        faceplate["backlight"] = {"color": "#70e0ff"}
        glass = Glass(CCBSIM, Path(self.write("faceplate.json", faceplate)), 780, "patterns.ccb")
        Camera(glass, 1, (960, 400)).film("phone.mp4", 12, rate=10)

        *_, report = [self.ccbsim(*words) for words in others]
        self.assertIn(re.search(r"(?m)^text  .*", page)[0], report)
        self.assertIn('"HELLO"', report)
        self.assertIn("INH=PD5/D5", report)
        self.assertNotIn("warning", report)

        # The same firmware on the glass that was filmed, whose rows were written by hand.
        words = ["--panel", "faceplate.json", "--until", "0.5s", "--strict"]
        self.assertEqual(self.report("Glass/examples/Demo", *words)["text"]["station"], "HELLO")
