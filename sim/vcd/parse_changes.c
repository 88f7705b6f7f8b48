/* A VCD's timestamps and value changes. */
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/vcd/parser.h"

#include <math.h>
#include <string.h>

static inline bool is_space(char c)
{
    return (unsigned char)c <= ' ';
}

void vcd_consume(struct vcd *vcd, size_t length)
{
    int64_t lines = 0;
    for (size_t i = 0; i < length; i++)
        lines += vcd->text.at[i] == '\n';
    vcd->text.line += lines;
    vcd->text.at += length;
}

bool vcd_peek_word(struct vcd *vcd, size_t from, struct vcd_word *word)
{
    struct text *text = &vcd->text;
    for (bool more = true;; more = text_fill(text)) {
        const char *at = text->at + from;
        while (at < text->end && is_space(*at))
            at++;
        word->begin = (size_t)(at - text->at);
        while (!is_space(*at))
            at++;
        word->end = (size_t)(at - text->at);
        if (at < text->end || !more)
            return word->end > word->begin && !failed(text->input->error);
        if (from == 0)
            vcd_consume(vcd, word->begin);
    }
}

int *vcd_slot(const struct vcd *vcd, const char *id, size_t length)
{
    size_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = hash * 97 + (unsigned char)id[i];
    for (hash += hash >> 7 << 9;; hash++) {
        int *slot = &vcd->slots[hash & vcd->slot_mask];
        if (!*slot)
            return slot;
        const char *known = vcd->signals[*slot - 1].id;
        size_t same = 0;
        while (same < length && known[same] == id[same])
            same++;
        if (same == length && !known[same])
            return slot;
    }
}

void vcd_restart(struct vcd *vcd)
{
    text_return(&vcd->text, vcd->body);
    vcd->time = vcd->zero;
    vcd->timed = false;
    vcd->cut_line = 0;
}

/* A bad word that touches the end of the file was cut off, and all before it is good. */
static bool reject(struct vcd *vcd, struct vcd_word word, const char *problem)
{
    if (vcd->text.at + word.end == vcd->text.end) {
        vcd->cut_line = vcd->text.line;
        vcd->text.at = vcd->text.end;
        return false;
    }
    return vcd_fail(vcd, "'%.*s' %s", (int)MIN(word.end - word.begin, 40),
                    vcd->text.at + word.begin, problem);
}

static bool scale(const struct vcd *vcd, struct decimal count, picoseconds *time)
{
    if (vcd->unit && count.exponent == 0) {
        *time = count.digits <= TIME_LIMIT / vcd->unit ? count.digits * vcd->unit : NEVER;
    } else {
        double exact = decimal_value(count) * vcd->exact_unit;
        *time = exact <= (double)TIME_LIMIT ? llround(exact) : NEVER;
    }
    bool fits = *time <= TIME_LIMIT && *time + vcd->zero <= TIME_LIMIT;
    *time += vcd->zero;
    return fits;
}

static bool read_timestamp(struct vcd *vcd, struct vcd_word word)
{
    struct decimal count;
    picoseconds time = 0;
    if (scan_decimal(vcd->text.at + 1, &count) != vcd->text.at + word.end || count.digits < 0)
        return reject(vcd, word, "is not a timestamp such as #1200");
    if (!scale(vcd, count, &time))
        return reject(vcd, word, "is past the limit of 46 days; check the $timescale");
    if (time < vcd->time)
        return reject(vcd, word,
                      "is earlier than the timestamp before it; time must not run backwards, so "
                      "split or mend the file here");
    vcd->time = time;
    vcd->timed = true;
    vcd->text.at += word.end;
    return true;
}

