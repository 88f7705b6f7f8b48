/* Keeps the instances, opens their files, and finishes them when the process ends. */
#include "frontends/hdl/registry.h"

#include "frontends/hdl/shutdown.h"
#include "frontends/sinks/sinks.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/board/dump.h"
#include "sim/host/output.h"
#include "sim/host/previous.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LOCK_PATIENCE_SECONDS = 5 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct entry *entries;
static struct previous_files previous;
static bool finishes_at_exit;
static bool has_gone_wrong; /* for any instance, even one that has been dropped */

/* What the instances say while they are finished for the last time, and where it is to go. */
static struct {
    char **lines;
    int count;
    void (*print)(const char *line);
} held;

void registry_lock(void)
{
    pthread_mutex_lock(&lock);
}

void registry_unlock(void)
{
    pthread_mutex_unlock(&lock);
}

/* The same instance in an earlier model that is still running, or was deleted without final(). */
static int earlier_twins(const struct entry *entry)
{
    int count = 0;
    for (const struct entry *other = entries; other != entry; other = other->next)
        count += !other->is_finished && strcmp(other->instance->path, entry->instance->path) == 0;
    return count;
}

/* The shortest end of its path that names no other instance. */
static const char *short_name(const struct entry *entry)
{
    const char *path = entry->instance->path;
    const char *name = longer_name(path, NULL);
    for (const struct entry *other = entries; other; other = other->next)
        while (name != path && strcmp(other->instance->path, path) != 0 &&
               path_has_name(other->instance->path, name))
            name = longer_name(path, name);
    return name;
}

static bool check_selector(const struct entry *entry, struct plusarg *plusarg)
{
    struct line names = {0};
    for (const struct entry *other = entries; other; other = other->next) {
        if (!plusarg->value || plusarg_selects(plusarg, other->instance->path))
            return true;
        line_item(&names, "%s", short_name(other));
    }
    return plusarg_drop_selector(plusarg) ||
           fail(&entry->instance->error, "%s: no instance is named '%s'; choose from %s%s",
                plusarg->name, plusarg->selector, names.text,
                plusarg->formats ? ", or put ./ before a file's name that has a colon" : "");
}

/* The caller frees it. NULL if the plusarg asks nothing of this instance. */
static char *file_for(const struct entry *entry, struct plusarg *plusarg)
{
    struct instance *instance = entry->instance;
    if (!check_selector(entry, plusarg) || !plusarg_selects(plusarg, instance->path))
        return NULL;
    int twins = earlier_twins(entry);
    char *path = plusarg_file(plusarg, short_name(entry), twins + 1);
    if (twins > 0)
        report(&instance->board.chip.diagnostics, note_of("second-model", 0, 0),
               "an earlier model has not had its final(), so this one's files are numbered, as in "
               "%.200s",
               path);
    return path;
}

/* A file of another format was named by mistake, and is no earlier run's. */
static void set_aside(const struct plusarg *plusarg, const char *path)
{
    const char *format = promised_format(path);
    if (!format || is_one_of(format, plusarg->formats))
        previous_set_aside(&previous, path);
}

/* The earlier file goes even after an error, when there will be no new one. */
static void add_file(struct entry *entry, struct plusarg *plusarg)
{
    struct board *board = &entry->instance->board;
    char *path = file_for(entry, plusarg);
    if (!path)
        return;
    if (output_is_open(path))
        error_set_at(
            board->error, path, 0,
            "another output has this name; put %%m in it, which stands for the instance's name");
    if (!failed(board->error) && plusarg == &entry->plusargs.vcd)
        board_add_dump(board, path, NULL);
    else if (!failed(board->error))
        board_add_picture(board, path, USUAL_PICTURE_WIDTH);
    set_aside(plusarg, path);
    free(path);
}

/* Not before time has moved, because only then are all the other instances known. */
static void add_sinks(struct entry *entry)
{
    struct instance *instance = entry->instance;
    struct plusargs *plusargs = &entry->plusargs;
    if (entry->has_sinks)
        return;
    entry->has_sinks = true;
    add_file(entry, &plusargs->vcd);
    add_file(entry, &plusargs->png);
    if (check_selector(entry, &plusargs->view) && !failed(&instance->error) &&
        !instance->board.is_dying && plusarg_selects(&plusargs->view, instance->path))
        instance->has_window = board_add_window(&instance->board, instance->path);
}

