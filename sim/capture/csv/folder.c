/* A scope that writes a CSV for each channel, as Tektronix's do: F0000CH1.CSV, F0000CH2.CSV, ... */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/format.h"
#include "sim/capture/lanes.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SCOPE_CHANNELS = 8, TAIL_LENGTH = sizeof "CH1.CSV" - 1, DIGIT_IN_TAIL = 2 };

struct file_lane {
    struct lane lane;
    struct capture file;
    int first_channel;
    size_t next, count; /* among the file's edges */
};

static bool start_file(struct lane *lane)
{
    struct file_lane *member = (struct file_lane *)lane;
    bool wanted = false;
    for (int i = 0; i < member->file.channel_count; i++) {
        member->file.channels[i].wanted = lane->capture->channels[member->first_channel + i].wanted;
        if (member->file.channels[i].wanted) {
            lane->edge.channel = member->first_channel + i;
            wanted = true;
        }
    }
    member->next = member->count = 0;
    return wanted && capture_restart(&member->file, false);
}

static void pass_on_findings(struct capture *capture, const struct capture *file)
{
    capture->length = MAX(capture->length, file->end);
    capture->gaps.begun |= file->gaps.begun;
    if (file->gaps.count > 0)
        capture_note_gap(capture, file->gaps.from, file->gaps.to);
    if (file->cut_short[0])
        capture_note_cut(capture, "in '%s', %s", base_name(file->input.name), file->cut_short);
}

static bool next_in_file(struct lane *lane)
{
    struct file_lane *member = (struct file_lane *)lane;
    if (member->next == member->count) {
        member->next = 0;
        member->count = capture_read(&member->file);
        pass_on_findings(lane->capture, &member->file);
    }
    if (member->count == 0)
        return false;
    lane->edge = member->file.edges[member->next++];
    lane->edge.channel += member->first_channel;
    return true;
}

static void close_file(struct lane *lane)
{
    struct file_lane *member = (struct file_lane *)lane;
    capture_close(&member->file);
}

static const struct lane_kind FILES = {sizeof(struct file_lane), start_file, next_in_file,
                                       close_file};

/* Where the channel's number stands in such a name; NULL in any other. */
static char *channel_digit(char *path)
{
    char *digit = matches_pattern("*CH?.CSV", base_name(path))
                      ? path + strlen(path) - TAIL_LENGTH + DIGIT_IN_TAIL
                      : NULL;
    return digit && *digit >= '1' && *digit <= '0' + MAX_SCOPE_CHANNELS ? digit : NULL;
}

static void copy_channel(struct capture *capture, const struct channel *from, char digit)
{
    bool is_unnamed = strcmp(from->name, "Channel 0") == 0;
    int index =
        capture_add_channel(capture, "", is_unnamed ? words_of("CH%c", digit).text : from->name);
    if (index < 0)
        return;
    struct channel *channel = &capture->channels[index];
    const struct channel own = *channel;
    *channel = *from;
    channel->name = own.name;
    channel->leaf = own.leaf;
    channel->same_as = own.same_as;
}

/* Takes over the input. */
static bool add_file(struct capture *capture, struct input input, char digit)
{
    struct file_lane *member = lanes_add(capture, &FILES, NULL);
    struct capture_options options = capture->options;
    const struct capture *file = &member->file;
    options.on_progress = NULL;
    member->first_channel = capture->channel_count;
    if (!capture_open_as(&member->file, &csv_format, input, &options))
        return false;
    for (int i = 0; i < file->channel_count; i++)
        copy_channel(capture, &file->channels[i], digit);
    if (file->sample_period >= capture->sample_period) {
        capture->rate = file->rate;
        capture->rate_is_guess = file->rate_is_guess;
        capture->sample_period = file->sample_period;
    }
    return !failed(capture->error);
}

/* Counts the channels' files that go with the one of this name, and adds them if asked to. */
static int visit_set(struct capture *capture, const char *one, bool adds)
{
    char *name = copy_text(one);
    char *digit = channel_digit(name);
    int count = 0;
    for (int number = 1; digit && number <= MAX_SCOPE_CHANNELS && !failed(capture->error);
         number++) {
        struct input input;
        *digit = (char)('0' + number);
        if (!input_open_beside(&capture->input, name, &input))
            continue;
        if (adds)
            add_file(capture, input, *digit);
        else
            input_close(&input);
        count++;
    }
    free(name);
    return count;
}

/* Counts all such files in a folder. The caller frees the first by name, if there are any. */
static int list_folder(const struct input *folder, char **first)
{
    char *names = input_list(folder);
    char *rest = names;
    char *least = NULL;
    int count = 0;
    for (char *name = NULL; (name = next_item(&rest, "/"));) {
        if (name[0] == '.' || !channel_digit(name))
            continue;
        count++;
        least = least && strcmp(least, name) < 0 ? least : name;
    }
    *first = least ? copy_text(least) : NULL;
    free(names);
    return count;
}

static bool has_several_channels(struct capture *capture, const char *name)
{
    struct capture file = {0};
    struct input input;
    if (input_open_beside(&capture->input, name, &input))
        capture_open_as(&file, &csv_format, input, &capture->options);
    bool several = file.channel_count > 1;
    capture_close(&file);
    return several;
}

static bool open_folder(struct capture *capture)
{
    char *own = copy_text(base_name(capture->input.name));
    char *first = NULL;
    int count = list_folder(&capture->input, &first);
    struct input input;
    if (first && visit_set(capture, first, false) < count)
        error_set_at(capture->error, capture->input.name, 0,
                     "this folder holds more than one capture; name any one file of the capture "
                     "that you want, such as '%s/%s'",
                     capture->input.name, first);
    else if (first || !has_several_channels(capture, own))
        visit_set(capture, first ? first : own, true);
    else if (input_open_beside(&capture->input, own, &input))
        add_file(capture, input, *channel_digit(own));
    free(first);
    free(own);
    return !failed(capture->error);
}

/* One file is one wire, so naming any of them brings in the others beside it. */
static bool probe_folder(const struct probe *probe)
{
    struct capture *capture = probe->capture;
    char *first = NULL;
    bool is_mine =
        list_folder(&capture->input, &first) > 0 ||
        (probe->is_text && visit_set(capture, base_name(capture->input.name), false) > 1);
    free(first);
    return is_mine;
}

const struct format csv_folder_format = {
    .type = "csv",
    .description = "CSV table for each channel",
    .x_is_gap = true,
    .probe = probe_folder,
    .reader_size = sizeof(struct lanes),
    .open = open_folder,
    .restart = lanes_restart,
    .read = lanes_read,
    .close = lanes_close,
};
