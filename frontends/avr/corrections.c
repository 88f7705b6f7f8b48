/* Where libsimavr's register maps differ from the datasheets. */
#include "frontends/avr/mcu.h"

#define BIT(address, number) ((avr_regbit_t)AVR_IO_REGBIT(address, number))

enum { PRR0 = 0x64, PRR1 = 0x65, PCICR = 0x68, PCIFR = 0x3B, PCMSK0 = 0x6B };

static void correct_timer(const struct mcu *mcu, avr_timer_t *timer)
{
    static const uint8_t mega_prr_bits[] = {5, 3, 6, 3, 4, 5};
    const avr_t *avr = mcu->avr;
    int number = timer->name - '0';
    if (is_part(avr, " atmega1280 atmega1281 atmega2560 ")) {
        timer->disabled = BIT(number < 3 ? PRR0 : PRR1, mega_prr_bits[number] & 7U);
        if (number == 1)
            timer->ext_clock_pin.bit = 6;
    }
    if (is_part(avr, " attiny24 attiny44 attiny84 attiny25 attiny45 attiny85 "))
        timer->disabled = BIT(mcu->family->system->prr & 0x1FFU, number ? 3 : 2);
    if (is_part(avr, " atmega8 atmega16 atmega32 ") && number == 2)
        timer->cs_div[3] = 5;
    if (is_part(avr, " atmega16 atmega32 ") && number == 0) {
        timer->wgm[0] = BIT(timer->cs[0].reg, 6);
        timer->wgm[1] = BIT(timer->cs[0].reg, 3);
    }
    /* Timer1 of the ATtiny85 divides by every power of two. */
    for (int i = 1; timer->cs[3].reg && i < COUNT_OF(timer->cs_div); i++)
        timer->cs_div[i] = (uint8_t)(i - 1);
    /* Of the others, the last two choices are the Tn pin, unless there is a crystal instead. */
    if (!timer->cs[3].reg && !timer->cs_div[7])
        timer->cs_div[6] = timer->cs_div[7] = AVR_TIMER_EXTCLK_CHOOSE;
    if (is_part(avr, " atmega32u4 ") && number == 3)
        timer->comp[AVR_TIMER_COMPB].com_pin.reg = 0;
}

/* The second and third pin-change interrupts are missing. */
static void correct_mega_port(avr_ioport_t *port)
{
    unsigned group = port->name == 'K' ? 2 : port->name == 'E' || port->name == 'J';
    if (group == 0)
        return;
    port->r_pcint = (avr_io_addr_t)(PCMSK0 + group);
    port->pcint.vector = (uint8_t)(9 + group);
    port->pcint.enable = BIT(PCICR, group & 3);
    port->pcint.raised = BIT(PCIFR, group & 3);
}

/* It has been given the ATtiny85's inputs. */
static void correct_tiny84_adc(avr_adc_t *adc)
{
    for (unsigned i = 0; i < COUNT_OF(adc->mux); i++)
        adc->mux[i] = BIT(adc->r_admux, i & 7);
    for (unsigned i = 0; i < COUNT_OF(adc->muxmode); i++)
        adc->muxmode[i] = i < 8 ? (avr_adc_mux_t)AVR_ADC_SINGLE(i & 7) : (avr_adc_mux_t){0};
    adc->muxmode[32] = (avr_adc_mux_t)AVR_ADC_REF(0);
    adc->muxmode[33] = (avr_adc_mux_t)AVR_ADC_REF(1100);
    adc->adlar = BIT(adc->r_adcsrb, 4);
}

void correct_register_map(struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    for (avr_timer_t *timer = NULL; (timer = mcu_peripheral(mcu, "timer", timer));)
        correct_timer(mcu, timer);
    for (avr_ioport_t *port = NULL; (port = mcu_peripheral(mcu, "port", port));)
        if (is_part(avr, " atmega1280 atmega2560 "))
            correct_mega_port(port);
    if (is_part(avr, " attiny24 attiny44 attiny84 "))
        correct_tiny84_adc(mcu_peripheral(mcu, "adc", NULL));

    avr_twi_t *i2c = mcu_peripheral(mcu, "twi", NULL);
    if (i2c && mcu->family->system->prr == PRR0)
        i2c->disabled = BIT(PRR0, 7);
    avr->ioend = MAX(avr->ioend, R_SREG);
}
