/* Which channel of a capture is which wire of the bus: as given, by name, or from the traffic. */
#ifndef SIM_BUS_WIRING_H
#define SIM_BUS_WIRING_H

#include "models/receiver.h"
#include "sim/base/format.h"
#include "sim/bus/names.h"

enum { NO_CHANNEL = -1, FIND_GLITCHES = -1 };

enum basis { UNSETTLED, AS_GIVEN, BY_NAME, FROM_TRAFFIC };

/* Two channels that behave alike, so that neither was taken for the wire. */
struct rivalry {
    bool exists;
    int wire, channels[2];
};

/* A channel that blanks the glass if it is INH, whether or not it was taken for that. */
struct inh_guess {
    bool matters;
    int channel;
};

struct wiring {
    int channels[WIRE_COUNT];
    enum basis basis[WIRE_COUNT];
    struct rivalry rivalry;
    struct inh_guess inh_guess;
    unsigned inverted_wires; /* a WIRE() mask */
    int inverted_channels[WIRE_COUNT], inverted_count;
    picoseconds glitch;  /* shorter pulses are dropped */
    bool finds_glitches; /* since the user has not said how short those are */
};

/*
 * Takes "CE=a,CL=b" and "CE,D3", either of which may be NULL, then the names that leave no doubt.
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

/* Settles a wire on the best-named free channel: the only one, or the only one beside CE. */
bool wiring_take_name(struct wiring *wiring, const struct capture *capture, int wire,
                      int least_fit);

bool wiring_uses(const struct wiring *wiring, const struct capture *capture, int channel);

/* Whether a channel is to be inverted when it serves as that wire. */
bool wiring_inverts(const struct wiring *wiring, const struct channel *channel, int wire);

/* Once the wires are settled: fails if something that was to be inverted is none of them. */
bool wiring_check_inverted(const struct wiring *wiring, const struct capture *capture);

struct diagnostics;

/* Says where a wire was left out or guessed at, and how to overrule that. */
void wiring_report(const struct wiring *wiring, const struct capture *capture, picoseconds time,
                   struct diagnostics *diagnostics);

/* For error messages. */
void list_channels(struct line *line, const struct capture *capture);

#endif
