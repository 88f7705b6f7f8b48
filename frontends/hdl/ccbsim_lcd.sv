// An LCD driver on the CCB bus, for Verilator (DPI-C) and Icarus Verilog (VPI).
// The ports, functions and plusargs are described in docs/cosimulation.md.
// It is a model and no flip-flop, so lint's rules for those are off in this file.
/* verilator lint_off BLKSEQ */
/* verilator lint_off IMPURE */
/* verilator lint_off SYNCASYNCNET */
/* verilator lint_off UNOPTFLAT */
/* verilator lint_off UNUSEDSIGNAL */
module ccbsim_lcd #(
    parameter CHIP = "lc75847",
    parameter PANEL = "",
    parameter LAYOUT = "",
    parameter real FOSC = 0.0,  // hertz; 0 is the part's typical figure
    parameter real VDD = 5.0,
    parameter real VLCD = 0.0,  // 0 is the part's usual supply
    parameter real VLCD4 = 0.0,
    parameter real POLL_NS = 0.0  // a promise that POLL rises at least this often; 0 makes none
) (
    input wire CE,
    input wire CL,
    input wire DI,
    input wire INH,
    input wire OSC,
    input wire [30:1] KEYS,  // KD1 to KD30: 1 while held down
    input wire POLL,  // any clock; read only without --timing, or with POLL_NS or CCBSIM_POLLED
    output wire DO,  // with its pull-up
    output wire [12:1] P,
    output wire [6:1] KS,
    output wire [10:1][15:0] COM,  // millivolts; 16'hFFFF while undefined
    output wire [129:1][15:0] S
);
  timeunit 1ns;
  timeprecision 1ns;

  wire [4:0] inputs = {OSC, INH, DI, CL, CE};

`ifdef __ICARUS__
  reg [159:0] commons;
  reg [2079:0] segments;
  reg [18:0] logic_outputs;
  assign COM = commons;
  assign S = segments[2063:0];
  assign {KS, DO, P} = logic_outputs;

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
  /* verilator tracing_off */
  import "DPI-C" function chandle ccbsim_dpi_open(
      string path, string chip, string panel, string layout, real fosc, real vdd, real vlcd,
      real vlcd4, string vcd, string png, string view);
  import "DPI-C" function int ccbsim_dpi_close(chandle lcd, real now);
  import "DPI-C" function void ccbsim_dpi_watch_nothing(chandle lcd);
  import "DPI-C" pure function int ccbsim_dpi_watch(chandle lcd, int group);
  import "DPI-C" function int ccbsim_dpi_step(chandle lcd, real now, int inputs, int keys);
  import "DPI-C" function longint ccbsim_dpi_deadline(chandle lcd);
  import "DPI-C" function longint ccbsim_dpi_nap(chandle lcd, real now, real longest);
  import "DPI-C" function void ccbsim_dpi_check_poll(chandle lcd, real now);
  import "DPI-C" function int ccbsim_dpi_output(chandle lcd, int word);
  import "DPI-C" function chandle ccbsim_dpi_at(chandle lcd, real now);
  import "DPI-C" function int ccbsim_dpi_segment(chandle lcd, int d);
  import "DPI-C" function string ccbsim_dpi_text(chandle lcd, string row);
  import "DPI-C" function int ccbsim_dpi_warnings(chandle lcd);

  // An output changes between inputs when an edge of POLL finds it due, or when a sleeper wakes.
  // With both, the edge starts the sleeper, which so spends little time in the scheduler's queue.
`ifndef VERILATOR_TIMING
`define CCBSIM_POLLED
`endif
`ifdef CCBSIM_POLLED
  localparam bit SLEEPS = 0;
`else
  localparam bit SLEEPS = 1;
  // Inlined, its delays would be counted in the parent's time unit.
  /* verilator no_inline_module */
