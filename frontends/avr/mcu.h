/* An AVR on its board: libsimavr's processor and register maps, with peripherals of our own. */
#ifndef FRONTENDS_AVR_MCU_H
#define FRONTENDS_AVR_MCU_H

#include "frontends/avr/counter.h"
#include "frontends/avr/family.h"
#include "frontends/avr/rtc.h"

#include <avr_adc.h>
#include <avr_eeprom.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_timer.h>
#include <avr_twi.h>
#include <avr_uart.h>
#include <avr_watchdog.h>

struct mcu;

/* A write to a register, and what the register held before. */
struct store {
    avr_io_addr_t address;
    uint8_t old, value;
    avr_cycle_count_t cycle;
};

struct hook {
    void *context;
    void (*after_write)(void *context, const struct store *store);
    void (*before_access)(void *context, avr_cycle_count_t cycle);
};

enum { MOST_HOOKS = 8, MOST_TIMERS = 6, MOST_UARTS = 4, MOST_VECTORS = 64 };

struct io_register {
    uint8_t flags; /* cleared by writing a one */
    uint8_t read_only;
    int hook_count;
    struct hook hooks[MOST_HOOKS];
};

/* Each stops more clocks than the one before. */
enum sleep_depth { AWAKE, IDLE, NOISE_REDUCTION, POWER_SAVE, POWER_DOWN };

struct interrupts {
    int count;
    struct interrupt {
        avr_int_vector_t *vector;
        enum sleep_depth wakes_from;
    } list[MOST_VECTORS];
    bool are_stale;
    avr_int_vector_t *request; /* the most urgent that is raised and enabled, or NULL */
    bool can_wake;             /* one of those ends the present sleep */
};

enum pin_owner { BY_TIMER, BY_SPI, BY_UART, BY_I2C, PIN_OWNERS };

/* The bytes are masks of pins. */
struct port {
    struct mcu *mcu;
    avr_ioport_t *io; /* NULL if there is no such port */
    int index;

    struct claim {
        uint8_t outputs; /* the peripheral gives their level, if DDR makes them outputs */
        uint8_t inputs;  /* it keeps DDR from making them outputs */
    } claims[PIN_OWNERS];
    uint8_t lent;     /* the levels that it gives */
    uint8_t outputs;  /* all that drive */
    uint8_t borrowed; /* those of them that show `lent` */
    uint8_t obedient; /* where a one in PORT counts: PUD turns the pull-ups off */

    uint8_t held, held_high, held_midway; /* from outside */
    uint8_t resistors;                    /* pull-ups outside */
    uint8_t let_go;                       /* taken to have one too: see port_rewire() */

    uint8_t levels;  /* at the pins */
    uint8_t shown;   /* to the bus: the same, without what holds them from outside */
    uint8_t lagging; /* changes that PIN does not show until after `changed_at` */
    avr_cycle_count_t changed_at;
    uint8_t unbuffered; /* DIDR makes them read zero */

    uint8_t sensed, change_mask; /* a change tells a sensor; it raises the pin-change interrupt */
    uint8_t watched, known;      /* a change ends the run; a test does not */
    uint8_t gate, open_gate;     /* see MCU_GATE */
    uint8_t missed;              /* one pulse in PORT has not reached the pin */
};

/* Something that follows the level of a pin. */
struct sensor {
    int pin;
    void *context;
    void (*on_change)(void *context, int pin, bool level, avr_cycle_count_t cycle);
};

struct timer {
    struct mcu *mcu;
    avr_timer_t *io;
    struct counter counter;
    uint8_t high_byte; /* TEMP */
    bool is_clocked;   /* through the prescaler */
    bool has_crystal;
    int shift;       /* of the prescaler */
    uint64_t origin; /* when that was last reset, in cycles of its own clock */
    uint64_t ticks;  /* how many of its pulses the counter has had */
};

struct spi {
    avr_spi_t *io; /* NULL if there is none */
    struct port *port;
    uint8_t ss, sck, mosi, miso; /* masks */
    bool is_busy;
    int steps; /* edges of SCK so far */
    avr_cycle_count_t next_step, half_period;
    uint8_t sending, receiving, received;
    uint8_t flags_seen; /* in SPSR, which the next access to SPDR clears */
};

