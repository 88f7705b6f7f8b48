"""Which part a session runs, where the files leave room for doubt."""

from harness import Case


class Session(Case):
    def test_a_layout_without_a_chip_is_for_the_scripts_chip(self):
        layout = self.report("lc75847", command="chips")
        del layout["chip"]
        self.write("own.json", layout)
        self.write("named.ccb", "chip lc75847\nlayout own.json\non D3\nsend\n")
        self.write("given.ccb", "chip lc75847\non D3\nsend\n")
        for words in (["named.ccb"], ["given.ccb", "--layout", "own.json"]):
            self.assertEqual(self.report(*words)["chip"], "lc75847")
