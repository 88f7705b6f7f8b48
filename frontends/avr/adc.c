/* The ADC, which converts the voltage that its pin has. */
#include "frontends/avr/mcu.h"

enum { FULL_SCALE = 1023, CLOCKS = 13, FIRST_CLOCKS = 25, PRADC = 0x01 };
enum { AUTO_TRIGGER = 0x20 }; /* ADATE, or on the oldest parts ADFR */
enum { MEGA_ADCSRA = 0x7A, DIDR0 = 0x7E, DIDR2 = 0x7D };

static int input_millivolts(struct mcu *mcu)
{
    unsigned choice = SPREAD_FIELD(mcu, mcu->adc.io->mux);
    avr_adc_mux_t input = mcu->adc.io->muxmode[choice];
    if (input.kind == ADC_MUX_REF)
        return (int)input.src;
    if (input.kind != ADC_MUX_SINGLE) {
        mcu_remark(mcu, GAP_ADC_INPUT, (int)choice);
        return 0;
    }
    int millivolts = pin_millivolts(mcu, mcu->adc.pins[input.src]);
    mcu->status.converted |= (uint16_t)(1U << input.src);
    mcu->status.millivolts[input.src] = (uint16_t)millivolts;
    return millivolts;
}

/* Returns the cycles that the conversion takes. AREF and AVCC are at the supply. */
static avr_cycle_count_t sample(struct mcu *mcu)
{
    struct adc *adc = &mcu->adc;
    unsigned choice = SPREAD_FIELD(mcu, adc->io->ref);
    int reference = choice < COUNT_OF(adc->io->ref_values) ? adc->io->ref_values[choice] : 0;
    reference = reference > ADC_VREF_AVCC ? reference : (int)mcu->setup.millivolts;
    int steps = input_millivolts(mcu) * FULL_SCALE / reference;
    adc->sample = (uint16_t)MIN(steps, FULL_SCALE);
    avr_cycle_count_t clocks = adc->is_warm ? CLOCKS : FIRST_CLOCKS;
    adc->is_warm = true;
    return clocks << MAX(SPREAD_FIELD(mcu, adc->io->adps), 1);
}

static bool is_triggered(const struct mcu *mcu)
{
    return mcu->avr->data[mcu->adc.io->r_adcsra] & AUTO_TRIGGER;
}

static avr_cycle_count_t on_converted(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    struct mcu *mcu = context;
    struct adc *adc = &mcu->adc;
    adc->result = adc->is_locked ? adc->result : adc->sample;
    interrupt_raise(mcu, &adc->io->adc);
    if (is_triggered(mcu) && SPREAD_FIELD(mcu, adc->io->adts) == 0)
        return when + sample(mcu);
    set_field(mcu, adc->io->adsc, 0);
    return 0;
}

static void start(struct mcu *mcu, avr_cycle_count_t cycle)
{
    const avr_adc_t *io = mcu->adc.io;
    avr_io_addr_t prr = mcu->family->system->prr;
    if (!field(mcu, io->aden) || field(mcu, io->adsc) || (prr && mcu->avr->data[prr] & PRADC))
        return;
    set_field(mcu, io->adsc, 1);
    mcu_set_alarm(mcu, cycle + sample(mcu), on_converted, mcu);
}

static void on_control(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    avr_adc_t *io = mcu->adc.io;
    if (!field(mcu, io->aden)) {
        mcu->adc.is_warm = false;
        set_field(mcu, io->adsc, 0);
        avr_cycle_timer_cancel(mcu->avr, on_converted, mcu);
    }
    if (store->address == io->r_adcsra && store->value & mask_of(io->adsc))
        start(mcu, store->cycle);
    if (is_triggered(mcu) && SPREAD_FIELD(mcu, io->adts) != 0)
        mcu_remark(mcu, GAP_ADC_TRIGGER, 0);
}

/* From a read of ADCL to one of ADCH, the result is left as it is. */
static uint8_t read_result(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr;
    struct mcu *mcu = context;
    struct adc *adc = &mcu->adc;
    adc->is_locked = address == adc->io->r_adcl;
    return (uint8_t)(adc->result << (field(mcu, adc->io->adlar) ? 6 : 0) >>
                     (adc->is_locked ? 0 : 8));
}

static void on_input_buffers(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    for (int i = 0; i < 8; i++) {
        int pin = (int)mcu->adc.pins[store->address == DIDR0 ? i : 8 + i];
        if (pin == MCU_NO_PIN || pin >= MCU_PINS)
            continue;
        uint8_t *unbuffered = &mcu->ports[pin / 8].unbuffered;
        *unbuffered = with_bits(*unbuffered, pin_mask(pin), store->value >> i & 1);
    }
}

/* Going to sleep starts a conversion, for firmware that means to be woken by its end. */
void adc_on_sleep(struct mcu *mcu)
{
    const avr_adc_t *io = mcu->adc.io;
    if (io && (mcu->sleep.depth == NOISE_REDUCTION ||
               (mcu->sleep.depth == IDLE && field(mcu, io->adc.enable))))
        start(mcu, mcu->avr->cycle);
}

void adc_attach(struct mcu *mcu)
{
    struct adc *adc = &mcu->adc;
    avr_adc_t *io = adc->io = mcu_peripheral(mcu, "adc", NULL);
    for (int i = 0; i < MCU_ANALOG_INPUTS; i++)
        adc->pins[i] = MCU_NO_PIN;
    if (!io)
        return;
    for (int i = 0; i < COUNT_OF(io->muxmode); i++) {
        if (io->muxmode[i].kind != ADC_MUX_SINGLE)
            continue;
        int input = (int)io->muxmode[i].src;
        int pin = listed_pin(mcu->family->adc, input);
        adc->pins[input] = (int8_t)(pin == MCU_NO_PIN ? MCU_PINS + input : pin);
    }
    interrupt_add(mcu, &io->adc, NOISE_REDUCTION);
    mcu_hook(mcu, io->r_adcsra, (struct hook){mcu, on_control})->read_only = mask_of(io->adsc);
    mcu_hook(mcu, io->r_adcsrb, (struct hook){mcu, on_control});
    mcu_hook(mcu, io->r_admux, (struct hook){0});
    mcu_take_reads(mcu, io->r_adcl, read_result, mcu);
    mcu_take_reads(mcu, io->r_adch, read_result, mcu);
    if (io->r_adcsra == MEGA_ADCSRA) {
        mcu_hook(mcu, DIDR0, (struct hook){mcu, on_input_buffers});
        mcu_hook(mcu, DIDR2, (struct hook){mcu, on_input_buffers});
    }
}

void adc_reset(struct mcu *mcu)
{
    mcu->adc.is_warm = mcu->adc.is_locked = false;
    mcu->adc.result = 0;
}
