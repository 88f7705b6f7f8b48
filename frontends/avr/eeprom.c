/* The EEPROM, with the time that it takes to write. */
#include "frontends/avr/mcu.h"

#include <string.h>

enum { CYCLES_TO_START = 4, HALT_TO_READ = 4, HALT_TO_WRITE = 2, BLANK = 0xFF };
enum { ERASE_AND_WRITE, ERASE_ONLY, WRITE_ONLY };
enum { WHOLE_MICROSECONDS = 3400, HALF_MICROSECONDS = 1800, OLD_MICROSECONDS = 8500 };

static avr_cycle_count_t on_written(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr, (void)when;
    struct mcu *mcu = context;
    set_field(mcu, mcu->eeprom.io->eepe, 0);
    interrupt_hold(mcu, &mcu->eeprom.io->ready, true);
    return 0;
}

static uint8_t *addressed_byte(const struct mcu *mcu)
{
    const avr_eeprom_t *io = mcu->eeprom.io;
    const uint8_t *data = mcu->avr->data;
    return &io->eeprom[(data[io->r_eearl] + (io->r_eearh ? 256 * data[io->r_eearh] : 0)) %
                       io->size];
}

static void start_write(struct mcu *mcu, avr_cycle_count_t cycle)
{
    avr_eeprom_t *io = mcu->eeprom.io;
    unsigned mode = SPREAD_FIELD(mcu, io->eepm);
    uint8_t *byte = addressed_byte(mcu);
    *byte = (mode == WRITE_ONLY ? *byte : BLANK) &
            (mode == ERASE_ONLY ? BLANK : mcu->avr->data[io->r_eedr]);
    uint64_t microseconds = mcu->family->is_old       ? OLD_MICROSECONDS
                            : mode == ERASE_AND_WRITE ? WHOLE_MICROSECONDS
                                                      : HALF_MICROSECONDS;
    uint64_t end = mcu_time_at(mcu, cycle) + microseconds * mcu->setup.hertz / 1000000;
    set_field(mcu, io->eepe, 1);
    interrupt_hold(mcu, &io->ready, false);
    mcu->avr->cycle += HALT_TO_WRITE;
    mcu_set_alarm(mcu, mcu_cycle_at(mcu, end), on_written, mcu);
}

static void on_control(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    const avr_eeprom_t *io = mcu->eeprom.io;
    if (field(mcu, io->eepe))
        return;
    if (store->value & mask_of(io->eepe) && store->cycle <= mcu->eeprom.armed_until) {
        start_write(mcu, store->cycle);
    } else if (store->value & mask_of(io->eere)) {
        mcu->avr->data[io->r_eedr] = *addressed_byte(mcu);
        mcu->avr->cycle += HALT_TO_READ;
    } else if (store->value & mask_of(io->eempe)) {
        mcu->eeprom.armed_until = store->cycle + CYCLES_TO_START;
    }
}

void eeprom_attach(struct mcu *mcu, const uint8_t *contents)
{
    avr_eeprom_t *io = mcu->eeprom.io = mcu_peripheral(mcu, "eeprom", NULL);
    if (!io)
        return;
    memcpy(io->eeprom, contents, mcu->setup.eeprom_size);
    interrupt_add(mcu, &io->ready, NOISE_REDUCTION);
    mcu_hook(mcu, io->r_eecr, (struct hook){mcu, on_control})->read_only =
        mask_of(io->eepe) | mask_of(io->eere) | mask_of(io->eempe);
    mcu_hook(mcu, io->r_eearl, (struct hook){0});
    mcu_hook(mcu, io->r_eearh, (struct hook){0});
    mcu_hook(mcu, io->r_eedr, (struct hook){0});
}

void eeprom_reset(struct mcu *mcu)
{
    if (mcu->eeprom.io)
        interrupt_hold(mcu, &mcu->eeprom.io->ready, true);
}
