/* A VCD's timestamps and value changes. */
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/vcd/fst.h"
#include "sim/vcd/parser.h"

#include <math.h>
#include <string.h>

static inline bool is_space(char c)
{
    return (unsigned char)c <= ' ';
}

bool ends_in_end(const char *word, size_t length)
{
    return length >= END_LENGTH && after_prefix(word + length - END_LENGTH, "$end");
}

void vcd_note_untidy(struct vcd *vcd, const char *at)
{
    int64_t offset = text_mark(&vcd->text).offset + (at - vcd->text.at);
    vcd->skim.tidy_from = MAX(vcd->skim.tidy_from, offset + 1);
}

bool vcd_fill(struct vcd *vcd)
{
    return vcd->fst ? fst_fill(vcd) : text_fill(&vcd->text);
}

static bool is_all(const char *text, size_t length, bool line_ends)
{
    for (size_t i = 0; i < length; i++)
        if (ends_line(text[i]) != line_ends)
            return false;
    return true;
}

static void pass_between_items(struct vcd *vcd, size_t length)
{
    if (!is_all(vcd->text.at, length, true))
        vcd_note_untidy(vcd, vcd->text.at + length);
    text_pass(&vcd->text, length);
}

bool vcd_peek_word(struct vcd *vcd, size_t from, struct vcd_word *word)
{
    struct text *text = &vcd->text;
    for (bool more = true;; more = vcd_fill(vcd)) {
        const char *at = text->at + from;
        while (at < text->end && is_space(*at))
            at++;
        word->begin = (size_t)(at - text->at);
        while (!is_space(*at))
            at++;
        word->end = (size_t)(at - text->at);
        if (at < text->end || !more)
            return word->end > word->begin && !failed(text->input->error) &&
                   (at < text->end || !input_broke_off(text->input));
        if (from == 0)
            pass_between_items(vcd, word->begin);
    }
}

void vcd_restart(struct vcd *vcd)
{
    skim_restart(vcd);
    if (vcd->fst)
        fst_restart(vcd);
    else
        text_return(&vcd->text, vcd->body);
    vcd->time = vcd->zero;
    vcd->comment_line = vcd->cut_line = 0;
}

void vcd_skip(struct vcd *vcd, int signal, bool skipped)
{
    if (vcd->signals[signal].skipped != skipped)
        identifiers_skip(&vcd->identifiers, signal, skipped);
    vcd->signals[signal].skipped = skipped;
}

