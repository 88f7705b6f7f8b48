/* VCD or FST as a capture: each wire, each bit of a vector and each real is a channel. */
#include "sim/capture/vcd.h"

#include "models/part.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/analog.h"
#include "sim/vcd/fst.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Wider vectors are memories and data paths, not ports. */
enum { WIDEST_PORT = 64 };

static int channels_of(const struct vcd_signal *signal)
{
    if (signal->kind == VCD_REAL)
        return 1;
    bool has_levels = signal->kind == VCD_BITS || signal->kind == VCD_INTEGER;
    return has_levels && signal->width <= WIDEST_PORT ? signal->width : 0;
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

static bool has_only_wires(const struct vcd *vcd)
{
    for (int i = 0; i < vcd->signal_count; i++)
        if (vcd->signals[i].id[1] || vcd->signals[i].kind != VCD_BITS || vcd->signals[i].width != 1)
            return false;
    return true;
}

/* At power-on a common or a segment pin is undefined or at 0 V. */
static bool starts_with_chip_running(struct vcd *vcd)
{
    struct vcd_change change;
    for (picoseconds start = NEVER; vcd_next(vcd, &change) && change.time <= start;) {
        const char *name = vcd->variables[change.signal].name;
        bool is_driven = change.is_number
                             ? vcd_real(vcd, &change) > 0
                             : change.length > 1 && memchr(change.value, '1', change.length);
        if (is_driven && (after_prefix(name, "COM") || (name[0] == 'S' && is_digit(name[1]))))
            return true;
        start = change.time;
    }
    return false;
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

    reader->vcd.scanner = capture->options.portable ? SCAN_PLAIN : SCAN_FASTEST;
    reader->has_only_wires = has_only_wires(vcd) && capture->channel_count <= INT16_MAX;
    capture->part = part_named_by(vcd);
    capture->starts_late = capture->part && vcd->signal_count == vcd->variable_count &&
                           starts_with_chip_running(&reader->vcd);
    if (capture->starts_late)
        capture_note_assumption(capture, "this dump starts with the chip already running, so what "
                                         "was sent before is unknown");
    if (vcd->unit_is_assumed)
        capture_note_assumption(capture,
                                "there is no $timescale, so a step is taken as 1 ns; if it is not, "
                                "give the steps in a second, as in --rate 1MHz");
    /* A simulator's times are exact; a coarse timescale may hide a sampled source. */
    capture->sample_period = vcd->unit > NANOSECOND ? vcd->unit : 0;
    capture->is_simulated = vcd->rate <= 0 && capture->options.rate <= 0;
    return capture->is_simulated || capture_set_rate(capture, vcd->rate);
}

bool vcd_reader_restart(struct capture *capture)
{
    struct vcd_reader *reader = capture->reader;
    for (int i = 0; i < reader->vcd.signal_count; i++) {
        const struct vcd_signal *signal = &reader->vcd.signals[i];
        struct tap *tap = &reader->taps[i];
        *tap = (struct tap){.first_channel = tap->first_channel, .level = BIT_UNDEFINED};
        for (int k = 0; k < channels_of(signal); k++)
            tap->wanted |= (uint64_t)capture->channels[tap->first_channel + k].wanted << k;
        vcd_skip(&reader->vcd, i, !tap->wanted);
        if (reader->has_only_wires)
            reader->routes[(unsigned char)signal->id[0]] = (struct wire_route){
                (int16_t)tap->first_channel, 2, tap->wanted ? sizeof(struct edge) : 0};
    }
    reader->next_change = reader->change_count = 0;
    vcd_restart(&reader->vcd);
    return true;
}

/* VHDL's weak levels count as levels. */
static bit level_of(char value)
{
    if (value == '1' || lower_case(value) == 'h')
        return 1;
    return value == '0' || lower_case(value) == 'l' ? 0 : BIT_UNDEFINED;
}

/* Up to 64 letters, the first in bit 0. Eight that are all 0 or 1 are gathered in one product. */
static struct levels levels_of(const char *letters, int count)
{
    struct levels levels = {0, 0};
    for (int at = 0; at < count; at += WORD_SIZE) {
        int size = MIN(count - at, WORD_SIZE);
        uint64_t word = first_bytes(load_word(letters + at) ^ EACH_BYTE('0'), (size_t)size);
        if (!(word & ~EACH_BYTE(1))) {
            levels.high |= word * UINT64_C(0x0102040810204080) >> 56 << at;
            continue;
        }
        for (int i = at; i < at + size; i++) {
            levels.high |= (uint64_t)(level_of(letters[i]) == 1) << i;
            levels.undefined |= (uint64_t)(level_of(letters[i]) == BIT_UNDEFINED) << i;
        }
    }
    return levels;
}

/* Only the bits that moved make edges: of a counter's 32, that is two on average. */
static size_t edges_of_vector(struct tap *tap, int width, const struct vcd_change *change,
                              struct edge *edges)
{
    int given = MIN((int)change->length, width);
    struct levels now = levels_of(change->value + change->length - given, given);
    /* A short value is filled on the left with zeros, or with x if it starts with one. */
    uint64_t fill = now.undefined & 1 ? (UINT64_C(1) << (width - given)) - 1 : 0;
    now = (struct levels){now.high << (width - given), now.undefined << (width - given) | fill};

    uint64_t moved = (now.high ^ tap->levels.high) | (now.undefined ^ tap->levels.undefined);
    size_t count = 0;
    for (moved = tap->has_levels ? moved & tap->wanted : tap->wanted; moved; moved &= moved - 1) {
        int i = lowest_bit(moved);
        edges[count++] = (struct edge){change->time, tap->first_channel + i,
                                       (bit)((now.high >> i & 1) | (now.undefined >> i & 1) << 1)};
    }
    tap->levels = now;
    tap->has_levels = true;
    return count;
}

static size_t edges_of(struct capture *capture, const struct vcd_change *change, struct edge *edges)
{
    struct vcd_reader *reader = capture->reader;
    const struct vcd_signal *signal = &reader->vcd.signals[change->signal];
    struct tap *tap = &reader->taps[change->signal];
    if (!tap->wanted || change->length == 0)
        return 0;
    if (signal->kind == VCD_REAL || change->is_number) {
        double volts = vcd_real(&reader->vcd, change);
        tap->level = analog_level(&capture->channels[tap->first_channel], volts, tap->level);
        tap->has_levels = false;
    } else if (signal->width == 1) {
        char letter = change->value[change->length - 1];
        tap->level = (letter | 1) == '1' ? (bit)(letter & 1) : level_of(letter);
    } else {
        return edges_of_vector(tap, signal->width, change, edges);
    }
    edges[0] = (struct edge){change->time, tap->first_channel, tap->level};
    return 1;
}

/* A channel may stop being wanted in mid-pass, which is noticed when it next moves. */
static void notice_unwanted(struct capture *capture, int signal, const struct edge *edges,
                            size_t count)
{
    struct vcd_reader *reader = capture->reader;
    struct tap *tap = &reader->taps[signal];
    for (const struct edge *edge = edges; edge < edges + count; edge++) {
        if (capture->channels[edge->channel].wanted)
            continue;
        tap->wanted &= ~(UINT64_C(1) << (edge->channel - tap->first_channel));
        vcd_skip(&reader->vcd, signal, !tap->wanted);
    }
}

/* Refills `changes`, though a file of bare wires goes straight to edges. False at the end. */
static bool read_more(struct capture *capture, struct edge *edges, size_t *count)
{
    struct vcd_reader *reader = capture->reader;
    struct vcd *vcd = &reader->vcd;
    reader->next_change = reader->change_count = 0;
    if (reader->has_only_wires)
        *count += vcd_scan_wires(reader, edges + *count, EDGE_BATCH - *count);
    if (*count == EDGE_BATCH)
        return false;
    capture->input.arrival.hurried = *count > 0;
    reader->change_count = reader->has_only_wires ? vcd_next(vcd, reader->changes)
                                                  : vcd_read(vcd, reader->changes, CHANGE_BATCH);
    capture->input.arrival.hurried = false;
    return reader->change_count > 0;
}

size_t vcd_reader_read(struct capture *capture, struct edge *edges)
{
    struct vcd_reader *reader = capture->reader;
    const struct vcd *vcd = &reader->vcd;
    size_t count = 0;
    while (count < EDGE_BATCH &&
           (reader->next_change < reader->change_count || read_more(capture, edges, &count))) {
        const struct vcd_change *change = &reader->changes[reader->next_change++];
        size_t made = edges_of(capture, change, edges + count);
        notice_unwanted(capture, change->signal, edges + count, made);
        count += made;
    }
    if (count == 0)
        capture->end = vcd->time;
    if (vcd->cut_line)
        capture_note_cut(capture, "the file stops in the middle of line %" PRId64, vcd->cut_line);
    else if (vcd->is_cut_short)
        capture_note_cut(capture, "the run that wrote it failed or was interrupted");
    capture->is_of_failed_run = vcd->is_cut_short;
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

static bool probe_fst(const struct probe *probe)
{
    return !probe->is_folder && !probe->is_text && looks_like_fst(probe->head);
}

const struct format fst_format = {
    .type = "fst",
    .description = "Fast Signal Trace",
    .probe = probe_fst,
    .reader_size = sizeof(struct vcd_reader),
    .open = vcd_reader_open,
    .restart = vcd_reader_restart,
    .read = vcd_reader_read,
    .close = vcd_reader_close,
};
