/* Setting libsimavr's core up on its board, and telling how it stands. */
#include "frontends/avr/mcu.h"

#include <avr_eeprom.h>
#include <avr_twi.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DATA_SPACE = 1 << 16, PROGRAM_SPACE = 1 << 24 };
enum { JUMP_TO_ITSELF = 0xCFFF };

/* At the same place in every ATtiny that has a USI, which libsimavr leaves out. */
enum { USICR = 0x2D };

void mcu_sum_up(struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    struct mcu_status *status = &mcu->status;
    if (status->fault)
        return;
    const avr_twi_t *i2c = mcu_peripheral(mcu, "twi", NULL);
    bool is_stuck = avr->pc < avr->flashend && opcode_at(avr, avr->pc) == JUMP_TO_ITSELF;
    status->pc = avr->pc;
    status->activity = avr->state == cpu_Sleeping ? MCU_ASLEEP : MCU_RUNNING;
    if (avr->state == cpu_Done || (is_stuck && !avr->sreg[S_I]))
        status->activity = MCU_HALTED;
    status->interrupting = interrupting_pins(mcu);
    for (int i = 0; i < MCU_PORTS; i++)
        status->levels.ports[i] = mcu->ports[i].levels;
    status->serial_listens = mcu->serial.io && avr_regbit_get(avr, mcu->serial.io->rxen);
    status->uses_i2c |= i2c && avr_regbit_get(avr, i2c->twen);
    status->uses_usi |= strncmp(avr->mmcu, "attiny", 6) == 0 && avr->data[USICR] != 0;
}

static avr_cycle_count_t on_deadline(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    spi_catch_up(context, when);
    mcu_pause(context, when);
    return 0;
}

void mcu_set_deadline(struct mcu *mcu, avr_cycle_count_t cycle)
{
    avr_t *avr = mcu->avr;
    mcu->deadline = MAX(cycle, avr->cycle);
    avr_cycle_timer_register(avr, mcu->deadline - avr->cycle, on_deadline, mcu);
}

/* Only the watchdog resets a core that is running. That drops every timer, ours too. */
static void on_reset(avr_io_t *io)
{
    struct mcu *mcu = (struct mcu *)io;
    mcu->avr->run_cycle_limit = CYCLES_AT_ONCE;
    mcu->jump.pc = mcu->pc_before_batch;
    mcu->status.first_restart_is_watchdog |= mcu->status.restarts == 0;
    mcu->spi.is_busy = false;
    mcu_set_deadline(mcu, mcu->deadline);
    interrupts_reset(mcu);
    ports_reset(mcu);
}

static void on_conversion(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    struct mcu *mcu = context;
    avr_adc_mux_t input = {0};
    memcpy(&input, &value, sizeof value);
    if (input.kind == ADC_MUX_SINGLE && input.src < MCU_ANALOG_INPUTS)
        mcu->status.converted |= (uint16_t)(1U << input.src);
}

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr, (void)cycles;
}

/* libsimavr does not check the addresses of LPM and SPM, so every address must be there. */
static void widen(uint8_t **memory, size_t size, size_t new_size)
{
    uint8_t *wide = calloc(new_size, 1);
    if (!wide)
        _exit(EXIT_FAILURE);
    memcpy(wide, *memory, size);
    free(*memory);
    *memory = wide;
}

static void attach(struct mcu *mcu, const char *name)
{
    ports_attach(mcu);
    interrupts_attach(mcu);
    spi_attach(mcu, name);
    serial_attach(mcu);
    mcu->adc = mcu_peripheral(mcu, "adc", NULL);
    if (mcu->adc)
        avr_irq_register_notify(mcu->adc->io.irq + ADC_IRQ_OUT_TRIGGER, on_conversion, mcu);

    /* Last in the list, so that it has the last word in a reset. */
    avr_io_t **last = &mcu->avr->io_port;
    while (*last)
        last = &(*last)->next;
    mcu->reset_hook = (avr_io_t){.avr = mcu->avr, .kind = "board", .reset = on_reset};
    *last = &mcu->reset_hook;
    interrupts_reset(mcu);
    ports_reset(mcu);
}

struct mcu_description mcu_create(struct mcu *mcu, const struct mcu_setup *setup,
                                  const uint8_t *flash, uint8_t *eeprom)
{
    take_log(mcu);
    avr_t *avr = mcu->avr = avr_make_mcu_by_name(setup->name);
    if (!avr)
        return (struct mcu_description){MCU_UNKNOWN};
    struct mcu_description description = {MCU_TOO_SMALL, avr->flashend + 1, avr->e2end + 1,
                                          avr->ramend};
    if (setup->flash_size > description.flash_size || setup->eeprom_size > description.eeprom_size)
        return description;

    avr_init(avr);
    avr->frequency = setup->hertz;
    avr->vcc = avr->avcc = avr->aref = setup->millivolts;
    avr->sleep = skip_sleep;
    widen(&avr->data, avr->ramend + 1U, DATA_SPACE);
    widen(&avr->flash, description.flash_size, PROGRAM_SPACE + DATA_SPACE);
    memcpy(avr->flash, flash, setup->flash_size);
    avr_eeprom_desc_t contents = {.size = setup->eeprom_size};
    contents.ee = eeprom;
    if (contents.size > 0)
        avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &contents);
    attach(mcu, setup->name);

    description.verdict = MCU_READY;
    description.has_serial = mcu->serial.io != NULL;
    description.has_adc = mcu->adc != NULL;
    for (int i = 0; i < MCU_PORTS; i++)
        description.pins.ports[i] = mcu->ports[i].io ? UINT8_MAX : 0;
    return description;
}
