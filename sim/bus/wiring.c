/* Wires by name. */
#include "sim/bus/wiring.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/chip/diagnostics.h"

#include <stdlib.h>
#include <string.h>

bool wiring_has_bus(const struct wiring *wiring)
{
    return wiring->basis[WIRE_CE] && wiring->basis[WIRE_CL] && wiring->basis[WIRE_DI];
}

void wiring_doubt_names(struct wiring *wiring)
{
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        if (wiring->basis[wire] == BY_NAME) {
            wiring->basis[wire] = UNSETTLED;
            wiring->channels[wire] = NO_CHANNEL;
        }
    }
}

bool want_likely_channels(struct capture *capture, const struct wiring *wiring)
{
    bool has_each = true;
    capture_want_all(capture, false);
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        bool has_one = wiring->basis[wire] != UNSETTLED;
        if (has_one)
            capture->channels[capture->channels[wiring->channels[wire]].same_as].wanted = true;
        for (int i = 0; !wiring->basis[wire] && capture->channel_count > MOST_PROBES &&
                        i < capture->channel_count;
             i++)
            if (is_likely_name(&capture->channels[i], wire))
                has_one = capture->channels[capture->channels[i].same_as].wanted = true;
        has_each &= has_one;
    }
    return has_each;
}

bool wiring_uses(const struct wiring *wiring, const struct capture *capture, int channel)
{
    for (int wire = 0; wire < WIRE_COUNT; wire++)
        if (wiring->channels[wire] != NO_CHANNEL &&
            capture->channels[wiring->channels[wire]].same_as == capture->channels[channel].same_as)
            return true;
    return false;
}

/* In the scope of CE, under any of its names. */
static bool is_beside_ce(const struct wiring *wiring, const struct capture *capture, int channel)
{
    if (wiring->channels[WIRE_CE] == NO_CHANNEL)
        return false;
    int ce = capture->channels[wiring->channels[WIRE_CE]].same_as;
    for (int i = ce; i < capture->channel_count; i++)
        if (capture->channels[i].same_as == ce &&
            share_scope(&capture->channels[i], &capture->channels[channel]))
            return true;
    return false;
}

/* A design is full of signals called dout or osc that have nothing to do with the display. */
static bool is_far_from_bus(const struct wiring *wiring, const struct capture *capture, int channel,
                            int wire, int fit)
{
    if (capture->channel_count <= MOST_PROBES || fit == NAME_IS_EXACT || wire <= WIRE_DI)
        return false;
    return strchr(capture->channels[channel].leaf, '[') ||
           (wire != WIRE_INH && !is_beside_ce(wiring, capture, channel));
}

bool wiring_take_name(struct wiring *wiring, const struct capture *capture, int wire, int least_fit)
{
    int best = NO_CHANNEL;
    int rival = NO_CHANNEL;
    int best_rank = 2 * least_fit;
    for (int i = 0; wiring->basis[wire] == UNSETTLED && i < capture->channel_count; i++) {
        if (best_rank / 2 == NAME_IS_EXACT &&
            !same_name(capture->channels[i].leaf, wire_name(wire)))
            continue;
        int fit = name_fit(&capture->channels[i], wire);
        if (fit < best_rank / 2 || wiring_uses(wiring, capture, i) ||
            is_far_from_bus(wiring, capture, i, wire, fit))
            continue;
        int rank = 2 * fit + (wire > WIRE_DI && is_beside_ce(wiring, capture, i));
        if (best == NO_CHANNEL || rank > best_rank) {
            best = i;
            best_rank = rank;
            rival = NO_CHANNEL;
        }
        if (rank == best_rank && capture->channels[i].same_as != capture->channels[best].same_as)
            rival = i;
    }
    if (best != NO_CHANNEL && rival == NO_CHANNEL) {
        wiring->channels[wire] = best;
        wiring->basis[wire] = BY_NAME;
    }
    if (best != NO_CHANNEL && wire == WIRE_INH)
        wiring->rivalry = (struct rivalry){rival != NO_CHANNEL, wire, {best, rival}};
    return wiring->basis[wire] != UNSETTLED;
}

