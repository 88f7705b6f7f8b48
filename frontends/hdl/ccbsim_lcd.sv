// An LCD driver on the CCB bus. The ports, functions and plusargs are described in
// docs/cosimulation.md. The installed file has its includes written out, and so stands alone.

/* verilator lint_save */
`ifdef VERILATOR
`include "verilator.svh"
`else
`define CCBSIM_BEFORE_PLUSARGS
`endif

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
    input wire POLL,  // any clock; read only without timing, or with POLL_NS or CCBSIM_POLLED
    output wire DO,  // open drain, with a pull-up
    output wire [12:1] P,
    output wire [6:1] KS,
    output wire [10:1][15:0] COM,  // millivolts; 16'hFFFF while undefined
    output wire [129:1][15:0] S
);
  timeunit 1ns;  // a syntax error here means that SystemVerilog is off: give iverilog -g2012
  timeprecision 1ns;
`ifndef CCBSIM_POLLED
  // Inlined by Verilator 5.006, its delays would be counted in the parent's time unit.
  /* verilator no_inline_module */
`endif

  // Laid out as in pins.h.
  wire [4:0] bus = {OSC, INH, DI, CL, CE};
  reg [159:0] commons;
  reg [2063:0] segments;
  reg [11:0] ports;
  reg [6:0] key_pins;

  // An undefined logic pin comes as Z, which is 0 to a two-state simulator. The AND makes it X.
  assign COM = commons;
  assign S = segments;
  assign P = ports & 12'hFFF;
  assign KS = key_pins[6:1] & 6'h3F;
`ifdef VERILATOR
  assign DO = key_pins[0] ? 1'bz : 1'b0;
  pullup (DO);
`else
  assign (strong0, pull1) DO = key_pins[0] & 1'b1;  // one driver, so that it may drive a variable
`endif

`ifdef __ICARUS__
`include "vpi.svh"
`else
  /* verilator tracing_off */
`include "dpi.svh"
`ifdef CCBSIM_TUNED
`include "waking_verilator.svh"
`else
`include "waking.svh"
`endif
`endif
endmodule
/* verilator lint_restore */
