"""Runs the manual's ccbsim commands as printed, with its example files, and follows its links."""

import re
import shutil

from harness import *

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


class Manual(Case):
    def test_commands(self):
        shutil.copytree(ROOT / "traces", "traces")
        env = os.environ | {"PATH": f"{CCBSIM.parent}:{os.environ['PATH']}"}
        ran = 0
        for page in PAGES:
            for name, text in re.findall(r"`([\w./-]+)`:\n\n```\w*\n(.*?)```", page.read_text(), re.S):
                Path(name).parent.mkdir(exist_ok=True, parents=True)
                self.write(name, text)
            for line in re.findall(r"(?m)^ccbsim (?!view).*", page.read_text()):
                self.shell("bash", "-c", line, env=env, status=1 if "# exits 1" in line else 0)
                ran += 1
        self.assertGreater(ran, 20)

    def test_links(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
