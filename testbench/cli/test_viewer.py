"""The real window, driven by keys and the mouse."""

import json
import os

from display import Windowed
from harness import CCBSIM

PANEL = {
    "chip": "lc75847",
    "size": [100, 30],
    "elements": [
        {
            "type": "rect",
            "name": "big",
            "at": [30, 0],
            "size": [40, 30],
            "bind": "D37",
            "reads": "lit",
        },
        {"type": "rect", "at": [0, 0], "size": [10, 10], "bind": "D40"},
    ],
}
SCRIPT = (
    "chip lc75847\npanel p.json\nsend\nat 100s\non D37\nsend 00\n"
    "at 200s\nsend 01 length=+1\nat 400s\n"
)


class Viewer(Windowed):
    def test_the_probe_follows_a_load_and_its_reloading(self):
        self.write("p.json", PANEL | {"electrical": {"load": "2nF"}})
        self.write("s", "panel p.json\non D37\nsend\n")
        self.open(CCBSIM, "view", "s")
        for load in ("2nF", "1nF"):
            self.write("p.json", PANEL | {"electrical": {"load": load}})
            rms = self.report("s")["electrical"]["on_rms"]
            self.assertLess(rms, 2.8)
            self.xdotool("mousemove", 590, 230)
            self.title_has(f"D37 (S10, COM1): {round(rms, 3):g} V RMS", "mV DC at worst")

    def test_playing_and_seeking(self):
        self.write("p.json", PANEL)
        self.open(CCBSIM, "view", self.write("s", SCRIPT))
        self.keys("space", "Home")
        self.title_has("paused at 0.000000 s", "transfer 0 of 6")
        self.keys(*["Right"] * 5)
        self.title_has("transfer 5 of 6", 'big "lit"')
        self.eventually(lambda: self.colour(0.5, 0.2)[1], lambda green: green < 0.25)
        self.keys("Left")
        self.title_has("transfer 4 of 6", 'big ""')
        self.eventually(lambda: self.colour(0.5, 0.2)[1], lambda green: green > 0.55)
        self.keys("w")
        self.title_has("at 200.000", "transfer 6")

        self.xdotool("mousemove", 16 + 1148 * 3 // 8, 666, "click", 1, "mousemove", 590, 230)
        self.title_has("at 149.8", "D37 (S10, COM1): 2.887 V RMS")
        self.xdotool("mousemove", 100, 666, "click", 1)
        self.title_has("at 29.2", "1.667 V RMS")
        self.keys(*["Up"] * 8, "space")
        self.title_has("paused at 400.000000 s, speed 256")

        self.xdotool("windowsize", self.window, 2360, 1440)
        self.eventually(
            lambda: self.xdotool(
                "mousemove", 250, 190, "mousemove", 251, 190, "getwindowname", self.window
            ),
            lambda title: "D40" in title,
        )
        self.keys("h")
        self.eventually(lambda: self.colour(0.2, 0.4)[1], lambda green: green < 0.3)
        self.quit()

    def test_design_mode(self):
        self.open(CCBSIM, "view", "--panel", self.write("p.json", PANEL))
        self.title_has("2 bits on")
        self.keys("Right", "Right")
        self.title_has("1 bit on", "D40 (S10, COM4)")
        self.keys("n")
        self.xdotool("mousemove", 590, 230, "click", 1)
        self.title_has("1 bit on", 'big "lit"')
        self.keys("c")

        self.write("p.json", "{ broken")
        self.title_has("panel error", 'big "lit"')
        self.write("p.json", json.dumps(PANEL).replace("lit", "new"))
        self.assertNotIn("error", self.title_has('big "new"'))
        self.assertIn("0x85,\n    0x00, 0x00, 0x00, 0x00, 0x10, 0x00,", self.quit())

    def test_no_display(self):
        bare = {
            name: value
            for name, value in os.environ.items()
            if "DISPLAY" not in name and name != "XDG_RUNTIME_DIR"
        }
        self.refused(["view", "--chip", "lc75847"], "no display", "--png", env=bare)