struct uart {
    struct mcu *mcu;
    avr_uart_t *io;
    int rx, tx;                /* pins */
    uint8_t format, rate_high; /* UCSRC and UBRRH, which share an address on old parts */
    bool is_sending, is_receiving;
    uint8_t waiting; /* to be sent, while UDRE is clear */
};

enum { SERIAL_QUEUE = 1 << 20 };

struct serial {
    struct uart uarts[MOST_UARTS]; /* the first is the user's */
    uint8_t queue[SERIAL_QUEUE];   /* on its way there */
    unsigned head, tail;
};

struct i2c {
    avr_twi_t *io; /* NULL if there is none */
    uint8_t state; /* the status code, once the present step is over */
    bool is_busy;
    struct rtc rtc;
};

struct adc {
    avr_adc_t *io; /* NULL if there is none */
    int8_t pins[MCU_ANALOG_INPUTS];
    bool is_warm, is_locked;
    uint16_t sample, result;
};

struct eeprom {
    avr_eeprom_t *io; /* NULL if there is none */
    avr_cycle_count_t armed_until;
};

struct watchdog {
    avr_watchdog_t *io;
    avr_cycle_count_t open_until; /* for changes */
    uint64_t fed_at;              /* in the oscillator's time */
    bool has_bitten;
};

struct mcu {
    avr_io_t as_peripheral; /* first, so that it leads back here */
    avr_t *avr;
    const struct family *family;
    struct mcu_setup setup;
    void (*pause)(struct mcu *mcu, avr_cycle_count_t cycle);
    bool is_paused;
    bool is_executing; /* else it is between instructions */

    /* Time is in cycles of the oscillator. libsimavr counts the processor's, which CLKPR slows. */
    struct clock {
        int shift;
        avr_cycle_count_t cycle, open_until; /* of the last change, and for the next */
        uint64_t time;
    } clock;
    uint64_t deadline;
    struct sleep {
        enum sleep_depth depth;
        avr_cycle_count_t start_up, ends_at; /* zero until something wakes it */
    } sleep;

    struct io_register registers[MAX_IOs];
    struct interrupts interrupts;
    struct port ports[MCU_PORTS];
    int outside[MCU_PINS + MCU_ANALOG_INPUTS]; /* millivolts, or MCU_RELEASED */
    struct sensor sensors[EXTINT_COUNT + 2 * MOST_TIMERS];
    int sensor_count;
    avr_extint_t *external;
    struct timer timers[MOST_TIMERS];
    int timer_count;
    struct spi spi;
    struct serial serial;
    struct i2c i2c;
    struct adc adc;
    struct eeprom eeprom;
    struct watchdog watchdog;

    struct last_jump { /* the latest call, return or interrupt */
        avr_flashaddr_t pc;
        bool is_fresh; /* no instruction has run since */
    } jump;
    avr_flashaddr_t start_up_pc; /* where the stack is first set; zero until then */
    bool stack_is_clear;         /* of the globals, when it last moved */
    bool gate_has_opened;
    struct streak { /* tests of the same pins, each after a few edges */
        const struct port *port;
        uint8_t pins;
        int tests;
        int64_t edges_since;
    } streak;
    bool remarked[MCU_REMARKS][MAX_IOs];
    struct mcu_status status;
    struct mcu_event events[MCU_MOST_EVENTS];
};

/* mcu.c */
/* Ends a run at this very point, even within an instruction, and returns on the next. */
void mcu_pause(struct mcu *mcu, avr_cycle_count_t cycle);
void mcu_tell(struct mcu *mcu, avr_cycle_count_t cycle, int source, int value);
void mcu_remark(struct mcu *mcu, enum mcu_remark remark, int detail);
/* The next of libsimavr's peripherals of a kind; the first if `after` is NULL. */
void *mcu_peripheral(const struct mcu *mcu, const char *kind, const void *after);
/* One alarm is kept for each pair of `ring` and `context`. */
void mcu_set_alarm(struct mcu *mcu, avr_cycle_count_t cycle, avr_cycle_timer_t ring, void *context);
avr_cycle_count_t mcu_cycle_at(const struct mcu *mcu, uint64_t time);
/* Something has changed that may raise an interrupt, or withdraw one. */
void mcu_look_again(struct mcu *mcu);

