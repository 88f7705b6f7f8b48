/* From a transfer in the notation to its spans. Users' layouts come this way too, so it checks. */
#include "models/layout.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct compiler {
    struct layout *layout;
    struct transfer transfer;
    const struct control_map *control;
    int display_bits;
    bool seen[SPAN_ZERO][MAX_DISPLAY_BITS];
    char *problem;
};

PRINTF_LIKE(2) static bool reject(const struct compiler *compiler, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(compiler->problem, LAYOUT_PROBLEM_SIZE, format, arguments);
    va_end(arguments);
    return false;
}

static bool place(struct compiler *compiler, enum span_kind kind, int index)
{
    struct layout *layout = compiler->layout;
    struct transfer *transfer = &compiler->transfer;
    if (transfer->span_count > 0) {
        struct span *last = &layout->spans[layout->span_count - 1];
        if (last->kind == kind && last->position + last->count == transfer->length &&
            (kind == SPAN_ZERO || last->index + last->count == index)) {
            last->count++;
            return true;
        }
    }
    if (layout->span_count == MAX_SPANS)
        return reject(compiler, "the layout is past the limit of %d separate fields", MAX_SPANS);
    layout->spans[layout->span_count++] = (struct span){kind, transfer->length, 1, index};
    transfer->span_count++;
    return true;
}

static bool add_bit(struct compiler *compiler, const char *name)
{
    struct transfer *transfer = &compiler->transfer;
    if (same_name(name, "x"))
        return true;
    if (same_name(name, "0"))
        return place(compiler, SPAN_ZERO, 0);

    int d = name_number(name, "D");
    int index = d ? d - 1 : control_find(compiler->control, name);
    enum span_kind kind = d ? SPAN_DISPLAY : SPAN_CONTROL;
    if (index < 0)
        return reject(compiler, "'%s' is not a D number, 0, x or a control bit of this part", name);
    if (d > compiler->display_bits)
        return reject(compiler, "%s is past D%d, the last in this duty", name,
                      compiler->display_bits);
    if (compiler->seen[kind][index])
        return reject(compiler, "%s appears twice", name);
    compiler->seen[kind][index] = true;

    if (d && (!transfer->first_d || d < transfer->first_d))
        transfer->first_d = d;
    transfer->last_d = MAX(transfer->last_d, d);
    transfer->has_control |= !d;
    return place(compiler, kind, index);
}

static bool ends_with(const char *text, const char *tail)
{
    return strlen(text) >= strlen(tail) && strcmp(text + strlen(text) - strlen(tail), tail) == 0;
}

static bool select_block(struct compiler *compiler, const char *dd)
{
    struct layout *layout = compiler->layout;
    int block = 0;
    for (; block < layout->block_count && strcmp(layout->dd[block], dd) != 0; block++)
        if (ends_with(layout->dd[block], dd) || ends_with(dd, layout->dd[block]))
            return reject(compiler, "DD '%s' cannot be told from the earlier DD '%s'", dd,
                          layout->dd[block]);
    if (block == MAX_BLOCKS)
        return reject(compiler, "the layout is past the limit of %d DD codes", MAX_BLOCKS);

    int duty = compiler->transfer.duty;
    if (block == layout->block_count)
        snprintf(layout->dd[layout->block_count++], sizeof layout->dd[0], "%s", dd);
    else if (duty == ANY_DUTY || layout_transfer(layout, block, duty))
        return reject(compiler, "an earlier transfer has DD '%s' in the same duty", dd);
    compiler->transfer.block = block;
    return true;
}

static bool add_dd(struct compiler *compiler, const char *text)
{
    char dd[MAX_DD_BITS + 1] = "";
    int length = 0;
    for (; *text; text++) {
        if (*text == ' ' || *text == '\t')
            continue;
        if ((*text != '0' && *text != '1') || length == MAX_DD_BITS)
            return reject(compiler, "after '|' comes DD: at most %d zeros and ones", MAX_DD_BITS);
        dd[length++] = *text;
    }
    compiler->transfer.length += length;
    return select_block(compiler, dd);
}

static bool add_bits(struct compiler *compiler, const char *text)
{
    struct notation names = notation_start(text);
    while (notation_next(&names) && *names.word != '|') {
        if (compiler->transfer.length >= MAX_TRANSFER_BITS - MAX_DD_BITS)
            return reject(compiler, "it is past the limit of %d bits before DD",
                          MAX_TRANSFER_BITS - MAX_DD_BITS);
        if (!add_bit(compiler, names.name))
            return false;
        compiler->transfer.length++;
    }
    if (names.malformed)
        return reject(compiler, "'%.*s' is not a name, a range like D1-D8 or a repeat like 0*4",
                      MIN(names.word_length, 40), names.word);
    if (compiler->transfer.length == 0)
        return reject(compiler, "it has no bits before DD");
    return add_dd(compiler, *names.word == '|' ? names.word + 1 : "");
}

bool layout_add(struct layout *layout, const struct transfer_spec *spec,
                const struct pinout *pinout, const struct control_map *control,
                char problem[LAYOUT_PROBLEM_SIZE])
{
    struct compiler compiler = {
        .layout = layout,
        .transfer = {.duty = spec->duty, .mode = spec->mode, .first_span = layout->span_count},
        .control = control,
        .problem = problem};
    problem[0] = '\0';
    for (int duty = 1; duty <= MAX_DUTY; duty++)
        if (spec->duty == ANY_DUTY || spec->duty == duty)
            compiler.display_bits = MAX(compiler.display_bits, pinout->display_bits[duty]);

    if (compiler.display_bits == 0)
        return reject(&compiler, "this part has no 1/%d duty", spec->duty);
    if (layout->transfer_count == MAX_TRANSFERS)
        return reject(&compiler, "the layout is past the limit of %d transfers", MAX_TRANSFERS);
    if (!add_bits(&compiler, spec->bits))
        return false;
    layout->transfers[layout->transfer_count++] = compiler.transfer;
    return true;
}
