"""`ccbsim test` on many cases, which it shares among the cores."""

import os
from pathlib import Path

from harness import Case

SCRIPT = "chip lc75823\non D{}\nsend\nwait {}ms\n"


class ManyCases(Case):
    def setUp(self):
        super().setUp()
        Path("cases").mkdir()
        for n in range(1, 13):
            self.write(f"cases/{n:02}.ccb", SCRIPT.format(n, 3000 if n == 1 else 5))
        self.ccbsim("test", "cases", "--update")

    def test_results_come_in_order_as_on_one_core(self):
        self.write("cases/04.ccb", SCRIPT.format(99, 5))
        self.write("cases/09.ccb", "chip lc75823\nnonsense\n")
        output = self.ccbsim("test", "cases", "--junit", "all.xml", status=2)
        labels = {4: "FAILED", 9: "ERROR"}
        self.assertEqual(
            [line.split() for line in output.splitlines()[:-1] if line[0] != " "],
            [[labels.get(n, "ok"), f"{n:02}"] for n in range(1, 13)],
        )

        def one_core():
            os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])

        alone = self.ccbsim("test", "cases", "--junit", "one.xml", status=2, preexec_fn=one_core)
        self.assertEqual(output, alone)
        self.assertEqual(Path("all.xml").read_text(), Path("one.xml").read_text())

    def test_an_fst_is_a_case_and_names_must_pair_up(self):
        self.ccbsim("encode", "cases/02.ccb", "-o", "cases/02.fst")
        self.write("cases/02.b.ccb", SCRIPT.format(1, 5))
        self.refused(["test", "cases"], "cases/02.", "another case has the same name")
        os.remove("cases/02.b.ccb")
        os.remove("cases/02.ccb")
        self.assertIn("12 passed", self.ccbsim("test", "cases"))
        os.remove("cases/02.fst")
        self.refused(["test", "cases"], "02.golden.vcd: this golden dump has no case")
