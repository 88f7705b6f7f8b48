"""`map` on what phones save: their formats, orientations and colours, and their ways of filming."""

import re
import shutil
import struct
import unittest
from pathlib import Path

from harness import BUILD, Case

from blocks import HEIGHT, RIM, WIDTH, Blocks

# By EXIF's number: the filter that makes the stored picture from the upright one.
STORED = {
    2: "hflip",
    5: "transpose=cclock_flip",
    8: "transpose=clock",
}
# A bench with a pattern on it, 20 pixels to each side of the glass, by which to follow the camera.
ON_A_BENCH = (
    "pad=iw+40:ih+40:20:20,geq=cb=128:cr=128:lum="
    "'if(between(X,20,W-21)*between(Y,20,H-21),p(X,Y),128+90*sin(X*X/397)*sin(Y*Y/171))'"
)
STILLS = Blocks(bits=36, step=1, rate=1, start=0.5)


def tag(photograph, orientation):
    exif = b"Exif\0\0MM\0*" + struct.pack(">IHHHIHHI", 8, 1, 0x112, 3, 1, orientation, 0, 0)
    data = photograph.read_bytes()
    photograph.write_bytes(data[:2] + struct.pack(">HH", 0xFFE1, len(exif) + 2) + exif + data[2:])


class Phone(Case):
    def assert_mapped(self, blocks, words, delta=0.01):
        """Every block is sure, and in its place on an upright panel of the glass's shape."""
        report = self.report(*words, command="map")
        size = report["size"]
        found = [(blocks.bit_in_panel(s["at"], size), s["bits"]) for s in report["shapes"]]
        self.assertEqual(found, [(d, [d]) for d in sorted(blocks.cells.keys() - blocks.printed)])
        self.assertAlmostEqual(size[1] / size[0], (HEIGHT - RIM) / (WIDTH - RIM), delta=delta)
        return report


class Photographs(Phone):
    def album(self, filters="null", kind="jpg"):
        shutil.rmtree("album", ignore_errors=True)
        Path("album").mkdir()
        return STILLS.film(f"album/%d.{kind}", filters, "-q:v", "2")

    def test_turned_and_mirrored(self):
        for orientation, filters in STORED.items():
            with self.subTest(orientation):
                words = self.album(filters)
                for photograph in Path("album").iterdir():
                    tag(photograph, orientation)
                self.assert_mapped(STILLS, words)

    def test_a_few_with_a_wrong_orientation_and_one_of_something_else(self):
        label = "drawbox=w=20:h=3:c=white:t=fill"
        words = self.album(f"{label},drawbox=c=gray:t=fill:enable='eq(n,14)'")
        for number, orientation in (1, 6), (7, 8), (12, 6):
            tag(Path(f"album/{number}.jpg"), orientation)
        self.assertEqual(self.assert_mapped(STILLS, words)["film"]["left_out_files"], ["15.jpg"])

    @unittest.skipUnless(shutil.which("heif-enc"), "libheif-examples is absent")
    def test_heic(self):
        if "libheif" not in self.shell("ldd", BUILD / "lib/ccbsim/film.so").stdout:
            self.skipTest("built without libheif")
        words = self.album(kind="png")
        for picture in list(Path("album").iterdir()):
            self.shell("heif-enc", "-p", "preset=ultrafast", picture, "-o", f"{picture}.HEIC")
            picture.unlink()
        self.assert_mapped(STILLS, words)


class Videos(Phone):
    def test_wide_pixels(self):
        blocks = Blocks(bits=36)
        narrow = f"scale={WIDTH * 3 // 4}:{HEIGHT},setsar=4/3"
        self.assert_mapped(blocks, blocks.film("film.mp4", narrow))

    def test_full_range_with_nothing_below_the_usual_white(self):
        blocks = Blocks(bits=36)
        pale = "scale=out_range=pc,lutyuv=y='236+(val-40)*19/140'"
        words = blocks.film("film.mkv", pale, "-c:v", "ffv1", "-color_range", "pc")
        report = self.report(*words, command="map")
        self.assertEqual(blocks.judge(report), (set(blocks.cells), set()))

    def test_slow_motion(self):
        blocks = Blocks(bits=36, speed=1 / 8, rate=2)
        report = self.assert_mapped(blocks, blocks.film("film.mp4"))
        self.assertAlmostEqual(report["film"]["speed"], blocks.speed, delta=0.005)

    def test_a_flickering_backlight(self):
        blocks = Blocks(bits=36, bands=0.7)
        report = self.assert_mapped(blocks, blocks.film("film.mp4", ON_A_BENCH), delta=0.05)
        self.assertTrue(report["film"]["flicker"])
        words = blocks.film("upright.mp4", f"{ON_A_BENCH},transpose")
        self.write("blocks.ccb", Blocks(bits=36, seed=1).script())
        self.refused(["map", *words], "flicker")

    def test_a_phone_that_moves_in_and_out(self):
        blocks = Blocks(bits=36, step=0.4, rate=15)
        aside = "90*(max(1-t,0)^2-max(t-7.4,0)^2)"
        moves = f"{ON_A_BENCH},pad=iw+200:ih:100:0:gray,crop=iw-200:ih:'100+{aside}'"
        self.assert_mapped(blocks, blocks.film("film.mp4", moves))

    def test_print_is_drawn(self):
        blocks = Blocks(bits=36, printed={3, 30})
        report = self.assert_mapped(blocks, blocks.film("film.mp4"))
        size = report["size"]
        self.assertEqual({blocks.bit_in_panel(at, size) for at in report["print"]}, blocks.printed)
        drawn = re.search(r'(?s)<g id="print".*?</g>', Path("blocks.svg").read_text())[0]
        self.assertEqual(drawn.count("<path"), 2)


class Colours(Case):
    def assert_colour(self, element, expected):
        fill = re.search(f'id="{element}"[^>]* fill="#(\\w+)"', Path("blocks.svg").read_text())[1]
        for ours, true in zip(bytes.fromhex(fill), expected):
            self.assertAlmostEqual(ours, true, delta=22, msg=(element, fill))

    def test_red_and_green_on_negative_glass(self):
        blocks = Blocks(bits=40)
        lit = "clip((180-r(X,Y))/140,0,1)*between(X,8,W-8)*between(Y,8,H-8)"
        places = {"r": "lt(X,104)", "g": "gt(X,32)", "b": "between(X,32,104)"}
        inks = ":".join(f"{channel}='255*{lit}*{place}'" for channel, place in places.items())
        self.ccbsim("map", *blocks.film("film.mp4", f"format=gbrp,geq={inks},format=yuv420p"))
        self.assert_colour("segments", (255, 255, 255))
        self.assert_colour(f"D{blocks.bit_at(14, 14)}", (255, 0, 0))
        self.assert_colour(f"D{blocks.bit_at(122, 14)}", (0, 255, 0))

    def test_hdr(self):
        """zimg makes the HDR, from glass of a known colour."""
        amber = "format=gbrp,lutrgb=r=val*230/180:g=val*150/180:b=val*40/180"
        for curve in "arib-std-b67", "smpte2084":
            with self.subTest(curve):
                hdr = f"zscale=tin=bt709:pin=bt709:t={curve}:p=bt2020:m=bt2020nc:r=tv:npl=203"
                filters = f"{amber},{hdr},format=yuv420p10"
                self.ccbsim("map", *Blocks(bits=36).film("film.mkv", filters, "-c:v", "ffv1"))
                self.assert_colour("glass", (230, 150, 40))
