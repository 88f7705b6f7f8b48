// An RV32I core that retires one instruction in each clock. Its memories must read in that clock.
// ECALL, EBREAK and anything that is not RV32I halt it; accesses must be aligned.
module rv32i (
    input logic clock,
    input logic reset,
    input logic stall,
    output logic [31:0] pc,
    input logic [31:0] instruction,
    output logic [31:0] address,
    input logic [31:0] read_data,
    output logic [31:0] write_data,
    output logic [3:0] write_lanes,
    output logic halted
);
  timeunit 1ns;
  timeprecision 1ns;

  localparam logic [6:0] LUI = 7'h37, AUIPC = 7'h17, JAL = 7'h6F, JALR = 7'h67, BRANCH = 7'h63;
  localparam logic [6:0] LOAD = 7'h03, STORE = 7'h23, OP_IMM = 7'h13, OP = 7'h33, FENCE = 7'h0F;

  logic [31:0] registers[32];

  wire [6:0] opcode = instruction[6:0];
  wire [4:0] rd = instruction[11:7];
  wire [2:0] funct3 = instruction[14:12];
  wire [4:0] rs1 = instruction[19:15];
  wire [4:0] rs2 = instruction[24:20];
  wire alternate = instruction[30];

  wire [31:0] imm_i = {{20{instruction[31]}}, instruction[31:20]};
  wire [31:0] imm_s = {imm_i[31:5], rd};
  wire [31:0] imm_b = {imm_i[31:12], rd[0], imm_i[10:5], rd[4:1], 1'b0};
  wire [31:0] imm_u = {instruction[31:12], 12'b0};
  wire [31:0] imm_j = {imm_i[31:20], instruction[19:12], imm_i[0], imm_i[10:1], 1'b0};

  wire [31:0] a = rs1 == 0 ? 0 : registers[rs1];
  wire [31:0] stored = rs2 == 0 ? 0 : registers[rs2];
  wire [31:0] b = opcode == OP_IMM ? imm_i : stored;

  wire less = $signed(a) < $signed(b);
  wire below = a < b;
  wire [4:0] shift = b[4:0];
  wire [31:0] arithmetic_shift = $signed(a) >>> shift;
  logic [31:0] alu;
  always_comb
    case (funct3)
      3'd0: alu = opcode == OP && alternate ? a - b : a + b;
      3'd1: alu = a << shift;
      3'd2: alu = 32'(less);
      3'd3: alu = 32'(below);
      3'd4: alu = a ^ b;
      3'd5: alu = alternate ? arithmetic_shift : a >> shift;
      3'd6: alu = a | b;
      3'd7: alu = a & b;
    endcase

  assign address = a + (opcode == STORE ? imm_s : imm_i);
  wire [15:0] half = address[1] ? read_data[31:16] : read_data[15:0];
  wire [7:0] octet = address[0] ? half[15:8] : half[7:0];
  wire [31:0] loaded = funct3[1] ? read_data :
                       funct3[0] ? {{16{half[15] & !funct3[2]}}, half} :
                                   {{24{octet[7] & !funct3[2]}}, octet};

  wire runs = !reset && !stall && !halted;
  wire [3:0] lanes = funct3[1] ? 4'b1111 : funct3[0] ? 4'b0011 : 4'b0001;
  assign write_data = stored << {address[1:0], 3'b0};
  assign write_lanes = runs && opcode == STORE ? lanes << address[1:0] : 4'b0;

  wire taken = (funct3[2] ? (funct3[1] ? below : less) : a == b) ^ funct3[0];
  wire [31:0] register_target = {address[31:1], 1'b0};
  wire is_multiply = instruction[25];
  logic [31:0] result, next_pc;
  logic writes, legal;
  always_comb begin
    result  = pc + 4;
    next_pc = pc + 4;
    writes  = 1;
    legal   = 1;
    case (opcode)
      LUI: result = imm_u;
      AUIPC: result = pc + imm_u;
      JAL: next_pc = pc + imm_j;
      JALR: next_pc = register_target;
      LOAD: result = loaded;
      OP_IMM: result = alu;
      OP: begin
        result = alu;
        legal  = !is_multiply;
      end
      BRANCH: begin
        writes = 0;
        if (taken) next_pc = pc + imm_b;
      end
      STORE, FENCE: writes = 0;
      default: legal = 0;
    endcase
  end

  always_ff @(posedge clock)
    if (reset) begin
      pc <= 0;
      halted <= 0;
    end else if (runs) begin
      halted <= !legal;
      if (legal) pc <= next_pc;
      if (legal && writes) registers[rd] <= result;
    end
endmodule
