/* A streaming parser of VCD, and through it of FST: declarations first, then value changes. */
#ifndef SIM_VCD_PARSER_H
#define SIM_VCD_PARSER_H

#include "sim/text/text.h"
#include "sim/vcd/identifiers.h"
#include "sim/vcd/marks.h"
#include "sim/vcd/skim.h"
#include "sim/vcd/stamp.h"

enum { MAX_VARIABLES = 1000000, KNOWN_REAL_BITS = 7 };

enum vcd_kind { VCD_BITS, VCD_INTEGER, VCD_REAL, VCD_EVENT, VCD_STRING };

/* How the bulk is read. All give the same changes, and the tests compare them. */
enum vcd_scanner { SCAN_FASTEST, SCAN_WORD_WIDE, SCAN_PLAIN };

/* What one identifier stands for. Several variables may share it. */
struct vcd_signal {
    const char *id;
    enum vcd_kind kind;
    int width;
    bool skipped;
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
    struct identifiers identifiers;
    struct fst *fst; /* where the text comes from, if the file is FST */
    enum vcd_scanner scanner;

    picoseconds unit; /* of the timestamps; zero if that is under a picosecond or no whole number */
    double exact_unit;
    bool unit_is_assumed;
    picoseconds zero;    /* $timezero */
    double rate;         /* if a comment states one */
    char *optional_pins; /* as marks.h has it, with spaces between them; or NULL */
    bool is_cut_short;   /* likewise; it may be known only at the end */
    struct text_mark body;

    picoseconds time;
    struct stamp_shape stamp;
    struct skim skim;
    int64_t comment_line; /* where the comment that is being skipped began, or zero */
    int64_t cut_line;     /* where the file stops in mid-word, or zero */

    struct known_real {
        uint64_t spelling;
        double value;
    } known_reals[1 << KNOWN_REAL_BITS];
};

struct vcd_change {
    picoseconds time;
    const char *value; /* not terminated, and valid until the next read */
    int signal;
    uint32_t length;
    bool is_number; /* else bits or a string */
};

/* `rate` stands in for a missing $timescale; if it is zero, 1 ns does. Close it in any case. */
bool vcd_open(struct vcd *vcd, struct input *input, double rate);
void vcd_close(struct vcd *vcd);
void vcd_restart(struct vcd *vcd);

/* Lets a signal's changes be left out. Once they have been, they return only after a restart. */
void vcd_skip(struct vcd *vcd, int signal, bool skipped);

/* The next change, of any signal. False at the end, on an error, or if the input is starved. */
bool vcd_next(struct vcd *vcd, struct vcd_change *change);

/* The same for as many as are at hand, which is much faster. Returns how many. */
size_t vcd_read(struct vcd *vcd, struct vcd_change *changes, size_t room);

/* The same again, but it gives none rather than read more text or parse anything unusual. */
size_t vcd_scan(struct vcd *vcd, struct vcd_change *changes, size_t room);

struct vcd_place {
    const char *text;
    int64_t line;
    picoseconds time;
};

static inline struct vcd_place vcd_place(const struct vcd *vcd)
{
    return (struct vcd_place){vcd->text.at, vcd->text.line, vcd->time};
}

/* If the text goes on as did that of `leader`, in its one scan since `before`, passes over it. */
bool vcd_follow(struct vcd *vcd, const struct vcd *leader, struct vcd_place before);

/* Whether a scanner may take the text that comes next. */
static inline bool vcd_may_scan(const struct vcd *vcd)
{
    return vcd->scanner != SCAN_PLAIN && !vcd->comment_line && !vcd->cut_line;
}

/* NaN unless the value is a number. */
double vcd_real(struct vcd *vcd, const struct vcd_change *change);

bool looks_like_vcd(const char *head);

/* Shared between the parser's files. */
struct vcd_word {
    size_t begin, end; /* from `text.at`, since the text moves as more is read */
};

enum { END_LENGTH = sizeof "$end" - 1 };

/* Some writers leave no space before an $end. */
bool ends_in_end(const char *word, size_t length);

/* NULL if it has none, and then it gives the time. */
const char *vcd_stamp_problem(const struct vcd *vcd, const char *word, size_t length,
                              picoseconds *time);

/* The text up to `at` has a line with more or less than one item, or a comment. */
void vcd_note_untidy(struct vcd *vcd, const char *at);
bool vcd_fill(struct vcd *vcd);
bool vcd_peek_word(struct vcd *vcd, size_t from, struct vcd_word *word);

/* The lines of an FST's translation would mean nothing to the user. */
#define vcd_fail(vcd, ...)                                                                         \
    fail_at((vcd)->text.input->error, (vcd)->text.input->name, (vcd)->fst ? 0 : (vcd)->text.line,  \
            __VA_ARGS__)

#endif
