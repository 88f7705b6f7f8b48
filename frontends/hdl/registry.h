/* All the instances of this process, and the plusargs that they share. */
/*
 * The HDL holds a ticket and not a pointer, since a snapshot may carry it into another process. One
 * lock guards them all, so that another thread can write their files when the run is cut short.
 */
#ifndef FRONTENDS_HDL_REGISTRY_H
#define FRONTENDS_HDL_REGISTRY_H

#include "frontends/hdl/instance.h"
#include "frontends/hdl/plusargs.h"

#include <pthread.h>

struct entry {
    struct entry *next;
    int64_t ticket;
    struct instance *instance;
    struct plusargs plusargs;
    bool has_sinks, is_finished;
    pthread_t thread; /* that finished it */

    void *binding; /* the binding's own; freed with the entry */
};

/* Every other call comes between these two. */
void registry_lock(void);
void registry_unlock(void);

/* NULL on an error, which has been printed. */
struct entry *registry_add(const struct instance_setup *setup, const struct plusargs *plusargs);

/* Brought up to `time`. NULL if the ticket is from another process, or time has gone back. */
struct entry *registry_find(int64_t ticket, picoseconds time);

/* As instance_finish(). Harmless the second time. */
bool registry_finish(struct entry *entry);

/* The same, but put off until the process exits if that can be: its status tells a failed run. */
bool registry_finish_by_exit(struct entry *entry);

#endif
