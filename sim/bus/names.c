/* What a channel's name says of its use. */
#include "sim/bus/names.h"

#include "models/receiver.h"
#include "sim/base/strings.h"

#include <string.h>

/* Each word has a space on either side, so that strstr() finds only whole ones. */
static const char *const ALIASES[WIRE_COUNT] = {
    [WIRE_CE] = " ce cs ss en ena enable cen sel select stb strobe latch ",
    [WIRE_CL] = " cl clk sck sclk scl clock ck ",
    [WIRE_DI] = " di data dat mosi din sdi sda si copi sdata ",
    [WIRE_INH] = " inh inhibit ninh inhn inhb ",
    [WIRE_OSC] = " osc osci ",
    [WIRE_DO] = " do miso dout sdo so cipo ",
};

static const char PORTS[] =
    " lcd ccb gpio gpo io pad pads pin pins port porta portb portc portd pmod ";

/* Digits and signs divide the words of a name, and "lcd" may run into one. */
static bool has_word(const char *name, const char *words)
{
    for (const char *at = name; *at; at += *at != '\0') {
        if (after_prefix(at, "lcd") && is_letter(at[3]))
            at += 3;
        char word[16] = " ";
        size_t length = 1;
        for (; is_letter(*at); at++)
            if (length < sizeof word - 2)
                word[length++] = lower_case(*at);
        word[length] = ' ';
        if (length > 1 && strstr(words, word))
            return true;
    }
    return false;
}

int name_fit(const struct channel *channel, int wire)
{
    if (same_name(channel->leaf, wire_name(wire)))
        return NAME_IS_EXACT;
    /* A real is more likely an output in a dump, such as S68_OSCI, than a wire of the bus. */
    if (channel->analog && wire == WIRE_OSC)
        return 0;
    return has_word(channel->leaf, ALIASES[wire]) ? NAME_IS_ALIAS : 0;
}

bool is_likely_name(const struct channel *channel, int wire)
{
    return has_word(channel->leaf, PORTS) ||
           (!strchr(channel->leaf, '[') && name_fit(channel, wire));
}

bool share_scope(const struct channel *a, const struct channel *b)
{
    size_t length = (size_t)(a->leaf - a->name);
    return b->leaf == b->name + length && strncmp(a->name, b->name, length) == 0;
}

bool share_vector(const struct channel *a, const struct channel *b)
{
    const char *index = strrchr(a->leaf, '[');
    return index && strncmp(a->name, b->name, (size_t)(index + 1 - a->name)) == 0;
}

static int depth_of(const struct channel *channel)
{
    int depth = 0;
    for (const char *at = channel->name; at < channel->leaf; at++)
        depth += *at == '.';
    return depth;
}

int best_name_fit(const struct capture *capture, int channel, int wire)
{
    int best = 0;
    for (int i = channel; i < capture->channel_count; i++) {
        const struct channel *alias = &capture->channels[i];
        if (alias->same_as == channel)
            best = MAX(best, name_fit(alias, wire) + 2 * is_likely_name(alias, wire));
    }
    return best;
}

int pin_likeness(const struct channel *channel, int best_fit, const struct channel *ce)
{
    return 2 * (best_fit + share_scope(ce, channel) + share_vector(ce, channel)) -
           depth_of(channel);
}
