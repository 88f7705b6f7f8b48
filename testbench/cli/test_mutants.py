"""Where scripts/mutate plants its bugs, and where it must not."""

import sys
import unittest

from harness import ROOT

sys.path.insert(0, str(ROOT / "testbench/mutate"))

from mutants import find_again, mutants_of  # noqa: E402


def changed(source):
    return [mutant.planted_in(source) for mutant in mutants_of("a.c", source)]


class Mutants(unittest.TestCase):
    def test_one_operator_changes_at_a_time(self):
        self.assertEqual(
            changed("x = !a &&\n    MIN(b, c) != 1;"),
            [
                "x = a &&\n    MIN(b, c) != 1;",
                "x = !a ||\n    MIN(b, c) != 1;",
                "x = !a &&\n    MAX(b, c) != 1;",
                "x = !a &&\n    MIN(b, c) == 1;",
            ],
        )

    def test_what_is_no_operator_is_left_alone(self):
        for source in (
            "/* a < b,\n * c + d */",
            "// a && b",
            'puts("a \\" < b");',
            "c = '\"'; d = '!';",
            "#define SUM(a, b) \\\n    ((a) + (b))",
            "const char *p = &q->is_true[-1];",
        ):
            self.assertEqual(changed(source), [], source)

    def test_a_survivor_is_found_after_an_edit(self):
        (old,) = mutants_of("a.c", "a = b < c;")
        moved = list(mutants_of("a.c", "d = e < f;\na = b < c;"))
        self.assertEqual(find_again(old, moved).line, 2)
        self.assertIsNone(find_again(old, moved[:1]))
