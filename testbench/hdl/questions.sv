// No output is read, and there is no $finish. The test writes running.txt and stopping.txt.
`timescale 1us / 1ns
module questions;
  wire [1:0] ce, cl, di;
  wire osc;
  player #("running.txt") running_bus (.CE(ce[0]), .CL(cl[0]), .DI(di[0]));
  player #("stopping.txt") stopping_bus (.CE(ce[1]), .CL(cl[1]), .DI(di[1]), .OSC(osc));
  ccbsim_lcd #(.CHIP("lc75897")) running (.CE(ce[0]), .CL(cl[0]), .DI(di[0]), .INH(1'b1), .OSC(1'b0), .KEYS(30'b0));
  ccbsim_lcd #(.CHIP("lc75897")) stopping (.CE(ce[1]), .CL(cl[1]), .DI(di[1]), .INH(1'b1), .OSC(osc), .KEYS(30'b0));
  last last ();

  // S5 on each of the four commons.
  initial begin
    repeat (2) #15_000 $display("dark: %0d", 3'(stopping.segment(17)) + 3'(stopping.segment(18)) +
                                            3'(stopping.segment(19)) + 3'(stopping.segment(20)));
`ifdef __ICARUS__
    $finish;
`endif
  end
endmodule

// Kept apart, its final block runs after those of drivers that are inlined.
module last;
  /* verilator no_inline_module */
  final $display("at the end: %0d, %0d warnings", questions.running.segment(17), questions.running.warnings());
endmodule
