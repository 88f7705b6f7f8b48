/* Finds which bits of a port the firmware tests. */
/*
 * A port is read a byte at a time, so which of its pins the firmware cares for shows only in what
 * it does next: digitalRead() masks the byte at once, and so do `PIND & 4` and `PIND >> 4 & 1`.
 */
#include "frontends/avr/mcu.h"

#include <sim_core.h>
#include <string.h>

enum { LOOK_AHEAD = 6, REGISTERS = 32, ALL_BITS = 0xFF };

/* The few instructions after the load, as far as they can be foreseen. */
struct foresight {
    const avr_t *avr;
    avr_flashaddr_t pc;
    unsigned holder;   /* the register with the port's byte */
    unsigned rotation; /* by how many bits that has been moved right */
    uint8_t registers[REGISTERS];
};

static bool is(unsigned opcode, unsigned mask, unsigned pattern)
{
    return (opcode & mask) == pattern;
}

static unsigned destination(unsigned opcode)
{
    return opcode >> 4 & 31;
}

static unsigned source(unsigned opcode)
{
    return (opcode >> 5 & 16) | (opcode & 15);
}

static uint8_t constant(unsigned opcode)
{
    return (uint8_t)((opcode >> 4 & 0xF0) | (opcode & 15));
}

/* The bits of the holder that an instruction picks out. Zero if it picks none. */
static unsigned picked_bits(const struct foresight *ahead, unsigned opcode)
{
    bool is_and = is(opcode, 0xFC00, 0x2000);
    bool is_andi = is(opcode, 0xF000, 0x7000);
    bool is_sbrc_sbrs_or_bst = is(opcode, 0xFC08, 0xFC00) || is(opcode, 0xFE08, 0xFA00);
    bool is_on_holder = destination(opcode) == ahead->holder;
    if (is_and && source(opcode) == ahead->holder)
        return is_on_holder ? ALL_BITS : ahead->registers[destination(opcode)];
    if (is_and && is_on_holder)
        return ahead->registers[source(opcode)];
    if (is_andi && (destination(opcode) | 16) == ahead->holder)
        return constant(opcode);
    return is_sbrc_sbrs_or_bst && is_on_holder ? 1U << (opcode & 7) : 0;
}

/* Follows what may load a mask, or shift the byte. */
static void pass(struct foresight *ahead, unsigned opcode)
{
    const uint8_t *data = ahead->avr->data;
    uint8_t *registers = ahead->registers;
    unsigned target = destination(opcode);
    ahead->pc += 2;
    if (is(opcode, 0xFE0F, 0x9000)) { /* LDS */
        registers[target] = data[opcode_at(ahead->avr, ahead->pc)];
    } else if (is(opcode, 0xD200, 0x8000)) { /* LDD */
        const uint8_t *pointer = &registers[opcode & 8 ? R_YL : R_ZL];
        unsigned offset = (opcode >> 8 & 32) | (opcode >> 7 & 24) | (opcode & 7);
        registers[target] = data[(uint16_t)(pointer[0] + 256U * pointer[1] + offset)];
    } else if (is(opcode, 0xF000, 0xE000)) { /* LDI */
        registers[target | 16] = constant(opcode);
    } else if (is(opcode, 0xFE0F, 0x9402) && target == ahead->holder) { /* SWAP */
        ahead->rotation += 4;
    } else if (is(opcode, 0xFE0C, 0x9404) && target == ahead->holder) { /* ASR, LSR, ROR */
        ahead->rotation++;
    }
    if (is(opcode, 0xFC0F, 0x9000)) /* LDS and STS have a second word */
        ahead->pc += 2;
}

uint8_t tested_bits(const avr_t *avr)
{
    unsigned load = opcode_at(avr, avr->pc);
    bool is_sbic_or_sbis = is(load, 0xFD00, 0x9900);
    bool is_sbi_or_cbi = is(load, 0xFD00, 0x9800);
    if (is_sbic_or_sbis || is_sbi_or_cbi)
        return (uint8_t)(is_sbic_or_sbis << (load & 7));

    struct foresight ahead = {avr, avr->pc, destination(load)};
    memcpy(ahead.registers, avr->data, REGISTERS);
    pass(&ahead, load);
    for (int i = 0; i < LOOK_AHEAD; i++) {
        unsigned opcode = opcode_at(avr, ahead.pc);
        unsigned bits = picked_bits(&ahead, opcode) << ahead.rotation % 8;
        if (bits)
            return (uint8_t)(bits | bits >> 8);
        pass(&ahead, opcode);
    }
    return ALL_BITS;
}
