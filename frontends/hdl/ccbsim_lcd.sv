// An LCD driver on the CCB bus, for Verilator (DPI-C) and Icarus Verilog (VPI).
// The ports, functions and plusargs are described in docs/cosimulation.md.
// It is a model and no flip-flop, so lint's rules for those are off in this file.
/* verilator lint_off BLKSEQ */
/* verilator lint_off SYNCASYNCNET */
/* verilator lint_off UNUSEDSIGNAL */
module ccbsim_lcd #(
    parameter CHIP = "lc75847",
    parameter PANEL = "",
    parameter LAYOUT = "",
    parameter real FOSC = 0.0,  // hertz; 0 is the part's typical figure
    parameter real VDD = 5.0,
    parameter real VLCD = 0.0,  // 0 is the part's usual supply
    parameter real VLCD4 = 0.0
) (
    input wire CE,
    input wire CL,
    input wire DI,
    input wire INH,
    input wire OSC,
    input wire [30:1] KEYS,  // KD1 to KD30: 1 while held down
    input wire POLL,  // only where there is no timing: its rising edges bring the outputs up to date
    output wire DO,  // with its pull-up
    output wire [12:1] P,
    output wire [6:1] KS,
    output wire [10:1][15:0] COM,  // millivolts; 16'hFFFF while undefined
    output wire [129:1][15:0] S
);
  timeunit 1ns;
  timeprecision 1ns;

  wire [4:0] inputs = {OSC, INH, DI, CL, CE};
  reg [159:0] commons;
  reg [2063:0] segments;
  reg [18:0] logic_outputs;
  assign COM = commons;
  assign S = segments;
  assign {KS, DO, P} = logic_outputs;

`ifdef __ICARUS__
  integer handle = 0;

  initial begin
    handle = $ccbsim_open(CHIP, PANEL, LAYOUT, FOSC, VDD, VLCD, VLCD4, inputs, KEYS, commons, segments,
                          logic_outputs);
    if (handle == 0) $fatal(1, "ccbsim could not start");
  end

  function logic segment(input integer d);
    integer state;
    state   = $ccbsim_segment(handle, d);
    segment = state == 2 ? 1'bx : state[0];
  endfunction

  // Icarus 11 has little use for strings, but a vector compares with a literal just as well.
  function [8*64-1:0] text(input [8*64-1:0] row);
    text = $ccbsim_text(handle, row);
  endfunction

  function integer warnings();
    warnings = $ccbsim_warnings(handle);
  endfunction

`else
  // Inlined, its delays would be counted in the parent's time unit.
  /* verilator no_inline_module */

  import "DPI-C" function chandle ccbsim_dpi_open(
      string path, string chip, string panel, string layout, real fosc, real vdd, real vlcd,
      real vlcd4, string vcd, string png, string view);
  import "DPI-C" function int ccbsim_dpi_close(chandle lcd, real now);
  import "DPI-C" function int ccbsim_dpi_step(chandle lcd, real now, int high, int unknown, int keys);
  import "DPI-C" function longint ccbsim_dpi_deadline(chandle lcd);
  import "DPI-C" function void ccbsim_dpi_outputs(
      chandle lcd, output bit [159:0] com, output bit [2063:0] seg, output int high,
      output int unknown);
  import "DPI-C" function int ccbsim_dpi_segment(chandle lcd, int d);
  import "DPI-C" function string ccbsim_dpi_text(chandle lcd, string row);
  import "DPI-C" function int ccbsim_dpi_warnings(chandle lcd);

  localparam longint NEVER = 64'h7FFF_FFFF_FFFF_FFFF;
  string path = $sformatf("%m");
  chandle handle = open();
  longint deadline = NEVER;

  function automatic chandle open();
    string vcd = "", png = "", view = "";
    chandle opened;
    void'($value$plusargs("ccbsim_vcd=%s", vcd));
    void'($value$plusargs("ccbsim_png=%s", png));
    if ($test$plusargs("ccbsim_view")) view = "*";
    void'($value$plusargs("ccbsim_view=%s", view));
    opened = ccbsim_dpi_open(path, string'(CHIP), string'(PANEL), string'(LAYOUT), FOSC, VDD, VLCD,
                             VLCD4, vcd, png, view);
    if (opened == null) $fatal(1, "ccbsim could not start");
    return opened;
  endfunction

  function automatic void step();
    int high = int'(inputs), unknown = 0, status;
    for (int i = 0; i < 5; i++) unknown[i] = $isunknown(inputs[i]);
    status = ccbsim_dpi_step(handle, $realtime, high, unknown, int'(KEYS));
    if (status[0]) begin
      ccbsim_dpi_outputs(handle, commons, segments, high, unknown);
      logic_outputs = high[18:0] ^ (unknown[18:0] & 'x);
      deadline = ccbsim_dpi_deadline(handle);
    end
    if (status[1]) $finish;
  endfunction

`ifdef VERILATOR
`ifndef VERILATOR_TIMING
`define CCBSIM_POLLED
`endif
`endif

`ifdef CCBSIM_POLLED
  initial step();
  always @(inputs or KEYS) step();
  always @(posedge POLL) if ($time >= deadline) step();
`else
  // A wake-up cannot be called off, so a stale one may come; it does no harm.
  longint wake = 0, wake_due = NEVER;
  initial step();
  always @(inputs or KEYS or wake) begin
    step();
    if (deadline != NEVER && deadline != wake_due) wake <= #($ceil(deadline - $realtime)) deadline;
    wake_due = deadline;
  end
`endif

  final if (ccbsim_dpi_close(handle, $realtime) == 0) $fatal(1, "ccbsim could not write its files");

  function automatic logic segment(int d);
    int state = ccbsim_dpi_segment(handle, d);
    return state == 2 ? 1'bx : state[0];
  endfunction

  function automatic string text(string row);
    return ccbsim_dpi_text(handle, row);
  endfunction

  function automatic int warnings();
    return ccbsim_dpi_warnings(handle);
  endfunction
`endif
endmodule
/* verilator lint_on UNUSEDSIGNAL */
/* verilator lint_on SYNCASYNCNET */
/* verilator lint_on BLKSEQ */
