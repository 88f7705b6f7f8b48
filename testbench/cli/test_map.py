"""`map` on small films that FFmpeg makes of the example panels. testbench/bench has large ones."""

import re
import shutil
from pathlib import Path

from harness import CCBSIM, EXAMPLES, Case

from camera import Camera, Glass, ffmpeg

# Six lamps in a row, of which the last is red.
LAMPS = {
    "chip": "lc75823",
    "size": [62, 14],
    "colors": {"glass": "#c8d0a0", "ink": "#182038"},
    "elements": [
        *(
            {"type": "rect", "at": [3 + 10 * i, 3], "size": [6, 8], "bind": f"D{i + 1}"}
            for i in range(5)
        ),
        {"type": "circle", "at": [52, 3], "size": [8, 8], "bind": "D6", "color": "#e01010"},
    ],
}


class Patterns(Case):
    def assert_all_in_place(self, camera, report):
        right, wrong = camera.judge(report)
        self.assertEqual(wrong, set())
        self.assertEqual(camera.glass.drawn - right, set())

    def test_a_shaky_video_of_negative_glass_held_sideways(self):
        camera = Camera(Glass(CCBSIM, EXAMPLES / "radio.json", 520), 1, (640, 300))
        camera.film("level.mp4", 12, rate=10)
        ffmpeg("-i", "level.mp4", "-vf", "transpose=clock", "-preset", "ultrafast", "turned.mp4")
        self.write_rotated("turned.mp4", "phone.mp4")
        report = camera.map("phone.mp4")
        self.assert_all_in_place(camera, report)
        self.assertEqual(report["mode"], "negative")
        self.assertAlmostEqual(report["film"]["speed"], camera.speed, delta=0.01)
        self.assertEqual(set(report["no_shape"]), set(camera.glass.bits) - camera.glass.drawn)

        self.ccbsim("encode", EXAMPLES / "radio.ccb", "-o", "radio.vcd")
        self.ccbsim("replay", "radio.vcd", "--panel", "panel.svg", "--strict")

    def write_rotated(self, source, name):
        """Sets the track's matrix to a quarter turn, as a phone does, whatever FFmpeg's version."""
        data = bytearray(Path(source).read_bytes())
        at = data.rindex(b"tkhd") + 44
        turn = 0, -(1 << 16), 0, 1 << 16, 0
        for index, value in enumerate(turn):
            place = slice(at + 4 * index, at + 4 * index + 4)
            data[place] = value.to_bytes(4, "big", signed=True)
        Path(name).write_bytes(data)

    def test_photographs_of_a_dot_matrix_which_fits_itself_a_dot_further_on(self):
        camera = Camera(Glass(CCBSIM, EXAMPLES / "marquee.json", 520), 21, (640, 300), shake=3)
        camera.photograph("album", [*range(5, 18), *range(5)])
        self.assert_all_in_place(camera, camera.map("album"))

    def test_photographs_with_some_missed_or_taken_twice(self):
        camera = Camera(Glass(CCBSIM, EXAMPLES / "tape-deck.json", 520), 2, (640, 300), shake=2)
        camera.photograph("album", [4, 5, 6, 7, 7, 8, 9, 11, 12, 13, 14, 0, 1, 2, 3, 4])
        self.write("album/notes.txt", "not a photograph")
        self.assert_all_in_place(camera, camera.map("album"))

        camera = Camera(camera.glass, 2, (640, 300), shake=2)
        camera.photograph("gaps", [3, 4, 5, 6, 9, 10, 11, 12, 14, 0, 1, 2])
        right, wrong = camera.judge(camera.map("gaps"), slack=1)  # for a sliver between two letters
        self.assertEqual((camera.glass.drawn - right, wrong), (set(), set()))

        camera = Camera(camera.glass, 27, (640, 300), shake=2)
        camera.photograph("four", [10, 11, 13, 14, 1, 2, 3, 4, 5, 8, 9])
        words = ["map", "four", "--capture", camera.glass.script, "-o", "no.svg"]
        self.refused(words, "no more than three displays were missed")

        self.ccbsim("patterns", "--chip", "lc75853", "--set", "key-segments=0", "-o", "other.ccb")
        self.refused(["map", "album", "--capture", "other.ccb", "-o", "no.svg"], "explain only")
        self.assertEqual(list(Path().glob("no*")), [])