`endif
  localparam real POLL_LEAD = SLEEPS && POLL_NS > 0 ? POLL_NS : 0;

  string path = $sformatf("%m");
  chandle handle = open();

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
    ccbsim_dpi_watch_nothing(opened);
    return opened;
  endfunction

  // A pure call is dropped with a variable that nothing reads, and those pins then wake nobody.
  // The numbers are instance.h's output groups.
  logic [159:0] commons = 160'(ccbsim_dpi_watch(handle, 1));
  logic [2063:0] segments = 2064'(ccbsim_dpi_watch(handle, 2));
  logic [11:0] ports = 12'(ccbsim_dpi_watch(handle, 4));
  logic [6:0] key_pins = 7'(ccbsim_dpi_watch(handle, 8));
  assign COM = commons;
  assign S = segments;
  assign P = ports;
  assign {KS, DO} = key_pins;

  // `due` is in the context's own count of time, which is cheaper to read than $time.
  localparam longint NEVER = 64'h7FFF_FFFF_FFFF_FFFF;
  longint sim = $c64("(QData)Verilated::threadContextp()");
  int precision = $c32("Verilated::threadContextp()->timeprecision()");
  longint due = NEVER;

  logic [35:0] seen;  // KEYS and the inputs, under a bit that asks for a step

  int status, word, value;
  longint deadline;
  function automatic void step();
    if (POLL_LEAD > 0) ccbsim_dpi_check_poll(handle, $realtime);
    status = ccbsim_dpi_step(handle, $realtime, int'(seen[4:0]), int'(seen[34:5]));
    if (status[0]) begin
      for (word = 0; word < 71; word++) begin
        value = ccbsim_dpi_output(handle, word);
        if (word < 5) commons[32*word+:32] = value;
        else if (word < 70) segments[32*(word-5)+:32] = value;
        else {key_pins, ports} = value[18:0];
      end
      deadline = ccbsim_dpi_deadline(handle);
      due = deadline == NEVER ? NEVER : longint'((deadline - POLL_LEAD) * 10.0 ** (-9 - precision));
    end
    if (status[1]) $finish;
  endfunction

  initial begin
    seen = {1'b1, KEYS, inputs};
    step();
  end

  // The inputs are compared, because waiting on them would cost the scheduler more in every clock
  // than all the rest does. `respond` is out of line, which keeps it out of that code and hides
  // `seen` from the scheduler, which would find a loop. That hides the outputs too, so this, which is
  // never run, stands where they are written and has their readers run afterwards.
  function automatic void declare_writes();
    {commons, segments, ports, key_pins, due} = 0;
  endfunction

`ifdef CCBSIM_POLLED
  task automatic respond(input logic [34:0] levels, output bit responded);
    /* verilator no_inline_task */
    seen = {1'b0, levels};
    step();
    responded = 1;
  endtask

  always_latch
    if (seen != {1'b0, KEYS, inputs}) begin
      bit responded;  // keeps the two statements from being split apart
      respond({KEYS, inputs}, responded);
      if ($c1("false && ", responded)) declare_writes();
    end
`else
  // Even the first step is a sleeper's, so a path from DO back to the bus is no combinational loop.
  longint nap;  // not a real, which Verilator 5.006 would cut to 32 bits of its precision
  task automatic respond(input logic [34:0] levels);
    /* verilator no_inline_task */
    seen = {1'b0, levels};
    fork
      for (nap = 0; nap >= 0; nap = ccbsim_dpi_nap(handle, $realtime, POLL_LEAD)) #(nap) step();
    join_none
  endtask

  always_comb if (seen != {1'b0, KEYS, inputs}) respond({KEYS, inputs});
  initial if ($c1("false")) #1 declare_writes();
`endif

  if (!SLEEPS || POLL_LEAD > 0) begin : poll
    // Built for size, as is the default, this would without `flatten` make a call in every clock.
    always @(posedge POLL)
      if ($c1("[](VerilatedContext *sim) __attribute__((flatten)) { return (int64_t)sim->time(); }",
              "((VerilatedContext *)", sim, ") >= (int64_t)", due))
        seen[35] = 1;
  end

  final begin
    if (POLL_LEAD > 0) ccbsim_dpi_check_poll(handle, $realtime);
    if (ccbsim_dpi_close(handle, $realtime) == 0) $fatal(1, "ccbsim could not write its files");
  end

  function automatic logic segment(int d);
    int state = ccbsim_dpi_segment(ccbsim_dpi_at(handle, $realtime), d);
    return state == 2 ? 1'bx : state[0];
  endfunction

  function automatic string text(string row);
    return ccbsim_dpi_text(ccbsim_dpi_at(handle, $realtime), row);
  endfunction

  function automatic int warnings();
    return ccbsim_dpi_warnings(ccbsim_dpi_at(handle, $realtime));
  endfunction
  /* verilator tracing_on */
`endif
endmodule
/* verilator lint_on UNUSEDSIGNAL */
/* verilator lint_on UNOPTFLAT */
/* verilator lint_on SYNCASYNCNET */
/* verilator lint_on IMPURE */
/* verilator lint_on BLKSEQ */
