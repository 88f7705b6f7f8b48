"""Files that are easily misread. They are not ours to ship, so these skip without them."""

import unittest

from harness import SHARED, Case, codes

FILES, PUBLIC = SHARED / "faults/files", SHARED / "faults/public"


@unittest.skipUnless(FILES.is_dir(), "the third-party files are absent")
class Samples(Case):
    def test_each_holds_the_same_four_transfers(self):
        ends = {"sigrok_git_24MHz.csv": 1.19996e-3, "dsview_cursor_range.dsl": 1.216e-3}
        lit = self.report(FILES / "sr_escaped_names.sr")["on"]
        for path in FILES.glob("*.*"):
            with self.subTest(path.name):
                report = self.report(path)
                self.assertEqual((report["chip"], report["on"]), ("lc75847", lit))
                self.assertEqual((report["transfers"]["latched"], codes(report)), (4, set()))
                self.assertAlmostEqual(
                    report["end"], ends.get(path.name, 1.2e-3), places=8 if path.name in ends else 5
                )

    def test_a_gap(self):
        report = self.report(FILES / "saleae_v1_gap")
        self.assertEqual((codes(report), codes(report, "note")), (set(), {"gap"}))
        self.assertIn("400.5 us to 700.5 us", report["diagnostics"][0]["message"])

    def test_public_tables(self):
        self.assertEqual(list(self.edges(PUBLIC / "keysight.csv")), ["1", "2"])
        head, *rows = (
            line.split(";") for line in (PUBLIC / "scanastudio.csv").read_text().splitlines()
        )
        counts = {head[n]: sum(a[n] != b[n] for a, b in zip(rows, rows[1:])) for n in range(1, 5)}
        self.assertEqual(self.edges(PUBLIC / "scanastudio.csv"), counts)
