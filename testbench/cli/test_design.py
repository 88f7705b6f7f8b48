"""The whole dump of our own RISC-V test bench, with no driver in it and no name to go by."""

import re
from pathlib import Path

from harness import BUILD, EXAMPLES, ROOT, Case

MCU = ROOT / "testbench/mcu"
TOP = """module top;
  timeunit 1ns; timeprecision 1ns;
  logic clock = 0, reset = 1;
  wire [7:0] n1;
  always #62 clock = !clock;
  mcu mcu (.clock, .reset, .gpio_in(8'b1), .gpio_out(n1), .halted());
  initial begin
    $readmemh("{firmware}", mcu.ram, 0);
    $dumpfile("named.vcd"); $dumpvars;
    #300 reset = 0;
    @(posedge n1[4]) #1000 $finish;
  end
endmodule
"""


class Design(Case):
    def test_the_bus_is_found_in_vcd_and_in_fst(self):
        self.write("top.sv", TOP.format(firmware=BUILD / "testbench/mcu/tuner.hex"))
        self.shell("iverilog", "-g2012", "-o", "top.vvp", "top.sv", *sorted(MCU.glob("rtl/*.sv")))
        self.shell("vvp", "top.vvp")
        self.write("all.vcd", re.sub("gpio", "n", Path("named.vcd").read_text()))
        self.shell("vcd2fst", "all.vcd", "all.fst")

        panel = ["--panel", EXAMPLES / "radio.json"]
        given = ["--map", "CE=n1[0],CL=n1[1],DI=n1[2],INH=n1[3]", "--chip", "lc75897"]
        expected = self.report("all.vcd", *panel, *given)
        self.assertGreater(len(self.edges("all.vcd")), 500)
        self.assertGreater(len(expected["on"]), 20)
        for dump in ("all.vcd", "all.fst"):
            found = self.report(dump)
            self.assertEqual((found["chip"], found["on"]), ("lc75897", expected["on"]))
            for wire in ("CE", "CL", "DI"):
                self.assertEqual(found["wires"][wire], expected["wires"][wire])
