/*
 * What ccbsim and ccbsim-avr say to each other over a socket. The AVR core is a program of its own
 * because libsimavr is under the GPL, and because bad firmware can bring it down.
 *
 * ccbsim sends a setup, the flash and the EEPROM, and gets a description. Then it sends requests.
 * The core stands still but for MCU_RUN, which alone is answered: by a status and its events.
 */
#ifndef SIM_FIRMWARE_PROTOCOL_H
#define SIM_FIRMWARE_PROTOCOL_H

#include "models/logic.h"

enum { MCU_PROTOCOL_VERSION = 2 };

/* A pin's number is 8 * its port, from A, and its bit. Pins with only an ADC input come after. */
enum { MCU_PORTS = 12, MCU_PINS = 8 * MCU_PORTS, MCU_ANALOG_INPUTS = 16, MCU_NO_PIN = -1 };

enum { MCU_MOST_EVENTS = 8000 };

struct pin_set {
    uint8_t ports[MCU_PORTS];
};

static inline bool has_pin(const struct pin_set *set, int pin)
{
    return set->ports[pin / 8] >> pin % 8 & 1;
}

enum { RTC_ADDRESS = 0x68 };

/* A real-time clock on the I2C bus, and its time at power-on. */
struct rtc_setup {
    enum rtc_kind { NO_RTC, DS1307, DS3231 } kind;
    int year, month, day, hour, minute, second;
};

/* In the years that those clocks count, 2000 to 2099. */
static inline int days_in_month(int year, int month)
{
    return month == 2 ? 28 + (year % 4 == 0) : 30 + (month + month / 8) % 2;
}

struct mcu_setup {
    uint32_t version;
    char name[32];
    uint32_t hertz, millivolts;
    uint32_t flash_size, eeprom_size;
    uint32_t globals_end; /* the first address above them; zero if unknown */
    struct rtc_setup rtc;
};

struct mcu_description {
    enum { MCU_READY, MCU_OF_ANOTHER_VERSION, MCU_UNKNOWN, MCU_TOO_SMALL } verdict;
    uint32_t flash_size, eeprom_size, ram_end;
    struct pin_set pins;
    int8_t analog_pins[MCU_ANALOG_INPUTS]; /* the pin of each input of the ADC, or MCU_NO_PIN */
    bool has_serial, has_i2c;
};

enum mcu_verb {
    MCU_RUN,     /* to cycle `value`, or less far: see the status */
    MCU_DRIVE,   /* pin `index` from outside: to so many millivolts, or MCU_RELEASED */
    MCU_PULL_UP, /* pin `index` has a resistor to the supply */
    MCU_SEND,    /* a byte to the serial port */
    MCU_WATCH,   /* whether a change of pin `index` ends a run */
    MCU_GATE,    /* once pin `index` has gone to `value`, the next test of an input ends a run */
    MCU_BRANCH,  /* what follows happens to a copy... */
    MCU_RETURN   /* ...which this throws away */
};

enum { MCU_RELEASED = -1 };

struct mcu_request {
    enum mcu_verb verb;
    int32_t index;
    int64_t value;
};

enum mcu_fault {
    NO_FAULT,
    BAD_READ,
    BAD_WRITE,
    BAD_OPCODE,
    BAD_JUMP,
    STACK_OVERFLOW,
    CORE_LOST /* ccbsim-avr itself has gone */
};

enum mcu_activity { MCU_RUNNING, MCU_ASLEEP, MCU_HALTED };

/* A run also ends when the events are many, and just before the first test of any input pin. */
struct mcu_status {
    int64_t cycle;
    int32_t event_count;
    uint32_t pc; /* in bytes; after a fault, of the instruction at fault */
    enum mcu_activity activity;
    enum mcu_fault fault;
    bool fault_is_inexact;  /* its addresses may be some instructions off */
    uint32_t fault_operand; /* the address, or the opcode */

    struct pin_set tested;  /* inputs that the firmware looked at in this run */
    struct pin_set polled;  /* those that it has ever read through their port, not by SPI */
    struct pin_set clocked; /* of these, any that it has read bit by bit, in step with an output */
    struct pin_set interrupting;        /* inputs whose interrupt is on */
    struct pin_set used;                /* inputs that SPI or a timer has taken in */
    struct pin_set driven, driven_high; /* pins that it has ever driven */
    struct pin_set levels;
    uint16_t converted;                     /* analog inputs that it read in this run */
    uint16_t millivolts[MCU_ANALOG_INPUTS]; /* what it found there */
    bool serial_listens, serial_has_listened, rtc_has_answered;
    uint32_t serial_unread; /* bytes */

    int32_t restarts; /* by the watchdog, or by a jump to address 0 */
    int64_t first_restart_cycle;
    uint32_t first_restart_pc;
    bool first_restart_is_watchdog;
};

/* What the core has noticed. Each is told once for each detail, which the comments name. */
enum mcu_remark {
    PIN_LET_GO,      /* a pin: it is pulled low and let go, as an open drain */
    PIN_ONLY_PULLED, /* a pin: it is written, but is an input */
    PIN_OF_TIMER,    /* a pin: it is written, but a peripheral has it */
    PIN_OF_SPI_OUTPUT,
    PIN_OF_SPI_INPUT,
    PIN_OF_UART,
    PIN_OF_I2C,
    SPI_PIN_IS_INPUT, /* a pin */
    STACK_IN_GLOBALS, /* the address of the instruction */
    I2C_UNANSWERED,   /* the address that was tried */

    /* The rest are gaps: the firmware uses something that is not simulated truly. */
    GAP_REGISTER, /* its address */
    GAP_PART,
    GAP_USB,
    GAP_USI,
    GAP_COMPARATOR,
    GAP_FAST_TIMER, /* the timer */
    GAP_TIMER_PINS,
    GAP_TIMER_MODE,
    GAP_CRYSTAL,
    GAP_ADC_INPUT, /* the MUX bits */
    GAP_ADC_TRIGGER,
    GAP_MIDWAY, /* a pin */
    GAP_MODULATOR,
    GAP_UART_MODE, /* the UART */
    GAP_OTHER_UART,
    GAP_SPI_SLAVE,
    GAP_SPI_SELECT, /* a pin */
    GAP_I2C_SLAVE,
    GAP_RTC_PIN,
    GAP_RTC_TEMPERATURE,
    GAP_BUSY_IN_SLEEP,
    GAP_EDGE_IN_SLEEP, /* the interrupt */
    GAP_SELF_PROGRAMMING,
    GAP_OSCILLATOR,
    GAP_BOOT_VECTORS,
    GAP_TIMER_SHUT_DOWN,
    GAP_RX_PIN,
    MCU_REMARKS
};

enum { SERIAL_OUTPUT = MCU_PINS, FIRST_REMARK, MCU_SOURCES = FIRST_REMARK + MCU_REMARKS };

/* Small, since the SPI port can make millions in a second. */
struct mcu_event {
    uint32_t delay;      /* cycles since the one before, or since the last status */
    unsigned source : 8; /* a pin, SERIAL_OUTPUT, or FIRST_REMARK and a remark */
    unsigned value : 24;
};

#endif
