/* A VCD's declarations. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/vcd/fst.h"
#include "sim/vcd/parser.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SCOPE_DEPTH = 128, MAX_NAME = 1024, MAX_WIDTH = 1 << 20 };

/* A name, with room for its type, its width, its identifier and its range. */
enum { MAX_DECLARATION = MAX_NAME + 256 };

/* A keyword and the words up to its $end, with single spaces between them. */
struct declaration {
    char keyword[41];
    char text[MAX_DECLARATION + 1];
    size_t length;
    bool overlong;
};

struct header {
    struct vcd *vcd;
    const char *scopes[MAX_SCOPE_DEPTH + 1];
    int depth;
    double zero;
};

bool looks_like_vcd(const char *head)
{
    head += strspn(head, " \t\r\n");
    if (after_prefix(head, "META samplerate")) {
        head += strcspn(head, "\r\n");
        head += strspn(head, " \t\r\n");
    }
    return (head[0] == '$' && is_letter(head[1])) || strstr(head, "$enddefinitions");
}

static bool take_word(struct vcd *vcd, const char **text, size_t *length)
{
    struct vcd_word word;
    if (!vcd_peek_word(vcd, 0, &word))
        return vcd_fail(
            vcd,
            "the file ends before $enddefinitions, so it is cut short or is no VCD; save it again");
    *text = vcd->text.at + word.begin;
    *length = word.end - word.begin;
    text_pass(&vcd->text, word.end);
    return true;
}

static void add_word(struct declaration *declaration, const char *word, size_t length)
{
    size_t start = declaration->length + (declaration->length > 0);
    declaration->overlong |= start + length >= MAX_DECLARATION;
    if (declaration->overlong || length == 0)
        return;
    declaration->text[declaration->length] = ' ';
    memcpy(declaration->text + start, word, length);
    declaration->length = start + length;
    declaration->text[declaration->length] = '\0';
}

static bool read_declaration(struct vcd *vcd, struct declaration *declaration)
{
    const char *word = NULL;
    size_t length = 0;
    if (!take_word(vcd, &word, &length))
        return false;
    bool is_closed = ends_in_end(word, length);
    length = MIN(length - (is_closed ? END_LENGTH : 0), sizeof declaration->keyword - 1);
    memcpy(declaration->keyword, word, length);
    declaration->keyword[length] = declaration->text[0] = '\0';
    declaration->length = 0;
    declaration->overlong = false;
    bool is_meta = same_name(declaration->keyword, "META");
    if (*word != '$' && !is_meta)
        return vcd_fail(
            vcd, "expected a declaration such as $var, not '%s'; is $enddefinitions missing?",
            declaration->keyword);

    /* An identifier may be "$end", and sigrok's META line has no $end at all. */
    int identifier_at = same_name(declaration->keyword, "$var") ? 2 : -1;
    for (int count = 0; !is_closed && (!is_meta || count < 2); count++) {
        if (!take_word(vcd, &word, &length))
            return false;
        is_closed = count != identifier_at && ends_in_end(word, length);
        add_word(declaration, word, length - (is_closed ? END_LENGTH : 0));
    }
    return true;
}

/* Migen writes no $enddefinitions. */
static bool body_begins(struct vcd *vcd)
{
    struct vcd_word word;
    if (vcd->variable_count == 0 || !vcd_peek_word(vcd, 0, &word))
        return false;
    const char *text = vcd->text.at + word.begin;
    return *text == '#' || after_prefix(text, "$dumpvars");
}

static int declare_signal(struct vcd *vcd, const char *id, const char *type, int width)
{
    int signal = identifiers_declare(&vcd->identifiers, id);
    if (signal == vcd->signal_count) {
        enum vcd_kind kind = same_name(type, "integer") ? VCD_INTEGER : VCD_BITS;
        if (after_prefix(type, "real") || same_name(type, "shortreal"))
            kind = VCD_REAL;
        else if (same_name(type, "event"))
            kind = VCD_EVENT;
        else if (width == 0 || same_name(type, "string"))
            kind = VCD_STRING;
        *APPEND(vcd->signals, vcd->signal_count) =
            (struct vcd_signal){vcd->identifiers.texts[signal], kind, width};
    }
    return signal;
}

