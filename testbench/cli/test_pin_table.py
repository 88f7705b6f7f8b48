"""Binding artwork by a glass maker's pin table, however it is laid out and saved."""

import csv
import io
from pathlib import Path

from harness import BUILD, CCBSIM, EXAMPLES, Case
from test_rebinding import SVG, digit

ROWS = [
    ["PIN", "COM1", "COM2", "COM3", "COM4"],
    ["1", "1F", "1G", "1E", "1D"],
    ["2", "1A", "1B", "1C", "P1"],
    ["3", "COL", "", "LO BAT", "°C"],
]
NAMES = ["1F", "1G", "1E", "1D", "1A", "1B", "1C", "P1", "COL", "LO BAT", "°C"]
WANTED = [f"S{pin}.COM{common}" for pin in (1, 2, 3) for common in (1, 2, 3, 4)]
WANTED.remove("S3.COM2")


def as_csv(rows, **style):
    text = io.StringIO()
    csv.writer(text, **style).writerows(rows)
    return text.getvalue()


def turned(rows):
    return [list(column) for column in zip(*rows)]


def shapes(attributes):
    return "".join(
        f'<circle cx="{5 + 7 * i}" cy="9" r="1" {a}/>\n' for i, a in enumerate(attributes)
    )


class Tables(Case):
    def bind(self, table, body=shapes(f'inkscape:label="{name}"' for name in NAMES)):
        self.write("a.svg", SVG % body)
        Path("t.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        self.told = self.shell(CCBSIM, "panel", "a.svg", "--table", "t.csv", "-o", "p.svg").stderr
        return self.shell(BUILD / "bin/edit_panel", "p.svg").stdout.split()

    def test_however_it_was_saved(self):
        title = [['Glass 0.5" TN; rev. 2, "final"', "", "", "", ""], ["two\nlines"], []]
        for rows in (ROWS, turned(ROWS)):
            tables = [as_csv(rows, delimiter=separator) for separator in ",;\t|"]
            tables += [as_csv(rows).encode(code) for code in ("utf-8-sig", "utf-16", "cp1252")]
            tables += [
                as_csv(rows, quoting=csv.QUOTE_ALL, lineterminator="\r"),
                "sep=;\n" + as_csv(title + rows + [["Drawn by us"]], delimiter=";"),
                '0.5" digits\n' + as_csv([["", *row, "", ""] for row in rows]),
                as_csv([[f" {cell.lower() or '--'} " for cell in row] for row in rows]),
                as_csv(rows).replace("COM", "COM "),
            ]
            for table in tables:
                self.assertEqual(self.bind(table), WANTED, table)
                self.assertNotIn("warning", self.told)
                self.assertIn("pin 1 is taken to be wired to S1", self.told)

    def test_layouts(self):
        commons = [
            [str(3 + n)] + [f"COM{n}" * (n == k) for k in (1, 2, 3, 4)] for n in (1, 2, 3, 4)
        ]
        from_zero = [["", "COM0", "COM1", "COM2", "COM3"]]
        from_zero += [[f"SEG{i}", *row[1:]] for i, row in enumerate(ROWS[1:])]
        outputs = [[str(20 - i), f"S{i}/P{i}", *row[1:]] for i, row in enumerate(ROWS[1:], 1)]
        for rows, phrase in (
            (ROWS + commons, "S1"),
            (ROWS[:3] + ROWS[:1] + ROWS[3:], "S1"),
            ([ROWS[0] * 2, ROWS[1] + ROWS[3], ROWS[2] + commons[0]], "S1"),
            ([row[:1] + row[:0:-1] for row in ROWS], "S1"),
            ([row[::-1] for row in ROWS], "S1"),
            ([["PIN", "COMA", "COMB", "com c", "COM-D"]] + ROWS[1:], "S1"),
            (from_zero, "COM0 is the driver's COM1"),
            ([["PIN", "driver", *ROWS[0][1:]]] + outputs, None),
        ):
            for table in (as_csv(rows), as_csv(turned(rows))):
                self.assertEqual(self.bind(table), WANTED, table)
                self.assertTrue(
                    phrase in self.told if phrase else "table" not in self.told, self.told
                )
                self.assertNotIn("table-cell", self.told)

    def test_names_as_they_are_exported(self):
        table = "PIN,COM1,COM2\nS1,1A,LO BAT\nS2,2A/2D,AM/FM\nS3,T,T-1\n"
        pairs = (
            ('id="_x31_A_1_"', "S1.COM1"),
            ('id="_1A-2" data-name="1A"', "S1.COM1"),
            ('id="_1A1" serif:id="1A"', "S1.COM1"),
            ('id="1A_3"', "S1.COM1"),
            ('id="1A-4" inkscape:label="2A"', "S2.COM1"),
            ('id="2D"', "S2.COM1"),
            ('id="LO_BAT"', "S1.COM2"),
            ('id="AM_x2F_FM"', "S2.COM2"),
            ('id="T"', "S3.COM1"),
            ('id="T-1"', "S3.COM2"),
        )
        self.assertEqual(self.bind(table, shapes(a for a, _ in pairs)), [b for _, b in pairs])

    def test_what_is_left_over_is_told(self):
        table = "PIN,COM1,COM2\n1,T1,T2\n2,T3,T3\n,T4\n"
        body = shapes(['id="T1"', 'id="T3"', 'id="logo"', 'id="path5"', 'id="D99"'])
        self.assertEqual(self.bind(table, body), ["S1.COM1", "D99"])
        for pattern in (
            "no shape has the name.*'T2' at S1.COM2",
            "more than one cell.*'T3'",
            "no pin.*'T4'",
            "printed on the glass: 'logo'",
            "keep the segments.*'D99'",
            "1 shape with no name",
        ):
            self.assertRegex(self.told, pattern)

    def test_the_table_that_check_writes(self):
        self.ccbsim("check", EXAMPLES / "radio.json", "--csv", "pins.csv")
        rows = list(csv.reader(Path("pins.csv").read_text().splitlines()))
        for table in (as_csv(rows), as_csv(turned(rows))):
            bound = self.bind(table, shapes(['id="D113"', 'id="D120-2"']))
            self.assertEqual(bound, ["S29.COM1", "S30.COM4"])

    def test_unnamed_digits_are_inferred_and_that_is_told(self):
        table = as_csv(ROWS[:3] + [["3", "2F", "2G", "2E", "2D"], ["4", "2A", "2B", "2C", ""]])
        order = [(2, 1), (2, 2), (2, 3), (1, 4), (1, 3), (1, 1), (1, 2)]
        wanted = [f"S{pin + shift}.COM{common}" for shift in (2, 0) for pin, common in order]
        self.assertEqual(self.bind(table, digit(30) + digit(10)), wanted)
        self.assertRegex(self.told, "warning.*inferred.*from the left")
        self.write("a.svg", SVG % (digit(10) + digit(30) + digit(50)))
        words = ["panel", "a.svg", "--table", "t.csv"]
        self.refused(words, "the table has 2 digits, and the drawing has 3", "none of its 15 cells")

    def test_mistakes(self):
        self.bind("PIN,COM1,COM5\n2,1A,1B\n200,1C\n")
        self.assertIn("the lc75847 lacks S2.COM5, S200.COM1;", self.told)
        self.bind(as_csv(ROWS))
        for text, phrase in (
            ("", "no pin table"),
            ("a,b\n1,2\n", "PIN, COM1"),
            ("\0" * 9, "t.csv"),
        ):
            self.write("t.csv", text)
            self.refused(["panel", "a.svg", "--table", "t.csv", "-o", "q.svg"], phrase)
        self.write("t.svg", as_csv(ROWS))
        self.refused(["panel", "a.svg", "--table", "t.svg", "-o", "t.svg"], "t.svg")
        self.assertFalse(Path("q.svg").exists())
