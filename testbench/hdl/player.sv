// Plays a file of lines that each hold a time in nanoseconds, then OSC, INH, DI, CL and CE as a number.
module player #(
    parameter FILE = ""
) (
    output logic CE, CL, DI, INH, OSC
);
  timeunit 1ns;
  timeprecision 1ns;
  /* verilator no_inline_module */
  /* verilator lint_off ZERODLY */

  integer file;
  longint at;
  logic [4:0] levels;
  initial begin
    file = $fopen(FILE, "r");
    while ($fscanf(file, "%d %d", at, levels) == 2) begin
      if (at > 0) #(at - $time);
      {OSC, INH, DI, CL, CE} = levels;
    end
  end
endmodule
