"""Programs that run an AVR's timers in every mode, and what the datasheet says that they find."""

import random
from dataclasses import dataclass

WINDOW = 64 * 1024  # cycles, timed by another timer

# For each mode: the slopes, whether it is PWM, and TOP.
Mode = tuple[int, bool, "int | str"]
NARROW: dict[int, Mode] = {0: (1, False, 255), 1: (2, True, 255), 2: (1, False, "OCR#A")}
NARROW |= {3: (1, True, 255), 5: (2, True, "OCR#A"), 7: (1, True, "OCR#A")}
WIDE: dict[int, Mode] = {0: (1, False, 65535), 4: (1, False, "OCR#A"), 12: (1, False, "ICR#")}
WIDE |= {1 + i: (2, True, (256 << i) - 1) for i in range(3)}
WIDE |= {5 + i: (1, True, (256 << i) - 1) for i in range(3)}
WIDE |= {8: (2, True, "ICR#"), 9: (2, True, "OCR#A"), 10: (2, True, "ICR#"), 11: (2, True, "OCR#A")}
WIDE |= {14: (1, True, "ICR#"), 15: (1, True, "OCR#A")}

# The pin of each timer's unit B.
PINS = {"atmega328p": ["D5", "B2", "D3"], "atmega2560": ["G5", "B6", "H6", "E4", "H4", "L4"]}

WATCH = """
static volatile uint16_t overflows, matches;

/* Says the interrupts, the pin's rises, and the percentage of the window for which it is high. */
static void watch(volatile uint8_t *pin, uint8_t mask, volatile uint8_t *ticks)
{
    uint16_t rises = 0, high = 0, looks = 0;
    sei();
    for (uint8_t before = *pin & mask; *ticks < 64; looks++) {
        uint8_t now = *pin & mask;
        rises += now > before;
        high += (now + 255U) >> 8;
        before = now;
    }
    cli();
    say(overflows), say(matches), say(rises), say(100L * high / looks);
    overflows = matches = 0;
}
"""


@dataclass
class Trial:
    timer: int
    mode: int
    slopes: int
    is_pwm: bool
    top_register: str
    top: int
    compare: int
    divider: int
    output: int  # the COM bits

    def code(self, mcu: str) -> str:
        port, bit = PINS[mcu][self.timer][0], PINS[mcu][self.timer][1]
        dividers = [1, 8, 32, 64] if self.timer == 2 else [1, 8, 64]
        clock = dividers.index(self.divider) + 1
        window, slowest = (2, 7) if self.timer == 0 else (0, 5)
        top = f"{self.top_register} = {self.top};" if self.top_register else ""
        code = f"""
            OCR#A = 1; OCR#B = {self.compare}; {top.replace("ICR#", "OCR#A")} TCNT# = 0;
            DDR{port} |= 1 << {bit}; TCCR#A = {self.output << 4 | self.mode & 3};
            TCCR#B = {self.mode >> 2 << 3}; {top} TIFR# = 255; TIMSK# = 5;
            TCCR{window}B = {slowest}; GTCCR = 3; TCNT{window} = 0; TCCR#B |= {clock};
            watch(&PIN{port}, 1 << {bit}, &TCNT{window});
            TCCR#B = 0; TCCR#A = 0; TIMSK# = 0; TCCR{window}B = 0;"""
        return code.replace("#", str(self.timer))

    def periods(self) -> float:
        return WINDOW / self.divider / (2 * self.top if self.slopes == 2 else self.top + 1)

    def counts(self) -> list[float]:
        """Overflows, matches and rises."""
        periods = self.periods()
        is_ctc = not self.is_pwm and self.top_register
        rises = periods if self.is_pwm else periods / 2
        return [0 if is_ctc else periods, self.slopes * periods, rises]

    def duty(self) -> float:
        share = self.compare / self.top if self.slopes == 2 else (self.compare + 1) / (self.top + 1)
        return {1: 50, 2: 100 * share, 3: 100 - 100 * share}[self.output]


def trials(timer: int, chance: random.Random) -> list[Trial]:
    """One for each mode, with a period of 1,000 cycles or more."""
    found = []
    for mode, (slopes, is_pwm, source) in (NARROW if timer in (0, 2) else WIDE).items():
        register = source if isinstance(source, str) else ""
        top = source if isinstance(source, int) else chance.randrange(130, 250)
        divider = 1 if top > 1000 else 8
        compare = chance.randrange(top // 4, 3 * top // 4)
        output = chance.choice([2, 3]) if is_pwm else 1
        found.append(Trial(timer, mode, slopes, is_pwm, register, top, compare, divider, output))
    return found


def program(mcu: str, chance: random.Random) -> tuple[list[Trial], str, str]:
    """Trials of every timer, the body of main(), and what comes before it."""
    timers = range(len(PINS[mcu]))
    chosen = [trial for timer in timers for trial in trials(timer, chance)]
    handlers = "ISR(TIMER#_OVF_vect) { overflows++; } ISR(TIMER#_COMPB_vect) { matches++; }"
    before = WATCH + "".join(handlers.replace("#", str(timer)) for timer in timers)
    return chosen, "".join(trial.code(mcu) for trial in chosen), before
