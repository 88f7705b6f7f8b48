/* Every RV32I instruction against results worked out from the specification. Returns 0, or the
   line of the first check that fails. */
#define EXPECT(reg, value) li a0, __LINE__; li t6, value; beq reg, t6, 9f; ebreak; 9:
#define RR(op, a, b, result) li t0, a; li t1, b; op t2, t0, t1; EXPECT(t2, result)
#define RI(op, a, b, result) li t0, a; op t2, t0, b; EXPECT(t2, result)
#define BRANCH(op, a, b, taken) li t0, a; li t1, b; li t2, 1; op t0, t1, 8f; li t2, 0; 8: EXPECT(t2, taken)
#define LOAD(op, offset, result) la t0, words + 4; op t2, offset(t0); EXPECT(t2, result)
#define STORE(op, offset, result) \
    la t0, scratch + 4; sw zero, -4(t0); li t1, 0x89ABCDEF; op t1, offset(t0); lw t2, -4(t0); EXPECT(t2, result)

    .text
    .globl main
main:
    /* Every other check leans on beq, so first see that it can fail. */
    li a0, __LINE__; li t0, 1; beq t0, zero, 1f; j 2f; 1: ebreak; 2:

    RR(add, 0x7FFFFFFF, 1, 0x80000000)
    RR(add, -1, -1, -2)
    RR(sub, 0, 1, -1)
    RR(sub, 0x80000000, 1, 0x7FFFFFFF)
    RR(sll, 1, 31, 0x80000000)
    RR(sll, 3, 33, 6)
    RR(srl, 0x80000000, 31, 1)
    RR(sra, 0x80000000, 31, -1)
    RR(sra, 0x40000000, 30, 1)
    RR(slt, -1, 0, 1)
    RR(slt, 0, -1, 0)
    RR(slt, 5, 5, 0)
    RR(sltu, -1, 0, 0)
    RR(sltu, 0, -1, 1)
    RR(xor, 0xFF00FF00, 0x0FF00FF0, 0xF0F0F0F0)
    RR(or, 0xFF00FF00, 0x0FF00FF0, 0xFFF0FFF0)
    RR(and, 0xFF00FF00, 0x0FF00FF0, 0x0F000F00)

    RI(addi, 5, -2048, -2043)
    RI(addi, 5, 1024, 1029)
    RI(slti, -3, -2, 1)
    RI(slti, 3, -2, 0)
    RI(sltiu, 3, -2, 1)
    RI(xori, 0x12345678, -1, 0xEDCBA987)
    RI(ori, 0x12340000, 0x70F, 0x1234070F)
    RI(andi, 0x12345678, -256, 0x12345600)
    RI(slli, 0x12345678, 4, 0x23456780)
    RI(srli, 0x87654321, 4, 0x08765432)
    RI(srai, 0x87654321, 4, 0xF8765432)

    BRANCH(beq, 7, 7, 1)
    BRANCH(beq, 7, 8, 0)
    BRANCH(bne, 7, 7, 0)
    BRANCH(bne, 7, 8, 1)
    BRANCH(blt, -1, 1, 1)
    BRANCH(blt, 1, 1, 0)
    BRANCH(bge, -1, 1, 0)
    BRANCH(bge, 1, 1, 1)
    BRANCH(bltu, -1, 1, 0)
    BRANCH(bltu, 1, -1, 1)
    BRANCH(bgeu, -1, 1, 1)
    BRANCH(bgeu, 1, -1, 0)

    LOAD(lw, -4, 0x80F17F01)
    LOAD(lw, 0, 0x12345678)
    LOAD(lh, -4, 0x7F01)
    LOAD(lh, -2, 0xFFFF80F1)
    LOAD(lhu, -2, 0x80F1)
    LOAD(lb, -4, 1)
    LOAD(lb, -3, 0x7F)
    LOAD(lb, -2, 0xFFFFFFF1)
    LOAD(lbu, -1, 0x80)

    STORE(sw, -4, 0x89ABCDEF)
    STORE(sh, -4, 0x0000CDEF)
    STORE(sh, -2, 0xCDEF0000)
    STORE(sb, -4, 0x000000EF)
    STORE(sb, -3, 0x0000EF00)
    STORE(sb, -2, 0x00EF0000)
    STORE(sb, -1, 0xEF000000)

    lui t2, 0xFEDCB; srli t2, t2, 12; EXPECT(t2, 0xFEDCB)
1:  auipc t2, 1; lui t0, %hi(1b); addi t0, t0, %lo(1b); sub t2, t2, t0; EXPECT(t2, 4096)
    li a0, __LINE__; jal t2, 2f; 1: ebreak; 2: la t0, 1b; sub t2, t2, t0; EXPECT(t2, 0)
    /* jalr clears bit 0 of its target, and reads its base before it writes the link. */
    li a0, __LINE__; la t2, 2f; jalr t2, 1(t2); 1: ebreak; 2: la t0, 1b; sub t2, t2, t0; EXPECT(t2, 0)
    li t0, 3; li t2, 0; 1: addi t2, t2, 2; addi t0, t0, -1; bnez t0, 1b; EXPECT(t2, 6)
    li a0, __LINE__; j 2f; 1: j 3f; .skip 2100; 2: beq zero, zero, 1b; ebreak; 3:
    addi zero, zero, 5; fence; mv t2, zero; EXPECT(t2, 0)

    /* The timer counts microseconds, and the core sleeps until it is due. */
    li t0, 0x80000000; lw t1, 8(t0); addi t1, t1, 100; sw t1, 12(t0); lw t2, 8(t0); sub t2, t2, t1; EXPECT(t2, 0)
    li t1, 0xA0; sw t1, 0(t0); lw t2, 0(t0); EXPECT(t2, 0xA0)

    li a0, 0
    ret

    .data
    .balign 4
words:   .word 0x80F17F01, 0x12345678
scratch: .word 0
