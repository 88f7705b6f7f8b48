"""Interrupts, sleep, the watchdog and the small timings, against the datasheets."""

from firmware_case import FirmwareCase, messages, said, shown

from avr import compile_main

WATCHDOG = "static void watchdog(uint8_t bits) { WDTCSR = 1 << WDCE | 1 << WDE; WDTCSR = bits; }"
COUNT = "volatile uint8_t n;"
SLEEP = "#define SLEEP(mode) set_sleep_mode(SLEEP_MODE_##mode); sei(); sleep_mode()\n"


class Interrupts(FirmwareCase):
    def test_a_flag_interrupts_once_enabled_and_a_one_clears_it(self):
        before = COUNT + "ISR(ADC_vect) { n++; } ISR(EE_READY_vect) { if (++n == 4) EECR = 0; }"
        body = """sei(); ADCSRA = 0xC2; _delay_us(20); say(ADCSRA >> ADIF & 1); ADCSRA |= 0;
            say(ADCSRA >> ADIF & 1); ADCSRA = 0xC2; _delay_us(20); ADCSRA = 0x8A; say(0); say(n);
            EECR = 1 << EERIE; say(0); say(n);
            TCCR0B = 1; _delay_us(20); TCCR0B = 0; TIFR0 |= 1 << OCF0A; say(TIFR0);"""
        self.assertEqual(self.figures(body, before=before), [1, 0, 0, 1, 0, 4, 0b101])

    def test_one_instruction_follows_sei(self):
        body = """TCCR0B = 1; TIMSK0 = 1; _delay_us(20); asm volatile("sei \\n cli"); say(n);
            asm volatile("sei \\n nop \\n cli"); say(n);"""
        self.assertEqual(self.figures(body, before=COUNT + "ISR(TIMER0_OVF_vect) { n++; }"), [0, 1])

    def test_the_cycles_of_an_interrupt(self):
        before = """ISR(TIMER0_OVF_vect, ISR_NAKED) { reti(); }
            __attribute__((noinline)) static uint16_t span(void)
            { TCNT1 = 0; asm volatile("sei \\n nop \\n cli"); return TCNT1; }"""
        body = """TCCR0B = TCCR1B = 1; _delay_us(20); TCCR0B = 0; uint16_t idle = span();
            TIMSK0 = 1; say(span() - idle);"""
        for mcu, cycles in ("atmega328p", 4 + 3 + 4), ("atmega2560", 5 + 3 + 5):
            self.assertEqual(self.figures(body, before=before, mcu=mcu), [cycles])


