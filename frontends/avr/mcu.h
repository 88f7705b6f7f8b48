/* An AVR on its board: libsimavr's core, with the pins and the SPI port that it lacks. */
#ifndef FRONTENDS_AVR_MCU_H
#define FRONTENDS_AVR_MCU_H

#include "sim/firmware/protocol.h"

#include <avr_adc.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_timer.h>
#include <avr_uart.h>

struct port {
    struct mcu *mcu;
    avr_ioport_t *io; /* NULL if there is no such port */
    int index;
    uint8_t levels;          /* at the pins */
    uint8_t shown;           /* the same without what drives them from outside */
    uint8_t driven, drive;   /* from outside: which pins, and to what */
    uint8_t timed, shifted;  /* the outputs that a timer, or the SPI port, has taken over */
    uint8_t lent;            /* their levels */
    uint8_t watched, known;  /* a change ends the run; a test does not */
    uint8_t gate, open_gate; /* see MCU_GATE */
    struct compare_output {
        struct port *port;
        avr_regbit_t mode;
    } compare[8];
};

struct spi {
    avr_spi_t *io; /* NULL if there is none */
    struct port *port;
    uint8_t sck, mosi, miso; /* masks */
    bool is_busy;
    int steps; /* edges of SCK so far */
    avr_cycle_count_t next_step, half_period;
    uint8_t sending, receiving, received;
};

enum { SERIAL_QUEUE = 1 << 20 };

struct serial {
    avr_uart_t *io; /* NULL if there is none */
    uint8_t queue[SERIAL_QUEUE];
    unsigned head, tail;
};

/* Left to itself, libsimavr looks at its timers after each instruction, which takes a third of its
 * time. */
enum { CYCLES_AT_ONCE = 128 };

struct mcu {
    avr_io_t reset_hook; /* first, so that it leads back here */
    avr_t *avr;
    void (*pause)(struct mcu *mcu, avr_cycle_count_t cycle);
    struct port ports[MCU_PORTS];
    struct spi spi;
    struct serial serial;
    avr_extint_t *external;
    avr_adc_t *adc;

    avr_cycle_count_t deadline;
    struct last_jump { /* the latest call, return or interrupt */
        avr_flashaddr_t pc;
        bool is_fresh; /* no instruction has run since */
    } jump;
    avr_flashaddr_t pc_before_batch;
    avr_flashaddr_t start_up_pc; /* where the stack is first set; zero until then */
    bool gate_has_opened;
    struct streak { /* tests of the same pins, each after a few edges */
        const struct port *port;
        uint8_t pins;
        int tests;
        int64_t edges_since;
    } streak;
    struct mcu_status status;
    struct mcu_event events[MCU_MOST_EVENTS];
};

/* Ends a run at this very point, even within an instruction, and returns on the next. */
static inline void mcu_pause(struct mcu *mcu, avr_cycle_count_t cycle)
{
    mcu->pause(mcu, cycle);
}

/* mcu.c */
void mcu_add_event(struct mcu *mcu, avr_cycle_count_t cycle, int source, int value);
bool mcu_is_full(const struct mcu *mcu);
/* The next of libsimavr's peripherals of a kind; the first if `after` is NULL. */
void *mcu_peripheral(const struct mcu *mcu, const char *kind, const void *after);
/* When the store that is being carried out takes effect. */
avr_cycle_count_t mcu_store_cycle(const struct mcu *mcu);
void mcu_take_writes(struct mcu *mcu, avr_io_addr_t address, avr_io_write_t write, void *context);
void mcu_take_reads(struct mcu *mcu, avr_io_addr_t address, avr_io_read_t read, void *context);

/* core.c */
struct mcu_description mcu_create(struct mcu *mcu, const struct mcu_setup *setup,
                                  const uint8_t *flash, uint8_t *eeprom);
void mcu_set_deadline(struct mcu *mcu, avr_cycle_count_t cycle);
void mcu_sum_up(struct mcu *mcu);

/* run.c */
void take_log(struct mcu *mcu);
_Noreturn void mcu_run(struct mcu *mcu);

/* interrupts.c */
void interrupts_attach(struct mcu *mcu);
void interrupts_reset(struct mcu *mcu);
void interrupts_look_again(struct mcu *mcu);
struct pin_set interrupting_pins(const struct mcu *mcu);

/* levels.c */
void port_refresh(struct port *port, avr_cycle_count_t cycle);
void port_drive(struct port *port, uint8_t mask, int level);
/* The firmware is about to look at these pins. */
void port_test(struct port *port, uint8_t mask, avr_cycle_count_t cycle);

/* ports.c */
void ports_attach(struct mcu *mcu);
void ports_reset(struct mcu *mcu);

/* tested_bits.c: which bits of the byte that the present instruction loads will be looked at. */
uint8_t tested_bits(const avr_t *avr);

/* spi.c */
void spi_attach(struct mcu *mcu, const char *name);
void spi_catch_up(struct mcu *mcu, avr_cycle_count_t cycle);

/* serial.c */
void serial_attach(struct mcu *mcu);
void serial_send(struct mcu *mcu, uint8_t byte);

static inline uint8_t mixed(uint8_t mask, uint8_t inside, uint8_t outside)
{
    return (uint8_t)((inside & mask) | (outside & ~mask));
}

static inline unsigned opcode_at(const avr_t *avr, avr_flashaddr_t address)
{
    return avr->flash[address] | (unsigned)avr->flash[address + 1] << 8;
}

#endif
