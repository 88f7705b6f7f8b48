"""Runs the manual's ccbsim commands as printed, with its example files, and follows its links."""


import os
import re
import shutil
from pathlib import Path

from harness import CCBSIM, ROOT, Case

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


class Manual(Case):
    def test_commands(self):
        shutil.copytree(ROOT / "traces", "traces")
        shutil.copytree(ROOT / "scripts", "scripts")
        env = os.environ | {"PATH": f"{CCBSIM.parent}:{os.environ['PATH']}"}
        ran = 0
        for page in PAGES:
            for name, text in re.findall(
                r"`([\w./-]+)`:\n\n```\w*\n(.*?)```", page.read_text(), re.S
            ):
                Path(name).parent.mkdir(exist_ok=True, parents=True)
                self.write(name, text)
            commands = r"(?m)^(?:ccbsim(?! view)|scripts/sketch --build-only|sed|gzip) .*"
            shell = "".join(re.findall(r"(?s)```sh\n(.*?)```", page.read_text()))
            for line in re.findall(commands, shell):
                self.shell("bash", "-c", line, env=env, status=1 if "# exits 1" in line else 0)
                ran += 1
        self.assertGreater(ran, 20)

    def test_the_worked_example_is_the_real_part(self):
        example = re.search(r"```c\n(.*?)```", (ROOT / "docs/adding-a-part.md").read_text(), re.S)[
            1
        ]
        self.assertIn(example, (ROOT / "models/parts/lc75874.c").read_text())

    def test_every_diagnostic_is_explained(self):
        source = "".join(
            path.read_text()
            for folder in ("sim", "frontends")
            for path in (ROOT / folder).rglob("*.c")
        )
        found = set(re.findall(r'(?:warning_of\(|note_of\(|fault\(scene, )"([\w-]+)"', source))
        self.assertGreater(len(found), 20)
        self.assertEqual(
            found - set(re.findall(r"`([\w-]+)`", (ROOT / "docs/reports.md").read_text())), set()
        )

    def test_ignore_takes_every_code_that_a_run_can_give(self):
        text = (ROOT / "docs/reports.md").read_text()
        rows = re.findall(r"(?m)^\| (`.*?) \|", text[: text.index("### In a test bench")])
        codes = set(re.findall(r"`([\w-]+)`", "".join(rows)))
        self.assertGreater(len(codes), 45)
        self.ccbsim("replay", ROOT / "traces/examples/clock.ccb", "--ignore", ",".join(codes))

    def test_links(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
