"""`replay --svg` and `--html`. testbench/web compares them with the PNG in real browsers."""

import base64
import re
import unittest
import xml.etree.ElementTree as ElementTree
from html.parser import HTMLParser
from pathlib import Path

from harness import EXAMPLES, ROOT, Case

SVG = "{http://www.w3.org/2000/svg}"
HREF = "{http://www.w3.org/1999/xlink}href"
MARKUP = '</title></svg></pre><script>alert(1)</script><img src=x onerror="alert(1)">&'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(Path(path).read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def count(self, tag):
        return sum(name == tag for name, _ in self.tags)


def squares(count, **more):
    element = {"type": "rect", "at": [1, 1], "size": [4, 4], "bind": "D1", "count": count}
    return {"chip": "lc75823", "size": [40, 20], "elements": [{**element, "step": 1}], **more}


class Pages(Case):
    def script(self, panel, *lines):
        self.write("panel.json", panel)
        return self.write("bus.ccb", "\n".join(["chip lc75823", "panel panel.json", *lines, ""]))

    def test_the_drawing_darkens_the_lit_shapes(self):
        self.ccbsim("replay", self.script(squares(4), "on D2 D4", "send"), "--svg", "glass.svg")
        root = ElementTree.parse("glass.svg").getroot()
        alphas = [float(use.get("fill-opacity")) for use in root.findall(f"{SVG}use")]
        self.assertEqual([alpha > 0.5 for alpha in alphas], [False, True, False, True])
        self.assertEqual(root.get("width"), "1280")

    def test_the_page_has_a_picture_for_each_change(self):
        script = EXAMPLES / "tape-deck.ccb"
        text = self.ccbsim("replay", script, "--html", "run.html")
        page = Page("run.html")
        changes = re.findall(r"(?m)^(\d+\.\d{6} s) ", text)
        self.assertEqual(page.count("input"), len(changes) + 1)
        self.assertEqual(sum(tag.get("role") == "img" for _, tag in page.tags), len(changes) + 1)
        for words in (*changes, "tape-deck.ccb", "No problems found.", "LC75853", "BAS 1"):
            self.assertIn(words, page.text)
        self.ccbsim("replay", script, "--html", "again.html", "--json")
        self.assertEqual(Path("again.html").read_bytes(), Path("run.html").read_bytes())

    def test_a_failed_comparison_still_has_its_page(self):
        golden = ROOT / "traces/cases/lc75823-duty3-bias2.golden.vcd"
        script = self.script(squares(4), "on D2", "send", "wait 50ms")
        words = ["--expect", golden, "--shown", "--html", "run.html"]
        self.ccbsim("replay", script, *words, status=1)
        self.assertIn("It differs from the golden dump.", Page("run.html").text)
        self.assertNotIn("No problems", Page("run.html").text)

    def test_warnings_are_told(self):
        self.ccbsim("replay", EXAMPLES / "clock.ccb", "--vdd", "9", "--html", "run.html")
        self.assertIn("warning [supply]", Page("run.html").text)
        self.assertNotIn("No problems", Page("run.html").text)

    def test_names_stay_text_and_artwork_an_image(self):
        self.write(
            "art.svg",
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20" onload="alert(1)">'
            '<script>alert(1)</script><rect id="D1" width="5" height="5"/>'
            '<rect id="&lt;/style&gt;&quot;" width="5" height="5"><title>D2</title></rect></svg>',
        )
        legend = {"type": "text", "name": MARKUP, "text": MARKUP, "at": [1, 9], "size": [30, 4]}
        panel = squares(1, svg="art.svg", elements=[{**legend, "bind": "D3"}])
        script = Path(self.script(panel, "on D1 D3", "send")).rename("<b onclick=x>.ccb")
        self.ccbsim("replay", script, "--svg", "glass.svg", "--html", "run.html")

        page, root = Page("run.html"), ElementTree.parse("glass.svg").getroot()
        self.assertIn(MARKUP, page.text)
        self.assertIn("<b onclick=x>.ccb", page.text)
        self.assertEqual(page.count("script") + page.count("img"), 0)
        self.assertEqual([key for _, tag in page.tags for key in tag if key.startswith("on")], [])
        self.assertEqual(root.find(f".//{SVG}text").text, MARKUP)
        self.assertIsNone(root.find(f".//{SVG}script"))
        image = base64.b64decode(root.find(f"{SVG}image").get(HREF).split(",")[1])
        self.assertEqual(len(ElementTree.fromstring(image).findall(f".//{SVG}rect")), 2)

    def test_refusals(self):
        script = self.script(squares(1), "send")
        self.refused(["replay", script, "--svg", "glass.png"], "written as .svg")
        self.refused(["replay", script, "--html", "run.svg"], "written as .html")
        self.refused(["replay", script, "--svg", "-", "--html", "-"], "two outputs")
        self.refused(["replay", "missing.vcd", "--html", "run.html"], "missing.vcd")
        self.assertFalse(Path("run.html").exists())


if __name__ == "__main__":
    unittest.main()
