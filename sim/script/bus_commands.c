/* The commands of a script that drive the bus. */
#include "sim/script/bus_commands.h"

#include "models/keyscan.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FASTEST_BUS_HZ 100e6

static const char HEX_DIGITS[] = "0123456789abcdefABCDEF";

static bool make_time(struct script *script, picoseconds duration, int edges)
{
    const struct bus_master *master = &script->master;
    if (duration > TIME_LIMIT - master->now)
        return script_fail(script, "this is past the limit of 46 days; shorten the waits");
    return script_spend(script, edges + to_seconds(duration) * (double)master->clock.hz);
}

static bool take_time(const struct script *script, const char *text, picoseconds *time)
{
    bool has_unit = *text && !is_digit(text[strlen(text) - 1]);
    return (has_unit && parse_time(text, time) && *time >= 0) ||
           script_fail(script, "'%.40s' is not a time; expected one such as 20ms or 160ns", text);
}

static bool set_timing(struct script *script, const char *word)
{
    static const char *const names[LIMIT_COUNT] = {"tds", "tdh",   "tcp",  "tcs",
                                                   "tch", "tphiH", "tphiL"};
    struct bus_timing *timing = &script->master.timing;
    for (int i = 0; i <= LIMIT_COUNT; i++) {
        const char *value = value_for(word, i < LIMIT_COUNT ? names[i] : "gap");
        picoseconds *time = i < LIMIT_COUNT ? &timing->times[i] : &timing->gap;
        if (value)
            return take_time(script, value, time) &&
                   (*time <= SECOND ||
                    script_fail(script, "'%.40s' is too long a time; expected at most 1s", word));
    }
    return script_fail(script,
                       "'%.40s' is not a setting of the bus; expected a speed up to 100MHz, "
                       "idle=low, idle=high, or a time for "
                       "tds, tdh, tcp, tcs, tch, tphiH, tphiL or gap",
                       word);
}

bool do_bus(struct script *script, char *const *words)
{
    struct bus_master *master = &script->master;
    for (double hz = 0; *words; words++) {
        const char *idle = value_for(*words, "idle");
        if (parse_hertz(*words, &hz) && hz >= 1 && hz <= FASTEST_BUS_HZ)
            master->timing = bus_timing_at(hz, master->timing.idles_high);
        else if (idle && is_one_of(idle, "low high"))
            master->timing.idles_high = same_name(idle, "high");
        else if (!set_timing(script, *words))
            return false;
    }
    master_set(master, WIRE_CL, master->timing.idles_high);
    return true;
}

static bool transmit(struct script *script, const struct packet *packet)
{
    if (!make_time(script, master_duration(&script->master, packet),
                   3 * (packet->length + ADDRESS_BITS)))
        return false;
    master_send(&script->master, packet);
    if (script->job->c_arrays)
        print_c_array(script->job->c_arrays, packet, ++script->packets_printed);
    return true;
}

static bool take_address(const struct script *script, const char *text, uint8_t *address)
{
    const char *digits = after_prefix(text, "0x") ? text + 2 : text;
    if (strspn(digits, HEX_DIGITS) != 2 || (digits[2] && !same_name(digits + 2, "H")))
        return script_fail(script, "'%.40s' is not an address; expected one such as 85H", text);
    *address = (uint8_t)strtol(digits, NULL, 16);
    return true;
}

/* The chip reads from the end, so bits are dropped or zeros added at the start. */
static bool set_length(const struct script *script, struct packet *packet, const char *text)
{
    int64_t length = -1;
    if (parse_integer(text, &length) && !is_digit(*text))
        length += packet->length;
    if (length < 0 || length > FRAME_CAPACITY)
        return script_fail(
            script,
            "that is not a length; expected a length from 0 to %d, or a change such as -1 or +8",
            FRAME_CAPACITY);
    struct packet resized = {packet->address, (int)length, {0}, packet->transfer};
    int kept = MIN(packet->length, resized.length);
    memcpy(resized.bits + resized.length - kept, packet->bits + packet->length - kept,
           (size_t)kept);
    *packet = resized;
    return true;
}

static bool add_faults(const struct script *script, struct packet *packet, char *const *words)
{
    for (; *words; words++) {
        const char *address = value_for(*words, "address");
        const char *length = value_for(*words, "length");
        if ((address && !take_address(script, address, &packet->address)) ||
            (length && !set_length(script, packet, length)))
            return false;
    }
    return true;
}

static bool is_meant(const struct script *script, const struct packet *packet, const char *which)
{
    const struct transfer *transfer = packet->transfer;
    const struct packet *before = &script->sent[transfer->block];
    if (same_name(which, "changed"))
        return before->length != packet->length ||
               memcmp(before->bits, packet->bits, MAX_TRANSFER_BITS) != 0;
    return same_name(which, "all") || (same_name(which, "control") && transfer->has_control) ||
           (same_name(which, "display") && transfer->first_d) ||
           same_name(which, script->model.layout.dd[transfer->block]);
}