/* Joins "count [2]" into "count[2]", and takes the range off "data [7:0]". */
static void set_name(struct vcd_variable *variable, char *name, int width)
{
    char *out = name;
    for (const char *in = name + (*name == '\\'); *in; in++)
        if (in[0] != ' ' || in[1] != '[')
            *out++ = *in;
    *out = '\0';

    variable->left = width - 1;
    char *bracket = strrchr(name, '[');
    char *rest = bracket;
    long left = bracket ? strtol(bracket + 1, &rest, 10) : 0;
    if (bracket && bracket > name && *rest == ':') {
        long right = strtol(rest + 1, NULL, 10);
        if (MAX(left, right) < MAX_WIDTH && MIN(left, right) > -MAX_WIDTH &&
            labs(left - right) + 1 == width) {
            variable->left = (int)left;
            variable->right = (int)right;
        }
        *bracket = '\0';
    }
    variable->name = make_plain(copy_text(name));
}

/* Extended VCD gives a port's range in place of its width. */
static bool parse_width(const char *text, int64_t *width)
{
    char *rest = NULL;
    if (*text != '[')
        return parse_integer(text, width);
    long left = strtol(text + 1, &rest, 10);
    long right = *rest == ':' ? strtol(rest + 1, &rest, 10) : left;
    if (MAX(left, right) > MAX_WIDTH || MIN(left, right) < -MAX_WIDTH)
        return false;
    *width = labs(left - right) + 1;
    return strcmp(rest, "]") == 0;
}

static bool declare_variable(struct header *header, char *text)
{
    struct vcd *vcd = header->vcd;
    const char *type = next_item(&text, " ");
    const char *size = next_item(&text, " ");
    const char *id = next_item(&text, " ");
    int64_t width = 0;
    if (!id || !*text || !parse_width(size, &width) || width < 0 || width > MAX_WIDTH ||
        after_word(text, " $var "))
        return vcd_fail(vcd,
                        "this $var cannot be read; expected $var TYPE WIDTH ID NAME $end, with a "
                        "width of at most %d",
                        MAX_WIDTH);
    if (vcd->variable_count == MAX_VARIABLES)
        return vcd_fail(vcd, "this is past the limit of %d variables; dump fewer", MAX_VARIABLES);
    struct vcd_variable *variable = APPEND(vcd->variables, vcd->variable_count);
    variable->scope = header->scopes[header->depth];
    variable->signal = declare_signal(vcd, id, type, (int)width);
    set_name(variable, text, (int)width);
    return true;
}

static bool enter_scope(struct header *header, char *text)
{
    struct vcd *vcd = header->vcd;
    const char *outer = header->scopes[header->depth];
    next_item(&text, " ");
    if (header->depth == MAX_SCOPE_DEPTH || strlen(outer) + strlen(text) > MAX_NAME ||
        vcd->scope_count == MAX_VARIABLES)
        return vcd_fail(
            vcd,
            "the scopes are past the limit of %d deep, %d bytes in a path or %d in all; dump fewer",
            MAX_SCOPE_DEPTH, MAX_NAME, MAX_VARIABLES);
    char *path = make_plain(new_text("%s%s%s", outer, text, *text ? "." : ""));
    *APPEND(vcd->scopes, vcd->scope_count) = path;
    header->scopes[++header->depth] = path;
    return true;
}

static bool set_timescale(struct vcd *vcd, const char *text)
{
    struct decimal number;
    int shift = 0;
    const char *unit = scan_decimal(text, &number);
    if (!unit || number.digits <= 0 || !time_unit_shift(unit + (*unit == ' '), &shift))
        return vcd_fail(vcd, "'%.40s' is not a timescale; write one such as 1 ns", text);
    number.exponent += shift;
    vcd->exact_unit = decimal_value(number);
    return true;
}

