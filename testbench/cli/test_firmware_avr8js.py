"""A second opinion: generated programs on avr8js, which scripts/test installs."""

import random
import unittest

from firmware_case import FirmwareCase
from harness import BUILD

import avr_timers

RUNNER = BUILD / "node/out/second_opinion.js"

# How each flag is raised, how its interrupt is enabled, and how the flag is cleared.
SOURCES = {
    "INT0": ("PORTD ^= 4;", "EIMSK |= 1;", "EIFR = 1;"),
    "INT1": ("PORTD ^= 8;", "EIMSK |= 2;", "EIFR = 2;"),
    "PCINT0": ("PORTB ^= 1;", "PCICR |= 1;", "PCIFR = 1;"),
    "TIMER2_OVF": ("overflow(2);", "TIMSK2 = 1;", "TIFR2 = 1;"),
    "TIMER1_OVF": ("overflow(1);", "TIMSK1 = 1;", "TIFR1 = 1;"),
    "TIMER0_OVF": ("overflow(0);", "TIMSK0 = 1;", "TIFR0 = 1;"),
}
HANDLERS = """
#define overflow(n) TCNT##n = -9; TCCR##n##B = 1; _delay_us(2); TCCR##n##B = 0
static volatile long order;
#define LOG(vector, digit) ISR(vector) { order = 10 * order + digit; }
""" + "".join(f"LOG({name}_vect, {i + 1})" for i, name in enumerate(SOURCES))


def interrupt_trial(chance, enables_pins_first):
    """Raises and enables in any order, clears a flag or not, and says the order of the handlers."""
    names = chance.sample(list(SOURCES), 4)
    steps = [step for name in names for step in SOURCES[name][:2]]
    chance.shuffle(steps)
    if enables_pins_first:
        steps.sort(key=lambda step: not step.startswith(("EIMSK", "PCICR")))
    cleared = chance.choice(list(SOURCES))
    served = [str(i + 1) for i, name in enumerate(SOURCES) if name in names and name != cleared]
    code = f"""{" ".join(steps)} _delay_us(1); {SOURCES[cleared][2]} sei(); _delay_us(100); cli();
        say(order); order = 0; EIMSK = 0; PCICR = 0; TIMSK0 = 0; TIMSK1 = 0; TIMSK2 = 0;"""
    return code, int("".join(served))


@unittest.skipUnless(RUNNER.exists(), "avr8js has not been installed")
class SecondOpinion(FirmwareCase):
    def both(self, body, before):
        ours = self.figures(body, before=before, until="0.2s")
        self.shell("avr-objcopy", "-O", "binary", "main.elf", "main.bin")
        theirs = self.shell("node", RUNNER, "main.bin", 3_200_000).stdout
        return ours, [int(word) for word in theirs.split()]

    def test_timers(self):
        for seed in 2, 3:
            trials, body, before = avr_timers.program("atmega328p", random.Random(seed))
            ours, theirs = self.both(body, before)
            self.assertEqual((len(ours), len(theirs)), (4 * len(trials),) * 2)
            for i, trial in enumerate(trials):
                self.assert_near(ours[4 * i : 4 * i + 3], theirs[4 * i : 4 * i + 3], 1, trial)
                if trial.periods() > 10:
                    self.assert_near([ours[4 * i + 3]], [theirs[4 * i + 3]], 4, trial)

    def test_interrupts(self):
        chance = random.Random(1)
        codes, by_priority = zip(*(interrupt_trial(chance, i < 30) for i in range(60)))
        start = "DDRD = 12; DDRB = 1; EICRA = 5; PCMSK0 = 1;"
        ours, theirs = self.both(start + "".join(codes), HANDLERS)
        self.assertEqual(ours, list(by_priority))
        # avr8js forgets an edge that comes while its interrupt is off. The datasheet keeps it.
        self.assertEqual(ours[:30], theirs[:30])
