/* The key scanner of the LC75854 (datasheet pp. 11-14): six lines by five inputs, scanned twice. */
#ifndef MODELS_KEYSCAN_H
#define MODELS_KEYSCAN_H

#include "models/part.h"
#include "models/receiver.h"

enum { KEYS_PER_LINE = 5, KEY_COUNT = KEY_LINES * KEYS_PER_LINE };
enum { SLEEP_ACKNOWLEDGE = 1 << KEY_COUNT, KEY_DATA_BITS = KEY_COUNT + 1 };

/* In every mask of keys, bit 0 is KD1. */
struct keyscan {
    struct scan_timing timing;
    uint32_t pressed;
    enum { KEYS_IDLE, KEYS_SCANNING, KEYS_WAITING_TO_BE_READ } state;
    int tick; /* of the scan; -1 until the running oscillator's next tick starts it */
    uint32_t passes[2];
    bool began_asleep;
    uint32_t data; /* KD1 to KD30, then SA */
    bool reading, read_is_valid;
    int bits_out;
};

/* Starts a scan if the scanner is idle and a key on a high line is down. */
bool keyscan_start(struct keyscan *keys, const struct settings *settings, bool oscillator_runs);
void keyscan_advance(struct keyscan *keys, const struct settings *settings, int64_t ticks);

/* Ticks until KS1 to KS6 or DO may change; 0 if they will not. */
int keyscan_wait(const struct keyscan *keys);

/* Bit 0 is KS1. */
unsigned keyscan_high_lines(const struct keyscan *keys, const struct settings *settings);

/* CE rises after the key address, CL falls, and CE falls. */
void keyscan_begin_read(struct keyscan *keys);
void keyscan_shift(struct keyscan *keys);
void keyscan_end_read(struct keyscan *keys);

/* DO with its pull-up. */
bit keyscan_data_out(const struct keyscan *keys, bool ce);

/* How many bits of the key data a read had the clocks for. */
int key_bits_in_frame(const struct frame *frame);

/* The key data that a captured DO carried in a read. */
uint32_t keys_in_frame(const struct frame *frame);

#endif
