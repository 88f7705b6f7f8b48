/* ccbsim decode */
#include "frontends/cli/commands.h"
#include "frontends/cli/firmware.h"
#include "frontends/cli/stations.h"
#include "sim/base/bytes.h"
#include "sim/base/memory.h"
#include "sim/chip/describe.h"
#include "sim/script/encoder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct decoder {
    const struct options *options;
    struct session session;
    struct stations stations;
    struct diagnostics diagnostics; /* of them all */
    bool folds;
    int64_t printed, folded;
    struct raw_block {
        uint64_t hash;
        const struct raw_block *follows;
    } recent[16],
        *latest[UINT8_MAX + 2]; /* of raw transfers, and of each address's, to tell a repeat */
    struct receiver receiver;
};

struct entry {
    const struct frame *frame;
    const struct chip *chip; /* that took it, or NULL */
    const char *kind;
    const char *dd;
    struct words block;
    struct line what;
    bool is_news;
};

/* In wire order, each byte least significant bit first, as CCB sends its address. */
static struct line hex_of(const struct frame *frame, const char *between)
{
    bit bits[FRAME_CAPACITY];
    int count = frame_tail(frame, bits + FRAME_CAPACITY, FRAME_CAPACITY);
    struct line hex = {0};
    if (*between && frame->length > count)
        line_add(&hex, "(the first %" PRId64 " bits are not shown) ", frame->length - count);
    for (int i = 0; 8 * i < count; i++)
        line_add(&hex, "%s%02X", i ? between : "",
                 pack_byte(bits + FRAME_CAPACITY - count, count, i));
    return hex;
}

static void print_json_entry(const struct decoder *decoder, const struct entry *entry)
{
    const struct frame *frame = entry->frame;
    cJSON *item = cJSON_CreateObject();
    cJSON_AddNumberToObject(item, "time", to_seconds(frame->end));
    cJSON_AddItemToObject(item, "address",
                          frame->address == NO_ADDRESS ? cJSON_CreateNull()
                                                       : cJSON_CreateNumber(frame->address));
    cJSON_AddNumberToObject(item, "bits", (double)frame->length);
    cJSON_AddStringToObject(item, "bytes", hex_of(frame, "").text);
    if (frame->length > FRAME_CAPACITY)
        cJSON_AddNumberToObject(item, "bits_left_out", (double)(frame->length - FRAME_CAPACITY));
    cJSON_AddStringToObject(item, "kind", entry->kind);
    if (entry->chip)
        cJSON_AddStringToObject(item, "chip", entry->chip->model.part->name);
    if (entry->dd)
        cJSON_AddStringToObject(item, "dd", entry->dd);
    if (entry->dd || strcmp(entry->kind, "keys") == 0)
        cJSON_AddStringToObject(item, entry->dd ? "changes" : "keys",
                                entry->is_news ? entry->what.text : "");
    char *text = cJSON_PrintUnformatted(item);
    printf("%s\n  %s", decoder->printed ? "," : "", text ? text : "");
    cJSON_free(text);
    cJSON_Delete(item);
}

static void end_fold(struct decoder *decoder)
{
    if (decoder->folded > 0 && !decoder->options->json)
        printf("%15s%" PRId64 " transfer%s with no change\n", "", decoder->folded,
               plural(decoder->folded));
    decoder->folded = 0;
}

static void print_entry(struct decoder *decoder, const struct entry *entry)
{
    const struct frame *frame = entry->frame;
    if (decoder->folds && !entry->is_news) {
        decoder->folded++;
        return;
    }
    end_fold(decoder);
    if (decoder->options->json)
        print_json_entry(decoder, entry);
    else
        printf(
            "%11s s  %s %4" PRId64 " bits  %s%s%s\n", fixed_words(to_seconds(frame->end), 6).text,
            frame->address == NO_ADDRESS ? "---" : words_of("%02XH", (unsigned)frame->address).text,
            frame->length, entry->block.text,
            entry->block.text[0] && entry->what.length ? ": " : "", entry->what.text);
    decoder->printed++;
    if (decoder->session.capture.input.is_stream)
        fflush(stdout);
}

/*
 * The final bits of a raw transfer may choose a block, or may be data. So it is a repeat only if it
 * equals the last with the same address, length and final bits, and does not come out of turn.
 */
static void describe_raw(struct decoder *decoder, struct entry *entry)
{
    const struct frame *frame = entry->frame;
    bit tail[3] = {0};
    frame_tail(frame, tail + 3, 3);
    entry->what = hex_of(frame, " ");
    uint64_t hash = (uint64_t)(frame->address + 2) * 1031 + (uint64_t)frame->length;
    struct raw_block *block =
        &decoder->recent[(hash + (uint64_t)(tail[0] * 4 + tail[1] * 2 + tail[2])) %
                         COUNT_OF(decoder->recent)];
    for (const char *digit = entry->what.text; *digit; digit++)
        hash = hash_step(hash, (uint8_t)*digit);

    struct raw_block **latest = &decoder->latest[frame->address - NO_ADDRESS];
    bool is_in_turn = *latest == block || *latest == block->follows || !block->follows;
    entry->is_news = block->hash != hash || !is_in_turn || frame->length > FRAME_CAPACITY;
    *block = (struct raw_block){hash, *latest};
    *latest = block;
}

