/* Which channel of a capture is which wire of the bus: as given, by name, or from the traffic. */
#ifndef SIM_BUS_WIRING_H
#define SIM_BUS_WIRING_H

#include "models/receiver.h"
#include "sim/base/format.h"
#include "sim/bus/names.h"

enum { NO_CHANNEL = -1 };

enum basis { UNSETTLED, AS_GIVEN, BY_NAME, FROM_TRAFFIC };

/* Two channels that behave alike, so that neither was taken for the wire. */
struct rivalry {
    bool exists;
    int wire, channels[2];
};

struct wiring {
    int channels[WIRE_COUNT];
    enum basis basis[WIRE_COUNT];
    struct rivalry rivalry;
    unsigned inverted_wires; /* a WIRE() mask */
    int inverted_channels[WIRE_COUNT], inverted_count;
    picoseconds glitch; /* shorter pulses are dropped */
};

/* Takes "CE=a,CL=b" and "CE,D3", either of which may be NULL, then the names that leave no doubt.
 */
bool wiring_start(struct wiring *wiring, struct capture *capture, const char *map,
                  const char *inverted, picoseconds glitch);

/* Whether CE, CL and DI are all settled. */
bool wiring_has_bus(const struct wiring *wiring);

/* Unsettles those of the three that rest on a name alone. */
void wiring_doubt_names(struct wiring *wiring);

/* Wants those of the three that are settled and, in a design, the likely names for the rest.
 * False if that leaves a wire with no channel. */
bool want_likely_channels(struct capture *capture, const struct wiring *wiring);

/* Settles a wire on the best-named free channel, if there is one and only one. */
bool wiring_take_name(struct wiring *wiring, const struct capture *capture, int wire,
                      int least_fit);

bool wiring_uses(const struct wiring *wiring, const struct capture *capture, int channel);

/* Whether a channel is to be inverted when it serves as that wire. */
bool wiring_inverts(const struct wiring *wiring, const struct channel *channel, int wire);

/* Once the wires are settled: fails if something that was to be inverted is none of them. */
bool wiring_check_inverted(const struct wiring *wiring, const struct capture *capture);

/* For error messages. */
void list_channels(struct line *line, const struct capture *capture);

#endif
