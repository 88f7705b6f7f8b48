/*
 * A design's dump is read several times for a few wires. Text that an earlier pass found sound, and
 * with one item on each line, need not be parsed again: it is enough to search it for the lines
 * that end as a wanted identifier does, and for the timestamp above each.
 */
#include "sim/vcd/skim.h"

#include "sim/vcd/parser.h"

/* Finding a line costs as much as scanning a few, so the wanted ones must be rarer than that. */
enum { BLOCK = 32, TRIAL_BYTES = 1 << 16, FEWEST_BYTES_FOR_A_FIND = 96 };

void skim_restart(struct vcd *vcd)
{
    struct skim *skim = &vcd->skim;
    int64_t reached = text_mark(&vcd->text).offset;
    *skim = (struct skim){.tidy_from = skim->tidy_from,
                          .checked = MAX(skim->checked, reached),
                          .is_on = vcd->scanner == SCAN_FASTEST && !vcd->fst};
    for (int i = 0; skim->is_on && i < vcd->signal_count; i++) {
        const char *id = vcd->signals[i].id;
        size_t length = strlen(id);
        if (vcd->signals[i].skipped)
            continue;
        skim->is_on = skim->count < MOST_SOUGHT;
        if (skim->is_on)
            skim->sought[skim->count++] =
                (struct id_suffix){id[length - 1], (char)(length > 1 ? id[length - 2] : ' ')};
    }
}

#ifdef AVX2
AVX2 INLINE __m256i equal(__m256i bytes, char wanted)
{
    return _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(wanted));
}

AVX2 INLINE __m256i line_ends(const char *text)
{
    return equal(load_block(text), '\n') | equal(load_block(text), '\r');
}

/* The end of the first line that ends as is sought, or NULL. A first line of two bytes counts. */
AVX2 static const char *find_line_end(const struct skim *skim, const char *text, const char *end)
{
    if (end - text > 2 && ends_line(text[2]) && !ends_line(text[0]) && !ends_line(text[1]))
        return text + 2;
    for (const char *at = text + 3; at < end; at += BLOCK) {
        /* In a line of two bytes, the lone bit stands for the space before the identifier. */
        __m256i before =
            _mm256_blendv_epi8(load_block(at - 2), _mm256_set1_epi8(' '), line_ends(at - 3));
        __m256i found = _mm256_setzero_si256();
        for (const struct id_suffix *id = skim->sought; id < skim->sought + skim->count; id++)
            found |= equal(load_block(at - 1), id->last) & equal(before, id->before_last);
        uint32_t ends = (uint32_t)_mm256_movemask_epi8(found & line_ends(at));
        if (ends)
            return at + lowest_bit(ends) < end ? at + lowest_bit(ends) : NULL;
    }
    return NULL;
}

static const char *line_start(const char *first, const char *at)
{
    while (at > first && !ends_line(at[-1]))
        at--;
    return at;
}

AVX2 static const char *last_stamp(const char *first, const char *at)
{
    while (at > first) {
        if (at - first >= BLOCK && !_mm256_movemask_epi8(equal(load_block(at - BLOCK), '#'))) {
            at -= BLOCK;
            continue;
        }
        for (const char *stop = at - MIN(at - first, BLOCK); at > stop;)
            if (*--at == '#' && (at == first || ends_line(at[-1])))
                return at;
    }
    return NULL;
}

bool skim_next(struct vcd *vcd, const char *from, struct skimmed *found)
{
    struct skim *skim = &vcd->skim;
    const struct text *text = &vcd->text;
    int64_t offset = text_mark(text).offset + (from - text->at);
    if (!skim->is_on || offset < skim->tidy_from || offset >= skim->checked)
        return false;
    const char *end = from + MIN(text->end - from, skim->checked - offset);
    const char *line_end = find_line_end(skim, from, end);
    found->line = line_start(from, line_end ? line_end : end);
    found->stamp = last_stamp(from, found->line);
    found->is_sought = line_end;

    skim->finds++;
    skim->bytes += found->line - from;
    skim->is_on = skim->finds * FEWEST_BYTES_FOR_A_FIND < skim->bytes + TRIAL_BYTES;
    return true;
}
#endif
