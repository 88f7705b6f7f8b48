/* Setting libsimavr's core up on its board, resetting it, and telling how it stands. */
#include "frontends/avr/mcu.h"

#include <stdlib.h>
#include <string.h>

enum { DATA_SPACE = 1 << 16, PROGRAM_SPACE = 1 << 24 };
enum { JUMP_TO_ITSELF = 0xCFFF };

static enum mcu_activity activity(const struct mcu *mcu)
{
    const avr_t *avr = mcu->avr;
    bool is_asleep = mcu->sleep.depth != AWAKE;
    bool is_stuck = avr->pc < avr->flashend && opcode_at(avr, avr->pc) == JUMP_TO_ITSELF;
    if (!is_asleep && !is_stuck)
        return MCU_RUNNING;
    if (!watchdog_is_running(mcu) &&
        !((is_asleep || avr->sreg[S_I]) && interrupts_are_expected(mcu)))
        return MCU_HALTED;
    return is_asleep ? MCU_ASLEEP : MCU_RUNNING;
}

void mcu_sum_up(struct mcu *mcu)
{
    struct mcu_status *status = &mcu->status;
    if (status->fault)
        return;
    status->pc = mcu->avr->pc;
    status->activity = activity(mcu);
    status->interrupting = interrupting_pins(mcu);
    for (int i = 0; i < MCU_PORTS; i++)
        status->levels.ports[i] = mcu->ports[i].levels;
    status->serial_listens = serial_listens(mcu);
    status->serial_unread = mcu->serial.tail - mcu->serial.head;
}

/* This drops every alarm. The flags that tell of earlier resets are kept. */
void mcu_reset(struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    uint8_t reset_flags = avr->data[mcu->watchdog.io->wdrf.reg];
    spi_catch_up(mcu, avr->cycle);
    mcu->status.first_restart_is_watchdog |= mcu->watchdog.has_bitten && mcu->status.restarts == 0;
    avr_reset(avr);
    mcu->sleep = (struct sleep){AWAKE};
    mcu->spi.is_busy = false;
    timers_reset(mcu);
    watchdog_reset(mcu, reset_flags);
    clock_divide(mcu, 0);
    serial_reset(mcu);
    i2c_reset(mcu);
    adc_reset(mcu);
    eeprom_reset(mcu);
    ports_reset(mcu);
    pin_interrupts_update(mcu);
}

/* libsimavr does not check the addresses of LPM and SPM, so every address must be there. */
static void widen(uint8_t **memory, size_t size, size_t new_size)
{
    uint8_t *wide = calloc(new_size, 1);
    if (!wide)
        abort();
    memcpy(wide, *memory, size);
    free(*memory);
    *memory = wide;
}

/* Of libsimavr's peripherals only the maps are kept, and the one that writes the flash. */
static void detach_peripherals(struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    const void *flash = mcu_peripheral(mcu, "flash", NULL);
    for (int i = 0; i < MAX_IOs; i++)
        if (!flash || avr->io[i].w.param != flash)
            memset(&avr->io[i], 0, sizeof avr->io[i]);
    for (avr_io_t *io = avr->io_port; io; io = io->next) {
        if (io != flash) {
            io->reset = NULL;
            io->ioctl = NULL;
        }
    }
}

static void attach(struct mcu *mcu, const uint8_t *eeprom)
{
    mcu->family = family_of(mcu->avr);
    detach_peripherals(mcu);
    correct_register_map(mcu);
    ports_attach(mcu);
    pin_interrupts_attach(mcu);
    timers_attach(mcu);
    clock_attach(mcu);
    watchdog_attach(mcu);
    spi_attach(mcu);
    serial_attach(mcu);
    i2c_attach(mcu);
    adc_attach(mcu);
    eeprom_attach(mcu, eeprom);
    gaps_attach(mcu);
    mcu_reset(mcu);
}

/* An atmega8a, an atmega644pa or an atmega328pb runs as the part whose name it extends. */
static avr_t *make_namesake(struct mcu_setup setup)
{
    avr_t *avr = avr_make_mcu_by_name(setup.name);
    for (size_t end = strlen(setup.name);
         !avr && end > 0 && strchr("ablpv", setup.name[end - 1]);) {
        setup.name[--end] = '\0';
        avr = avr_make_mcu_by_name(setup.name);
    }
    return avr;
}

struct mcu_description mcu_create(struct mcu *mcu, const struct mcu_setup *setup,
                                  const uint8_t *flash, const uint8_t *eeprom)
{
    avr_t *avr = mcu->avr = make_namesake(*setup);
    if (!avr)
        return (struct mcu_description){MCU_UNKNOWN};
    struct mcu_description description = {MCU_TOO_SMALL, avr->flashend + 1, avr->e2end + 1,
                                          avr->ramend};
    if (setup->flash_size > description.flash_size || setup->eeprom_size > description.eeprom_size)
        return description;

    mcu->setup = *setup;
    avr_init(avr);
    avr->frequency = setup->hertz;
    widen(&avr->data, avr->ramend + 1U, DATA_SPACE);
    widen(&avr->flash, description.flash_size, PROGRAM_SPACE + DATA_SPACE);
    memcpy(avr->flash, flash, setup->flash_size);
    attach(mcu, eeprom);

    description.verdict = MCU_READY;
    description.has_serial = mcu->serial.uarts[0].io != NULL;
    description.has_i2c = mcu->i2c.io != NULL;
    memcpy(description.analog_pins, mcu->adc.pins, sizeof description.analog_pins);
    for (int i = 0; i < MCU_PORTS; i++)
        description.pins.ports[i] = mcu->ports[i].io ? UINT8_MAX : 0;
    return description;
}
