/* The library's own speed, through its public interface. */
#include "ccbsim.h"

#include <stdio.h>
#include <time.h>

enum { REFRESHES = 20000, BLOCK_BITS = 128 };

struct master {
    ccbsim *chip;
    ccbsim_time now;
    unsigned random;
    long edges, pin_changes;
    int di;
};

static void set(struct master *master, ccbsim_input input, int level, ccbsim_time after)
{
    ccbsim_set_input(master->chip, master->now += after, input, (ccbsim_level)level);
    master->edges++;
}

static void clock_bit(struct master *master, int value)
{
    if (value != master->di)
        set(master, CCBSIM_DI, master->di = value, 0);
    set(master, CCBSIM_CL, 1, CCBSIM_US);
    set(master, CCBSIM_CL, 0, CCBSIM_US);
}

static void refresh(struct master *master)
{
    for (int block = 0; block < 4; block++) {
        for (int i = 0; i < 8; i++)
            clock_bit(master, 0x85 >> i & 1);
        set(master, CCBSIM_CE, 1, CCBSIM_US);
        for (int i = 0; i < BLOCK_BITS - 2; i++) {
            master->random = master->random * 1664525 + 1013904223;
            clock_bit(master, i < 104 && master->random >> 31);
        }
        clock_bit(master, block >> 1);
        clock_bit(master, block & 1);
        set(master, CCBSIM_CE, 0, CCBSIM_US);
    }
}

static void count_change(void *user, ccbsim_time time, int pin, double volts)
{
    (void)time, (void)pin, (void)volts;
    ((struct master *)user)->pin_changes++;
}

int main(void)
{
    for (int listens = 0; listens <= 1; listens++) {
        struct master master = {.chip = ccbsim_create("lc75847")};
        ccbsim_on_pin_change(master.chip, listens ? count_change : NULL, &master);
        clock_t start = clock();
        for (int i = 0; i < REFRESHES; i++) {
            master.now = 20 * CCBSIM_MS * i;
            refresh(&master);
        }
        double spent = (double)(clock() - start) / CLOCKS_PER_SEC;
        printf("| library, %s | %.0f million edges/s | %.0f simulated s/s |\n",
               listens ? "a callback for every pin change" : "no callback",
               (double)master.edges / spent / 1e6, (double)master.now / CCBSIM_S / spent);
        ccbsim_destroy(master.chip);
    }
    return 0;
}
