"""replay --gif, read back by ImageMagick."""

import os

from harness import CCBSIM, EXAMPLES, Case

PANEL = {
    "size": [100, 50],
    "glass": {"turn_on_ms": 400, "turn_off_ms": 200},
    "elements": [{"type": "rect", "at": [10, 10], "size": [80, 30], "bind": "D37"}],
}
BLINK = "chip lc75847\npanel p.json\nsend\nat 1s\non D37\nsend 00\nat {}\noff D37\nsend 00\n"


class Gif(Case):
    def frames(self, script, *options):
        """When each frame starts, in seconds, and the green at its middle; then the end."""
        self.write("p.json", PANEL)
        self.ccbsim("replay", self.write("s", script), "--gif", "x.gif", "--width", 100, *options)
        facts = ["-coalesce", "-format", "%T %[fx:p{w/2,h/2}.g]\n", "info:"]
        frames, time = [], 0
        for line in self.shell("convert", "x.gif", *facts).stdout.splitlines():
            delay, green = line.split()
            self.assertGreaterEqual(int(delay), 2)
            frames.append((time / 100, float(green)))
            time += int(delay)
        return frames, time / 100

    def worst_difference(self, frame, picture):
        self.shell(
            "convert",
            "x.gif",
            "-coalesce",
            "(",
            "-clone",
            frame,
            ")",
            "-delete",
            "0--2",
            "frame.png",
        )
        difference = ["-compose", "difference", "-composite", "-separate", "-append"]
        facts = ["-format", "%[fx:maxima*255]", "info:"]
        return float(self.shell("convert", "frame.png", picture, *difference, *facts).stdout)

    def test_it_runs_in_real_time_with_the_panels_own_response(self):
        frames, end = self.frames(BLINK.format("3s"), "--from", "0.5s", "--until", "4s")
        self.assertEqual(end, 3.52)
        clear, dark = frames[0][1], min(green for _, green in frames)
        # The shadow under a faint segment adds some 0.03.
        for time, wanted in ((0.5, 0), (0.9, 0.9), (2.5, 1), (2.7, 0.1), (3.5, 0)):
            green = [green for start, green in frames if start <= time][-1]
            self.assertAlmostEqual((clear - green) / (clear - dark), wanted, delta=0.05, msg=time)

    def test_a_long_rest_costs_no_frames_and_the_glass_settles_at_the_end(self):
        frames, end = self.frames(BLINK.format("2000s"), "--from", "0.5s")
        self.assertLess(len(frames), 60)
        self.assertTrue(2000.5 < end < 2005)
        self.assertAlmostEqual(frames[-1][1], frames[0][1], delta=0.02)

    def test_its_ends_are_the_pictures_at_those_times(self):
        for name, start, end in (("radio", "4.55s", "4.995s"), ("marquee", "2s", "2.2s")):
            run = ["replay", EXAMPLES / f"{name}.ccb", "--width", 320]
            self.ccbsim(*run, "--until", start, "--png", "first.png")
            self.ccbsim(*run, "--from", start, "--until", end, "--gif", "x.gif", "--png", "z.png")
            self.assertLess(self.worst_difference(0, "first.png"), 10)
            self.assertLess(self.worst_difference(-1, "z.png"), 10)

    def test_the_grid_may_change_its_duty(self):
        script = "chip lc75847\nset duty=1/3\nsend\nwait 0.2s\nset duty=1/4\non all\nsend\n"
        self.frames(script, "--png", "last.png")
        self.assertLess(self.worst_difference(-1, "last.png"), 10)

    def test_to_a_pipe(self):
        run = f"'{CCBSIM}' replay '{EXAMPLES}/clock.ccb' --width 64 --gif - | identify -"
        self.assertIn("GIF 64x", self.shell("sh", "-c", run).stdout)

    def test_a_failure_leaves_no_file(self):
        run = ["replay", self.write("s", "chip lc75847\nsend\n"), "--gif"]
        self.refused([*run, "x.png"], "x.png")
        self.refused([*run, "s"], "s")
        self.refused([*run, "x.gif", "--from", "9s"], "--from is after")
        self.refused([*run, "/dev/full"], "make room")
        self.assertEqual(os.listdir(), ["s"])
