"""The glass against a film of real glass. That is not ours to ship, so this skips without it."""

import sys
import unittest

from harness import BUILD, ROOT, SHARED

sys.path.insert(0, str(ROOT / "testbench/glass"))

import fit  # noqa: E402

FILM = SHARED / "real/lc75883-honda-spinner.gif"


@unittest.skipUnless(FILM.exists(), "the third-party files are absent")
class Law(unittest.TestCase):
    def test_the_glass_moves_like_the_film(self):
        result = fit.run(BUILD, FILM, FILM.with_suffix(".vcd.gz"))
        self.assertLess(fit.error(result.built, result.filmed, fit.HELD_OUT), 0.12)
        self.assertLess(fit.error(result.built, result.fitted, fit.FITTED), 0.02)
        self.assertGreater(fit.error(result.exponential, result.filmed, fit.HELD_OUT), 0.2)
