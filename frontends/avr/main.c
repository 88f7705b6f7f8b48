/* ccbsim-avr: runs firmware for ccbsim, which talks to it on standard input. See protocol.h. */
#include "frontends/avr/mcu.h"
#include "sim/host/process.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SOCKET = PROCESS_SOCKET, MOST_SECONDS_IN_A_RUN = 20 };

/* When ccbsim has gone, so has the point of going on. */
static void receive(void *data, size_t size)
{
    for (char *at = data; size > 0;) {
        ssize_t got = read(SOCKET, at, size);
        if (got <= 0)
            _exit(EXIT_SUCCESS);
        at += got;
        size -= (size_t)got;
    }
}

static void answer(void *head, size_t head_size, void *body, size_t body_size)
{
    const struct iovec parts[] = {{head, head_size}, {body, body_size}};
    if (writev(SOCKET, parts, COUNT_OF(parts)) != (ssize_t)(head_size + body_size))
        _exit(EXIT_SUCCESS);
}

/* The copy takes the requests until it returns. */
static void branch(void)
{
    int status = 0;
    pid_t copy = fork();
    if (copy < 0 || (copy > 0 && (waitpid(copy, &status, 0) < 0 || status != 0)))
        _exit(EXIT_FAILURE);
}

static void obey(struct mcu *mcu, struct mcu_request request)
{
    struct port *port = &mcu->ports[request.index / 8 % MCU_PORTS];
    uint8_t mask = pin_mask(request.index);
    switch (request.verb) {
    case MCU_RUN:
        /* Should libsimavr ever spin without the cycles going on, the signal ends it. */
        setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value = {MOST_SECONDS_IN_A_RUN}}, NULL);
        clock_set_deadline(mcu, (uint64_t)request.value);
        break;
    case MCU_DRIVE:
        pin_hold(mcu, request.index, (int)request.value);
        break;
    case MCU_PULL_UP:
        port->resistors |= mask;
        port_refresh(port, mcu->avr->cycle);
        break;
    case MCU_SEND:
        serial_send(mcu, (uint8_t)request.value);
        break;
    case MCU_WATCH:
        port->watched = with_bits(port->watched, mask, request.value);
        break;
    case MCU_GATE:
        port->gate = mask;
        port->open_gate = request.value ? mask : 0;
        break;
    case MCU_BRANCH:
        branch();
        break;
    case MCU_RETURN:
        _exit(EXIT_SUCCESS);
    }
}

static void serve_until_run(struct mcu *mcu)
{
    struct mcu_request request;
    do {
        receive(&request, sizeof request);
        obey(mcu, request);
    } while (request.verb != MCU_RUN);
}

static void report_and_serve(struct mcu *mcu, avr_cycle_count_t cycle)
{
    struct mcu_status *status = &mcu->status;
    status->cycle = MAX(status->cycle, (int64_t)mcu_time_at(mcu, cycle));
    mcu_sum_up(mcu);
    answer(status, sizeof *status, mcu->events, (size_t)status->event_count * sizeof *mcu->events);
    status->event_count = status->converted = 0;
    status->tested = (struct pin_set){{0}};
    serve_until_run(mcu);
}

static uint8_t *receive_memory(uint32_t size)
{
    uint8_t *memory = malloc((size_t)size + 1);
    if (!memory)
        _exit(EXIT_FAILURE);
    receive(memory, size);
    return memory;
}

int main(int argc, char **argv)
{
    (void)argv;
    if (argc > 1 || isatty(SOCKET)) {
        fputs("ccbsim-avr " CCBSIM_VERSION " is started by ccbsim: try `ccbsim view sketch.elf`.\n"
              "It is linked with libsimavr, and so is under the GNU GPL, version 3.\n",
              stderr);
        return 2;
    }
    /* Ctrl-C is ccbsim's to act on. */
    signal(SIGINT, SIG_IGN);

    static struct mcu mcu;
    mcu.pause = report_and_serve;
    take_log(&mcu);
    struct mcu_setup setup;
    struct mcu_description description = {MCU_OF_ANOTHER_VERSION};
    receive(&setup, sizeof setup);
    if (setup.version == MCU_PROTOCOL_VERSION) {
        uint8_t *flash = receive_memory(setup.flash_size);
        uint8_t *eeprom = receive_memory(setup.eeprom_size);
        description = mcu_create(&mcu, &setup, flash, eeprom);
        free(flash);
        free(eeprom);
    }
    answer(&description, sizeof description, NULL, 0);
    if (description.verdict != MCU_READY)
        _exit(EXIT_FAILURE);
    mcu.is_paused = true;
    serve_until_run(&mcu);
    mcu.is_paused = false;
    mcu_run(&mcu);
}
