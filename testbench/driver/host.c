/*
 * Runs a generated driver named Glass on a processor that takes no time, and prints its pins as
 * VCD. The arguments are calls, each a word and two values: "print 0 JAZZ", "pwm 1 32".
 */
#include "glass_driver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long now;

static void write_pin(void *has_inh, enum glass_pin pin, bool high)
{
    if (pin != GLASS_PIN_INH || *(bool *)has_inh)
        printf("%d%c\n", high, 'a' + (int)pin);
}

static void wait_us(void *context, uint8_t microseconds)
{
    (void)context;
    printf("#%ld\n", now += microseconds);
}

static bool call(struct glass_driver *lcd, const char *word, uint8_t which, const char *text)
{
    uint16_t value = (uint16_t)strtol(text, NULL, 10);
    if (strcmp(word, "print") == 0)
        return glass_print(lcd, which, text);
#ifdef WITH_PORTS
    if (strcmp(word, "port") == 0)
        return glass_port(lcd, which, value);
    if (strcmp(word, "pwm") == 0)
        return glass_pwm(lcd, which, (uint8_t)value);
    if (strcmp(word, "contrast") == 0)
        glass_contrast(lcd, which);
    if (strcmp(word, "sleep") == 0)
        glass_sleep(lcd, which);
#endif
    if (strcmp(word, "set") == 0)
        glass_set(lcd, value, which);
    if (strcmp(word, "clear") == 0)
        glass_clear(lcd);
    if (strcmp(word, "flush") == 0) {
        glass_flush(lcd);
        printf("#%ld\n", now += 10000);
    }
    return true;
}

int main(int argc, char **argv)
{
    bool has_inh = getenv("INH") != NULL;
    struct glass_driver lcd = {.write_pin = write_pin, .wait_us = wait_us, .context = &has_inh};
    int refusals = 0;
    printf("$timescale 1us $end\n$var wire 1 a CE $end\n$var wire 1 b CL $end\n"
           "$var wire 1 c DI $end\n%s$enddefinitions $end\n#0\n0a\n0b\n0c\n",
           has_inh ? "$var wire 1 d INH $end\n" : "");
    glass_begin(&lcd);
    for (int i = 1; i + 2 < argc; i += 3)
        refusals += !call(&lcd, argv[i], (uint8_t)strtol(argv[i + 1], NULL, 10), argv[i + 2]);
    call(&lcd, "flush", 0, "");
    return refusals;
}