/* registers.c */
/* Hooks share a register, which keeps what is written. Harmless on address zero. */
struct io_register *mcu_hook(struct mcu *mcu, avr_io_addr_t address, struct hook hook);
/* These take it over instead. */
void mcu_take_writes(struct mcu *mcu, avr_io_addr_t address, avr_io_write_t write, void *context);
void mcu_take_reads(struct mcu *mcu, avr_io_addr_t address, avr_io_read_t read, void *context);
/* When the store that is being carried out takes effect, and to which bits it writes a one. */
avr_cycle_count_t mcu_store_cycle(const struct mcu *mcu);
uint8_t mcu_stored_ones(const struct mcu *mcu, uint8_t value);

/* core.c */
struct mcu_description mcu_create(struct mcu *mcu, const struct mcu_setup *setup,
                                  const uint8_t *flash, const uint8_t *eeprom);
void mcu_reset(struct mcu *mcu);
void mcu_sum_up(struct mcu *mcu);

/* run.c */
void take_log(struct mcu *mcu);
_Noreturn void mcu_run(struct mcu *mcu);

/* corrections.c */
void correct_register_map(struct mcu *mcu);

/* gaps.c: last of all, since it takes the registers that are left. */
void gaps_attach(struct mcu *mcu);

/* clock.c */
void clock_attach(struct mcu *mcu);
void clock_divide(struct mcu *mcu, int shift);
void clock_set_deadline(struct mcu *mcu, uint64_t time);

/* sleep.c */
void sleep_begin(struct mcu *mcu);
/* Sleeps on for so many cycles at most. */
void sleep_go_on(struct mcu *mcu, avr_cycle_count_t cycles);

/* interrupts.c */
void interrupt_add(struct mcu *mcu, avr_int_vector_t *vector, enum sleep_depth wakes_from);
void interrupt_raise(struct mcu *mcu, const avr_int_vector_t *vector);
/* For one that has no flag, and lasts as long as its cause. */
void interrupt_hold(struct mcu *mcu, avr_int_vector_t *vector, bool is_held);
void interrupts_choose(struct mcu *mcu);
void interrupts_enter(struct mcu *mcu);
/* Whether any is enabled that could end the present sleep, if there is one. */
bool interrupts_are_expected(const struct mcu *mcu);

/* pin_interrupts.c */
void pin_interrupts_attach(struct mcu *mcu);
void pin_interrupts_update(struct mcu *mcu);
struct pin_set interrupting_pins(const struct mcu *mcu);

/* levels.c */
void port_refresh(struct port *port, avr_cycle_count_t cycle);
/* The same after a change of DDR, PUD or a claim. */
void port_rewire(struct port *port, avr_cycle_count_t cycle);
/* The firmware is about to look at these pins. */
void port_test(struct port *port, uint8_t mask, avr_cycle_count_t cycle);
void pin_claim(struct mcu *mcu, int pin, enum pin_owner owner, bool as_output, bool as_input);
void pin_add_sensor(struct mcu *mcu, struct sensor sensor);
void pin_hold(struct mcu *mcu, int pin, int millivolts);
int pin_millivolts(const struct mcu *mcu, int pin);

/* ports.c */
void ports_attach(struct mcu *mcu);
void ports_reset(struct mcu *mcu);
/* The pin of a bit in a PORT register, or MCU_NO_PIN. */
int pin_of_bit(const struct mcu *mcu, avr_regbit_t port_bit);

/* tested_bits.c: which bits of the byte that the present instruction loads will be looked at. */
uint8_t tested_bits(const avr_t *avr);

/* timer_registers.c */
void timers_attach(struct mcu *mcu);

