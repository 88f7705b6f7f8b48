/* What a channel's name says of its use. It is a hint: names order the search and break ties. */
#ifndef SIM_BUS_NAMES_H
#define SIM_BUS_NAMES_H

#include "sim/capture/capture.h"

/* No analyzer has more channels, so more are a simulated design's. */
enum { MOST_PROBES = 64 };

/* How well a channel's name suits a wire: 0 not at all, up to NAME_IS_EXACT. */
enum { NAME_IS_ALIAS = 1, NAME_IS_EXACT = 2 };
int name_fit(const struct channel *channel, int wire);

/* Whether it could be that wire, or is a bit of a port: gpio[2], pads[0], lcd[1]. */
bool is_likely_name(const struct channel *channel, int wire);

bool share_scope(const struct channel *a, const struct channel *b);
bool share_vector(const struct channel *a, const struct channel *b);

/* How well the best of a channel's names suits a wire. It looks at every channel, so keep it. */
int best_name_fit(const struct capture *capture, int channel, int wire);

/* How much such a channel looks like a pin beside that CE, rather than a core's insides. */
int pin_likeness(const struct channel *channel, int best_fit, const struct channel *ce);

#endif
