/* The families of parts. Addresses are in data space. */
#include "frontends/avr/family.h"

#include <stdio.h>
#include <string.h>

#define BIT AVR_IO_REGBIT

enum { MCUCR = 0x55, SMCR = 0x53 };

// clang-format off
static const struct system_registers
    MEGA = {BIT(SMCR, 0), {BIT(SMCR, 1), BIT(SMCR, 2), BIT(SMCR, 3)}, "INDSIIds", BIT(MCUCR, 4),
            BIT(MCUCR, 1), 0x61, 0x64, 0x43, 0x66, 0x50, 0x57, {0x3E, 0x4A, 0x4B}},
    MEGA8 = {BIT(MCUCR, 7), {BIT(MCUCR, 4), BIT(MCUCR, 5), BIT(MCUCR, 6)}, "INDSIIds", BIT(0x50, 2),
             BIT(0x5B, 1), .osccal = 0x51, 0x28, 0x57},
    MEGA16 = {BIT(MCUCR, 6), {BIT(MCUCR, 4), BIT(MCUCR, 5), BIT(MCUCR, 7)}, "INDSIIds", BIT(0x50, 2),
              BIT(0x5B, 1), .osccal = 0x51, 0x28, 0x57},
    MEGA128 = {BIT(MCUCR, 5), {BIT(MCUCR, 3), BIT(MCUCR, 4), BIT(MCUCR, 2)}, "INDSIIds", BIT(0x40, 2),
               BIT(MCUCR, 1), .osccal = 0x6F, 0x28, 0x68},
    TINY13 = {BIT(MCUCR, 5), {BIT(MCUCR, 3), BIT(MCUCR, 4)}, "INDI", BIT(MCUCR, 6),
              .clkpr = 0x46, .osccal = 0x51, 0x28, 0x57},
    TINY2313 = {BIT(MCUCR, 5), {BIT(MCUCR, 4), BIT(MCUCR, 6)}, "IDdD", BIT(MCUCR, 7),
                .clkpr = 0x46, .osccal = 0x51, 0x28, 0x57, {0x33, 0x34, 0x35}},
    TINY84 = {BIT(MCUCR, 5), {BIT(MCUCR, 3), BIT(MCUCR, 4)}, "INDd", BIT(MCUCR, 6),
              .clkpr = 0x46, 0x20, .osccal = 0x51, 0x28, 0x57, {0x33, 0x34, 0x35}},
    TINY85 = {BIT(MCUCR, 5), {BIT(MCUCR, 3), BIT(MCUCR, 4)}, "INDI", BIT(MCUCR, 6),
              .clkpr = 0x46, 0x40, .osccal = 0x51, 0x28, 0x57, {0x31, 0x32, 0x33}};

#define PORT_A "A0 A1 A2 A3 A4 A5 A6 A7"
#define PORT_F "F0 F1 F2 F3 F4 F5 F6 F7"
#define USI {0x2D, 0x30, 0xFF, GAP_USI}
#define USB {0xD7, 0xF4, 0xFF, GAP_USB}

static const struct family FAMILIES[] = {
    {" atmega48 atmega88 atmega168 atmega328 ", &MEGA, "B2 B5 B3 B4", "D0 D1", "C4 C5",
     "C0 C1 C2 C3 C4 C5", .is_on_arduino = true, .has_known_timer_pins = true},
    {" atmega1280 atmega2560 ", &MEGA, "B0 B1 B2 B3", "E0 E1 D2 D3 H0 H1 J0 J1", "D1 D0",
     PORT_F " K0 K1 K2 K3 K4 K5 K6 K7", 0x0F, .is_on_arduino = true, .has_known_timer_pins = true},
    {" atmega1281 atmega128rfa1 atmega128rfr2 ", &MEGA, "B0 B1 B2 B3", "E0 E1 D2 D3", "D1 D0",
     PORT_F, 0x0F},
    /* Arduino's start-up code sets Timer4 going, so only its outputs and interrupts count. */
    {" atmega32u4 ", &MEGA, "B0 B1 B2 B3", "D2 D3", "D1 D0",
     "F0 F1 -- -- F4 F5 F6 F7 D4 D6 D7 B4 B5 B6", 0x0F, .is_on_arduino = true, .pllcsr = 0x49,
     .gaps = {USB, {0xBE, 0xD4, 0}, {0xC0, 0xC0, 0xF0, GAP_FAST_TIMER, 4},
              {0xC2, 0xC2, 0xFC, GAP_FAST_TIMER, 4}, {0x72, 0x72, 0xFF, GAP_FAST_TIMER, 4}}},
    {" at90usb162 ", &MEGA, "B0 B1 B2 B3", "D2 D3", .waking_edges = 0x0F, .pllcsr = 0x49,
     .gaps = {USB}},
    {" atmega164 atmega324 atmega324a atmega644 atmega1284 ", &MEGA, "B4 B7 B5 B6", "D0 D1 D2 D3",
     "C1 C0", PORT_A, 0x07},
    {" atmega8 ", &MEGA8, "B2 B5 B3 B4", "D0 D1", "C4 C5", "C0 C1 C2 C3 C4 C5", .is_old = true,
     .gaps = {{0x50, 0x50, 0xFB, GAP_REGISTER, 0x50}}},
    {" atmega16 ", &MEGA16, "B4 B7 B5 B6", "D0 D1", "C1 C0", PORT_A, 0x04, .is_old = true,
     .gaps = {{0x50, 0x50, 0xFB, GAP_REGISTER, 0x50}}},
    {" atmega32 ", &MEGA8, "B4 B7 B5 B6", "D0 D1", "C1 C0", PORT_A, 0x04, .is_old = true,
     .gaps = {{0x50, 0x50, 0xFB, GAP_REGISTER, 0x50}}},
    {" atmega128 ", &MEGA128, "B0 B1 B2 B3", "E0 E1 D2 D3", "D1 D0", PORT_F, 0x0F, .is_old = true,
     .gaps = {{0x40, 0x40, 0xFB, GAP_REGISTER, 0x40}, {MCUCR, MCUCR, 0xC0, GAP_REGISTER, MCUCR}}},
    {" attiny13 ", &TINY13, .adc = "B5 B2 B4 B3"},
    {" attiny2313 attiny2313a attiny4313 ", &TINY2313, .uarts = "D0 D1", .gaps = {USI}},
    {" attiny24 attiny44 attiny84 ", &TINY84, .adc = PORT_A, .gaps = {USI}},
    {" attiny25 attiny45 attiny85 ", &TINY85, .adc = "B5 B2 B4 B3", .pllcsr = 0x47,
     .gaps = {USI, {0x50, 0x50, 0x40, GAP_FAST_TIMER, 1}, {0x4C, 0x4C, 0xCF, GAP_FAST_TIMER, 1},
              {0x47, 0x47, 0x04, GAP_FAST_TIMER, 1}}},
    {NULL, &MEGA}};
// clang-format on

bool is_part(const avr_t *avr, const char *names)
{
    char word[40];
    snprintf(word, sizeof word, " %s ", avr->mmcu);
    return strstr(names, word) != NULL;
}

const struct family *family_of(const avr_t *avr)
{
    const struct family *family = FAMILIES;
    while (family->names && !is_part(avr, family->names))
        family++;
    return family;
}

int listed_pin(const char *list, int index)
{
    size_t at = (size_t)index * sizeof "B2";
    if (!list || at >= strlen(list) || list[at] == '-')
        return MCU_NO_PIN;
    return 8 * (list[at] - 'A') + list[at + 1] - '0';
}
