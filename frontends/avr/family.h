/* What libsimavr's register maps leave out, for each family of parts. */
#ifndef FRONTENDS_AVR_FAMILY_H
#define FRONTENDS_AVR_FAMILY_H

#include "sim/firmware/protocol.h"

#include <sim_avr.h>

struct system_registers {
    avr_regbit_t sleep_enable, sleep_mode[3];
    /* A letter for each mode: Idle, Noise reduction, power-Save or power-Down, the last two in
     * lower case if the oscillator runs on. */
    const char *sleep_modes;
    avr_regbit_t pull_ups_off, boot_vectors;
    avr_io_addr_t clkpr, prr, gtccr, osccal, acsr, spmcsr, gpior[3];
};

/* Setting any of these bits, in any of these registers, turns on something that is not there. */
struct gap {
    avr_io_addr_t first, last;
    uint8_t bits;
    enum mcu_remark remark;
    int detail;
};

/* A list of pins is like "B2 B5", with "--" for none. */
struct family {
    const char *names; /* as libsimavr has them, each between spaces; NULL for any other */
    const struct system_registers *system;
    const char *spi;   /* SS, SCK, MOSI and MISO */
    const char *uarts; /* RXD and TXD of each */
    const char *i2c;   /* SDA and SCL */
    const char *adc;
    uint8_t waking_edges; /* the INTn whose edges are seen without a clock */
    bool is_old;          /* from before SBI spared the flags, and PIN could be written */
    bool is_on_arduino;   /* whose fuses give the crystal 16K cycles to start */
    bool has_known_timer_pins;
    avr_io_addr_t pllcsr;
    struct gap gaps[5];
};

const struct family *family_of(const avr_t *avr);
bool is_part(const avr_t *avr, const char *names);

/* MCU_NO_PIN if the list has none there, or is NULL. */
int listed_pin(const char *list, int index);

#endif
