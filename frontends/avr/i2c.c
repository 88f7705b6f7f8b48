/* The TWI as the only master on a bus that has its pull-ups, a byte at a time. */
#include "frontends/avr/mcu.h"

enum { TWINT = 0x80, TWEA = 0x40, TWSTA = 0x20, TWSTO = 0x10, TWWC = 0x08, TWEN = 0x04 };
enum { STATUS = 0xF8, CLOCKS_IN_A_BYTE = 9 };

enum state {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ACKED = 0x18,
    WRITE_NACKED = 0x20,
    SENT_ACKED = 0x28,
    SENT_NACKED = 0x30,
    READ_ACKED = 0x40,
    READ_NACKED = 0x48,
    RECEIVED_ACKED = 0x50,
    RECEIVED_NACKED = 0x58,
    BUS_FREE = 0xF8
};

static void show_state(struct mcu *mcu, uint8_t state)
{
    uint8_t *status = &mcu->avr->data[mcu->i2c.io->r_twsr];
    *status = mixed(STATUS, state, *status);
}

static avr_cycle_count_t on_step_end(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)when;
    struct mcu *mcu = context;
    struct i2c *i2c = &mcu->i2c;
    i2c->is_busy = false;
    avr->data[i2c->io->r_twcr] &= (uint8_t)~TWSTO;
    show_state(mcu, i2c->state);
    if (i2c->state != BUS_FREE)
        interrupt_raise(mcu, &i2c->io->twi);
    return 0;
}

static enum state send_address(struct mcu *mcu, uint8_t byte)
{
    struct rtc *rtc = &mcu->i2c.rtc;
    bool is_there = rtc->kind != NO_RTC && byte / 2 == RTC_ADDRESS;
    mcu->status.rtc_has_answered |= is_there;
    if (is_there)
        rtc_start(rtc, mcu_time_at(mcu, mcu->avr->cycle));
    else
        mcu_remark(mcu, I2C_UNANSWERED, byte / 2);
    if (byte & 1)
        return is_there ? READ_ACKED : READ_NACKED;
    return is_there ? WRITE_ACKED : WRITE_NACKED;
}

static enum state move_byte(struct mcu *mcu, uint8_t control)
{
    struct rtc *rtc = &mcu->i2c.rtc;
    uint8_t *data = &mcu->avr->data[mcu->i2c.io->r_twdr];
    switch (mcu->i2c.state) {
    case STARTED:
    case RESTARTED:
        return send_address(mcu, *data);
    case WRITE_ACKED:
    case SENT_ACKED:
        rtc_write(rtc, *data, mcu_time_at(mcu, mcu->avr->cycle));
        if (rtc_uses_its_pin(rtc))
            mcu_remark(mcu, GAP_RTC_PIN, 0);
        return SENT_ACKED;
    case WRITE_NACKED:
    case SENT_NACKED:
        return SENT_NACKED;
    case READ_ACKED:
    case RECEIVED_ACKED:
        if (rtc_is_at_temperature(rtc))
            mcu_remark(mcu, GAP_RTC_TEMPERATURE, 0);
        *data = rtc_read(rtc);
        return control & TWEA ? RECEIVED_ACKED : RECEIVED_NACKED;
    default:
        *data = UINT8_MAX;
        return RECEIVED_NACKED;
    }
}

/* A START that is asked for while a STOP is going out comes after it. */
static void step(struct mcu *mcu, uint8_t control, avr_cycle_count_t cycle)
{
    struct i2c *i2c = &mcu->i2c;
    unsigned clocks = 1;
    if (control & TWSTA) {
        i2c->state = i2c->state == BUS_FREE || control & TWSTO ? STARTED : RESTARTED;
    } else if (control & TWSTO) {
        i2c->state = BUS_FREE;
    } else if (i2c->state != BUS_FREE) {
        i2c->state = (uint8_t)move_byte(mcu, control);
        clocks = CLOCKS_IN_A_BYTE;
    } else {
        return;
    }
    avr_cycle_count_t period =
        16 + (2U * mcu->avr->data[i2c->io->r_twbr] << 2 * field(mcu, i2c->io->twps));
    i2c->is_busy = true;
    show_state(mcu, BUS_FREE);
    mcu_set_alarm(mcu, cycle + clocks * period, on_step_end, mcu);
}

static void free_bus(struct mcu *mcu)
{
    mcu->i2c.state = BUS_FREE;
    mcu->i2c.is_busy = false;
    show_state(mcu, BUS_FREE);
    avr_cycle_timer_cancel(mcu->avr, on_step_end, mcu);
}

static void on_control(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    struct i2c *i2c = &mcu->i2c;
    for (int i = 0; i < 2; i++)
        pin_claim(mcu, listed_pin(mcu->family->i2c, i), BY_I2C, false, store->value & TWEN);
    if (!(store->value & TWEN))
        free_bus(mcu);
    else if (store->value & TWINT && (!i2c->is_busy || i2c->state == BUS_FREE) &&
             !field(mcu, i2c->io->disabled))
        step(mcu, store->value, store->cycle);
}

/* Wire counts on this to wait for a repeated START. */
static void on_data(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    bool collides = !field(mcu, mcu->i2c.io->twi.raised);
    set_field(mcu, mcu->i2c.io->twwc, collides);
    if (collides)
        mcu->avr->data[store->address] = store->old;
}

static void on_own_address(void *mcu, const struct store *store)
{
    if (store->value)
        mcu_remark(mcu, GAP_I2C_SLAVE, 0);
}

void i2c_attach(struct mcu *mcu)
{
    avr_twi_t *io = mcu->i2c.io = mcu_peripheral(mcu, "twi", NULL);
    if (!io)
        return;
    rtc_power_on(&mcu->i2c.rtc, &mcu->setup.rtc, mcu->setup.hertz);
    io->twi.raise_sticky = 1;
    interrupt_add(mcu, &io->twi, IDLE);
    mcu_hook(mcu, io->r_twcr, (struct hook){mcu, on_control})->read_only = TWWC;
    mcu_hook(mcu, io->r_twsr, (struct hook){0})->read_only = STATUS;
    mcu_hook(mcu, io->r_twar, (struct hook){mcu, on_own_address});
    mcu_hook(mcu, io->r_twbr, (struct hook){0});
    mcu_hook(mcu, io->r_twdr, (struct hook){mcu, on_data});
}

void i2c_reset(struct mcu *mcu)
{
    if (!mcu->i2c.io)
        return;
    free_bus(mcu);
    mcu->avr->data[mcu->i2c.io->r_twdr] = 0xFF;
    mcu->avr->data[mcu->i2c.io->r_twar] = 0xFE;
}
