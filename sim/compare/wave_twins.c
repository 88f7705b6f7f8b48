/* Passing over the changes that two dumps share. */
#include "sim/compare/wave_twins.h"

#include "sim/base/memory.h"
#include "sim/compare/wave_side.h"

#include <stdlib.h>

struct twins {
    bool spell_alike; /* the same text means the same in both files */
    int64_t round;
    struct twin {
        int track;     /* the actual side's first, if it has one signal for all the same tracks */
        int64_t round; /* in which its value was last set */
    } of[];            /* each of the expected side's signals */
};

enum { NO_TWIN = NO_TRACK - 1 };

static bool chains_are_alike(const struct waves *waves, int track)
{
    for (; track != NO_TRACK; track = waves->tracks[track].next[EXPECTED])
        if (!waves->tracks[track].present[ACTUAL] ||
            waves->tracks[track].next[EXPECTED] != waves->tracks[track].next[ACTUAL])
            return false;
    return true;
}

struct twins *twins_find(const struct waves *waves)
{
    const struct wave_file *ours = &waves->files[EXPECTED];
    const struct wave_file *theirs = &waves->files[ACTUAL];
    int count = ours->vcd.signal_count;
    struct twins *twins = allocate(1, sizeof *twins + (size_t)count * sizeof *twins->of);
    twins->spell_alike = count == theirs->vcd.signal_count && waves->options.offset == 0 &&
                         ours->vcd.exact_unit == theirs->vcd.exact_unit &&
                         ours->vcd.zero == theirs->vcd.zero;
    for (int i = 0; i < count; i++) {
        twins->of[i].track = chains_are_alike(waves, ours->tracks[i]) ? ours->tracks[i] : NO_TWIN;
        twins->spell_alike = twins->spell_alike && twins->of[i].track == theirs->tracks[i] &&
                             strcmp(ours->vcd.signals[i].id, theirs->vcd.signals[i].id) == 0;
    }
    return twins;
}

static bool is_spelt_alike(const struct vcd_change *a, const struct vcd_change *b)
{
    if (a->length != b->length || a->is_number != b->is_number)
        return false;
    if (a->length > 0 && a->length <= WORD_SIZE)
        return first_bytes(load_word(a->value) ^ load_word(b->value), a->length) == 0;
    return memcmp(a->value, b->value, a->length) == 0;
}

static size_t pending(const struct wave_file *file)
{
    return (size_t)(file->end - file->next);
}

static size_t count_twins(const struct twins *twins, const struct waves *waves)
{
    const struct wave_file *actual = &waves->files[ACTUAL];
    const struct vcd_change *ours = waves->files[EXPECTED].next;
    const struct vcd_change *theirs = actual->next;
    size_t most = MIN(pending(&waves->files[EXPECTED]), pending(actual));
    size_t i = 0;
    while (i < most && ours[i].time == theirs[i].time - waves->options.offset &&
           ours[i].time <= waves->options.until &&
           twins->of[ours[i].signal].track == actual->tracks[theirs[i].signal] &&
           is_spelt_alike(&ours[i], &theirs[i]))
        i++;
    return i;
}

static void note_on_both(struct waves *waves, picoseconds time)
{
    waves_note_change(waves, EXPECTED, time);
    waves_note_change(waves, ACTUAL, time);
}

/* Both sides make the expected side's next changes. Only each signal's last one leaves a trace. */
static void apply_twins(struct twins *twins, struct waves *waves, size_t count)
{
    struct wave_file *file = &waves->files[EXPECTED];
    const struct vcd_change *first = file->next;
    file->next += count;
    for (const struct vcd_change *change = first;
         change < file->next &&
         MAX(waves->extents[EXPECTED].first_change, waves->extents[ACTUAL].first_change) == NEVER;
         change++)
        if (twins->of[change->signal].track != NO_TRACK)
            note_on_both(waves, change->time);

    picoseconds latest = LONG_AGO;
    int64_t round = ++twins->round;
    for (const struct vcd_change *change = file->next; change-- > first;) {
        struct twin *twin = &twins->of[change->signal];
        if (twin->round == round || twin->track == NO_TRACK)
            continue;
        twin->round = round;
        latest = MAX(latest, change->time);
        struct value value = wave_value(&file->vcd, change);
        for (int i = twin->track; i != NO_TRACK; i = waves->tracks[i].next[EXPECTED])
            waves->tracks[i].values[EXPECTED] = waves->tracks[i].values[ACTUAL] = value;
    }
    note_on_both(waves, latest);
}

static void take_same_text(struct twins *twins, struct waves *waves)
{
    struct wave_file *file = &waves->files[EXPECTED];
    while (pending(file) == 0) {
        struct vcd_place before = vcd_place(&file->vcd);
        file->next = file->changes;
        file->end = file->changes + vcd_scan(&file->vcd, file->changes, WAVE_BATCH);
        if (pending(file) == 0 || file->vcd.time > waves->options.until ||
            !vcd_follow(&waves->files[ACTUAL].vcd, &file->vcd, before))
            return;
        apply_twins(twins, waves, pending(file));
    }
}

void twins_take(struct twins *twins, struct waves *waves)
{
    struct wave_file *files = waves->files;
    for (size_t count = 0; (count = count_twins(twins, waves));) {
        apply_twins(twins, waves, count);
        files[ACTUAL].next += count;
        if (twins->spell_alike && pending(&files[EXPECTED]) == 0 && pending(&files[ACTUAL]) == 0)
            take_same_text(twins, waves);
        /* Each reads as much as the other has left, so that they run out together. */
        for (enum side side = EXPECTED; side < SIDES; side++)
            if (pending(&files[side]) == 0)
                waves_read_ahead(waves, side,
                                 pending(&files[!side]) ? pending(&files[!side]) : WAVE_BATCH);
    }
}