static bool send_blocks(struct script *script, const char *which, char *const *faults)
{
    struct packet packet;
    struct line codes = {0};
    bool any = same_name(which, "changed");
    for (int i = 0; encoder_packet(&script->encoder, i, &packet); i++) {
        line_item(&codes, "%s", script->model.layout.dd[packet.transfer->block]);
        if (!is_meant(script, &packet, which))
            continue;
        any = true;
        script->sent[packet.transfer->block] = packet;
        if (!add_faults(script, &packet, faults) || !transmit(script, &packet))
            return false;
    }
    return any || script_fail(script,
                              "'%.40s' selects no transfer; expected all, changed, control, "
                              "display, address=, length=, or a DD: %s",
                              which, codes.text);
}

bool do_send(struct script *script, char *const *words)
{
    bool any_named = false;
    script->unsent = NULL;
    for (char *const *word = words; *word; word++) {
        if (value_for(*word, "address") || value_for(*word, "length"))
            continue;
        any_named = true;
        if (!send_blocks(script, *word, words))
            return false;
    }
    return any_named || send_blocks(script, "all", words);
}

static void append_bit(struct packet *packet, bit value)
{
    if (packet->length < FRAME_CAPACITY)
        packet->bits[packet->length] = value;
    packet->length = MIN(packet->length + 1, FRAME_CAPACITY + 1);
}

/* Bits in wire order, or bytes that each go least significant bit first. */
static bool append_data(struct packet *packet, const char *word)
{
    const char *hex = after_prefix(word, "0x");
    for (; hex && strspn(hex, HEX_DIGITS) >= 2; hex += 2) {
        long byte = strtol(words_of("%.2s", hex).text, NULL, 16);
        for (int i = 0; i < 8; i++)
            append_bit(packet, byte >> i & 1);
    }
    if (hex)
        return !*hex;

    size_t digits = strspn(word, "01");
    int64_t copies = 1;
    if (digits == 0 ||
        (word[digits] && (word[digits] != '*' || !parse_integer(word + digits + 1, &copies))))
        return false;
    for (; copies > 0 && packet->length <= FRAME_CAPACITY; copies--)
        for (size_t i = 0; i < digits; i++)
            append_bit(packet, word[i] == '1');
    return true;
}

bool do_raw(struct script *script, char *const *words)
{
    struct packet packet = {0};
    if (!take_address(script, *words, &packet.address))
        return false;
    while (*++words)
        if (!append_data(&packet, *words))
            return script_fail(
                script,
                "'%.40s' is not data; expected bits such as 0110 or 0*21, or bytes such as 0x3F00",
                *words);
    if (packet.length > FRAME_CAPACITY)
        return script_fail(script, "this is past the limit of %d bits in a transfer; send fewer",
                           FRAME_CAPACITY);
    return transmit(script, &packet);
}

bool do_read(struct script *script, char *const *words)
{
    (void)words;
    const struct part *part = script->model.part;
    if (!part->key_address)
        return script_fail(
            script, "the %s has no keys to read; remove this line, or name a chip that scans keys",
            part->name);
    return transmit(script, &(struct packet){part->key_address, KEY_DATA_BITS + 1, {0}, NULL});
}

static bool pass_time(struct script *script, picoseconds duration)
{
    if (!make_time(script, duration, 0))
        return false;
    master_wait_until(&script->master, script->master.now + duration);
    return true;
}

bool do_wait(struct script *script, char *const *words)
{
    picoseconds duration = 0;
    return take_time(script, words[0], &duration) && pass_time(script, duration);
}

bool do_at(struct script *script, char *const *words)
{
    picoseconds time = 0;
    if (!take_time(script, words[0], &time))
        return false;
    if (time < script->master.now)
        return script_fail(script, "it is already %s; expected a later time",
                           time_words(script->master.now).text);
    return pass_time(script, time - script->master.now);
}

bool do_inh(struct script *script, char *const *words)
{
    if (!part_has_inh(script->model.part))
        return script_fail(script, "the %s has no INH pin; remove this line",
                           script->model.part->name);
    if (!is_one_of(words[0], "low high 0 1"))
        return script_fail(script, "expected: inh low|high");
    master_set(&script->master, WIRE_INH, is_one_of(words[0], "high 1"));
    return true;
}

bool do_clock(struct script *script, char *const *words)
{
    double hz = 0;
    if (script->model.part->external_clock.max == 0)
        return script_fail(script, "the %s takes no external clock; remove this line",
                           script->model.part->name);
    if (!same_name(words[0], "off") && (!parse_hertz(words[0], &hz) || hz < 1 || 2 * hz > MAX_FOSC))
        return script_fail(script, "expected: clock off, or a frequency from 1Hz to 4.5MHz");
    master_start_clock(&script->master, llround(hz));
    return true;
}