static void note_rate(struct vcd *vcd, const char *text)
{
    if (text && !parse_hertz(text, &vcd->rate))
        vcd->rate = 0;
}

static void read_comment(struct vcd *vcd, const char *text)
{
    const char *optional_pins = after_prefix(text, OPTIONAL_PINS_MARK " ");
    if (optional_pins && !vcd->optional_pins)
        vcd->optional_pins = copy_text(optional_pins);
    vcd->is_cut_short |= after_prefix(text, CUT_SHORT_MARK) != NULL;
    note_rate(vcd, after_word(text, "channels at "));
}

static bool apply(struct header *header, struct declaration *declaration)
{
    struct vcd *vcd = header->vcd;
    const char *keyword = declaration->keyword;
    struct decimal number;
    if (declaration->overlong && is_one_of(keyword, "$var $scope"))
        return vcd_fail(vcd, "the name in this %s is past the limit of %d bytes; shorten it",
                        keyword, MAX_NAME);
    if (same_name(keyword, "$var"))
        return declare_variable(header, declaration->text);
    if (same_name(keyword, "$scope"))
        return enter_scope(header, declaration->text);
    if (same_name(keyword, "$timescale"))
        return set_timescale(vcd, declaration->text);
    if (same_name(keyword, "$upscope"))
        header->depth = MAX(header->depth - 1, 0);
    else if (same_name(keyword, "$timezero") && parse_decimal(declaration->text, &number))
        header->zero = decimal_value(number);
    else if (same_name(keyword, "META"))
        note_rate(vcd, after_word(declaration->text, "samplerate: "));
    else if (same_name(keyword, "$comment"))
        read_comment(vcd, declaration->text);
    return true;
}

bool vcd_open(struct vcd *vcd, struct input *input, double rate)
{
    *vcd = (struct vcd){.stamp = NO_STAMP_SHAPE};
    identifiers_open(&vcd->identifiers);
    text_open(&vcd->text, input);
    if (!fst_open_if_so(vcd))
        return false;
    struct header header = {.vcd = vcd, .scopes = {""}};
    struct declaration declaration;
    do {
        if (!read_declaration(vcd, &declaration) || !apply(&header, &declaration))
            return false;
    } while (!same_name(declaration.keyword, "$enddefinitions") && !body_begins(vcd));

    vcd->unit_is_assumed = vcd->exact_unit == 0 && rate <= 0;
    if (vcd->exact_unit == 0)
        vcd->exact_unit = rate > 0 ? (double)SECOND / rate : NANOSECOND;
    if (vcd->exact_unit > (double)TIME_LIMIT ||
        fabs(header.zero * vcd->exact_unit) > (double)TIME_LIMIT)
        return vcd_fail(vcd,
                        "the $timescale or $timezero is past the limit of 46 days; mend that line");
    if (vcd->exact_unit == floor(vcd->exact_unit))
        vcd->unit = (picoseconds)vcd->exact_unit;
    vcd->time = vcd->zero = llround(header.zero * vcd->exact_unit);
    vcd->body = text_mark(&vcd->text);
    if (vcd->fst)
        fst_restart(vcd);
    return !failed(input->error);
}

void vcd_close(struct vcd *vcd)
{
    for (int i = 0; i < vcd->variable_count; i++)
        free(vcd->variables[i].name);
    for (int i = 0; i < vcd->scope_count; i++)
        free(vcd->scopes[i]);
    free(vcd->optional_pins);
    free(vcd->signals);
    free(vcd->variables);
    free((void *)vcd->scopes);
    identifiers_close(&vcd->identifiers);
    text_close(&vcd->text);
    fst_close(vcd->fst);
    *vcd = (struct vcd){0};
}