/* A bad word that touches the end of the file was cut off, and all before it is good. */
static bool reject(struct vcd *vcd, struct vcd_word word, const char *problem)
{
    if (vcd->fst)
        return fst_is_damaged(vcd, "it holds an impossible time or value");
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

const char *vcd_stamp_problem(const struct vcd *vcd, const char *word, size_t length,
                              picoseconds *time)
{
    struct decimal count;
    if (scan_decimal(word + 1, &count) != word + length || count.digits < 0)
        return "is not a timestamp such as #1200";
    return scale(vcd, count, time) ? NULL : "is past the limit of 46 days; check the $timescale";
}

static bool read_timestamp(struct vcd *vcd, struct vcd_word word)
{
    picoseconds time = 0;
    const char *problem = vcd_stamp_problem(vcd, vcd->text.at, word.end, &time);
    if (problem)
        return reject(vcd, word, problem);
    if (time < vcd->time)
        return reject(vcd, word,
                      "is earlier than the timestamp before it; time must not run backwards, so "
                      "split or mend the file here");
    vcd->time = time;
    vcd->text.at += word.end;
    return true;
}

static bool read_keyword(struct vcd *vcd, struct vcd_word word)
{
    const char *text = vcd->text.at;
    bool is_closed = word.end > END_LENGTH && ends_in_end(text, word.end);
    struct words keyword =
        words_of("%.*s", (int)MIN(word.end - (is_closed ? END_LENGTH : 0), 40), text);
    if (is_one_of(keyword.text, "$comment $vcdclose $attrbegin $attrend"))
        vcd->comment_line = is_closed ? 0 : vcd->text.line;
    else if (!is_one_of(keyword.text, "$dumpvars $dumpall $dumpon $dumpoff $end $dumpports "
                                      "$dumpportsall $dumpportson $dumpportsoff"))
        return reject(vcd, word, "does not belong after $enddefinitions; were two files joined?");
    vcd->text.at += word.end;
    return true;
}

static void skip_comment_word(struct vcd *vcd, struct vcd_word word)
{
    if (ends_in_end(vcd->text.at, word.end))
        vcd->comment_line = 0;
    vcd->is_cut_short |= after_prefix(vcd->text.at, CUT_SHORT_MARK) != NULL;
    vcd->text.at += word.end;
    vcd_note_untidy(vcd, vcd->text.at);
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

/* Extended VCD gives a port's state as a letter, which also says who drives it. */
static void make_bits_of_states(char *states, size_t length)
{
    for (char *at = states; at < states + length; at++) {
        if (strchr("DdLl0", *at))
            *at = '0';
        else if (strchr("UuHh1", *at))
            *at = '1';
        else
            *at = strchr("ZTFf", *at) ? 'z' : 'x';
    }
}

/* The identifier is joined to a lone bit, and follows a port's two strengths. */
static bool peek_identifier(struct vcd *vcd, struct vcd_word value, char type, struct vcd_word *id)
{
    int words = type == 'p' ? 3 : 1;
    *id = (struct vcd_word){1, value.end};
    if (is_bit(type) && value.end > 1)
        return true;
    while (words > 0 && vcd_peek_word(vcd, id->end, id))
        words--;
    if (words > 0 && !input_broke_off(vcd->text.input))
        vcd->cut_line = vcd->text.line;
    return words == 0;
}

static int signal_named(const struct vcd *vcd, const char *id, size_t length)
{
    int signal = identifiers_find(&vcd->identifiers, id, length);
    if (signal == NO_SIGNAL && ends_in_end(id, length))
        return identifiers_find(&vcd->identifiers, id, length - END_LENGTH);
    return signal;
}

static bool read_change(struct vcd *vcd, struct vcd_word word, struct vcd_change *change)
{
    char type = lower_case(*vcd->text.at);
    bool is_scalar = type != 'b' && type != 'r' && type != 's' && type != 'p';
    if (is_scalar && !is_bit(type))
        return reject(vcd, word, "is not a timestamp or a value change; mend or remove it");
    struct vcd_word id;
    if (!peek_identifier(vcd, word, type, &id))
        return false;

    char *text = vcd->text.at;
    /* PyMTL leaves Python's 0b before the bits. */
    size_t prefix = type == 'b' && text[1] == '0' && text[2] == 'b' ? 3 : !is_scalar;
    *change = (struct vcd_change){vcd->time, text + prefix,
                                  signal_named(vcd, text + id.begin, id.end - id.begin),
                                  is_scalar ? 1 : (uint32_t)(word.end - prefix), type == 'r'};
    if (change->signal == NO_SIGNAL)
        return reject(vcd, (struct vcd_word){0, id.end},
                      "changes an identifier that no $var declares; mend or remove it");
    if (!value_is_well_formed(change, type))
        return reject(vcd, word, "is not a well-formed value; mend or remove it");
    if (type == 'p')
        make_bits_of_states(text + prefix, change->length);
    if (!is_all(text, id.end, false) || ends_in_end(text, id.end))
        vcd_note_untidy(vcd, text + id.end);
    text_pass(&vcd->text, id.end);
    return true;
}

bool vcd_next(struct vcd *vcd, struct vcd_change *change)
{
    for (struct vcd_word word; !vcd->cut_line && vcd_peek_word(vcd, 0, &word);) {
        pass_between_items(vcd, word.begin);
        word = (struct vcd_word){0, word.end - word.begin};
        char first = *vcd->text.at;
        if (vcd->comment_line)
            skip_comment_word(vcd, word);
        else if (first != '#' && first != '$')
            return read_change(vcd, word, change);
        else if (!(first == '#' ? read_timestamp(vcd, word) : read_keyword(vcd, word)))
            return false;
    }
    if (!vcd->cut_line && !input_broke_off(vcd->text.input))
        vcd->cut_line = vcd->comment_line;
    if (!vcd->cut_line && vcd->text.cut_short)
        vcd->cut_line = vcd->text.line;
    return false;
}

static double parse_real(const struct vcd_change *change)
{
    struct decimal number;
    const char *text = change->value;
    if (!change->is_number)
        return NAN;
    if (after_prefix(text + (*text == '-' || *text == '+'), "inf"))
        return *text == '-' ? -INFINITY : INFINITY;
    return scan_decimal(text, &number) == text + change->length ? decimal_value(number) : NAN;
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
