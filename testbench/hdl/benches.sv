// What people's test benches do, each in a module of its own, so that one build serves them all.
// +fatal, +error, +stop and +forever choose how the run ends; +gated or +launched dumps that bus.
`timescale 1ns / 1ps

`define TIED .OSC(1'b0), .KEYS(30'b0)

module benches;
  wire ce, cl, di;
  player #("frame.txt") bus (.CE(ce), .CL(cl), .DI(di));
  for (genvar i = 0; i < 2; i++) begin : side
    ccbsim_lcd #(.CHIP("lc75823")) lcd (.CE(ce), .CL(cl), .DI(di), .INH(1'b1), `TIED);
  end
  ccbsim_lcd #(.CHIP("lc75823")) forgotten (.CE(ce), .CL(cl), .DI(di), `TIED);

  // Verilog-2005 keeps a string in a vector, with zeros before it.
  localparam [8*16-1:0] PART = "lc75823", FILE = "panel.json";
  ccbsim_lcd #(.CHIP(PART), .PANEL(FILE)) padded (.CE(ce), .CL(cl), .DI(di), .INH(1'b1), `TIED);

  // INH is undefined, or as a two-state simulator has it, until a reset.
  logic inh;
  initial begin
    if ($test$plusargs("inh_low")) inh = 0;
    if ($test$plusargs("inh_high")) inh = 1;
    #50 inh = 0;
    #500_000 inh = 1;
  end
  ccbsim_lcd #(.CHIP("lc75823")) resetting (.CE(ce), .CL(cl), .DI(di), .INH(inh), `TIED);

  shared_line shared_line ();
  racing #(.IS_GATED(0)) launched ();
  racing #(.IS_GATED(1)) gated ();
  hasty hasty ();

  initial begin
    #1_000_000;
    $display("forgotten: D17 %0d", forgotten.segment(17) === 1);
    $display("padded: '%0s'", padded.text("mark"));
    $display("reads: %b%b%b", padded.reads("mark", "FM"), padded.reads("mark", "F"),
             padded.reads("mark", ""));
    $display("beyond: %0d", padded.segment(157) === 1 || padded.segment(0) === 1);
    $display("padded: %0d warnings", padded.warnings());
    #(64'd19_000_000);
    if ($test$plusargs("fatal")) $fatal(1, "a check failed");
    if ($test$plusargs("error")) $error("a check failed");
    if ($test$plusargs("stop")) $stop;
    if (!$test$plusargs("forever")) $finish;
    $display("waiting");
    $fflush;
    forever #1000;
  end
endmodule

// DO beside another open-drain device, on a net with a pull-up of its own and on one without;
// and into a variable.
module shared_line;
  wire pulled, bare;
  logic alone;
  logic other_is_low = 0;
  pullup (pulled);
  assign pulled = other_is_low ? 1'b0 : 1'bz;
  assign bare = other_is_low ? 1'b0 : 1'bz;

  wire ce, cl, di;
  logic [30:1] keys = 0;
  player #("deck.txt") bus (.CE(ce), .CL(cl), .DI(di));
`define SCANNER(name, line) ccbsim_lcd #(.CHIP("lc75853"), .FOSC(76e3)) name \
    (.CE(ce), .CL(cl), .DI(di), .INH(1'b1), .OSC(1'b0), .KEYS(keys), .DO(line));
  `SCANNER(first, pulled)
  `SCANNER(second, bare)
  `SCANNER(third, alone)

  initial begin
    #1_000_000 $display("idle: %b%b%b", pulled, bare, alone);
    other_is_low = 1;
    #1000 $display("other device: %b%b%b", pulled, bare, alone);
    other_is_low = 0;
    keys = 1;
    #(64'd18_000_000) $display("key: %b%b%b", pulled, bare, alone);
  end
endmodule

// A frame with D17 on. Either CL is a clock gated by a flip-flop of that clock, which leaves pulses
// of no width, or DI is launched by CL's own rise.
module racing #(
    parameter IS_GATED = 0
);
  logic clock = 0, runs = 0, CE = 0, DI = 0;
  int count = 0;
  logic [167:0] frame = {160'h1_0000, 8'h41};
  wire will_run = count >= 1 && count < 9 || count >= 11 && count < 171;
  wire CL = clock & runs;
  initial repeat (360) #500 clock = !clock;

  always @(posedge clock) begin
    count <= count + 1;
    runs  <= will_run;
  end
  always @(negedge clock) CE <= count >= 11 && count < 173;
  if (IS_GATED != 0) begin : early
    always @(negedge clock) if (will_run) {frame, DI} <= {1'b0, frame};
  end else begin : late
    always @(posedge clock) if (will_run) {frame, DI} <= {1'b0, frame};
  end

  ccbsim_lcd #(.CHIP("lc75823")) lcd (.CE(CE), .CL(CL), .DI(DI), .INH(1'b1), `TIED);
  initial #300_000 $display("%m: D17 %0d, %0d warnings", lcd.segment(17) === 1, lcd.warnings());
`ifdef __ICARUS__
  initial if ($test$plusargs(IS_GATED ? "gated" : "launched")) $dumpvars(0, CE, CL, DI);
`endif
endmodule

// Eight clocks with no delay between them.
module hasty;
  logic go = 0;
  logic [4:0] edges = 0;
  initial #1000 go = 1;
  always @(go, edges) if (go && edges < 16) edges <= edges + 1;
  ccbsim_lcd #(.CHIP("lc75823")) lcd (.CE(1'b0), .CL(edges[0]), .DI(1'b0), .INH(1'b1), `TIED);
endmodule
