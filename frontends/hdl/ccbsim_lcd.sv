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
    input wire POLL,  // any clock; read only without --timing, or with CCBSIM_POLLED defined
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
  reg [2079:0] segments;
  reg [18:0] logic_outputs;
  assign COM = commons;
  assign S = segments[2063:0];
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

  import "DPI-C" function chandle ccbsim_dpi_open(
      string path, string chip, string panel, string layout, real fosc, real vdd, real vlcd,
      real vlcd4, string vcd, string png, string view);
  import "DPI-C" function int ccbsim_dpi_close(chandle lcd, real now);
  import "DPI-C" function int ccbsim_dpi_step(chandle lcd, real now, int inputs, int keys);
  import "DPI-C" function longint ccbsim_dpi_deadline(chandle lcd);
  import "DPI-C" function int ccbsim_dpi_output(chandle lcd, int word);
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

  // The outputs come a word at a time: Verilator would clear a wide temporary in every clock.
  int status, word;
  function automatic void step();
    status = ccbsim_dpi_step(handle, $realtime, int'(inputs), int'(KEYS));
    if (status[0]) begin
      for (word = 0; word < 5; word++) commons[32*word+:32] = ccbsim_dpi_output(handle, word);
      for (word = 0; word < 65; word++) segments[32*word+:32] = ccbsim_dpi_output(handle, 5 + word);
      logic_outputs = 19'(ccbsim_dpi_output(handle, 70));
      deadline = ccbsim_dpi_deadline(handle);
    end
    if (status[1]) $finish;
  endfunction

  wire [34:0] watched = {KEYS, inputs};
  initial step();

`ifndef VERILATOR_TIMING
`define CCBSIM_POLLED
`endif

`ifdef CCBSIM_POLLED
  // Waiting on an event would cost the scheduler more in every clock than the model does. This is
  // one comparison instead, and $c hides its memory from the scheduler, which would see a loop.
  logic [34:0] seen;
  initial seen = 35'($c64("0"));
  always_latch
    if ($c1(seen, " != ", watched)) begin
      $c(seen, " = ", watched, ";");
      step();
    end
  always @(posedge POLL) if ($time >= deadline) step();
`else
  // Inlined, its delays would be counted in the parent's time unit.
  /* verilator no_inline_module */

  // A sleeper cannot be woken early, so an earlier deadline starts another, and the first retires.
  longint wakes_at = NEVER;
  always @(watched) begin
    step();
    if (deadline < wakes_at) begin
      wakes_at = deadline;
      fork
        while (wakes_at != NEVER) begin
          #($ceil(wakes_at - $realtime));
          if ($time < wakes_at) break;
          step();
          wakes_at = deadline;
        end
      join_none
    end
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