void wiring_report(const struct wiring *wiring, const struct capture *capture, picoseconds time,
                   struct diagnostics *diagnostics)
{
    const struct channel *channels = capture->channels;
    const struct rivalry *rivalry = &wiring->rivalry;
    const char *guess = channels[wiring->inh_guess.channel].name;
    if (rivalry->exists)
        report(diagnostics, note_of("unsure-wire", 0, time),
               "%s could be '%.60s' or '%.60s', so neither is used; choose with --map %s=NAME",
               wire_name(rivalry->wire), channels[rivalry->channels[0]].name,
               channels[rivalry->channels[1]].name, wire_name(rivalry->wire));
    else if (wiring->inh_guess.matters && wiring->channels[WIRE_INH] != NO_CHANNEL)
        report(diagnostics, note_of("unsure-wire", 0, time),
               "'%.60s' is taken for INH by when it rises, and blanks the glass while it is low; "
               "if it is another line, give --map INH=none",
               guess);
    else if (wiring->inh_guess.matters)
        report(diagnostics, note_of("unsure-wire", 0, time),
               "'%.60s' rises after the first picture, as INH would, but that may be chance, so it "
               "is not used; if it is INH, the glass ends dark: give --map 'INH=%.60s'",
               guess, guess);
}

void list_channels(struct line *line, const struct capture *capture)
{
    enum { ROOM = 100 };
    int count = 0;
    while (count < capture->channel_count && line->length < ROOM)
        line_item(line, "%.40s", capture->channels[count++].leaf);
    if (count < capture->channel_count)
        line_add(line, " and more, which `ccbsim info` lists");
}

/* A pin may go by several names, as in "PC0/A0/D14". */
static bool has_other_name(const struct channel *channel, const char *name)
{
    return strchr(channel->leaf, '/') &&
           after_word(words_of("/%s/", channel->leaf).text, words_of("/%s/", name).text);
}

/* The whole name, or its end from a scope's boundary. */
static bool is_called(const struct channel *channel, const char *name)
{
    size_t whole = strlen(channel->name);
    size_t part = strlen(name);
    return (has_suffix(channel->name, name) &&
            (whole == part || channel->name[whole - part - 1] == '.')) ||
           has_other_name(channel, name);
}

static int find_channel(struct capture *capture, const char *name)
{
    int found = NO_CHANNEL;
    int rival = NO_CHANNEL;
    struct nearest nearest = {0};
    for (int i = 0; i < capture->channel_count; i++) {
        const struct channel *channel = &capture->channels[i];
        if (!is_called(channel, name))
            continue;
        if (found == NO_CHANNEL)
            found = i;
        else if (channel->same_as != capture->channels[found].same_as)
            rival = i;
    }
    int position = name_number(name, "#");
    if (found == NO_CHANNEL && position > 0 && position <= capture->channel_count)
        return position - 1;
    if (found != NO_CHANNEL && rival == NO_CHANNEL)
        return found;

    struct line known = {0};
    list_channels(&known, capture);
    /* Any name of two letters is near some other. */
    for (int i = 0; strlen(name) > 2 && i < MIN(capture->channel_count, 10000); i++)
        nearest_offer(&nearest, name, capture->channels[i].leaf);
    if (found == NO_CHANNEL)
        error_set_at(capture->error, capture->input.name, 0,
                     "there is no channel '%s'%s (it has %s)", name,
                     nearest_hint(&nearest, "choose another").text, known.text);
    else
        error_set_at(capture->error, capture->input.name, 0,
                     "'%s' could be %s or %s; give more of the name, or the position: #%d or #%d",
                     name, capture->channels[found].name, capture->channels[rival].name, found + 1,
                     rival + 1);
    return NO_CHANNEL;
}

