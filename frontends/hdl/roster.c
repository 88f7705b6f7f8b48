#include "frontends/hdl/roster.h"

#include "frontends/hdl/endings.h"
#include "frontends/outlets/outlets.h"
#include "sim/base/memory.h"
#include "sim/base/output.h"
#include "sim/base/previous.h"
#include "sim/base/strings.h"
#include "sim/board/dump.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LOCK_PATIENCE_SECONDS = 5 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct member *members;
static struct previous_files previous;
static bool finishes_at_exit;
static bool has_gone_wrong; /* for any instance, even one that has been dropped */

/* What the instances say while they are finished for the last time, and where it is to go. */
static struct {
    char **lines;
    int count;
    void (*print)(const char *line);
} held;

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

static bool check_selector(const struct member *member, struct plusarg *plusarg)
{
    struct line names = {0};
    for (const struct member *other = members; other; other = other->next) {
        if (!plusarg->value || plusarg_selects(plusarg, other->instance->path))
            return true;
        line_item(&names, "%s", short_name(other));
    }
    return plusarg_drop_selector(plusarg) ||
           fail(&member->instance->error, "%s: no instance is named '%s'; choose from %s%s",
                plusarg->name, plusarg->selector, names.text,
                plusarg->formats ? ", or put ./ before a file's name that has a colon" : "");
}

/* The caller frees it. NULL if the plusarg asks nothing of this instance. */
static char *file_for(const struct member *member, struct plusarg *plusarg)
{
    struct instance *instance = member->instance;
    if (!check_selector(member, plusarg) || !plusarg_selects(plusarg, instance->path))
        return NULL;
    int twins = earlier_twins(member);
    char *path = plusarg_file(plusarg, short_name(member), twins + 1);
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
static void add_file(struct member *member, struct plusarg *plusarg)
{
    struct board *board = &member->instance->board;
    char *path = file_for(member, plusarg);
    if (!path)
        return;
    if (output_is_open(path))
        error_set_at(
            board->error, path, 0,
            "another output has this name; put %%m in it, which stands for the instance's name");
    if (!failed(board->error) && plusarg == &member->plusargs.vcd)
        board_add_dump(board, path, NULL);
    else if (!failed(board->error))
        board_add_picture(board, path, USUAL_PICTURE_WIDTH);
    set_aside(plusarg, path);
    free(path);
}

/* Not before time has moved, because only then are all the other instances known. */
static void add_outlets(struct member *member)
{
    struct instance *instance = member->instance;
    struct plusargs *plusargs = &member->plusargs;
    if (member->has_outlets)
        return;
    member->has_outlets = true;
    add_file(member, &plusargs->vcd);
    add_file(member, &plusargs->png);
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
    bool good = instance_finish(member->instance);
    has_gone_wrong |= !good || member->instance->board.is_cut_short;
    return good;
}

bool roster_finish_by_exit(struct member *member)
{
    add_outlets(member);
    return finishes_at_exit && !member->instance->has_window
               ? !instance_has_failed(member->instance)
               : roster_finish(member);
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
static bool finish_all(enum ending ending)
{
    if (!lock_in_time())
        return false;
    for (struct member *member = members; member; member = member->next) {
        member->instance->board.is_dying = true;
        member->instance->board.is_cut_short = ending != GOOD_EXIT;
        held.print = member->instance->print;
        member->instance->print = hold;
        add_outlets(member);
    }
    bool good = true;
    for (struct member *member = members; member; member = member->next) {
        good &= roster_finish(member);
        member->instance->print = held.print;
    }
    previous_release(&previous, ending == GOOD_EXIT && !has_gone_wrong);
    if (ending != FATAL_SIGNAL)
        roster_unlock();
    return good;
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

struct member *roster_add(const struct instance_setup *setup, const struct plusargs *plusargs)
{
    struct member **end = drop_finished();
    struct member *member = NEW(struct member);
    member->plusargs = *plusargs;
    member->instance = instance_open(setup);
    if (!member->instance) {
        has_gone_wrong = true;
        set_aside_unopened(&member->plusargs.vcd, setup->path);
        set_aside_unopened(&member->plusargs.png, setup->path);
        plusargs_free(&member->plusargs);
        free(member);
        return NULL;
    }
    member->ticket = new_ticket();
    *end = member;
    if (plusargs->vcd.value || plusargs->png.value)
        finishes_at_exit = before_any_end((struct last_words){finish_all, print_held});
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
