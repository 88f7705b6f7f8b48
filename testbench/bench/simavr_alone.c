/* The peer for the firmware benchmark: libsimavr's own loader and loop, with nothing attached. */
#include <avr_ioport.h>
#include <avr_uart.h>
#include <sim_elf.h>
#include <stdio.h>
#include <stdlib.h>

enum { HERTZ = 16000000 };

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr, (void)cycles;
}

int main(int argc, char **argv)
{
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (argc != 3 || elf_read_firmware(argv[1], &firmware) != 0) {
        fputs("usage: simavr_alone FIRMWARE.elf SECONDS\n", stderr);
        return EXIT_FAILURE;
    }
    avr_init(avr);
    firmware.frequency = HERTZ;
    avr_load_firmware(avr, &firmware);

    /* Neither may wait in wall time. DO gets its pull-up, so that the same code runs. */
    uint32_t flags = 0;
    avr->sleep = skip_sleep;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), 4), 1);

    avr_cycle_count_t end = (avr_cycle_count_t)(strtod(argv[2], NULL) * HERTZ);
    while (avr->cycle < end)
        if (avr_run(avr) >= cpu_Done)
            return EXIT_FAILURE;
    return EXIT_SUCCESS;
}
