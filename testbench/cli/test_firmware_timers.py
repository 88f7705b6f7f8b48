"""The timers, against the datasheets' formulas and diagrams."""

import random

from firmware_case import FirmwareCase, shown

import avr_timers

CAPTURE = """
static uint16_t capture(uint8_t edge)
{
    TCCR1B = edge << ICES1 | 1;
    TIFR1 = 1 << ICF1;
    loop_until_bit_is_set(TIFR1, ICF1);
    return ICR1;
}
"""


class Timers(FirmwareCase):
    def test_every_mode_of_every_timer(self):
        for mcu in avr_timers.PINS:
            trials, body, before = avr_timers.program(mcu, random.Random(1))
            found = self.figures(body, before=before, mcu=mcu, until="0.5s")
            self.assertEqual(len(found), 4 * len(trials))
            for i, trial in enumerate(trials):
                self.assert_near(found[4 * i : 4 * i + 3], trial.counts(), 1.5, trial)
                # The pin is not watched during a handler, which is up to 8% of a period.
                if trial.periods() > 10:
                    self.assert_near([found[4 * i + 3]], [trial.duty()], 8, trial)

    def test_a_stopped_timer_keeps_its_count(self):
        body = """TCCR1B = 3; _delay_ms(4); TCCR1B = 0; _delay_ms(1); say(TCNT1);
            TCNT1 = 30000; TCCR1B = 3; _delay_ms(2); PRR = 1 << PRTIM1; _delay_ms(1); PRR = 0;
            say(TCNT1);
            GTCCR = 1 << TSM | 1 << PSRSYNC; TCNT1 = 7; _delay_ms(1); say(TCNT1);"""
        self.assert_near(self.figures(body), [1000, 30500, 7])

    def test_an_output_leaves_port_alone_and_lets_go(self):
        body = """DDRD = 0x20; TCCR0A = 1 << COM0B0; TCCR0B = 1 << FOC0B; _NOP();
            say(PIND >> 5 & 1); say(PORTD); say(TIFR0); TCCR0A = 0; _NOP(); say(PIND >> 5 & 1);"""
        self.assertEqual(self.figures(body, before="#include <avr/cpufunc.h>"), [1, 0, 0, 0])

    def test_the_extremes_of_pwm_are_steady(self):
        count = """static int highs(void) { int n = 0; _delay_us(100);
            for (int i = 0; i < 500; i++) n += PIND >> 6 & 1; return n; }"""
        body = """DDRD = 0x40; TCCR0A = 0x81; TCCR0B = 1; say(highs()); OCR0A = 255; say(highs());
            OCR0A = 0; say(highs()); TCCR0A = 0x83; OCR0A = 255; say(highs());"""
        self.assertEqual(self.figures(body, before=count), [0, 500, 0, 500])

    def test_pwm_buffers_its_compare_value_and_ctc_does_not(self):
        body = """OCR2A = 200; TCCR2A = 3; TCCR2B = 4; while (TCNT2 < 10); OCR2A = 50; TIFR2 = 7;
            loop_until_bit_is_set(TIFR2, OCF2A); say(TCNT2);
            OCR1A = 1000; TCCR1B = 8 | 1; while (TCNT1 < 500); OCR1A = 100; _delay_ms(1);
            say(TCNT1 > 16000);"""
        self.assertEqual(self.figures(body), [201, 1])

    def test_capture_and_a_clock_from_a_pin(self):
        body = "uint16_t rise = capture(1); say((uint16_t)(capture(0) - rise));"
        width = self.figures(body, "--input", "D8=1@10ms..12ms", before=CAPTURE)
        self.assert_near(width, [32000], 3)
        for mcu, pin in ("atmega328p", "PD5"), ("atmega2560", "PD6"):
            pulses = ",".join(f"{pin}=1@{i}ms..{i}.5ms" for i in range(10, 15))
            body = "TCCR1B = 6; _delay_ms(20); say(TCNT1);"
            self.assertEqual(self.figures(body, "--input", pulses, mcu=mcu), [5])

    def test_ctc_on_other_parts(self):
        for mcu, vector, start in (
            ("atmega32", "TIMER0_COMP", "OCR0 = 249; TCCR0 = 1 << WGM01 | 3; TIMSK = 1 << OCIE0;"),
            ("atmega8", "TIMER2_COMP", "OCR2 = 249; TCCR2 = 1 << WGM21 | 4; TIMSK = 1 << OCIE2;"),
            ("attiny85", "TIMER1_COMPA", "OCR1A = OCR1C = 249; TCCR1 = 0x87; TIMSK = 1 << OCIE1A;"),
        ):
            before = f"volatile uint8_t n; ISR({vector}_vect) {{ n++; }}"
            body = start + "sei(); _delay_ms(20.5); show(n);"
            self.assertEqual(shown(self.run_main(body, before=before, mcu=mcu)), 20, mcu)
