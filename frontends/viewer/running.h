/* A session that the window runs while it shows it. The command line opens and closes sessions. */
#ifndef FRONTENDS_VIEWER_RUNNING_H
#define FRONTENDS_VIEWER_RUNNING_H

#include "sim/run/recording.h"

struct running {
    const char *path;
    struct session *session;

    /* Firmware: replaces the session with a new one, unless that fails. */
    bool (*reopen)(struct running *running, struct error *error);

    /* A live input has ended. Returns its recording, or NULL if it was too long to keep. */
    const struct recording *(*finish)(struct running *running);
};

#endif
