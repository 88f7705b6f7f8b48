"""The check of the layers that scripts/lint runs, on small trees that break them."""

import sys
from pathlib import Path

from harness import ROOT, Case


class Layers(Case):
    def faults(self, files, status=1):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, text)
        return self.shell(sys.executable, ROOT / "scripts/layers.py", ".", status=status).stderr

    def test_includes_point_down(self):
        self.faults({"sim/run/a.h": '#include "sim/vcd/b.h"', "sim/vcd/b.h": ""}, status=0)
        faults = self.faults(
            {"sim/script/c.c": '#include "sim/run/a.h"', "sim/panel/d.c": '#include "sim/vcd/b.h"'}
        )
        self.assertIn("sim/script/c.c includes sim/run/a.h", faults)
        self.assertIn("sim/panel/d.c includes sim/vcd/b.h", faults)
        self.assertIn("sim/new is in no layer", self.faults({"sim/new/e.c": ""}))

    def test_calls_make_no_circle(self):
        files = {
            "sim/panel/a.c": "void first(void)\n{\n    second();\n}\n",
            "sim/panel/b.c": "void second(void)\n{\n    /* not first() */\n}\n",
        }
        self.faults(files, status=0)
        faults = self.faults({"sim/panel/b.c": "void second(void)\n{\n    first();\n}\n"})
        self.assertIn("sim/panel/a.c needs sim/panel/b.c", faults)

    def test_only_the_host_knows_the_system(self):
        text = (
            '#include <unistd.h>\n#include <math.h>\nFILE *f = fopen("stdout", mode); /* getenv */'
        )
        self.faults({"sim/host/a.c": text, "frontends/b.c": text}, status=0)
        self.assertEqual(
            [line.split(";")[0] for line in self.faults({"sim/run/c.c": text}).splitlines()],
            ["sim/run/c.c uses <unistd.h>", "sim/run/c.c uses fopen"],
        )
        self.assertIn("d.c uses input_open", self.faults({"sim/capture/csv/d.c": "input_open(x);"}))
