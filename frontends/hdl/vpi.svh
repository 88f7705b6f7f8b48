  // For Icarus Verilog, which has no DPI. vpi.c watches the inputs, keeps time and drives the pins.
  reg [63:0] ticket = 0;
  wire [34:0] inputs = {KEYS, bus};

  // Icarus 11 gives VPI nothing of a string constant that starts with a zero byte.
  reg [$bits(CHIP)+7:0] chip;
  reg [$bits(PANEL)+7:0] panel;
  reg [$bits(LAYOUT)+7:0] layout;

  // Another module's initial block may ask a question before ours has run.
  function [63:0] opened();
    if (ticket == 0) begin
      chip = CHIP;
      panel = PANEL;
      layout = LAYOUT;
      ticket = $ccbsim_open(chip, panel, layout, FOSC, VDD, VLCD, VLCD4, POLL_NS, inputs, commons,
                            segments, ports, key_pins);
      if (ticket == 0) $fatal(1, "ccbsim could not start");
    end
    opened = ticket;
  endfunction

  initial ticket = opened();

  function segment(input integer d);
    integer state;
    begin
      state   = $ccbsim_segment(opened(), d);
      segment = state == 2 ? 1'bx : state[0];
    end
  endfunction

  // Icarus 11 cannot take one result as both a string and a vector.
`ifdef CCBSIM_VECTOR_TEXT
  reg [8*64-1:0] answer;
  function [8*64-1:0] text(input string row);
`else
  string answer;
  function string text(input string row);
`endif
    $ccbsim_text(opened(), row, answer);
    text = answer;
  endfunction

  function reads(input string row, input string expected);
    reads = $ccbsim_reads(opened(), row, expected) != 0;
  endfunction

  function integer warnings();
    warnings = $ccbsim_warnings(opened());
  endfunction