class OtherTraffic(Case):
    def film(self, steps):
        """A GIF of the lamps, from a tripod, with the bits of each step on for its time."""
        self.write("lamps.json", LAMPS)
        script = "".join(f"off all\non {bits}\nsend\nwait {time}ms\n" for bits, time in steps)
        self.write("lamps.ccb", "chip lc75823\n" + script)
        stills = ""
        for bits, time in steps + steps[-1:]:
            self.write("still.ccb", f"panel lamps.json\non {bits}\nsend\n")
            name = bits.replace(" ", "") + ".png"
            if not Path(name).exists():
                self.ccbsim("replay", "still.ccb", "--png", name, "--width", 160)
            stills += f"file {name}\nduration {time / 1000}\n"
        self.write("stills.txt", stills)
        ffmpeg("-f", "concat", "-i", "stills.txt", "-vf", "fps=20", "lamps.gif")
        return ["lamps.gif", "--capture", "lamps.ccb", "-o", "lamps.svg"]

    def test_groups_lists_and_colours(self):
        steps = [("D1 D4 D5", 300), ("D2 D6", 450), ("D1 D2 D9", 200), ("D4 D5 D6", 350)]
        steps += [("D1 D6", 250), ("D2 D4 D5", 500), ("D6 D9", 200), ("D1 D2 D4 D5 D6", 300)]
        words = self.film([(bits + " D3", time) for bits, time in steps + steps[::2]])
        text = self.ccbsim("map", *words)
        for line in (
            r"mapped +3 bits: D1-D2 D6\n",
            r"no shape +1 bit .*: D9\n",
            r"always on +1 bit .*: D3\n",
            r"never on +149 bits .*: D7-D8 D10-D156\n",
            r"G1 +2 shapes: D4-D5\n",
        ):
            self.assertRegex(text, line)
        svg = Path("lamps.svg").read_text()
        self.assertEqual(svg.count("<title>unsure D4-D5</title>"), 2)
        self.assertEqual(re.findall(r'id="(D\d+)"', svg), ["D1", "D2", "D6"])
        self.assertEqual(Path("lamps-proof.png").read_bytes()[1:4], b"PNG")

        self.write("some.ccb", "chip lc75823\non D1 D6\nsend\n")
        self.ccbsim("replay", "some.ccb", "--panel", "lamps.svg", "--png", "ours.png")
        self.ccbsim("replay", "some.ccb", "--panel", "lamps.json", "--png", "drawn.png")
        for across in 0.12, 0.27, 0.88:
            ours, drawn = (self.pixel(name, across, 0.5) for name in ("ours.png", "drawn.png"))
            for channel in range(3):
                self.assertAlmostEqual(ours[channel], drawn[channel], delta=0.15, msg=across)

    def test_an_even_walk_could_begin_at_any_step(self):
        words = self.film([(f"D{d}", 300) for d in range(1, 7)] * 3)
        walk = "".join(f"off all\non D{d}\nsend\nwait 300ms\n" for d in range(1, 7))
        self.write("lamps.ccb", f"chip lc75823\nrepeat 6\n{walk}end\n")
        self.refused(["map", *words], "fits as well if it begins at", "--start")
        report = self.report(*words, "--start", "1.9s", command="map")
        self.assertEqual(report["mapped"], [])
        from_the_left = sorted(report["shapes"], key=lambda shape: shape["at"])
        self.assertEqual(len(from_the_left), 6)
        for d, shape in enumerate(from_the_left, 1):
            self.assertIn(d, shape["bits"])


class BadInput(Case):
    def test_each_is_refused_with_its_reason(self):
        self.ccbsim("patterns", "--chip", "lc75823", "-o", "p.ccb")
        self.write("once.ccb", "chip lc75823\non all\nsend\n")
        self.write("words.mp4", "not a film")
        Path("empty").mkdir()
        ffmpeg("-f", "lavfi", "-i", "smptebars=64x48:d=1", "still.mp4")
        ffmpeg("-i", "still.mp4", "-frames:v", 1, "one.png")
        ffmpeg("-f", "lavfi", "-i", "life=size=64x48:seed=1", "-t", 3, "life.mp4")
        ffmpeg("-f", "lavfi", "-i", "sine=d=0.1", "sound.wav")
        self.write("list.mp4", "ffconcat version 1.0\nfile life.mp4\n")
        self.write("list.m3u8", "#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\nlife.mp4\n")
        Path("cut.heic").write_bytes(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic")
        shutil.copy("one.png", "kept.png")
        for film, more, reason in [
            ("absent.mp4", [], "absent.mp4: cannot open it"),
            ("words.mp4", [], "FFmpeg cannot read it"),
            ("list.mp4", [], "it is a playlist"),
            ("list.m3u8", [], "it is a playlist"),
            ("cut.heic", [], "libheif"),
            ("sound.wav", [], "holds no pictures"),
            ("empty", [], "holds no photographs"),
            ("-", [], "save it as a file"),
            ("one.png", [], "only 1 picture"),
            ("still.mp4", [], "nothing in it changes"),
            ("life.mp4", [], "does not match the traffic"),
            ("life.mp4", ["--capture", "once.ccb"], "nothing to follow"),
            ("life.mp4", ["-o", "panel.png"], "panel.png"),
            ("one.png", ["--proof", "one.png"], "it is an input too"),
        ]:
            with self.subTest(reason):
                options = {"--capture": "p.ccb", "-o": "panel.svg"} | dict([more] if more else [])
                self.refused(["map", film, *sum(options.items(), ())], reason)
        self.refused(["map", "life.mp4", "-o", "panel.svg"], "needs --capture")
        self.refused(["map", "life.mp4", "--capture", "p.ccb"], "give -o")
        self.assertEqual(Path("one.png").read_bytes(), Path("kept.png").read_bytes())
        self.assertEqual(list(Path().glob("panel*")), [])

    def test_no_other_command_loads_ffmpeg(self):
        self.assertNotIn("libav", self.shell("ldd", CCBSIM).stdout)