static int find_wire(const char *name)
{
    int wire = 0;
    while (wire < WIRE_COUNT && !same_name(name, wire_name(wire)))
        wire++;
    return wire;
}

static bool apply_pair(struct wiring *wiring, struct capture *capture, char *pair)
{
    char *equals = strchr(pair, '=');
    if (equals)
        *equals = '\0';
    int wire = find_wire(trim(pair));
    if (!equals || wire == WIRE_COUNT)
        return fail(capture->error,
                    "--map: '%s' does not give a channel to a wire; write WIRE=CHANNEL, as in "
                    "CE=D0, where WIRE is CE, CL, DI, INH, OSC or DO",
                    pair);
    if (wiring->basis[wire] == AS_GIVEN)
        return fail(capture->error, "--map: %s is given twice; leave one out", wire_name(wire));
    const char *name = trim(equals + 1);
    wiring->basis[wire] = AS_GIVEN;
    if (wire > WIRE_DI && same_name(name, "none"))
        return true;
    int channel = find_channel(capture, name);
    if (channel != NO_CHANNEL && wiring_uses(wiring, capture, channel))
        return fail(capture->error, "--map: '%s' is given for two wires; each needs its own", name);
    wiring->channels[wire] = channel;
    return channel != NO_CHANNEL;
}

static bool apply_inversion(struct wiring *wiring, struct capture *capture, const char *name)
{
    if (find_wire(name) < WIRE_COUNT) {
        wiring->inverted_wires |= 1U << find_wire(name);
        return true;
    }
    if (wiring->inverted_count == WIRE_COUNT)
        return fail(capture->error,
                    "--invert names more channels than the bus has wires; name each only once");
    int channel = find_channel(capture, name);
    if (channel != NO_CHANNEL)
        wiring->inverted_channels[wiring->inverted_count++] = capture->channels[channel].same_as;
    return channel != NO_CHANNEL;
}

bool wiring_inverts(const struct wiring *wiring, const struct channel *channel, int wire)
{
    for (int i = 0; i < wiring->inverted_count; i++)
        if (wiring->inverted_channels[i] == channel->same_as)
            return true;
    return wiring->inverted_wires >> wire & 1;
}

bool wiring_check_inverted(const struct wiring *wiring, const struct capture *capture)
{
    for (int wire = 0; wire < WIRE_COUNT; wire++)
        if (wiring->inverted_wires >> wire & 1 && wiring->channels[wire] == NO_CHANNEL)
            return fail(capture->error,
                        "--invert: no channel serves as %s; name one with --map %s=NAME",
                        wire_name(wire), wire_name(wire));
    for (int i = 0; i < wiring->inverted_count; i++)
        if (!wiring_uses(wiring, capture, wiring->inverted_channels[i]))
            return fail(capture->error,
                        "--invert: '%.60s' is none of the bus's wires; say which it is with --map",
                        capture->channels[wiring->inverted_channels[i]].name);
    return true;
}

bool wiring_start(struct wiring *wiring, struct capture *capture, const char *map,
                  const char *inverted, picoseconds glitch)
{
    *wiring = (struct wiring){.glitch = MAX(glitch, 0),
                              .finds_glitches = glitch == FIND_GLITCHES && !capture->is_costly};
    for (int wire = 0; wire < WIRE_COUNT; wire++)
        wiring->channels[wire] = NO_CHANNEL;

    char *pairs = copy_text(map ? map : "");
    char *names = copy_text(inverted ? inverted : "");
    char *rest = pairs;
    for (char *pair = NULL; (pair = next_item(&rest, ",")) && apply_pair(wiring, capture, pair);)
        continue;
    rest = names;
    for (char *name = NULL;
         (name = next_item(&rest, ",")) && apply_inversion(wiring, capture, name);)
        continue;
    free(pairs);
    free(names);

    for (int wire = 0; wire < WIRE_COUNT; wire++)
        wiring_take_name(wiring, capture, wire, NAME_IS_EXACT);
    return !failed(capture->error);
}
