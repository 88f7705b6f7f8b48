  // For any simulator of IEEE 1800, through dpi.c. Times cross in nanoseconds.
  import "DPI-C" function longint ccbsim_lcd_open(
      input longint restored, input string path, chip, panel, layout,
      input real fosc, vdd, vlcd, vlcd4, poll_ns, input bit sleeps, has_plusargs,
      input string vcd, png, view);
  import "DPI-C" function int ccbsim_lcd_step(
      input longint ticket, input real now, input logic [34:0] levels, input bit polled,
      input int unread, output longint nap, output real due);
  import "DPI-C" function void ccbsim_lcd_pins(
      input longint ticket, input real now, output logic [18:0] logic_pins,
      output bit [159:0] common_pins, output bit [2063:0] segment_pins);
  import "DPI-C" function bit ccbsim_lcd_close(input longint ticket, input real now);
  import "DPI-C" function int ccbsim_lcd_segment(input longint ticket, input real now, input int d);
  import "DPI-C" function string ccbsim_lcd_text(
      input longint ticket, input real now, input string row);
  import "DPI-C" function int ccbsim_lcd_warnings(input longint ticket, input real now);

  // Nanoseconds are the module's unit, unless the simulator has been told to override it.
  localparam longint NS = longint'(1ns);
`define CCBSIM_NOW ($realtime / NS)

  // What a step says.
  localparam int MOVED = 1, WINDOW_CLOSED = 2, FAILED = 3, RESTORED = 4;
  int status;

  // An output changes between inputs when a sleeper wakes, or when an edge of POLL finds it due.
  // With both, the edge starts the sleeper, which so spends little time in the simulator's queue.
`ifdef CCBSIM_POLLED
  localparam bit SLEEPS = 0;
`else
  localparam bit SLEEPS = 1;
`endif
  longint nap;  // for how long a new sleeper is to sleep: a power of 16, or 0 if none is needed
  real due = 0;  // from when an edge of POLL is to ask for a step
  int unread = 0;  // the groups of outputs, as in pins.h, that need no step

  string path = $sformatf("%m");
  longint ticket = open(0);

  function automatic longint open(longint restored);
    string vcd = "", png = "", view = "";
    longint opened;
    if (NS == 0)
      $fatal(1, "ccbsim: its time unit is overridden with one over 1 ns; choose 1 ns or less");
    `CCBSIM_BEFORE_PLUSARGS
    void'($value$plusargs("ccbsim_vcd=%s", vcd));
    void'($value$plusargs("ccbsim_png=%s", png));
    if ($test$plusargs("ccbsim_view")) view = "*";
    void'($value$plusargs("ccbsim_view=%s", view));
    opened = ccbsim_lcd_open(restored, path, string'(CHIP), string'(PANEL), string'(LAYOUT), FOSC,
                             VDD, VLCD, VLCD4, POLL_NS, SLEEPS, $test$plusargs("") != 0, vcd, png,
                             view);
    if (opened == 0) $fatal(1, "ccbsim could not start");
    return opened;
  endfunction

  function automatic void step(logic [34:0] levels, bit polled);
    logic [18:0] logic_pins;
    bit [159:0] common_pins;
    bit [2063:0] segment_pins;
    status = ccbsim_lcd_step(ticket, `CCBSIM_NOW, levels, polled, unread, nap, due);
    if (status == RESTORED)
      status = ccbsim_lcd_step(open(ticket), `CCBSIM_NOW, levels, polled, unread, nap, due);
    if (status == MOVED) begin
      ccbsim_lcd_pins(ticket, `CCBSIM_NOW, logic_pins, common_pins, segment_pins);
      commons = common_pins;
      segments = segment_pins;
      {key_pins, ports} = logic_pins;
    end
    if (status == WINDOW_CLOSED) $finish;
    if (status == FAILED) $fatal(1, "ccbsim cannot go on");
  endfunction

  final if (!ccbsim_lcd_close(ticket, `CCBSIM_NOW)) $fatal(1, "ccbsim could not write its files");

  function automatic logic segment(int d);
    int state = ccbsim_lcd_segment(ticket, `CCBSIM_NOW, d);
    return state == 2 ? 1'bx : state[0];
  endfunction

  // Under Verilator 5.006 an inlined function's strings are made and destroyed in every clock of
  // the block that calls it. Out of line, only a result that is a string is left.
  function automatic string text(string row);
    /* verilator no_inline_task */
    return ccbsim_lcd_text(ticket, `CCBSIM_NOW, row);
  endfunction

  function automatic bit reads(string row, string expected);
    /* verilator no_inline_task */
    return ccbsim_lcd_text(ticket, `CCBSIM_NOW, row) == expected;
  endfunction

  function automatic int warnings();
    return ccbsim_lcd_warnings(ticket, `CCBSIM_NOW);
  endfunction
