/* Recording a run's states, and showing any moment of them. */
#include "sim/run/recording.h"

#include "sim/base/memory.h"
#include "sim/host/temporary.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STATES_REPLAYED = 1000 };

/* A live input may go on for days. */
enum { MOST_LIVE_BYTES = 1 << 27, MOST_LIVE_MARKS = 1 << 20 };

/* Four display bits to the byte: an hour of constant change is some 200 MB. */
struct record {
    struct settings settings;
    float clock_hz;
    int32_t stalled_at;
    bit enabled;
    uint8_t display[MAX_DISPLAY_BITS / 4];
};

static void add_state(struct recording *recording, picoseconds time)
{
    const struct chip *chip = recording->chip;
    struct record record;
    memset(&record, 0, sizeof record);
    record.settings = chip->drive.settings;
    record.clock_hz = (float)chip_clock_hz(chip);
    record.stalled_at = chip_stalled_at(chip);
    record.enabled = chip->drive.enabled;
    const bit *four = chip->drive.display;
    for (int i = 0; i < COUNT_OF(record.display); i++, four += 4)
        record.display[i] = (uint8_t)(four[0] | four[1] << 2 | four[2] << 4 | four[3] << 6);
    fwrite(&record, sizeof record, 1, recording->file);
    *APPEND(recording->times, recording->state_count) = time;
    recording->last = chip->drive;
}

static void add_mark(struct recording *recording, picoseconds time)
{
    int64_t warnings = recording->chip->diagnostics.warnings;
    if (recording->mark_count == 0 || recording->marks[recording->mark_count - 1].time != time)
        APPEND(recording->marks, recording->mark_count)->time = time;
    struct mark *mark = &recording->marks[recording->mark_count - 1];
    int earlier = recording_warned_until(recording, recording->mark_count - 1);
    mark->warned = MAX(mark->warned, earlier + (warnings > recording->warnings));
    recording->warnings = warnings;
}

static void forget(struct recording *recording)
{
    if (recording->file)
        fclose(recording->file);
    free(recording->marks);
    free(recording->times);
    recording->file = NULL;
    recording->marks = NULL;
    recording->times = NULL;
}

static bool has_room(struct recording *recording)
{
    if (recording->session->source.capture.is_live &&
        (recording->mark_count > MOST_LIVE_MARKS ||
         (size_t)recording->state_count > MOST_LIVE_BYTES / sizeof(struct record)))
        forget(recording);
    return recording->file != NULL;
}

static void on_transfer(void *context, const struct transfer_event *event)
{
    if (has_room(context) && event->outcome != FOR_ANOTHER_DEVICE && event->outcome != UNADDRESSED)
        add_mark(context, event->frame->end);
}

static void on_drive(void *context, picoseconds time)
{
    struct recording *recording = context;
    if (!has_room(recording))
        return;
    if (time > recording->start)
        add_mark(recording, time);
    if (!drives_are_equal(&recording->last, &recording->chip->drive))
        add_state(recording, time);
}

bool recording_start(struct recording *recording, struct session *session)
{
    struct chip *chip = session->chip;
    *recording = (struct recording){
        .start = chip->now,
        .diagnostics = &chip->diagnostics,
        .file = temporary_open(session->error),
        .session = session,
        .chip = chip,
        .listener = {.context = recording, .on_transfer = on_transfer, .on_drive = on_drive}};
    if (!recording->file)
        return false;

    add_state(recording, chip->now);
    chip_listen(chip, &recording->listener);
    return true;
}

static void stop_listening(struct recording *recording)
{
    if (recording->chip)
        chip_unlisten(recording->chip, &recording->listener);
    recording->chip = NULL;
}

bool recording_finish(struct recording *recording)
{
    const struct chip *chip = recording->chip;
    if (!recording->file || !chip)
        return false;
    if (chip_stalled_at(chip) != NOT_STALLED)
        add_state(recording,
                  MAX(chip->last_external_tick, recording->times[recording->state_count - 1]));
    recording->end = chip->now;
    stop_listening(recording);
    return temporary_flush(recording->file, "the recording", recording->session->error);
}

void recording_close(struct recording *recording)
{
    stop_listening(recording);
    forget(recording);
}

int count_until(const void *items, size_t size, int count, picoseconds time)
{
    int low = 0;
    for (int high = count; low < high;) {
        int middle = low + (high - low) / 2;
        picoseconds found = 0;
        memcpy(&found, (const char *)items + (size_t)middle * size, sizeof found);
        if (found <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int recording_marks_until(const struct recording *recording, picoseconds time)
{
    return count_until(recording->marks, sizeof *recording->marks, recording->mark_count, time);
}

static int state_at(const struct recording *recording, picoseconds time)
{
    return MAX(count_until(recording->times, sizeof time, recording->state_count, time) - 1, 0);
}

static double apply_state(const struct recording *recording, struct scene *scene, int index)
{
    struct record record;
    if (fseeko(recording->file, (int64_t)sizeof record * index, SEEK_SET) != 0 ||
        fread(&record, sizeof record, 1, recording->file) != 1)
        return 0;
    struct drive drive = {record.settings, record.enabled, {0}};
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        drive.display[i] = record.display[i / 4] >> i % 4 * 2 & 3;
    scene->clock_hz = record.clock_hz;
    scene_drive(scene, recording->times[index], &drive, record.stalled_at);
    return record.clock_hz;
}

double recording_show(const struct recording *recording, struct scene *scene, picoseconds time)
{
    picoseconds memory = glass_memory(&scene->glass);
    int last = state_at(recording, time);
    int first = MAX(state_at(recording, time - memory), last - MOST_STATES_REPLAYED);
    if (scene->glass.time <= time && scene->glass.time >= recording->times[first])
        first = state_at(recording, scene->glass.time);
    else
        scene_reset(scene, recording->times[first]);

    double clock_hz = 0;
    for (int i = first; i <= last; i++)
        clock_hz = apply_state(recording, scene, i);
    glass_advance(&scene->glass, time);
    if (recording->chip)
        fseeko(recording->file, 0, SEEK_END);
    return clock_hz;
}
