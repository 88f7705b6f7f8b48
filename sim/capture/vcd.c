/* VCD as a capture: each wire, each bit of a vector and each real is a channel. */
#include "sim/capture/vcd.h"

#include "models/part.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/analog.h"
#include "sim/vcd/scan.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Wider vectors are memories and data paths, not ports. */
enum { WIDEST_PORT = 64 };

static int channels_of(const struct vcd_signal *signal)
{
    if (signal->kind == VCD_REAL)
        return 1;
    return signal->kind != VCD_OTHER && signal->width <= WIDEST_PORT ? signal->width : 0;
}

static bool add_variable(struct capture *capture, const struct vcd_variable *variable)
{
    struct vcd_reader *reader = capture->reader;
    const struct vcd_signal *signal = &reader->vcd.signals[variable->signal];
    struct tap *tap = &reader->taps[variable->signal];
    int count = channels_of(signal);
    if (count > 0 && tap->first_channel < 0)
        tap->first_channel = capture->channel_count;

    for (int i = 0; i < count; i++) {
        int index = variable->left + (variable->left > variable->right ? -i : i);
        char *name =
            count > 1 ? new_text("%s[%d]", variable->name, index) : copy_text(variable->name);
        int added = capture_add_channel(capture, variable->scope, name);
        free(name);
        if (added < 0)
            return false;
        capture->channels[added].same_as = tap->first_channel + i;
        if (signal->kind == VCD_REAL)
            analog_set_trigger(&capture->channels[added], NULL, &capture->options);
    }
    return true;
}

/* ccbsim's own files have one scope, named for the part. */
static const struct part *part_named_by(const struct vcd *vcd)
{
    if (vcd->scope_count != 1)
        return NULL;
    return part_find(words_of("%.*s", (int)strcspn(vcd->scopes[0], "."), vcd->scopes[0]).text);
}

bool vcd_reader_open(struct capture *capture)
{
    struct vcd_reader *reader = capture->reader;
    const struct vcd *vcd = &reader->vcd;
    if (!vcd_open(&reader->vcd, &capture->input, capture->options.rate))
        return false;
    reader->taps = allocate((size_t)vcd->signal_count, sizeof *reader->taps);
    for (int i = 0; i < vcd->signal_count; i++)
        reader->taps[i].first_channel = -1;
    for (int i = 0; i < vcd->variable_count; i++)
        if (!add_variable(capture, &vcd->variables[i]))
            return false;

    capture->part = part_named_by(vcd);
    /* A simulator's times are exact; a coarse timescale may hide a sampled source. */
    capture->sample_period = vcd->unit > NANOSECOND ? vcd->unit : 0;
    return (vcd->rate <= 0 && capture->options.rate <= 0) || capture_set_rate(capture, vcd->rate);
}

bool vcd_reader_restart(struct capture *capture)
{
    struct vcd_reader *reader = capture->reader;
    vcd_restart(&reader->vcd);
    for (int i = 0; i < COUNT_OF(reader->routes); i++)
        reader->routes[i] = ROUTE_UNSURE;
    for (int i = 0; i < reader->vcd.signal_count; i++) {
        const struct vcd_signal *signal = &reader->vcd.signals[i];
        struct tap *tap = &reader->taps[i];
        tap->wanted = false;
        tap->level = BIT_UNDEFINED;
        for (int k = 0; k < channels_of(signal); k++)
            tap->wanted |= capture->channels[tap->first_channel + k].wanted;
        if (!signal->id[1] && signal->kind == VCD_BITS && signal->width == 1)
            reader->routes[(unsigned char)signal->id[0]] =
                tap->wanted ? tap->first_channel : ROUTE_DROP;
    }
    return true;
}

/* VHDL's weak levels count as levels. */
static bit level_of(char value)
{
    if (value == '1' || lower_case(value) == 'h')
        return 1;
    return value == '0' || lower_case(value) == 'l' ? 0 : BIT_UNDEFINED;
}

static size_t edges_of(struct capture *capture, const struct vcd_change *change, struct edge *edges)
{
    struct vcd_reader *reader = capture->reader;
    const struct vcd_signal *signal = &reader->vcd.signals[change->signal];
    struct tap *tap = &reader->taps[change->signal];
    picoseconds time = reader->vcd.time;
    if (!tap->wanted || change->length == 0)
        return 0;
    if (signal->kind == VCD_REAL || change->is_number) {
        double volts = vcd_real(&reader->vcd, change);
        tap->level = analog_level(&capture->channels[tap->first_channel], volts, tap->level);
        edges[0] = (struct edge){time, tap->first_channel, tap->level};
        return 1;
    }

    /* A short value is filled on the left with zeros, or with x if it starts with one. */
    bit fill = level_of(change->value[0]) == BIT_UNDEFINED ? BIT_UNDEFINED : 0;
    int missing = signal->width - (int)change->length;
    size_t count = 0;
    for (int i = 0; i < signal->width; i++)
        if (capture->channels[tap->first_channel + i].wanted)
            edges[count++] =
                (struct edge){time, tap->first_channel + i,
                              i < missing ? fill : level_of(change->value[i - missing])};
    return count;
}

size_t vcd_reader_read(struct capture *capture, struct edge *edges)
{
    struct vcd_reader *reader = capture->reader;
    struct vcd *vcd = &reader->vcd;
    size_t count = 0;
    for (struct vcd_change change; count < EDGE_BATCH;) {
        if (!capture->options.portable)
            count += vcd_scan(vcd, reader->routes, edges + count, EDGE_BATCH - count);
        if (count == EDGE_BATCH || !vcd_next(vcd, &change))
            break;
        count += edges_of(capture, &change, edges + count);
    }
    if (count == 0)
        capture->end = vcd->time;
    if (vcd->cut_line)
        capture_note_cut(capture, "the file stops in the middle of line %" PRId64, vcd->cut_line);
    return count;
}

void vcd_reader_close(struct capture *capture)
{
    struct vcd_reader *reader = capture->reader;
    vcd_close(&reader->vcd);
    free(reader->taps);
}

static bool probe_vcd(const struct probe *probe)
{
    return !probe->is_folder && !probe->zip && looks_like_vcd(probe->head);
}

const struct format vcd_format = {
    .type = "vcd",
    .description = "Value Change Dump",
    .probe = probe_vcd,
    .reader_size = sizeof(struct vcd_reader),
    .open = vcd_reader_open,
    .restart = vcd_reader_restart,
    .read = vcd_reader_read,
    .close = vcd_reader_close,
};
