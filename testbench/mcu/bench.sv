// The board with its own 8 MHz clock, for simulators that keep time. +bus=FILE dumps the bus.
module bench;
  timeunit 1ns;
  timeprecision 1ns;

  parameter int DISPLAYS = 6;
  parameter PANELS = "traces/examples";
  parameter real POLL_NS = 0;
  parameter int READS_OUTPUTS = 0;
  parameter int ASKS_TEXT = 0;

  logic clock = 0;
  initial
    forever begin
      #62 clock = 1;
      #63 clock = 0;
    end

  /* verilator tracing_off */
  board #(.DISPLAYS(DISPLAYS), .PANELS(PANELS), .POLL_NS(POLL_NS), .READS_OUTPUTS(READS_OUTPUTS),
          .ASKS_TEXT(ASKS_TEXT)) board (.clock);
  /* verilator tracing_on */

  /* verilator lint_off UNUSEDSIGNAL */
  wire lcd_ce = board.ce, lcd_cl = board.cl, lcd_di = board.di, lcd_inh = board.inh;
  /* verilator lint_on UNUSEDSIGNAL */
  reg [8*512-1:0] bus;
  initial
    if ($value$plusargs("bus=%s", bus)) begin
      $dumpfile(bus);
      $dumpvars(1, bench);
    end
endmodule