/* timers.c */
void timers_reset(struct mcu *mcu);
/* After a change to the clocks that they may run from. */
void timers_update(struct mcu *mcu);
void timer_schedule(struct timer *timer);
void timer_drive_pins(struct timer *timer, avr_cycle_count_t cycle);
/* Hooks and sensors, whose context is a timer. */
void timer_catch_up(void *context, avr_cycle_count_t cycle);
void timer_on_control(void *context, const struct store *store);
void timer_on_clock_pin(void *context, int pin, bool level, avr_cycle_count_t cycle);
void timer_on_capture_pin(void *context, int pin, bool level, avr_cycle_count_t cycle);

/* spi.c */
void spi_attach(struct mcu *mcu);
void spi_catch_up(struct mcu *mcu, avr_cycle_count_t cycle);

/* serial.c */
void serial_attach(struct mcu *mcu);
void serial_reset(struct mcu *mcu);
void serial_send(struct mcu *mcu, uint8_t byte);
/* Starts on the next byte of the queue, if the UART will take it. */
void serial_feed(struct mcu *mcu);
bool serial_listens(const struct mcu *mcu);

/* i2c.c */
void i2c_attach(struct mcu *mcu);
void i2c_reset(struct mcu *mcu);

/* adc.c */
void adc_attach(struct mcu *mcu);
void adc_reset(struct mcu *mcu);
void adc_on_sleep(struct mcu *mcu);

/* eeprom.c */
void eeprom_attach(struct mcu *mcu, const uint8_t *contents);
void eeprom_reset(struct mcu *mcu);

/* watchdog.c */
void watchdog_attach(struct mcu *mcu);
void watchdog_reset(struct mcu *mcu, uint8_t reset_flags);
void watchdog_schedule(struct mcu *mcu);
bool watchdog_is_running(const struct mcu *mcu);

static inline uint64_t mcu_time_at(const struct mcu *mcu, avr_cycle_count_t cycle)
{
    const struct clock *clock = &mcu->clock;
    return clock->time + ((MAX(cycle, clock->cycle) - clock->cycle) << clock->shift);
}

static inline void mcu_add_event(struct mcu *mcu, avr_cycle_count_t cycle, int source, int value)
{
    struct mcu_status *status = &mcu->status;
    uint64_t time = mcu_time_at(mcu, cycle);
    int64_t delay = MAX((int64_t)time - status->cycle, 0);
    status->cycle += delay;
    mcu->events[status->event_count++] =
        (struct mcu_event){(uint32_t)delay, (uint8_t)source, (unsigned)value & 0xFFFFFF};
}

/* This leaves room for all that one instruction can add. */
static inline bool mcu_is_full(const struct mcu *mcu)
{
    return mcu->status.event_count > MCU_MOST_EVENTS - 2 * MCU_PINS;
}

static inline uint8_t mixed(uint8_t mask, uint8_t inside, uint8_t outside)
{
    return (uint8_t)((inside & mask) | (outside & ~mask));
}

static inline uint8_t with_bits(uint8_t byte, uint8_t mask, bool level)
{
    return mixed(mask, level ? mask : 0, byte);
}

static inline uint8_t mask_of(avr_regbit_t field)
{
    return (uint8_t)(field.mask << field.bit);
}

static inline uint8_t pin_mask(int pin)
{
    return (uint8_t)(1 << (pin & 7));
}

static inline bool pin_level(const struct mcu *mcu, int pin)
{
    return mcu->ports[pin / 8].levels & pin_mask(pin);
}

/* A field that the part lacks reads zero, and is not written. */
static inline uint8_t field(const struct mcu *mcu, avr_regbit_t bits)
{
    return avr_regbit_get(mcu->avr, bits);
}

static inline void set_field(struct mcu *mcu, avr_regbit_t bits, unsigned value)
{
    uint8_t *byte = &mcu->avr->data[bits.reg];
    *byte = mixed(bits.reg ? mask_of(bits) : 0, (uint8_t)(value << bits.bit), *byte);
}

/* A field whose bits lie apart. */
#define SPREAD_FIELD(mcu, bits) avr_regbit_get_array((mcu)->avr, bits, COUNT_OF(bits))

static inline unsigned opcode_at(const avr_t *avr, avr_flashaddr_t address)
{
    return avr->flash[address] | (unsigned)avr->flash[address + 1] << 8;
}

#endif
