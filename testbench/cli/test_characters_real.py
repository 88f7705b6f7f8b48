"""The finder on other people's drawings. Their own names are the truth, and are taken off first."""

import random
import re
import unittest
from xml.etree import ElementTree

from harness import SHARED, Case

ARTWORK = SHARED / "artwork"
SHAPES = ("path", "rect", "polygon")


def stripped(root):
    """With a number for every shape, in no order. Also the old id of each, after its group's."""
    pairs = [(group, each) for group in root.iter() for each in group if each.tag.endswith(SHAPES)]
    random.Random(1).shuffle(pairs)
    names = {d: (group.get("id"), each.get("id")) for d, (group, each) in enumerate(pairs, 1)}
    for element in root.iter():
        for key in [key for key in element.attrib if re.search("^id$|^data-|label$|^class$", key)]:
            del element.attrib[key]
    for d, (_, each) in enumerate(pairs, 1):
        each.set("id", f"D{d}")
    return ElementTree.tostring(root, "unicode"), names


CLASSIC = [
    ["mode_2", "mode_1"],
    ["day_2", "day_1"],
    ["hour_2", "hour_1", "minute_2", "minute_1"],
    ["second_2", "second_1"],
]
CUSTOM = [
    ["col_0", "col_1", "col_10", "col_2", "col_3"],
    ["ONE", "col_4", "col_5", "col_6", "col_7"],
    ["col_8", "col_9"],
]


@unittest.skipUnless(ARTWORK.exists(), "needs the third-party artwork")
class Drawings(Case):
    def find(self, name):
        svg, names = stripped(ElementTree.parse(ARTWORK / name).getroot())
        self.found = self.report(self.write("art.svg", svg), command="panel")
        return [
            [
                {stroke: names[d] for stroke, d in each["strokes"].items()}
                for each in row["characters"]
            ]
            for row in self.found["rows"]
        ]

    def check_watch(self, rows, truth):
        """The watches' ids have the letter of each stroke, with H or I for those in the centre."""
        self.assertCountEqual([[each["b"][0] for each in row] for row in rows], truth)
        for character in (each for row in rows for each in row if each["b"][0] != "ONE"):
            group = character["b"][0]
            self.assertGreaterEqual(set(character), set("abcde" if group == "day_2" else "abcdef"))
            for stroke, (owner, name) in character.items():
                letters = {"i": "H", "l": "HI", "point": "V"}.get(stroke, stroke[0].upper())
                self.assertIn(name.removeprefix(f"{group}_")[0], letters)
                self.assertEqual(owner, "DP" if stroke == "point" else group)

    def test_a_watch(self):
        self.check_watch(self.find("sensor-watch-f91w.svg"), CLASSIC)
        told = [doubt["message"] for doubt in self.found["doubts"]]
        self.assertEqual(sum("by a character" in each for each in told), 2)  # the two serifs
        self.assertLessEqual(len(told), 4)  # and the case's stripes and print, which are bound here

    def test_two_glasses_in_one_drawing(self):
        self.check_watch(self.find("second-movement-classic-and-custom.svg"), CLASSIC + CUSTOM)

    def test_blocks_are_no_characters(self):
        rows = self.find("GA888.svg")
        groups = [[{group for group, _ in each.values()} for each in row] for row in rows]
        self.assertEqual(groups, [[{"digit4"}, {"digit3"}, {"digit2"}]])
        self.assertEqual([len(each) for each in rows[0]], [7, 7, 7])
        self.assertEqual(self.found["bars"], [])
        self.assertIn("a grid of 8 by 12", str(self.found["doubts"]))
