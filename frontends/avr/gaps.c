/* Tells when the firmware turns on something that no file here simulates. */
#include "frontends/avr/mcu.h"

enum { ACO = 0x20, ACI = 0x10, ACIE = 0x08, ACIC = 0x04, PLLE = 0x02, PLOCK = 0x01 };

static void on_unknown(void *mcu, const struct store *store)
{
    if (store->value)
        mcu_remark(mcu, GAP_REGISTER, store->address);
}

static bool covers(const struct gap *gap, avr_io_addr_t address)
{
    return address >= gap->first && address <= gap->last;
}

static void on_gap(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    const struct gap *gaps = mcu->family->gaps;
    for (const struct gap *gap = gaps; gap < gaps + COUNT_OF(mcu->family->gaps); gap++)
        if (covers(gap, store->address) && store->value & gap->bits)
            mcu_remark(mcu, gap->remark, gap->detail);
}

static void on_system(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    const struct system_registers *system = mcu->family->system;
    if (store->address == system->osccal)
        mcu_remark(mcu, GAP_OSCILLATOR, 0);
    if (store->address == system->acsr && store->value & (ACIE | ACIC))
        mcu_remark(mcu, GAP_COMPARATOR, 0);
    if (field(mcu, system->boot_vectors))
        mcu_remark(mcu, GAP_BOOT_VECTORS, 0);
    /* Firmware would wait for the PLL for ever. */
    if (store->address == mcu->family->pllcsr)
        mcu->avr->data[store->address] = with_bits(store->value, PLOCK, store->value & PLLE);
}

/* The comparator is on from the start, so it can be used without a write. */
static uint8_t read_comparator(avr_t *avr, avr_io_addr_t address, void *mcu)
{
    uint8_t tested = tested_bits(avr);
    if (tested == ACO || tested == ACI)
        mcu_remark(mcu, GAP_COMPARATOR, 0);
    return avr->data[address];
}

/* libsimavr keeps this register, and does the writing. */
static void on_self_programming(avr_irq_t *irq, uint32_t value, void *mcu)
{
    (void)irq;
    if (value)
        mcu_remark(mcu, GAP_SELF_PROGRAMMING, 0);
}

static bool is_plain_storage(const struct mcu *mcu, avr_io_addr_t address)
{
    const avr_io_addr_t *gpior = mcu->family->system->gpior;
    return (address >= R_SPL && address <= R_SREG) || address == mcu->avr->rampz ||
           address == mcu->avr->eind || address == gpior[0] || address == gpior[1] ||
           address == gpior[2];
}

void gaps_attach(struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    const struct family *family = mcu->family;
    const struct system_registers *system = family->system;
    const avr_io_addr_t watched[] = {system->osccal, system->acsr, system->boot_vectors.reg,
                                     family->pllcsr};
    for (int i = 0; i < COUNT_OF(watched); i++)
        mcu_hook(mcu, watched[i], (struct hook){mcu, on_system});
    mcu_hook(mcu, system->acsr, (struct hook){0})->read_only |= ACO | ACI;
    mcu_take_reads(mcu, system->acsr, read_comparator, mcu);
    avr_irq_register_notify(avr_iomem_getirq(avr, system->spmcsr, NULL, AVR_IOMEM_IRQ_ALL),
                            on_self_programming, mcu);

    avr_io_addr_t last = MIN(avr->ioend, 30 + MAX_IOs); /* libsimavr has no hooks beyond */
    for (avr_io_addr_t address = 32; address <= last; address++) {
        bool is_known = avr->io[AVR_DATA_TO_IO(address)].w.c || is_plain_storage(mcu, address);
        bool is_gap = false;
        for (int i = 0; i < COUNT_OF(family->gaps); i++)
            is_gap |= covers(&family->gaps[i], address);
        if (is_gap || !is_known)
            mcu_hook(mcu, address, (struct hook){mcu, is_gap ? on_gap : on_unknown});
    }
    if (!family->names)
        mcu_remark(mcu, GAP_PART, 0);
}
