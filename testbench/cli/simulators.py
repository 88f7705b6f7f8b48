"""Building a design round the HDL module. A build is kept for all the tests of its class."""

import shutil
import tempfile
from pathlib import Path

from harness import BUILD, ROOT, Case, read_dump

MODULE = BUILD / "share/ccbsim/hdl/ccbsim_lcd.sv"
DESIGNS = ROOT / "testbench/hdl"
PLAIN, POLLED = "+define+CCBSIM_PLAIN", "+define+CCBSIM_POLLED"
QUICKLY = "OPT_FAST=-O0 OPT_GLOBAL=-O0" + (" OBJCACHE=ccache" if shutil.which("ccache") else "")


def hidden_files():
    return list(Path().glob(".*"))


class Simulated(Case):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder, cls.builds = Path(folder.name), {}

    def icarus(self, *sources):
        vpi = ["-L", BUILD / "lib/ccbsim", "-m", "ccbsim"]
        self.shell("iverilog", "-g2012", *vpi, MODULE, *sources)
        return ["vvp", "-n", "a.out"]

    def verilator(self, design, *words, kind="--binary --timing"):
        key = (design, *words)
        if key not in self.builds:
            folder = self.folder / str(len(self.builds))
            self.shell(
                *f"verilator {kind} -j 2 -Wno-PINMISSING --top-module {design.stem}".split(),
                *("--Mdir", folder, "-MAKEFLAGS", QUICKLY, MODULE, design, *words),
                *("-LDFLAGS", f"-L{BUILD}/lib -Wl,-rpath,{BUILD}/lib -lccbsim-dpi"),
            )
            self.builds[key] = [folder / f"V{design.stem}"]
        return self.builds[key]

    def write_traffic(self, name, script):
        """For player.sv."""
        self.ccbsim("encode", self.write("bus.ccb", script), "-o", "bus.vcd")
        dump, rows, levels = read_dump("bus.vcd"), {}, 0
        wires = enumerate(dump.get(wire, []) for wire in ("CE", "CL", "DI", "INH", "OSC"))
        for time, bit, level in sorted(
            (time, bit, int(level)) for bit, changes in wires for time, level in changes
        ):
            rows[time] = levels = levels & ~(1 << bit) | level << bit
        self.write(name, "".join(f"{time} {levels}\n" for time, levels in rows.items()))
