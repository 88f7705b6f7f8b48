/*
 * A design's dump is read several times for a few wires. Text that an earlier pass found sound, and
 * with one item on each line, need not be parsed again: it is enough to search it for the lines
 * that end as a wanted identifier does, and for the timestamp above each.
 */
#define _GNU_SOURCE // NOLINT: memrchr is not in POSIX
#include "sim/vcd/sieve.h"

#include "sim/vcd/parser.h"

/* Finding a line costs as much as scanning a few, so the wanted ones must be rarer than that. */
enum { BLOCK = 32, TRIAL_BYTES = 1 << 16, FEWEST_BYTES_FOR_A_FIND = 96 };

void sieve_restart(struct vcd *vcd)
{
    struct sieve *sieve = &vcd->sieve;
    int64_t reached = text_mark(&vcd->text).offset;
    *sieve = (struct sieve){.tidy_from = sieve->tidy_from,
                            .checked = MAX(sieve->checked, reached),
                            .is_on = vcd->scanner == SCAN_FASTEST && !vcd->fst};
    for (int i = 0; sieve->is_on && i < vcd->signal_count; i++) {
        const char *id = vcd->signals[i].id;
        size_t length = strlen(id);
        if (vcd->signals[i].skipped)
            continue;
        sieve->is_on = sieve->count < MOST_SOUGHT;
        if (sieve->is_on)
            sieve->sought[sieve->count++] =
                (struct id_ending){id[length - 1], (char)(length > 1 ? id[length - 2] : ' ')};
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
AVX2 static const char *find_ending(const struct sieve *sieve, const char *text, const char *end)
{
    if (end - text > 2 && ends_line(text[2]) && !ends_line(text[0]) && !ends_line(text[1]))
        return text + 2;
    for (const char *at = text + 3; at < end; at += BLOCK) {
        /* In a line of two bytes, the lone bit stands for the space before the identifier. */
        __m256i before =
            _mm256_blendv_epi8(load_block(at - 2), _mm256_set1_epi8(' '), line_ends(at - 3));
        __m256i found = _mm256_setzero_si256();
        for (const struct id_ending *id = sieve->sought; id < sieve->sought + sieve->count; id++)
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

static const char *last_stamp(const char *first, const char *at)
{
    while ((at = memrchr(first, '#', (size_t)(at - first))) && at > first && !ends_line(at[-1]))
        continue;
    return at;
}

bool sieve_next(struct vcd *vcd, const char *from, struct sieved *found)
{
    struct sieve *sieve = &vcd->sieve;
    const struct text *text = &vcd->text;
    int64_t offset = text_mark(text).offset + (from - text->at);
    if (!sieve->is_on || offset < sieve->tidy_from || offset >= sieve->checked)
        return false;
    const char *end = from + MIN(text->end - from, sieve->checked - offset);
    const char *ending = find_ending(sieve, from, end);
    found->line = line_start(from, ending ? ending : end);
    found->stamp = last_stamp(from, found->line);
    found->is_sought = ending;

    sieve->finds++;
    sieve->bytes += found->line - from;
    sieve->is_on = sieve->finds * FEWEST_BYTES_FOR_A_FIND < sieve->bytes + TRIAL_BYTES;
    return true;
}
#endif