bool registry_finish(struct entry *entry)
{
    if (entry->is_finished)
        return true;
    add_sinks(entry);
    entry->is_finished = true;
    entry->thread = pthread_self();
    bool good = instance_finish(entry->instance);
    has_gone_wrong |= !good || entry->instance->board.is_cut_short;
    return good;
}

bool registry_finish_by_exit(struct entry *entry)
{
    add_sinks(entry);
    return finishes_at_exit && !entry->instance->has_window ? !instance_has_failed(entry->instance)
                                                            : registry_finish(entry);
}

static void hold(const char *line)
{
    *APPEND(held.lines, held.count) = copy_text(line);
}

static void print_held(void)
{
    for (int i = 0; i < held.count; i++)
        held.print(held.lines[i]);
}

static void print_error(const char *line)
{
    fprintf(stderr, "%s\n", line);
}

static bool lock_in_time(void)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += LOCK_PATIENCE_SECONDS;
    if (pthread_mutex_timedlock(&lock, &deadline) == 0)
        return true;
    held.print = print_error;
    hold("ccbsim: the run ended in the middle of a step, so a dump or picture that was not yet "
         "written is lost");
    return false;
}

/* The lock is kept after a signal, so that the simulation gets no further while it dies. */
static bool finish_all(enum shutdown how)
{
    if (!lock_in_time())
        return false;
    for (struct entry *entry = entries; entry; entry = entry->next) {
        entry->instance->board.is_dying = true;
        entry->instance->board.is_cut_short = how != GOOD_EXIT;
        held.print = entry->instance->print;
        entry->instance->print = hold;
        add_sinks(entry);
    }
    bool good = true;
    for (struct entry *entry = entries; entry; entry = entry->next) {
        good &= registry_finish(entry);
        entry->instance->print = held.print;
    }
    previous_release(&previous, how == GOOD_EXIT && !has_gone_wrong);
    if (how != FATAL_SIGNAL)
        registry_unlock();
    return good;
}

/* A final block may ask its questions after ours has run, so they last until the next model. */
static struct entry **drop_finished(void)
{
    struct entry **link = &entries;
    for (struct entry *entry = NULL; (entry = *link);) {
        if (!entry->is_finished || !pthread_equal(entry->thread, pthread_self())) {
            link = &entry->next;
            continue;
        }
        *link = entry->next;
        instance_free(entry->instance);
        plusargs_free(&entry->plusargs);
        free(entry->binding);
        free(entry);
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

/* An instance that cannot start ends the run, perhaps before the plusarg's own has started. */
static void set_aside_unopened(struct plusarg *plusarg, const char *instance_path)
{
    if (!plusarg->value)
        return;
    if (!plusarg_selects(plusarg, instance_path))
        plusarg_drop_selector(plusarg);
    char *path = plusarg_file(plusarg, longer_name(instance_path, NULL), 1);
    set_aside(plusarg, path);
    free(path);
}

struct entry *registry_add(const struct instance_setup *setup, const struct plusargs *plusargs)
{
    struct entry **end = drop_finished();
    struct entry *entry = NEW(struct entry);
    entry->plusargs = *plusargs;
    entry->instance = instance_open(setup);
    if (!entry->instance) {
        has_gone_wrong = true;
        set_aside_unopened(&entry->plusargs.vcd, setup->path);
        set_aside_unopened(&entry->plusargs.png, setup->path);
        plusargs_free(&entry->plusargs);
        free(entry);
        return NULL;
    }
    entry->ticket = new_ticket();
    *end = entry;
    if (plusargs->vcd.value || plusargs->png.value)
        finishes_at_exit = on_shutdown((struct shutdown_hooks){finish_all, print_held});
    return entry;
}

struct entry *registry_find(int64_t ticket, picoseconds time)
{
    struct entry *entry = entries;
    while (entry && entry->ticket != ticket)
        entry = entry->next;
    if (!entry || entry->is_finished)
        return entry;
    if (time < entry->instance->now) {
        registry_finish(entry);
        entry->ticket = -1;
        return NULL;
    }
    if (time > 0)
        add_sinks(entry);
    instance_advance(entry->instance, time);
    return entry;
}
