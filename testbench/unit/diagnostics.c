/* The list of findings: repeats, crowding, muting and excuses. */
#include "sim/chip/diagnostics.h"
#include "sim/base/format.h"
#include "testbench/unit/rig.h"

static struct diagnostics found;

static void count_call(void *context, const struct diagnostic *diagnostic)
{
    assert_ptr_equal(diagnostic, &found.list[found.count - 1]);
    ++*(int *)context;
}

static void repeats_are_counted(void **state)
{
    (void)state;
    int calls = 0;
    found = (struct diagnostics){.on_first = count_call, .context = &calls};
    assert_false(report_repeat(&found, warning_of("tds", 0, 5)));
    report(&found, warning_of("tds", 0, 5), "first");
    report(&found, (struct finding){"tds", 0, WARNING, 9, 3}, "second");
    assert_true(report_repeat(&found, warning_of("tds", 0, 11)));
    report(&found, warning_of("tds", 1, 12), "another subject");
    report(&found, note_of("tds", 0, 13), "another severity");
    report(&found, note_of("tds", 0, 14), "and again");
    report(&found, warning_of("tdh", 0, 15), "another code");

    assert_int_equal(found.count, 4);
    assert_int_equal(calls, 4);
    assert_int_equal(found.warnings, 7);
    assert_int_equal(found.list[0].finding.count, 5);
    assert_int_equal(found.list[0].finding.time, 5);
    assert_string_equal(found.list[0].message, "first");
}

static void one_code_cannot_crowd_out_the_others(void **state)
{
    (void)state;
    found = (struct diagnostics){0};
    for (int subject = 0; subject < 20; subject++)
        report(&found, warning_of("length", subject, 0), "a length");
    assert_int_equal(found.count, 12);
    assert_int_equal(found.list[11].finding.count, 9);

    /* The last 32 places are kept for codes that have none yet. */
    static struct words codes[MAX_DIAGNOSTICS + 1];
    found = (struct diagnostics){0};
    for (int i = 0; i < COUNT(codes); i++) {
        int before = found.count;
        codes[i] = words_of("code-%d", i);
        report(&found, note_of(codes[i].text, 0, 0), "a subject");
        if (i > 0)
            report(&found, note_of(codes[i].text, 1, 0), "another");
        int room = before == MAX_DIAGNOSTICS                    ? 0
                   : i > 0 && before + 1 < MAX_DIAGNOSTICS - 32 ? 2
                                                                : 1;
        assert_int_equal(found.count, before + room);
    }
    assert_int_equal(found.count, MAX_DIAGNOSTICS);
}

static void only_whole_codes_are_muted(void **state)
{
    (void)state;
    found = (struct diagnostics){.muted = "tcp,tds, length"};
    assert_true(is_muted(&found, "tcp") && is_muted(&found, "tds") && is_muted(&found, "length"));
    assert_false(is_muted(&found, "tc") || is_muted(&found, "ds") || is_muted(&found, "lengths"));
    report(&found, warning_of("tds", 0, 0), "muted");
    assert_true(report_repeat(&found, warning_of("tcp", 0, 0)));
    assert_int_equal(found.count + found.warnings, 0);
}

static void an_excuse_covers_the_past_and_the_future(void **state)
{
    (void)state;
    found = (struct diagnostics){0};
    report(&found, (struct finding){"tds", 0, WARNING, 0, 3}, "before");
    report(&found, warning_of("length", 0, 0), "not excused");
    report(&found, note_of("tcp", 0, 0), "a note already");
    excuse(&found, "tds,tdh,tcp", "cause");
    report(&found, warning_of("tds", 0, 0), "a repeat");
    report(&found, warning_of("tdh", 0, 0), "after");

    assert_int_equal(found.count, 4);
    assert_int_equal(found.warnings, 1);
    assert_int_equal(found.list[0].finding.count, 4);
    for (int i = 0; i < found.count; i++) {
        assert_int_equal(found.list[i].finding.severity, i == 1 ? WARNING : NOTE);
        assert_int_equal(found.list[i].finding.told_under != NULL, i != 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeats_are_counted),
        cmocka_unit_test(one_code_cannot_crowd_out_the_others),
        cmocka_unit_test(only_whole_codes_are_muted),
        cmocka_unit_test(an_excuse_covers_the_past_and_the_future),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
