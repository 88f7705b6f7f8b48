"""What the command-line tests share: a scratch folder, and ways to run ccbsim and read it."""

import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "testbench/support"))

BUILD = Path(os.environ.get("CCBSIM_BUILD", ROOT / "build"))
CCBSIM = BUILD / "bin/ccbsim"
EXAMPLES = ROOT / "traces/examples"
SHARED = ROOT.parent / "shared"
SANITIZED = bool(os.environ.get("CCBSIM_SANITIZE"))


def block(page, language, index=-1):
    """A block of code from a page of the manual."""
    return re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / "docs" / page).read_text())[index]


def read_dump(path):
    """Each signal's list of (time, value), by name."""
    names, signals, time = {}, {}, 0
    for words in map(str.split, Path(path).read_text().splitlines()):
        if words[0] == "$var":
            names[words[3]] = signals[words[4]] = []
        elif words[0][0] == "#":
            time = int(words[0][1:])
        elif words[0][0] in "rb":
            names[words[1]].append(
                (time, float(words[0][1:]) if words[0][0] == "r" else words[0][1:])
            )
        elif words[0][0] in "01x":
            names[words[0][1:]].append((time, words[0][0]))
    return signals


def value_at(changes, time):
    return [value for when, value in changes if when <= time][-1]


def codes(report, severity="warning"):
    return {item["code"] for item in report["diagnostics"] if item["severity"] == severity}


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def shell(self, *command, status=0, **options):
        done = subprocess.run(list(map(str, command)), capture_output=True, timeout=800, **options)
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        self.assertEqual(
            done.returncode, status, f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
        )
        return done

    def ccbsim(self, *words, **options):
        return self.shell(CCBSIM, *words, **options).stdout

    def report(self, *words, command="replay", **options):
        return json.loads(self.ccbsim(command, *words, "--json", **options))

    def edges(self, *words):
        return {
            channel["name"]: channel["edges"]
            for channel in self.report(*words, command="info")["channels"]
        }

    def refused(self, words, *phrases, **options):
        message = self.shell(CCBSIM, *words, status=2, **options).stderr
        for phrase in phrases:
            self.assertIn(phrase, message)

    def write(self, name, text):
        Path(name).write_text(text if isinstance(text, str) else json.dumps(text))
        return name

    def pixel(self, picture, x, y):
        """The colour at a place, given as shares of the width and the height."""
        place = f"p{{w*{x},h*{y}}}"
        text = self.shell(
            "convert", picture, "-format", " ".join(f"%[fx:{place}.{c}]" for c in "rgb"), "info:"
        ).stdout
        return tuple(map(float, text.split()))
