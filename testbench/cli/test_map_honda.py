"""`map` on a hand-held film of a real faceplate, against its author's map. Needs ../shared."""

import unittest

from harness import SHARED, Case

REAL = SHARED / "real"

# Model-labelled, from lc75883-honda-segments.png of Roger-random/Sanyo_LC75883 (MIT): the middle of
# each digit in that picture, its half width and height, and the numbers on its strokes a to f.
DIGITS = [
    (368, 589, 73, 99, (21, 25, 23, 20, 17, 15)),
    (590, 589, 73, 99, (27, 33, 37, 35, 29, 28)),
    (812, 589, 73, 99, (42, 48, 50, 44, 41, 40)),
    (1043, 589, 73, 99, (54, 57, 58, 56, 53, 51)),
    (2020, 589, 73, 99, (93, 96, 97, 92, 89, 87)),
    (2246, 589, 73, 99, (105, 106, 107, 101, 100, 99)),
    (2477, 589, 73, 99, (111, 120, 121, 119, 113, 112)),
    (2701, 589, 73, 99, (126, 129, 130, 128, 125, 124)),
    (1373, 173, 67, 90, (8, 5, 4, 6, 10, 11)),
    (1606, 173, 67, 90, (155, 152, 151, 153, 1, 2)),
    (1808, 173, 67, 90, (146, 143, 142, 144, 148, 149)),
]
STROKES = [(0, -1), (1, -0.5), (1, 0.5), (0, 1), (-1, 0.5), (-1, -0.5)]
PLACES = {
    number + 1: complex(x + across * width, y + down * height)
    for x, y, width, height, numbers in DIGITS
    for number, (across, down) in zip(numbers, STROKES)
}
TOLERANCE = 30  # a stroke is 30 thick, and the middles of two are at least 80 apart


def onto_the_map(shapes):
    """The best stretch and shift of each axis. It has no turn, so the panel must be upright."""

    def line(pairs):
        mean_from, mean_to = (sum(side) / len(side) for side in zip(*pairs))
        slope = sum((a - mean_from) * b for a, b in pairs)
        slope /= sum((a - mean_from) ** 2 for a, _ in pairs)
        return lambda value: mean_to + slope * (value - mean_from)

    across = line([(shape["at"][0], PLACES[shape["bits"][0]].real) for shape in shapes])
    down = line([(shape["at"][1], PLACES[shape["bits"][0]].imag) for shape in shapes])
    return lambda shape: complex(across(shape["at"][0]), down(shape["at"][1]))


@unittest.skipUnless(REAL.is_dir(), "the third-party files are absent")
class Honda(Case):
    def test_with_no_options(self):
        film, capture = (REAL / f"lc75883-honda-spinner.{kind}" for kind in ("gif", "vcd.gz"))
        report = self.report(film, "--capture", capture, "-o", "honda.svg", command="map")
        self.assertAlmostEqual(report["film"]["start"], 2.56, delta=0.03)
        self.assertAlmostEqual(report["film"]["speed"], 1, delta=0.005)
        self.assertEqual((len(report["groups"]), sum(map(len, report["groups"]))), (20, 100))
        self.assertEqual((report["always_on"], len(report["never_on"])), ([61, 62], 20))
        self.assertEqual(len(report["mapped"]), 49)

        sure = [shape for shape in report["shapes"] if len(shape["bits"]) == 1]
        place_of = onto_the_map(sure)
        for shape in sure:
            self.assertLess(abs(place_of(shape) - PLACES[shape["bits"][0]]), TOLERANCE, shape)
        for bit in PLACES.keys() - set(report["mapped"]):
            nearest = min(report["shapes"], key=lambda shape: abs(place_of(shape) - PLACES[bit]))
            self.assertIn(bit, nearest["bits"])

        # The ring and an arc to each side of it, between the two rows of digits.
        self.assertEqual(len(report["print"]), 3)
        for place in report["print"]:
            self.assertTrue(DIGITS[3][0] < place_of({"at": place}).real < DIGITS[4][0], place)

    def test_busy_segments_with_the_wrong_traffic_are_no_flicker(self):
        self.ccbsim("patterns", "--chip", "lc75823", "-o", "other.ccb")
        film = REAL / "lc75883-honda-spinner.gif"
        self.refused(["map", film, "--capture", "other.ccb", "-o", "no.svg"], "explain only")
