/* Any text file as a stream of UTF-8, whether it was gzipped, saved as UTF-16 or given a BOM. */
#ifndef SIM_TEXT_TEXT_H
#define SIM_TEXT_TEXT_H

#include "sim/host/input.h"

enum { MAX_LINE = 1 << 20, TEXT_PADDING = 128 };
#define MAX_UNPACKED (INT64_C(256) << 30)

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* How a text was saved. */
struct text_form {
    enum encoding { UTF8, UTF16_LITTLE, UTF16_BIG } encoding;
    int marks; /* of byte order, at its start */
    bool is_gzipped;
    bool is_damaged; /* so that its bytes cannot be had back from the text */
};

struct text {
    struct input *input;
    char *at, *end; /* what is decoded and not yet used; TEXT_PADDING zeros follow it */
    int64_t line;   /* the number of the line at `at` */
    struct text_form form;
    bool cut_short;     /* the gzip stream broke off */
    bool line_was_open; /* the last line returned had no end */
    struct text_decoder *decoder;
};

/* A place to come back to. */
struct text_mark {
    int64_t offset, line;
};

void text_open(struct text *text, struct input *input);

/* For text that the program has made itself. The input is never rewound. */
void text_open_plain(struct text *text, struct input *input);
void text_close(struct text *text);

/* Adds more after what is unused, which may move. False at the end, on an error or if starved. */
bool text_fill(struct text *text);

/* Moves on by so many bytes, and counts the LFs among them. It is inline to be vectorised. */
static inline void text_pass(struct text *text, size_t size)
{
    enum { AT_ONCE = 224 }; /* few enough to be summed in a byte */
    const char *at = text->at;
    text->at += size;
    int64_t lines = 0;
    for (; size >= AT_ONCE; size -= AT_ONCE, at += AT_ONCE) {
        uint8_t some = 0;
        for (int i = 0; i < AT_ONCE; i++)
            some = (uint8_t)(some + (at[i] == '\n'));
        lines += some;
    }
    while (size-- > 0)
        lines += *at++ == '\n';
    text->line += lines;
}

/* Without its LF, CRLF or CR; valid until the next call. NULL when text_fill() fails. */
char *text_line(struct text *text);

struct text_mark text_mark(const struct text *text);
void text_return(struct text *text, struct text_mark mark);

/* A whole file of at most `limit` bytes, decoded. The caller frees it. NULL on an error. */
char *text_load(const char *path, size_t limit, struct error *error);
char *text_load_with_form(const char *path, size_t limit, struct text_form *form,
                          struct error *error);

#endif
