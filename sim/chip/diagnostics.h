/* The problems found in a run. Each is kept once, and its repeats are counted. */
#ifndef SIM_CHIP_DIAGNOSTICS_H
#define SIM_CHIP_DIAGNOSTICS_H

#include "models/logic.h"

enum severity { NOTE, WARNING };

/* Every code that a run of the program can report, with spaces between them. */
extern const char DIAGNOSTIC_CODES[];

/* Reports with the same code and subject are repeats of one another. */
struct finding {
    const char *code; /* a string that outlives the run */
    int64_t subject;
    enum severity severity;
    picoseconds time;
    int64_t count;
    const char *told_under; /* the code whose message covers this one, which people need not see */
    const char *consequences; /* if it is a cause: the codes that follow, with spaces between */
};

/* What a chip makes of transfers that did not come as they were meant. */
#define SPOILED_TRANSFERS                                                                          \
    "other-address reversed-address no-address no-data partial-transfer length short-transfer "    \
    "fixed-bits unknown-dd reserved-code undefined-shown key-read"
#define BROKEN_LIMITS "tds tdh tcp tcs tch tphiH tphiL"

struct diagnostic {
    struct finding finding; /* the first, with the count of all */
    char message[400];
};

enum { MAX_DIAGNOSTICS = 128 };

struct diagnostics {
    int count;
    int64_t warnings; /* repeats included */
    struct diagnostic list[MAX_DIAGNOSTICS];
    const char *muted;                /* codes to drop, with commas between them, or NULL */
    const char *excused, *excused_by; /* see excuse() */
    void (*on_first)(void *context, const struct diagnostic *diagnostic);
    void *context;
};

PRINTF_LIKE(3)
void report(struct diagnostics *diagnostics, struct finding finding, const char *format, ...);

/* Counts a repeat and returns true, so that a frequent fault need not be put into words again. */
bool report_repeat(struct diagnostics *diagnostics, struct finding finding);

bool is_muted(const struct diagnostics *diagnostics, const char *code);

/* The first with a code, or NULL. */
const struct diagnostic *find_diagnostic(const struct diagnostics *diagnostics, const char *code);

/* An earlier finding has turned out to be covered by the message of `cause`. */
void tell_under(struct diagnostics *diagnostics, struct finding finding, const char *cause);

/* Findings with these codes, past and future, only follow from `cause`: they become its notes. */
void excuse(struct diagnostics *diagnostics, const char *codes, const char *cause);

static inline struct finding warning_of(const char *code, int64_t subject, picoseconds time)
{
    return (struct finding){code, subject, WARNING, time, 1};
}

/* A mistake in how the bus is driven, from which the chip's complaints follow. */
static inline struct finding mistake_of(const char *code, picoseconds time)
{
    return (struct finding){code, 0, WARNING, time, 1, .consequences = SPOILED_TRANSFERS};
}

static inline struct finding note_of(const char *code, int64_t subject, picoseconds time)
{
    return (struct finding){code, subject, NOTE, time, 1};
}

static inline const char *severity_name(enum severity severity)
{
    return severity == WARNING ? "warning" : "note";
}

#endif