static void describe_latch(struct station *station, struct entry *entry, int block)
{
    const struct chip *chip = station->chip;
    const struct drive *drive = &chip->drive;
    const struct transfer *transfer =
        layout_transfer(&chip->model.layout, block, drive->settings.of[SET_DUTY]);
    entry->dd = chip->model.layout.dd[block];
    entry->block =
        words_of("%s%s%s%s", *entry->dd ? "DD " : "", entry->dd, *entry->dd && transfer ? ", " : "",
                 transfer ? transfer_words(transfer).text : "");
    if (chip->model.part->resets_itself && drive->enabled != station->before.enabled)
        line_item(&entry->what, "%s", enable_words(chip->model.part, drive->enabled).text);
    describe_settings(&entry->what, &chip->model, &station->before.settings, &drive->settings,
                      chip_clock_hz(chip));
    describe_display_change(&entry->what, station->before.display, drive->display);

    bool defines = memcmp(station->before.display, drive->display, sizeof drive->display) != 0;
    if (!transfer)
        line_item(&entry->what, drive->settings.of[SET_DUTY] > 0 ? "not used in this duty"
                                                                 : "held until the duty is known");
    else if (defines && entry->what.length == 0)
        line_add(&entry->what, "all off");
    entry->is_news = entry->what.length > 0;
    if (!entry->is_news)
        line_add(&entry->what, "no change");
    station->before = *drive;
}

static void on_transfer(void *context, const struct transfer_event *event)
{
    static const struct {
        const char *kind, *words;
    } outcomes[] = {[LATCHED] = {"latched", ""},
                    [KEYS_READ] = {"keys", "key read"},
                    [FOR_ANOTHER_DEVICE] = {"other", "for another device"},
                    [UNADDRESSED] = {"unaddressed", "no address"},
                    [EMPTY] = {"empty", "no data"},
                    [UNKNOWN_DD] = {"unknown-dd", "unknown DD"}};
    struct station *station = context;
    struct decoder *decoder = station->stations->context;
    if (station_for(station->stations, event->frame->address) != station)
        return;
    struct entry entry = {.frame = event->frame,
                          .chip =
                              station_is_for(station, event->frame->address) ? station->chip : NULL,
                          .kind = outcomes[event->outcome].kind,
                          .block = words_of("%s", outcomes[event->outcome].words),
                          .is_news = true};
    if (event->outcome == LATCHED)
        describe_latch(station, &entry, event->block);
    else if (event->outcome != KEYS_READ)
        describe_raw(decoder, &entry);
    else if (event->keys_are_known)
        describe_keys(&entry.what, event->keys);
    else
        line_add(&entry.what, station->chip->setup.wired & WIRE(DO) ? "invalid, since DO was high"
                                                                    : "unknown without DO");
    print_entry(decoder, &entry);
}

static void decode_raw(struct decoder *decoder)
{
    const struct sample *samples = NULL;
    struct session *session = &decoder->session;
    picoseconds until = decoder->options->run.until;
    bool started = false;
    for (size_t count = 0;
         (count = session_take(session, until, &samples)) || session_is_waiting(session, until);) {
        if (!started && count > 0)
            receiver_start(&decoder->receiver, 0, samples[0]);
        started |= count > 0;
        for (size_t i = 0; i < count; i++) {
            if (!receiver_step(&decoder->receiver, samples[i]))
                continue;
            struct entry entry = {.frame = &decoder->receiver.frame, .kind = "raw"};
            describe_raw(decoder, &entry);
            print_entry(decoder, &entry);
        }
    }
}

static void decode(struct decoder *decoder)
{
    struct session *session = &decoder->session;
    struct chip *chip = session->chip;
    if (decoder->options->json)
        printf("{\"format\": %d, \"chip\": %s, \"transfers\": [", JSON_FORMAT,
               chip ? words_of("\"%s\"", chip->model.part->name).text : "null");
    else
        print_choices(stderr, session);
    if (chip) {
        decoder->stations = (struct stations){session, on_transfer, decoder};
        stations_start(&decoder->stations);
        for (int i = 1; i < decoder->stations.count && !decoder->options->json; i++)
            print_driver(stderr, "and", decoder->stations.list[i].chip, "from the traffic");
        session_finish(session);
        stations_finish(&decoder->stations, &decoder->diagnostics);
        if (!session->board.is_cut_short)
            board_check_keys_were_pressed(&session->board);
    } else {
        fprintf(stderr,
                "note: %s\nnote: the bytes below are in wire order, least significant bit first\n",
                session->doubt.text);
        decode_raw(decoder);
        decoder->diagnostics.muted = decoder->options->run.ignore;
        if (decoder->options->strict)
            report(&decoder->diagnostics, warning_of("no-transfer", 0, 0),
                   "with no part to hold the transfers against, --strict has checked nothing; give "
                   "--chip or --layout");
        capture_report(&session->capture, decoder->options->run.until, &decoder->diagnostics);
    }
    end_fold(decoder);
    if (decoder->options->json) {
        fputs("],\n \"diagnostics\": ", stdout);
        print_json(stdout, diagnostics_json(&decoder->diagnostics));
        puts("}");
    } else {
        fflush(stdout);
        print_serial(stderr, session);
        print_diagnostics(stderr, &decoder->diagnostics);
    }
}

enum status run_decode(const struct options *options, struct error *error)
{
    struct decoder *decoder = NEW(struct decoder);
    struct run_options run = options->run;
    run.is_thorough = run.capture.may_be_live = true;
    decoder->options = options;
    decoder->folds = options->changes || (isatty(STDOUT_FILENO) && !options->json);
    if (session_open(&decoder->session, input_open(options->files[0], error), &run))
        decode(decoder);
    bool warned = decoder->diagnostics.warnings > 0;
    stations_close(&decoder->stations);
    session_close(&decoder->session);
    free(decoder);
    return options->strict && warned ? DIFFERS : DONE;
}
