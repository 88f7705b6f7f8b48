// Each driver here has only one kind of output read, in one of the ways that a design may read it.
// The test writes radio.txt and deck.txt. +stop_clock breaks the promise of POLL_NS.
`timescale 1us / 100fs
module readers;
  parameter real POLL_NS = 0;

  // Its edges fall between the nanoseconds. At this precision, 0.43 ms overflows 32 bits.
  logic clock = 0;
  initial begin
    #0.3217;
    while ($time < 20_000 || !$test$plusargs("stop_clock")) #0.5 clock = !clock;
  end

  wire ce, cl, di, inh, deck_ce, deck_cl, deck_di, data_out;
  // The deck's bus shares a port with DO, which must not make a loop where the module has timing.
`ifdef CCBSIM_POLLED
  /* verilator lint_off UNOPTFLAT */
`endif
  logic [3:0] drives = 4'b1111;
  initial #1 drives = 4'b0111;
  wire [3:0] pads = drives & {1'b1, deck_di, deck_cl, deck_ce} | ~drives & {4{data_out}};
  logic [30:1] keys = 0;
  player #("radio.txt") radio_bus (.CE(ce), .CL(cl), .DI(di), .INH(inh));
  player #("deck.txt") deck_bus (.CE(deck_ce), .CL(deck_cl), .DI(deck_di));
  // A write to one bit, which Verilator 5.006 does not track: a copy of KEYS would go stale.
  initial begin
    #(64'd10_000) keys[20] = 1;
    #(64'd70_000) $finish;
  end

`define RADIO(name) ccbsim_lcd #(.CHIP("lc75897"), .POLL_NS(POLL_NS)) name \
    (.CE(ce), .CL(cl), .DI(di), .INH(inh), .OSC(1'b0), .KEYS(30'b0), .POLL(clock)
`define DECK(name) ccbsim_lcd #(.CHIP("lc75853"), .POLL_NS(POLL_NS)) name \
    (.CE(pads[0]), .CL(pads[1]), .DI(pads[2]), .INH(1'b1), .OSC(1'b0), .KEYS(keys), .POLL(clock)
`define LOG(name, value) initial forever @(value) $display(`"name %0.6f %0d`", $realtime, value);

  wire [10:1][15:0] commons;
  wire [12:1] ports;
  wire [6:1] key_lines;
  `RADIO(by_port), .COM(commons));
  `RADIO(by_name));
  `RADIO(through_logic), .P(ports));
  `DECK(scanning), .KS(key_lines));
  `DECK(requesting), .DO(data_out));

  wire [15:0] common = commons[2], segment = by_name.S[9];
  wire key_line = key_lines[4];
  logic backlight, interrupt;
  always_comb backlight = ports[1] || ports[2];
  always_comb interrupt = !pads[3];
  `LOG(common, common)
  `LOG(segment, segment)
  `LOG(backlight, backlight)
  `LOG(key_line, key_line)
  `LOG(interrupt, interrupt)
endmodule
