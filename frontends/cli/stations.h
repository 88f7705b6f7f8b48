/* Every driver on one bus. The first is the session's chip, and the others hear what it hears. */
#ifndef FRONTENDS_CLI_STATIONS_H
#define FRONTENDS_CLI_STATIONS_H

#include "sim/bus/verdict.h"
#include "sim/run/session.h"

struct station {
    struct stations *stations;
    struct chip *chip;
    struct listener listener;
    struct drive before; /* for the listener to keep */
};

struct stations {
    struct session *session;
    void (*on_transfer)(void *station, const struct transfer_event *event);
    void *context;

    int count;
    struct station list[MAX_DRIVERS + 1];
};

/* Set the first three fields, and leave the rest zero. */
void stations_start(struct stations *stations);

/* Gathers their diagnostics, once the session is over. */
void stations_finish(struct stations *stations, struct diagnostics *all);
void stations_close(struct stations *stations);

bool station_is_for(const struct station *station, int address);

/* The first speaks for whatever is nobody's. */
const struct station *station_for(const struct stations *stations, int address);

#endif
