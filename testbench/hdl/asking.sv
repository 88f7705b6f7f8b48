// One driver, asked in the ways that benches ask. The test writes frame.txt and panel.json.
// +fatal fails at the end; +chatter logs for ever; +key presses a key that the part lacks.
`timescale 1ns / 1ns
module asking;
  parameter real FOSC = 0, VDD = 5, VLCD = 0, VLCD4 = 0, POLL_NS = 0;

  wire ce, cl, di;
  wire [10:1][15:0] com;
  logic [30:1] keys = 0;
  int changes = 0;
  player #("frame.txt") bus (.CE(ce), .CL(cl), .DI(di));
  ccbsim_lcd #(
      .CHIP("lc75823"), .PANEL("panel.json"),
      .FOSC(FOSC), .VDD(VDD), .VLCD(VLCD), .VLCD4(VLCD4), .POLL_NS(POLL_NS)
  ) lcd (.CE(ce), .CL(cl), .DI(di), .INH(1'b1), .OSC(1'b0), .KEYS(keys), .COM(com));

  localparam [8*8-1:0] PADDED = "42";
  logic [8*8-1:0] vector = "42";
  string row = "mark", wanted = "42", got;

  initial begin
    if ($test$plusargs("early")) $display("early: %0d", lcd.reads("absent", ""));
    #1ms keys = 30'($test$plusargs("key"));
    got = lcd.text(row);
    $display("text: [%s] [%s] %0d", got, lcd.text("mark"), lcd.text("mark") == "42");
    $display("reads: %b%b%b%b%b", lcd.reads(row, wanted), lcd.reads(row, $sformatf("%0d", 42)),
             lcd.reads(row, PADDED), lcd.reads(row, vector), lcd.reads("unit", "°C"));
    $display("misreads: %b%b", lcd.reads(row, "4"), lcd.reads(row, "42 "));
    $display("long: %s", lcd.text("long"));
    changes = 0;
    repeat (10) #1ms;
    $display("%0d warnings, %0d changes", lcd.warnings(), changes);
    if ($test$plusargs("fatal")) $fatal(1, "a check failed");
    while ($test$plusargs("chatter")) #1us $display("chatter");
    $finish;
  end

  initial forever @(com[1]) changes++;
endmodule
