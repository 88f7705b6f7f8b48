/* ccbsim decode */
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"
#include "sim/host/temporary.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

struct decoder {
    const struct options *options;
    struct session session;
    struct diagnostics diagnostics;
    FILE *file; /* the lines wait in a temporary one for as long as the run may be refuted */
    bool folds;
    int64_t printed, folded;
};

static void end_fold(struct decoder *decoder)
{
    if (decoder->folded > 0 && !decoder->options->json)
        fprintf(decoder->file, "%15s%" PRId64 " transfer%s with no change\n", "", decoder->folded,
                plural(decoder->folded));
    decoder->folded = 0;
}

static void print_json_entry(const struct decoder *decoder, const struct transfer_entry *entry)
{
    cJSON *item = transfer_json(entry);
    char *text = cJSON_PrintUnformatted(item);
    fprintf(decoder->file, "%s\n  %s", decoder->printed ? "," : "", text ? text : "");
    cJSON_free(text);
    cJSON_Delete(item);
}

static void print_entry(void *context, const struct transfer_entry *entry)
{
    struct decoder *decoder = context;
    const struct frame *frame = entry->frame;
    if (decoder->folds && !entry->is_news) {
        decoder->folded++;
        return;
    }
    end_fold(decoder);
    if (decoder->options->json)
        print_json_entry(decoder, entry);
    else
        fprintf(decoder->file, "%11s s  %s %4" PRId64 " bits  %s%s%s\n",
                fixed_words(to_seconds(frame->end), 6).text, bus_address_words(frame->address).text,
                frame->length, entry->block.text,
                entry->block.text[0] && entry->what.length ? ": " : "", entry->what.text);
    decoder->printed++;
    if (decoder->session.source.capture.input.is_stream)
        fflush(decoder->file);
}

static void print_heading(const struct decoder *decoder)
{
    const struct session *session = &decoder->session;
    const struct chip *chip = session->chip;
    if (decoder->options->json)
        printf("{\"format\": %d, \"chip\": %s, \"transfers\": [", JSON_FORMAT,
               chip ? words_of("\"%s\"", chip->model.part->name).text : "null");
    else
        print_choices(stderr, session);
    if (!chip)
        fprintf(stderr,
                "note: %s\nnote: the bytes below are in wire order, least significant bit first\n",
                session->doubt.text);
}

static void release_lines(struct decoder *decoder)
{
    char block[1 << 16];
    struct error trouble = {""};
    struct input lines = input_adopt(decoder->file, "the transfers", &trouble);
    decoder->session.is_refuted |= failed(&trouble);
    lines.error = decoder->session.error;
    if (!decoder->session.is_refuted) {
        print_heading(decoder);
        for (size_t size = 0; (size = input_read(&lines, block, sizeof block));)
            fwrite(block, 1, size, stdout);
    }
    input_close(&lines);
}

static void print_ending(struct decoder *decoder)
{
    struct session *session = &decoder->session;
    if (!session->chip && decoder->options->strict)
        report(&decoder->diagnostics, warning_of("no-transfer", 0, 0),
               "with no part to hold the transfers against, --strict has checked nothing; give "
               "--chip or --layout");
    if (session->chip && !session->board.is_cut_short)
        board_check_keys_were_pressed(&session->board);
    if (decoder->options->json) {
        fputs("],\n \"diagnostics\": ", stdout);
        print_json(stdout, diagnostics_json(&decoder->diagnostics));
        puts("}");
        return;
    }
    struct report *results = report_new(session);
    fflush(stdout);
    print_serial(stderr, results);
    print_diagnostics(stderr, &decoder->diagnostics);
    report_free(results);
}

static void decode(struct decoder *decoder)
{
    struct session *session = &decoder->session;
    bool must_wait = session->may_be_refuted;
    decoder->file = must_wait ? temporary_open(session->error) : stdout;
    /* Without room for the lines, the run is made again after a search that leaves no doubt. */
    session->is_refuted = !decoder->file;
    if (!decoder->file)
        return;
    if (!must_wait)
        print_heading(decoder);
    list_transfers(session, print_entry, decoder, &decoder->diagnostics);
    end_fold(decoder);
    if (must_wait)
        release_lines(decoder);
    if (!session->is_refuted)
        print_ending(decoder);
}

enum status run_decode(const struct options *options, struct error *error)
{
    struct decoder *decoder = NEW(struct decoder);
    struct run_options run = options->run;
    run.runs_every_driver = run.may_repeat = run.capture.may_be_live = true;
    do {
        *decoder = (struct decoder){options, .folds = options->changes ||
                                                      (isatty(STDOUT_FILENO) && !options->json)};
        if (session_open(&decoder->session, input_open(options->files[0], error), &run))
            decode(decoder);
        else
            session_blame_guess(&decoder->session);
        session_close(&decoder->session);
        run.may_repeat = false;
        if (decoder->session.is_refuted)
            *error = (struct error){""};
    } while (decoder->session.is_refuted);
    bool warned = decoder->diagnostics.warnings > 0;
    free(decoder);
    return options->strict && warned ? DIFFERS : DONE;
}
