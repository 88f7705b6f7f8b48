// For habits.cpp. Its precision is coarser than the driver's, and one driver has no POLL.
`timescale 1us / 1us
module harnessed (
    input logic clock, ce, cl, di,
    output logic d17,
    output logic [15:0] polled_common, unpolled_common
);
  wire [10:1][15:0] commons[2];
  assign {polled_common, unpolled_common} = {commons[0][1], commons[1][1]};

`define BUS .CE(ce), .CL(cl), .DI(di), .INH(1'b1), .OSC(1'b0), .KEYS(30'b0)
  ccbsim_lcd #(.CHIP("lc75823")) polled (`BUS, .COM(commons[0]), .POLL(clock));
  ccbsim_lcd #(.CHIP("lc75823")) unpolled (`BUS, .COM(commons[1]));
  always @(posedge clock) d17 <= polled.segment(17);
endmodule
