// The MCU and its displays on one bus, with a log of what each reads. +firmware=FILE is the program.
// DISPLAYS is 0 for the MCU alone, 1 for the radio, or 6 for all. The rest is for the tests.
module board #(
    parameter int DISPLAYS = 6,
    parameter PANELS = "traces/examples",
    parameter real POLL_NS = 0,
    parameter int READS_OUTPUTS = 0,  // even with one display, so that the benchmark pays for them
    parameter int ASKS_TEXT = 0  // once, from a clocked block
) (
    input logic clock
);
  timeunit 1ns;
  timeprecision 1ns;

  logic [1:0] reset_shift = 2'b11;
  logic [7:0] gpio;
  logic halted;
  wire data_out;
  always_ff @(posedge clock) reset_shift <= reset_shift << 1;

  mcu mcu (.clock, .reset(reset_shift[1]), .gpio_in({7'b0, data_out}), .gpio_out(gpio), .halted);

  reg [8*512-1:0] firmware;
  initial begin
    if (!$value$plusargs("firmware=%s", firmware)) $fatal(1, "give +firmware=FILE.hex");
    $readmemh(firmware, mcu.ram, 0);
  end

  always @(posedge halted) begin
    $display("halted at %0d us with a0 = %0d", $time / 1000, mcu.core.registers[10]);
    $finish;
  end

  // The firmware raises GPIO 4 when it has finished a picture.
  /* verilator lint_off PINMISSING */
  /* verilator lint_off UNUSEDSIGNAL */
  wire ce = gpio[0], cl = gpio[1], di = gpio[2], inh = gpio[3], shown = gpio[4];
  wire [2:0] spare_gpio = gpio[7:5];
`define BUS .CE(ce), .CL(cl), .DI(di), .INH(inh), .OSC(1'b0), .POLL(clock)

  if (DISPLAYS >= 1) begin : front
    wire [12:1] ports;
    wire [10:1][15:0] commons;
    wire [129:1][15:0] segments;
    ccbsim_lcd #(.CHIP("lc75897"), .PANEL({PANELS, "/radio.json"}), .POLL_NS(POLL_NS))
        radio (`BUS, .KEYS(30'b0), .P(ports), .COM(commons), .S(segments));
    if (READS_OUTPUTS != 0) begin : reader
      final if ($test$plusargs("last_outputs")) $display("P %h COM %h S %h", ports, commons, segments);
    end
    if (ASKS_TEXT != 0) begin : asker
      always @(posedge clock) if (reset_shift == 2'b10) $display("'%0s'", front.radio.text("station"));
    end
  end

  if (DISPLAYS >= 6) begin : rest
    // A finger on KD20, from 12 ms to 50 ms.
    logic [30:1] keys = 0;
    always_ff @(posedge clock) keys[20] <= $time >= 12_000_000 && $time < 50_000_000;

    ccbsim_lcd #(.CHIP("lc75876"), .PANEL({PANELS, "/climate.json"})) climate (`BUS, .KEYS(30'b0));
    ccbsim_lcd #(.CHIP("lc75847"), .PANEL({PANELS, "/clock.json"})) watch (`BUS, .KEYS(30'b0));
    ccbsim_lcd #(.CHIP("lc75878"), .PANEL({PANELS, "/marquee.json"})) marquee (`BUS, .KEYS(30'b0));
    ccbsim_lcd #(.CHIP("lc75809"), .PANEL({PANELS, "/odometer.json"})) odometer (`BUS, .KEYS(30'b0));
    ccbsim_lcd #(.CHIP("lc75853"), .PANEL({PANELS, "/tape-deck.json"}), .POLL_NS(POLL_NS))
        deck (`BUS, .KEYS(keys), .DO(data_out));
    always @(posedge shown) begin
      $display("at %0d us climate reads '%0s'", $time / 1000, rest.climate.text("temperature"));
      $display("at %0d us watch reads '%0s'", $time / 1000, rest.watch.text("time"));
      $display("at %0d us marquee reads '%0s'", $time / 1000, rest.marquee.text("message"));
      $display("at %0d us odometer reads '%0s'", $time / 1000, rest.odometer.text("distance"));
      $display("at %0d us deck reads '%0s'", $time / 1000, rest.deck.text("display"));
    end

    always @(posedge shown)
      $display("at %0d us radio reads '%0s', FM is %0d, %0d warnings", $time / 1000,
               front.radio.text("station"), front.radio.segment(161), front.radio.warnings());

    bit traces = 0;
    initial traces = $test$plusargs("trace_pins");
    wire [32:0] traced = {front.ports[1], front.commons[1], front.segments[9]};
    always @(traced)
      if (traces && inh === 1)
        $strobe("at %0d ns P1 %0d COM1 %0d S9 %0d", $time, traced[32], traced[31:16], traced[15:0]);
  end else begin : no_keys
    assign data_out = 1;
  end
  /* verilator lint_on UNUSEDSIGNAL */
  /* verilator lint_on PINMISSING */
endmodule
