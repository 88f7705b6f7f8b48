/* One chip in an HDL simulation. The DPI and the VPI bindings are both thin wrappers round this. */
#ifndef FRONTENDS_HDL_INSTANCE_H
#define FRONTENDS_HDL_INSTANCE_H

#include "sim/base/format.h"
#include "sim/board/board.h"

/* These match ccbsim_lcd.sv. */
enum {
    UNDEFINED_MILLIVOLTS = 0xFFFF,
    COMMON_WORDS = MAX_DUTY / 2,
    SEGMENT_WORDS = (MAX_SEGMENT_PINS + 1) / 2
};
enum { DO_BIT = MAX_PORTS, FIRST_KEY_LINE_BIT };

enum output_group {
    COMMON_PINS = 1,
    SEGMENT_PINS = 2,
    PORT_PINS = 4,
    KEY_PINS = 8, /* KS and DO */
    ALL_GROUPS = 15
};

/* The module's parameters, then the values of its plusargs. An empty string is none. */
struct instance_setup {
    const char *path, *chip, *panel, *layout;
    double fosc, vdd, vlcd, vlcd4;
    const char *vcd, *png, *view;
    void (*print)(const char *line);
};

/* As the HDL lays them out: two pins to a word, the lowest-numbered in the lowest bits. */
struct instance_outputs {
    uint32_t commons[COMMON_WORDS], segments[SEGMENT_WORDS];
    uint32_t high, unknown; /* P1 to P12, DO, then KS1 to KS6 */
};

struct instance {
    char *path;
    void (*print)(const char *line);
    struct error error;
    struct board board;
    struct line text;

    struct listener listener;
    bool watched[MAX_PINS];
    unsigned groups_read;
    bool outputs_moved;
    picoseconds next_change; /* in a group that is read */
    struct sample first;
    struct instance_outputs outputs;
    bool has_window;
};

/* NULL on an error, which has been printed. */
struct instance *instance_open(const struct instance_setup *setup);

/* Writes the files and prints the counts; it still answers questions. False if a write failed. */
bool instance_finish(struct instance *instance, picoseconds time);
void instance_free(struct instance *instance);

/* Only these groups of outputs, at first all of them, give it a deadline. */
void instance_watch(struct instance *instance, unsigned groups);

/* `wires` as in a sample. True if `outputs` or the deadline may have changed. */
bool instance_step(struct instance *instance, picoseconds time, uint32_t wires, uint32_t keys);

/* Lets time pass with no change of input, so that a question is answered as of then. */
void instance_catch_up(struct instance *instance, picoseconds time);

/* When it next needs a step even if no input changes, rounded up to a nanosecond; or NEVER. */
picoseconds instance_deadline(const struct instance *instance);

/* From masks with a bit for each of CE, CL, DI, INH and OSC. */
static inline uint32_t wires_from(unsigned high, unsigned unknown)
{
    uint32_t wires = 0;
    for (int wire = 0; wire < WIRE_DO; wire++)
        wires =
            with_wire(wires, wire, (bit)(unknown >> wire & 1 ? BIT_UNDEFINED : high >> wire & 1));
    return wires;
}

/* Whether the glass is heading for dark at a D number. */
bit instance_segment(struct instance *instance, int d);
const char *instance_text(struct instance *instance, const char *row);
int instance_warnings(const struct instance *instance);

#endif
