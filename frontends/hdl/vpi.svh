  // For Icarus Verilog, which has no DPI. vpi.c watches the inputs, keeps time and drives the pins.
  reg [63:0] ticket = 0;
  wire [34:0] inputs = {KEYS, bus};

  // Icarus 11 gives VPI nothing of a string constant that starts with a zero byte.
  reg [$bits(CHIP)+7:0] chip;
  reg [$bits(PANEL)+7:0] panel;
  reg [$bits(LAYOUT)+7:0] layout;

  initial begin
    chip = CHIP;
    panel = PANEL;
    layout = LAYOUT;
    ticket = $ccbsim_open(chip, panel, layout, FOSC, VDD, VLCD, VLCD4, inputs, commons, segments,
                          ports, key_pins);
    if (ticket == 0) $fatal(1, "ccbsim could not start");
  end

  function segment(input integer d);
    integer state;
    begin
      state   = $ccbsim_segment(ticket, d);
      segment = state == 2 ? 1'bx : state[0];
    end
  endfunction

  // Icarus 11 has little use for strings, but a vector compares with a literal just as well.
  function [8*64-1:0] text(input [8*64-1:0] row);
    text = $ccbsim_text(ticket, row);
  endfunction

  function reads(input [8*64-1:0] row, input [8*64-1:0] expected);
    reads = text(row) == expected;
  endfunction

  function integer warnings();
    warnings = $ccbsim_warnings(ticket);
  endfunction