static bool read_keyword(struct vcd *vcd, struct vcd_word word)
{
    struct words keyword = words_of("%.*s", (int)MIN(word.end, 40), vcd->text.at);
    bool in_comment = same_name(keyword.text, "$comment");
    if (!in_comment && !is_one_of(keyword.text, "$dumpvars $dumpall $dumpon $dumpoff $end"))
        return reject(vcd, word, "does not belong after $enddefinitions; were two files joined?");
    vcd->text.at += word.end;
    int64_t line = vcd->text.line;
    while (in_comment && vcd_peek_word(vcd, 0, &word)) {
        in_comment = word.end - word.begin != 4 || !after_prefix(vcd->text.at + word.begin, "$end");
        vcd_consume(vcd, word.end);
    }
    if (in_comment)
        vcd->cut_line = line;
    return !in_comment;
}

static inline bool is_bit(char c)
{
    return c == '0' || c == '1' || strchr("xXzZuUwWhHlL-", c);
}

static bool value_is_well_formed(const struct vcd_change *change, char type)
{
    if (type == 'r') {
        char first = lower_case(change->value[change->value[0] == '-' || change->value[0] == '+']);
        return is_digit(first) || first == '.' || first == 'n' || first == 'i';
    }
    for (size_t i = 0; type == 'b' && i < change->length; i++)
        if (!is_bit(change->value[i]))
            return false;
    return true;
}

static bool read_change(struct vcd *vcd, struct vcd_word word, struct vcd_change *change)
{
    char type = lower_case(*vcd->text.at);
    bool is_scalar = type != 'b' && type != 'r' && type != 's';
    if (is_scalar && !is_bit(type))
        return reject(vcd, word, "is not a timestamp or a value change; mend or remove it");

    struct vcd_word id = {1, word.end};
    if ((!is_scalar || word.end == 1) && !vcd_peek_word(vcd, word.end, &id)) {
        vcd->cut_line = vcd->text.line;
        return false;
    }
    const char *text = vcd->text.at;
    *change = (struct vcd_change){*vcd_slot(vcd, text + id.begin, id.end - id.begin) - 1,
                                  type == 'r', text + !is_scalar, is_scalar ? 1 : word.end - 1};
    if (change->signal == NO_SIGNAL)
        return reject(vcd, (struct vcd_word){0, id.end},
                      "changes an identifier that no $var declares; mend or remove it");
    if (!value_is_well_formed(change, type))
        return reject(vcd, word, "is not a well-formed value; mend or remove it");
    vcd->text.at += word.end;
    vcd_consume(vcd, id.end - word.end);
    return true;
}

bool vcd_next(struct vcd *vcd, struct vcd_change *change)
{
    for (struct vcd_word word; !vcd->cut_line && vcd_peek_word(vcd, 0, &word);) {
        vcd_consume(vcd, word.begin);
        word = (struct vcd_word){0, word.end - word.begin};
        char first = *vcd->text.at;
        if (first != '#' && first != '$')
            return read_change(vcd, word, change);
        if (!(first == '#' ? read_timestamp(vcd, word) : read_keyword(vcd, word)))
            return false;
    }
    if (vcd->text.cut_short && !vcd->cut_line)
        vcd->cut_line = vcd->text.line;
    return false;
}

static double parse_real(const struct vcd_change *change)
{
    struct decimal number;
    bool is_number =
        change->is_number && scan_decimal(change->value, &number) == change->value + change->length;
    return is_number ? decimal_value(number) : (double)NAN;
}

/* A dump spells the same few voltages in random order, which defeats the branches of a parser. */
double vcd_real(struct vcd *vcd, const struct vcd_change *change)
{
    static const char ones_then_zeros[16] = "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF";
    uint64_t spelling = 0;
    uint64_t mask = 0;
    if (!change->is_number || change->length > sizeof spelling)
        return parse_real(change);
    memcpy(&spelling, change->value, sizeof spelling);
    memcpy(&mask, ones_then_zeros + sizeof mask - change->length, sizeof mask);
    spelling &= mask;

    struct known_real *known =
        &vcd->known_reals[spelling * UINT64_C(0x9E3779B97F4A7C15) >> (64 - KNOWN_REAL_BITS)];
    if (known->spelling != spelling)
        *known = (struct known_real){spelling, parse_real(change)};
    return known->value;
}
