/* ccbsim info */
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct activity {
    int64_t edges;
    bit level; /* the last that was defined */
};

/* An edge is a change from 0 to 1 or back, whatever X lay between. Returns the first time. */
static picoseconds count_edges(struct capture *capture, struct activity *activity)
{
    picoseconds start = NEVER;
    for (int i = 0; i < capture->channel_count; i++)
        activity[i].level = BIT_UNDEFINED;
    capture_restart(capture, true);
    for (size_t count = 0; (count = capture_read(capture));) {
        start = MIN(start, capture->edges[0].time);
        for (size_t i = 0; i < count; i++) {
            struct activity *channel = &activity[capture->edges[i].channel];
            bit level = capture->edges[i].level;
            channel->edges += channel->level + level == 1;
            channel->level = level == BIT_UNDEFINED ? channel->level : level;
        }
    }
    capture->end = start == NEVER ? 0 : capture->end;
    return start == NEVER ? 0 : start;
}

/* Scopes are shown only where they are needed to tell channels apart. */
static bool share_one_scope(const struct capture *capture)
{
    const struct channel *first = &capture->channels[0];
    for (int i = 1; i < capture->channel_count; i++) {
        const struct channel *channel = &capture->channels[i];
        if (channel->leaf - channel->name != first->leaf - first->name ||
            strncmp(channel->name, first->name, (size_t)(first->leaf - first->name)) != 0)
            return false;
    }
    return true;
}

static void print_text(const struct capture *capture, const struct activity *activity,
                       picoseconds start)
{
    bool short_names = share_one_scope(capture);
    printf("format      %s\nrate        %s%s\nduration    %s, from %s\n\n%12s  channel\n",
           capture_description(capture),
           capture->rate > 0 ? hertz_words(capture->rate).text : "not stated",
           capture->rate_is_guess ? " or a multiple, to judge by the times" : "",
           time_words(capture->end - start).text, time_words(start).text, "edges");
    for (int i = 0; i < capture->channel_count; i++) {
        const struct channel *channel = &capture->channels[i];
        printf("%12" PRId64 "  %s", activity[channel->same_as].edges,
               short_names ? channel->leaf : channel->name);
        if (channel->analog)
            printf(" (analog: %sthreshold %s, hysteresis %s)",
                   channel->has_levels ? words_of("%s to %s, ", volt_words(channel->low_volts).text,
                                                  volt_words(channel->high_volts).text)
                                             .text
                                       : "",
                   volt_words((channel->low + channel->high) / 2).text,
                   volt_words(channel->high - channel->low).text);
        putchar('\n');
    }
}

static cJSON *info_json(const struct capture *capture, const struct activity *activity,
                        picoseconds start)
{
    bool short_names = share_one_scope(capture);
    cJSON *report = new_json();
    cJSON_AddStringToObject(report, "type", capture_type(capture));
    cJSON_AddItemToObject(report, "rate",
                          capture->rate > 0 && !capture->rate_is_guess
                              ? cJSON_CreateNumber(capture->rate)
                              : cJSON_CreateNull());
    cJSON_AddNumberToObject(report, "start", to_seconds(start));
    cJSON_AddNumberToObject(report, "end", to_seconds(capture->end));
    cJSON_AddNumberToObject(report, "duration", to_seconds(capture->end - start));
    cJSON_AddBoolToObject(report, "truncated", capture->cut_short[0] != '\0');
    cJSON_AddNumberToObject(report, "gaps", (double)capture->gaps.count);
    cJSON *channels = cJSON_AddArrayToObject(report, "channels");
    for (int i = 0; i < capture->channel_count; i++) {
        const struct channel *channel = &capture->channels[i];
        cJSON *item = cJSON_CreateObject();
        cJSON_AddStringToObject(item, "name", short_names ? channel->leaf : channel->name);
        cJSON_AddNumberToObject(item, "edges", (double)activity[channel->same_as].edges);
        if (channel->analog) {
            cJSON_AddNumberToObject(item, "threshold", (channel->low + channel->high) / 2);
            cJSON_AddNumberToObject(item, "hysteresis", channel->high - channel->low);
        }
        if (channel->has_levels) {
            cJSON_AddNumberToObject(item, "low", channel->low_volts);
            cJSON_AddNumberToObject(item, "high", channel->high_volts);
        }
        cJSON_AddItemToArray(channels, item);
    }
    return report;
}

void print_flaws(const struct capture *capture)
{
    struct diagnostics *diagnostics = NEW(struct diagnostics);
    capture_report(capture, NEVER, diagnostics);
    fflush(stdout);
    print_diagnostics(stderr, diagnostics);
    free(diagnostics);
}

enum status run_info(const struct options *options, struct error *error)
{
    struct source source;
    struct capture *capture = &source.capture;
    if (source_open(&source, input_open(options->files[0], error), &options->run)) {
        struct activity *activity = allocate((size_t)capture->channel_count, sizeof *activity);
        picoseconds start = count_edges(capture, activity);
        if (!failed(error) && options->json)
            print_json(stdout, info_json(capture, activity, start));
        else if (!failed(error))
            print_text(capture, activity, start);
        if (!failed(error))
            print_flaws(capture);
        free(activity);
    }
    source_close(&source);
    return DONE;
}
