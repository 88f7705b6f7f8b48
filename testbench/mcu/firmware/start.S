/* Calls main, then halts the core with its result in a0. */
    .section .text.start
    .globl start
start:
    la sp, stack_top
    call main
    ebreak
