// The core with 16 KiB of RAM, a timer and GPIO. firmware/mcu.h has the map of its registers.
module mcu #(
    parameter int CLOCKS_PER_MICROSECOND = 8
) (
    input logic clock,
    input logic reset,
    input logic [7:0] gpio_in,
    output logic [7:0] gpio_out,
    output logic halted
);
  timeunit 1ns;
  timeprecision 1ns;

  localparam logic [1:0] GPIO_OUT = 0, GPIO_IN = 1, TIMER = 2, SLEEP_UNTIL = 3;

  logic [31:0] ram[4096];
  logic [31:0] microseconds, alarm;
  logic [7:0] prescaler;
  logic asleep;

  // The RAM repeats through the lower half of the address space, and the registers through the upper.
  /* verilator lint_off UNUSEDSIGNAL */
  logic [31:0] pc, address;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [31:0] write_data;
  logic [3:0] write_lanes;
  wire is_register = address[31];
  wire [1:0] register = address[3:2];
  wire [11:0] word = address[13:2];
  wire [31:0] register_data = register == TIMER ? microseconds :
                              {24'b0, register == GPIO_IN ? gpio_in : gpio_out};

  rv32i core (
      .clock, .reset, .stall(asleep), .pc, .instruction(ram[pc[13:2]]), .address,
      .read_data(is_register ? register_data : ram[word]), .write_data, .write_lanes, .halted
  );

  always_ff @(posedge clock)
    if (!is_register) begin
      if (write_lanes[0]) ram[word][7:0] <= write_data[7:0];
      if (write_lanes[1]) ram[word][15:8] <= write_data[15:8];
      if (write_lanes[2]) ram[word][23:16] <= write_data[23:16];
      if (write_lanes[3]) ram[word][31:24] <= write_data[31:24];
    end

  wire writes_register = is_register && write_lanes[0];
  wire is_last_clock = prescaler == 8'(CLOCKS_PER_MICROSECOND - 1);
  always_ff @(posedge clock)
    if (reset) begin
      gpio_out <= 0;
      microseconds <= 0;
      prescaler <= 0;
      asleep <= 0;
    end else begin
      prescaler <= is_last_clock ? 0 : prescaler + 1;
      if (is_last_clock) microseconds <= microseconds + 1;
      if (asleep && $signed(microseconds - alarm) >= 0) asleep <= 0;
      if (writes_register && register == GPIO_OUT) gpio_out <= write_data[7:0];
      if (writes_register && register == SLEEP_UNTIL) begin
        alarm  <= write_data;
        asleep <= 1;
      end
    end
endmodule
