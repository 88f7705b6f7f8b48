// What Verilator has to be told. This is a model and no flip-flop, so the rules for those are off.
/* verilator lint_off BLKSEQ */
/* verilator lint_off IMPURE */
/* verilator lint_off MULTIDRIVEN */
/* verilator lint_off SYNCASYNCNET */
/* verilator lint_off UNDRIVEN */
/* verilator lint_off UNOPTFLAT */
/* verilator lint_off UNUSEDSIGNAL */
/* verilator lint_off ZERODLY */

`ifndef VERILATOR_TIMING
`define CCBSIM_POLLED
`endif
`ifndef CCBSIM_PLAIN
`define CCBSIM_TUNED
`endif

// If the harness never called commandArgs(), to ask for a plusarg would abort.
`define CCBSIM_BEFORE_PLUSARGS $c("Verilated::commandArgsAdd(0, nullptr);");
