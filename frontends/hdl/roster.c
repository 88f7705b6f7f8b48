#include "frontends/hdl/roster.h"

#include "frontends/hdl/endings.h"
#include "frontends/outlets/outlets.h"
#include "sim/base/memory.h"
#include "sim/base/output.h"
#include "sim/board/dump.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { LOCK_PATIENCE_SECONDS = 5 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct member *members;

void roster_lock(void)
{
    pthread_mutex_lock(&lock);
}

void roster_unlock(void)
{
    pthread_mutex_unlock(&lock);
}

/* The same instance in an earlier model that is still running, or was deleted without final(). */
static int earlier_twins(const struct member *member)
{
    int count = 0;
    for (const struct member *other = members; other != member; other = other->next)
        count += !other->is_finished && strcmp(other->instance->path, member->instance->path) == 0;
    return count;
}

/* The shortest end of its path that names no other instance. */
static const char *short_name(const struct member *member)
{
    const char *path = member->instance->path;
    const char *name = longer_name(path, NULL);
    for (const struct member *other = members; other; other = other->next)
        while (name != path && strcmp(other->instance->path, path) != 0 &&
               path_has_name(other->instance->path, name))
            name = longer_name(path, name);
    return name;
}

static bool check_selector(const struct member *member, const struct plusarg *plusarg)
{
    struct line names = {0};
    for (const struct member *other = members; other; other = other->next) {
        if (!plusarg->value || plusarg_selects(plusarg, other->instance->path))
            return true;
        line_item(&names, "%s", short_name(other));
    }
    return fail(&member->instance->error, "%s: no instance is named '%s'; choose from %s",
                plusarg->name, plusarg->selector, names.text);
}

/* The caller frees it. NULL if the plusarg asks nothing of this instance, or on an error. */
static char *file_for(const struct member *member, const struct plusarg *plusarg)
{
    struct instance *instance = member->instance;
    if (!check_selector(member, plusarg) || !plusarg_selects(plusarg, instance->path))
        return NULL;
    int twins = earlier_twins(member);
    char *path = plusarg_file(plusarg, short_name(member), twins + 1);
    if (output_is_open(path))
        error_set_at(
            &instance->error, path, 0,
            "another output has this name; put %%m in it, which stands for the instance's name");
    if (failed(&instance->error)) {
        free(path);
        return NULL;
    }
    if (twins > 0)
        report(&instance->board.chip.diagnostics, note_of("second-model", 0, 0),
               "an earlier model has not had its final(), so this one's files are numbered, as in "
               "%.200s",
               path);
    return path;
}

/* If this run is killed outright, the last one's file must not pass for its result. */
static void remove_stale(const char *path)
{
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISREG(status.st_mode))
        unlink(path);
}

/* Not before time has moved, because only then are all the other instances known. */
static void add_outlets(struct member *member)
{
    struct instance *instance = member->instance;
    const struct plusargs *plusargs = &member->plusargs;
    if (member->has_outlets)
        return;
    member->has_outlets = true;
    char *vcd = file_for(member, &plusargs->vcd);
    if (vcd && board_add_dump(&instance->board, vcd, NULL))
        remove_stale(vcd);
    char *png = file_for(member, &plusargs->png);
    if (png && board_add_picture(&instance->board, png, USUAL_PICTURE_WIDTH))
        remove_stale(png);
    free(vcd);
    free(png);
    if (check_selector(member, &plusargs->view) && !failed(&instance->error) &&
        !instance->board.is_dying && plusarg_selects(&plusargs->view, instance->path))
        instance->has_window = board_add_window(&instance->board, instance->path);
}

bool roster_finish(struct member *member)
{
    if (member->is_finished)
        return true;
    add_outlets(member);
    member->is_finished = true;
    member->thread = pthread_self();
    return instance_finish(member->instance);
}

/* The lock is kept after a signal, so that the simulation gets no further while it dies. */
static void finish_all(bool is_exit)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += LOCK_PATIENCE_SECONDS;
    if (pthread_mutex_timedlock(&lock, &deadline) != 0) {
        fputs("ccbsim: the run ended in the middle of a step, so a dump or picture that was not "
              "yet written is lost\n",
              stderr);
        return;
    }
    for (struct member *member = members; member; member = member->next) {
        member->instance->board.is_dying = true;
        add_outlets(member);
    }
    for (struct member *member = members; member; member = member->next)
        roster_finish(member);
    if (is_exit)
        roster_unlock();
}

/* A final block may ask its questions after ours has run, so they last until the next model. */
static struct member **drop_finished(void)
{
    struct member **link = &members;
    for (struct member *member = NULL; (member = *link);) {
        if (!member->is_finished || !pthread_equal(member->thread, pthread_self())) {
            link = &member->next;
            continue;
        }
        *link = member->next;
        instance_free(member->instance);
        plusargs_free(&member->plusargs);
        free(member->binding);
        free(member);
    }
    return link;
}

/* Counted from the time of day, so that no other process has given it out. */
static int64_t new_ticket(void)
{
    static int64_t latest;
    struct timespec now;
    if (!latest && clock_gettime(CLOCK_REALTIME, &now) == 0)
        latest = (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
    return ++latest;
}

struct member *roster_add(const struct instance_setup *setup, const struct plusargs *plusargs)
{
    struct member **end = drop_finished();
    struct member *member = NEW(struct member);
    member->plusargs = *plusargs;
    member->instance = instance_open(setup);
    if (!member->instance) {
        plusargs_free(&member->plusargs);
        free(member);
        return NULL;
    }
    member->ticket = new_ticket();
    *end = member;
    if (plusargs->vcd.value || plusargs->png.value)
        before_any_end(finish_all);
    return member;
}

struct member *roster_find(int64_t ticket, picoseconds time)
{
    struct member *member = members;
    while (member && member->ticket != ticket)
        member = member->next;
    if (!member || member->is_finished)
        return member;
    if (time < member->instance->now) {
        roster_finish(member);
        member->ticket = -1;
        return NULL;
    }
    if (time > 0)
        add_outlets(member);
    instance_advance(member->instance, time);
    return member;
}
