/* For formats that store each channel apart: merges their edges into order of time. */
#ifndef SIM_CAPTURE_LANES_H
#define SIM_CAPTURE_LANES_H

#include "sim/capture/archive.h"

enum { MAX_LANES = 128, MOST_AHEAD = 256 };

struct lane;

struct lane_kind {
    size_t size;
    bool (*start)(struct lane *lane);
    /* Puts the next edge in `edge`. False at the end, or on an error. */
    bool (*next)(struct lane *lane);
    void (*close)(struct lane *lane); /* may be NULL */
    /* Likewise. A fast way to the edges that follow, for as long as nothing else would happen. */
    size_t (*read_ahead)(struct lane *lane, struct edge *edges, size_t room);
};

/* The first member of each format's own lane. */
struct lane {
    const struct lane_kind *kind;
    struct capture *capture;
    struct edge edge; /* the latest that has been read */
    struct stream stream;
    const struct edge *head, *last; /* those still to be merged: `edge` alone, or in `ahead` */
    struct edge ahead[MOST_AHEAD];
};

/* The first member of such a format's reader, which lets it use the three functions below as is. */
struct lanes {
    struct zip *zip;
    struct lane *all[MAX_LANES], *live[MAX_LANES];
    int count, live_count;
};

bool lanes_restart(struct capture *capture);
size_t lanes_read(struct capture *capture, struct edge *edges);
void lanes_close(struct capture *capture);

/* A zeroed lane, with a channel of its own unless `name` is NULL. NULL past the limit. */
void *lanes_add(struct capture *capture, const struct lane_kind *kind, const char *name);

#endif
