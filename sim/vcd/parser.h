/* A streaming VCD parser: declarations first, then one value change at a time. */
#ifndef SIM_VCD_PARSER_H
#define SIM_VCD_PARSER_H

#include "sim/base/text.h"

enum { NO_SIGNAL = -1, MAX_VARIABLES = 1000000, KNOWN_REAL_BITS = 7 };

enum vcd_kind { VCD_BITS, VCD_INTEGER, VCD_REAL, VCD_OTHER };

/* What one identifier stands for. Several variables may share it. */
struct vcd_signal {
    char *id;
    enum vcd_kind kind;
    int width;
};

struct vcd_variable {
    const char *scope; /* "top.lcd.", or "" */
    char *name;        /* with the index of a lone bit, "count[2]", but not a vector's range */
    int signal;
    int left, right; /* the indices of a vector's first and last bits */
};

struct vcd {
    struct text text;
    struct vcd_signal *signals;
    struct vcd_variable *variables;
    char **scopes;
    int signal_count, variable_count, scope_count;
    int *slots; /* a hash table of identifiers: signal numbers, plus one */
    size_t slot_mask;

    picoseconds unit; /* of the timestamps; zero if that is under a picosecond or no whole number */
    double exact_unit;
    picoseconds zero; /* $timezero */
    double rate;      /* if a comment states one */
    struct text_mark body;

    picoseconds time;
    bool timed;       /* a timestamp has been read */
    int64_t cut_line; /* where the file stops in mid-word, or zero */

    struct known_real {
        uint64_t spelling;
        double value;
    } known_reals[1 << KNOWN_REAL_BITS];
};

struct vcd_change {
    int signal;
    bool is_number;    /* else bits or a string */
    const char *value; /* not terminated, and valid until the next call */
    size_t length;
};

/* `rate` stands in for a missing $timescale, unless it is zero. Close the parser in any case. */
bool vcd_open(struct vcd *vcd, struct input *input, double rate);
void vcd_close(struct vcd *vcd);
void vcd_restart(struct vcd *vcd);

/* The next change, which happens at `time`. False at the end, or on an error. */
bool vcd_next(struct vcd *vcd, struct vcd_change *change);

/* NaN unless the value is a number. */
double vcd_real(struct vcd *vcd, const struct vcd_change *change);

bool looks_like_vcd(const char *head);

/* Shared between the parser's two files. */
struct vcd_word {
    size_t begin, end; /* from `text.at`, since the text moves as more is read */
};

bool vcd_peek_word(struct vcd *vcd, size_t from, struct vcd_word *word);
void vcd_consume(struct vcd *vcd, size_t length);
int *vcd_slot(const struct vcd *vcd, const char *id, size_t length);

#define vcd_fail(vcd, ...)                                                                         \
    fail_at((vcd)->text.input->error, (vcd)->text.input->name, (vcd)->text.line, __VA_ARGS__)

#endif
