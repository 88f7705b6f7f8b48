/* libccbsim-board as a guest in a program that has threads, changes folder, and may crash. */
#include "ccbsim_board.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 4, ROUNDS = 100, SIGNALS = 32 };

/* Takes the place of libc's, for the library too. */
static int umask_calls;

__attribute__((visibility("default"))) mode_t umask(mode_t mask)
{
    umask_calls++;
    return mask;
}

static ccbsim *dumping(const char *path)
{
    ccbsim *chip = ccbsim_open("lc75823", NULL, NULL);
    return ccbsim_dump(chip, path) && ccbsim_wait(chip, CCBSIM_MS) ? chip : NULL;
}

static void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static bool starts_with(const char *path, const char *start)
{
    char line[80] = "";
    FILE *file = fopen(path, "r");
    bool has_line = file && fgets(line, sizeof line, file);
    if (file)
        fclose(file);
    return has_line && strncmp(line, start, strlen(start)) == 0;
}

static mode_t mode_of(const char *path)
{
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return status.st_mode & 0777;
}

static void the_umask_and_the_signals_are_left_alone(void **state)
{
    (void)state;
    struct sigaction before[SIGNALS];
    for (int number = 1; number < SIGNALS; number++)
        sigaction(number, NULL, &before[number]);
    ccbsim *chip = dumping("new.vcd");
    assert_true(ccbsim_picture(chip, "new.png") && ccbsim_close(chip));
    for (int number = 1; number < SIGNALS; number++) {
        struct sigaction after;
        sigaction(number, NULL, &after);
        assert_true(after.sa_handler == before[number].sa_handler);
    }
    assert_int_equal(umask_calls, 0);

    write_file("plain", "");
    assert_int_equal(mode_of("new.vcd"), mode_of("plain"));
    chmod("new.vcd", 0604);
    assert_true(ccbsim_close(dumping("new.vcd")));
    assert_int_equal(mode_of("new.vcd"), 0604);
    assert_int_equal(unlink("new.vcd") | unlink("new.png") | unlink("plain"), 0);
}

static void a_dump_appears_where_it_was_opened(void **state)
{
    (void)state;
    write_file("here.vcd", "earlier");
    ccbsim *chip = dumping("here.vcd");
    assert_int_equal(mkdir("sub", 0700) || chdir("sub"), 0);
    assert_true(ccbsim_close(chip));
    assert_int_equal(chdir("..") || rmdir("sub"), 0);
    assert_true(starts_with("here.vcd", "$"));
    assert_int_equal(unlink("here.vcd"), 0);
}

/* With a link, the file that counts is its target. */
static void a_crash_leaves_no_dump_and_destroys_none(void **state)
{
    (void)state;
    assert_int_equal(symlink("run.vcd", "link.vcd"), 0);
    for (int i = 0; i < 2; i++) {
        const char *path = i ? "link.vcd" : "run.vcd";
        write_file("run.vcd", "good");
        for (int crash = 0; crash < 2; crash++) {
            pid_t child = fork();
            if (child == 0)
                _exit(dumping(path) == NULL);
            int status = 1;
            waitpid(child, &status, 0);
            assert_int_equal(status, 0);
            assert_int_not_equal(access(path, F_OK), 0);
            assert_true(starts_with("run.vcd.previous", "good"));

            char unfinished[40];
            snprintf(unfinished, sizeof unfinished, ".run.vcd.%d-0", (int)child);
            assert_int_equal(unlink(unfinished), 0);
        }
        assert_true(ccbsim_close(dumping(path)));
        assert_true(starts_with("run.vcd", "$"));
        assert_int_not_equal(access("run.vcd.previous", F_OK), 0);
    }
    assert_int_equal(unlink("run.vcd") | unlink("link.vcd"), 0);
}

/* Gives its argument back if all went well. */
static void *dump_again_and_again(void *path)
{
    for (int i = 0; i < ROUNDS; i++)
        if (!ccbsim_close(dumping(path)) || !starts_with(path, "$"))
            return NULL;
    return path;
}

static void each_thread_may_have_a_board(void **state)
{
    (void)state;
    pthread_t threads[THREADS];
    char paths[THREADS][16];
    for (int i = 0; i < THREADS; i++) {
        snprintf(paths[i], sizeof paths[i], "%d.vcd", i);
        assert_int_equal(pthread_create(&threads[i], NULL, dump_again_and_again, paths[i]), 0);
    }
    for (int i = 0; i < THREADS; i++) {
        void *result = NULL;
        pthread_join(threads[i], &result);
        assert_non_null(result);
        assert_int_equal(unlink(paths[i]), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_dump_appears_where_it_was_opened),
        cmocka_unit_test(a_crash_leaves_no_dump_and_destroys_none),
        cmocka_unit_test(each_thread_may_have_a_board),
        cmocka_unit_test(the_umask_and_the_signals_are_left_alone),
    };
    char folder[] = "host.XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return 1;
    /* The folder can be removed only if nothing was left behind. */
    return cmocka_run_group_tests(tests, NULL, NULL) || chdir("..") || rmdir(folder);
}
