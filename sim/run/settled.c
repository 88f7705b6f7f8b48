/* Telling when a display has come to rest. */
#include "sim/run/settled.h"

/* What INH does before any data, as a reset takes hold, is no part of the first refresh. */
enum { INH_AS_BLOCK = MAX_BLOCKS, EARLY_INH_AS_BLOCK, CLOCK_AS_BLOCK };

void settler_flush(struct settler *settler)
{
    if (settler->written)
        settler->on_settled(settler->context, &settler->latest);
    settler->written = 0;
}

static void note_write(struct settler *settler, int block, picoseconds start)
{
    const struct chip *chip = settler->chip;
    if (settler->written >> block & 1 || start - settler->last_write >= settler->quiet)
        settler_flush(settler);
    settler->written |= 1U << block;
    settler->last_write = chip->now;
    struct state *latest = &settler->latest;
    if (!drives_are_equal(&latest->drive, &chip->drive))
        *latest = (struct state){chip->now,
                                 chip->drive,
                                 chip_clock_hz(chip),
                                 chip_clock_is_known(chip),
                                 chip->tally.latched == 0,
                                 latest->is_stalled,
                                 latest->stalled_at};
}

void settler_watch_clock(struct settler *settler)
{
    const struct chip *chip = settler->chip;
    struct state *latest = &settler->latest;
    int stalled_at = chip_stalled_at(chip);
    if (latest->is_stalled == (stalled_at != NOT_STALLED))
        return;
    /*
     * A write that does away with the need for a clock ends the stall as a part of its own state.
     */
    if (!latest->is_stalled || chip->last_external_tick > latest->time) {
        settler_flush(settler);
        latest->time = MAX(latest->time, chip->last_external_tick);
        settler->written = 1U << CLOCK_AS_BLOCK;
    }
    latest->is_stalled = !latest->is_stalled;
    latest->stalled_at = stalled_at;
}

static void on_transfer(void *context, const struct transfer_event *event)
{
    struct settler *settler = context;
    settler->follows_transfer = event->outcome == LATCHED;
    if (event->outcome == LATCHED)
        note_write(settler, event->block, event->frame->start);
}

/* The level that INH has at the start is no write. */
static void on_drive(void *context, picoseconds time)
{
    struct settler *settler = context;
    if (!settler->follows_transfer && time > settler->chip->setup.start)
        note_write(settler, settler->chip->tally.latched ? INH_AS_BLOCK : EARLY_INH_AS_BLOCK, time);
    settler->follows_transfer = false;
}

/* A state that began before its clock could be measured gets the first rate that is. */
static void on_clock(void *context)
{
    struct settler *settler = context;
    if (!settler->latest.clock_is_known)
        settler->latest.clock_hz = chip_clock_hz(settler->chip);
    settler->latest.clock_is_known = true;
}

void settler_start(struct settler *settler)
{
    settler->listener = (struct listener){
        .context = settler, .on_transfer = on_transfer, .on_drive = on_drive, .on_clock = on_clock};
    chip_listen(settler->chip, &settler->listener);
}