class Sleep(FirmwareCase):
    def pictures(self, body, before, *words):
        """The time of each, in milliseconds from the first."""
        elf = compile_main(body, SLEEP + WATCHDOG + before)
        times = [each["time"] for each in self.report(elf, *words, command="decode")["transfers"]]
        return [1000 * (time - times[0]) for time in times[::4]]

    def test_power_down_stops_the_timers_and_the_watchdog_ends_it(self):
        before = "EMPTY_INTERRUPT(WDT_vect) EMPTY_INTERRUPT(TIMER0_OVF_vect)"
        body = "TCCR0B = 3; TIMSK0 = 1; watchdog(0x61); for (;;) { SLEEP(PWR_DOWN); show(1); }"
        self.assert_near(self.pictures(body, before, "--until", "30s"), [0, 8192, 16384], 0.1)

    def test_the_clocks_of_each_mode(self):
        before = SLEEP + WATCHDOG + "EMPTY_INTERRUPT(WDT_vect)"
        step = "TCNT0 = TCNT2 = 0; wdt_reset(); SLEEP({}); say(TCNT0); say(TCNT2);"
        modes = "IDLE", "ADC", "PWR_SAVE", "PWR_DOWN", "STANDBY"
        body = "TCCR0B = 5; TCCR2B = 7; watchdog(1 << WDIE);" + "".join(map(step.format, modes))
        for mcu in "atmega328p", "atmega2560":
            found = self.figures(body, before=before, mcu=mcu)
            self.assert_near(found, [250, 250, 0, 0, 0, 250, 0, 0, 0, 0], 2)

    def test_which_pins_wake_it(self):
        before = SLEEP + "ISR(INT0_vect) { EIMSK = 0; } EMPTY_INTERRUPT(PCINT2_vect)"
        starts = {"EIMSK = 1;": 1, "PCMSK2 = PCICR = 4;": 1, "EICRA = 2; EIMSK = 1;": 0}
        for start, wakes in starts.items():
            body = f"PORTD = 4; {start} SLEEP(PWR_DOWN); show(1);"
            self.assertEqual(shown(self.run_main(body, before=before)), 0)
            report = self.run_main(body, "--input", "D2=0@50ms", before=before)
            self.assertEqual(shown(report), wakes)
            self.assertEqual("INT0" in messages(report, "not-simulated"), not wakes)

    def test_sleep_needs_its_enable_bit(self):
        self.assertEqual(self.figures("sei(); sleep_cpu(); say(1);"), [1])

    def test_a_watch_crystal(self):
        body = "ASSR = 1 << AS2; TCCR2B = 5; TIMSK2 = 1; for (;;) { SLEEP(PWR_SAVE); show(1); }"
        times = self.pictures(body, "EMPTY_INTERRUPT(TIMER2_OVF_vect)", "--until", "3.5s")
        self.assert_near(times, [0, 1000, 2000], 0.1)

    def test_the_prescaler_slows_the_processor(self):
        body = "CLKPR = 4; show(0); CLKPR = 0x80; CLKPR = 2; _delay_ms(10);"
        body += "CLKPR = 0x80; CLKPR = 0; show(0); show(0); stop();"
        times = self.pictures(body, "", "--until", "0.1s")
        self.assert_near([times[1] - (times[2] - times[1])], [40], 0.05)


class Watchdog(FirmwareCase):
    def test_it_interrupts_again_and_again(self):
        body = "watchdog(1 << WDIE); sei(); _delay_ms(85); say(n);"
        before = WATCHDOG + COUNT + "ISR(WDT_vect) { n++; }"
        self.assertEqual(self.figures(body, before=before), [5])

    def test_when_it_resets(self):
        before = WATCHDOG + "EMPTY_INTERRUPT(WDT_vect)"
        start = "say(MCUSR); if (MCUSR != 1) { MCUSR = 0; wdt_disable(); stop(); }"
        for body, milliseconds in (
            ("wdt_enable(WDTO_4S); _delay_ms(10); wdt_enable(WDTO_30MS);", 42),
            ("watchdog(1 << WDIE | 1 << WDE); sei();", 32),
            ("wdt_enable(WDTO_15MS); _delay_ms(1); WDTCSR = 7;", 16),
        ):
            report = self.run_main(start + body + "for (;;);", before=before)
            (note,) = report["diagnostics"]
            self.assertEqual((said(report), note["code"]), ([0b0001, 0b1001], "firmware-restart"))
            self.assert_near([1000 * note["first"]], [milliseconds + 1], 1, body)


class Timings(FirmwareCase):
    def test_the_eeprom_the_adc_and_the_uart(self):
        body = """TCCR1B = 2; eeprom_write_byte(0, 9); eeprom_busy_wait(); say(TCNT1 / 20);
            say(eeprom_read_byte(0));
            for (int i = 0; i < 2; i++) {
                TCNT1 = 0; ADCSRA = 0xC7; loop_until_bit_is_clear(ADCSRA, ADSC);
                say(TCNT1 / 16);
            }
            UBRR0 = 99; UCSR0C = 0x2E; UCSR0A = 1 << TXC0; TCNT1 = 0; UDR0 = ' '; UDR0 = ' ';
            loop_until_bit_is_set(UCSR0A, TXC0); say(TCNT1 / 200);"""
        self.assertEqual(self.figures(body), [340, 9, 25, 13, 2 * 12])

    def test_the_flags_of_the_spi_port(self):
        body = """DDRB = 0x2C; SPCR = 0x50; SPDR = 0; _delay_us(9); (void)SPDR; say(SPSR);
            (void)SPDR; say(SPSR); PRR = 1 << PRSPI; SPDR = 0; _delay_us(9); say(SPSR);"""
        self.assertEqual(self.figures(body), [0x80, 0, 0])
