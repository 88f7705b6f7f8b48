/* The glass against the textbook formulas, and seeking against playing. */
#include "sim/base/memory.h"
#include "sim/run/recording.h"
#include "sim/script/encoder.h"
#include "testbench/unit/rig.h"

#include <stdlib.h>

static struct model model;
static struct scene *scene;

static int close_scene(void **state)
{
    (void)state;
    scene_free(scene);
    scene = NULL;
    return 0;
}

/* D1 on and D2 off, on glass made for the part's usual drive. */
static struct drive lit(const char *part, const char *key, const char *value, double vlcd)
{
    struct encoder encoder;
    assert_true(model_build(&model, part_find(part)));
    encoder_start(&encoder, &model);
    assert_true(encoder_set(&encoder, key, value, &(struct line){0}));
    close_scene(NULL);
    scene = scene_new(&model, &(struct conditions){0, 5, vlcd, 0}, NULL);
    struct drive drive = {encoder_settings(&encoder), 1, {1}};
    scene_drive(scene, 0, &drive, NOT_STALLED);
    return drive;
}

static const struct cell *cell(int d)
{
    return scene_cell(scene, (struct binding){d, 0, 0});
}

static void expect(double on_rms, double off_rms, double on_darkness, double off_darkness)
{
    assert_float_equal(cell(1)->rms, (float)on_rms, 0.003F);
    assert_float_equal(cell(2)->rms, (float)off_rms, 0.003F);
    assert_float_equal(cell(1)->target, (float)on_darkness, 0.01F);
    assert_float_equal(cell(2)->target, (float)off_darkness, 0.01F);
}

/* The darkness is 3x^2 - 2x^3, where x is the way from Voff to Von of the glass's own scheme. */
static void darkness_follows_rms(void **state)
{
    (void)state;
    lit("lc75847", "bias", "1/3", 5);
    expect(0.577 * 5, 0.333 * 5, 1, 0);
    lit("lc75847", "bias", "1/2", 5);
    expect(3.307, 2.165, 1, 0.364);
    lit("lc75847", "contrast", "80%", 5);
    expect(2.309, 1.333, 0.540, 0);
    lit("lc75847", "bias", "1/3", 3.3);
    expect(1.905, 1.1, 0.100, 0);
    lit("lc75847", "segments", "off", 5);
    expect(1.667, 1.667, 0, 0);
    lit("lc75847", "power", "save", 5);
    expect(0, 0, 0, 0);
    lit("lc75878", "duty", "1/10", 8);
    expect(3.162, 2.280, 1, 0);
}

static double darkness_at(double milliseconds)
{
    glass_advance(&scene->glass, llround(milliseconds * MILLISECOND));
    return cell(1)->darkness;
}

/* How long after the glass's present time D1 passes a darkness, in milliseconds. */
static double time_to(double darkness)
{
    double start = 1e3 * to_seconds(scene->glass.time);
    bool is_below = (double)cell(1)->darkness < darkness;
    int steps = 0;
    while (steps < 10000 && (darkness_at(start + steps / 10.0) < darkness) == is_below)
        steps++;
    return steps / 10.0;
}

/* On the film: 43 ms from 10% to 90%, and half dark after a pulse of 60 ms. */
static void it_starts_late_like_real_glass(void **state)
{
    (void)state;
    lit("lc75847", "bias", "1/3", 5);
    assert_true(darkness_at(30) < 0.01);
    assert_float_equal((float)darkness_at(60), 0.5F, 0.15F);
    lit("lc75847", "bias", "1/3", 5);
    time_to(0.1);
    assert_float_equal((float)time_to(0.9), 43, 5);
}

static void the_response_times_cover_90_percent_of_a_step(void **state)
{
    (void)state;
    static const char *const contrasts[] = {"100%", "80%"};
    for (int i = 0; i < COUNT_OF(contrasts); i++) {
        lit("lc75847", "contrast", contrasts[i], 5);
        scene->glass.crystal.turn_on = 300 * MILLISECOND;
        assert_float_equal((float)time_to(0.9 * (double)cell(1)->target), 300, 0.2F);
    }
    for (int bias = 2; bias <= 3; bias++) {
        struct drive drive = lit("lc75847", "bias", bias == 2 ? "1/2" : "1/3", 5);
        drive.display[0] = 0;
        scene_drive(scene, 10 * SECOND, &drive, NOT_STALLED);
        scene->glass.crystal.turn_off = 200 * MILLISECOND;
        assert_float_equal((float)time_to(0.1 + 0.9 * (double)cell(1)->target), 200, 0.2F);
    }
}

static void it_comes_to_rest_within_its_memory(void **state)
{
    (void)state;
    struct drive drive = lit("lc75847", "bias", "1/3", 5);
    for (int i = 0; i < 2; i++) {
        glass_advance(&scene->glass, scene->glass.time + glass_memory(&scene->glass) + MILLISECOND);
        assert_true(cell(1)->darkness == drive.display[0] && cell(1)->tilt == drive.display[0]);
        drive.display[0] = 0;
        scene_drive(scene, scene->glass.time, &drive, NOT_STALLED);
    }
}

static void skipping_motion_ends_in_the_same_glass(void **state)
{
    (void)state;
    struct drive drive = lit("lc75847", "bias", "1/2", 5);
    scene->skips_motion = true;
    drive.display[0] = 0;
    drive.display[1] = 1;
    scene_drive(scene, MILLISECOND, &drive, NOT_STALLED);
    scene_settle(scene);
    expect(2.165, 3.307, 0.364, 1);
    assert_true(cell(1)->darkness == cell(1)->target && cell(2)->darkness == 1);
}

static void an_undefined_bit_spoils_only_its_own_segment(void **state)
{
    (void)state;
    struct drive drive = lit("lc75847", "bias", "1/3", 5);
    drive.display[2] = BIT_UNDEFINED;
    scene_drive(scene, 0, &drive, NOT_STALLED);
    expect(2.887, 1.667, 1, 0);
    assert_true(isnan(cell(3)->rms));
}

static void a_stopped_clock_leaves_dc(void **state)
{
    (void)state;
    struct drive drive = lit("lc75897", "clock", "external", 5);
    scene_drive(scene, 0, &drive, 0);
    expect(5, 1.667, 1, 0);
}

static void seeking_equals_playing(void **state)
{
    (void)state;
    struct error error = {""};
    struct session *session = NEW(struct session);
    struct recording recording;
    assert_true(
        session_open_chip(session, input_open(EXAMPLES "/marquee.ccb", &error), &RUN_DEFAULTS));
    assert_true(recording_start(&recording, session) && session_finish(session) &&
                recording_finish(&recording));
    struct scene *played =
        scene_new(&session->chip->model, &session->chip->setup.conditions, session->board.panel);
    struct scene *sought =
        scene_new(&session->chip->model, &session->chip->setup.conditions, session->board.panel);

    for (int frame = 0; frame <= 313; frame++)
        recording_show(&recording, played, 16 * MILLISECOND * frame);
    recording_show(&recording, sought, recording.end);
    recording_show(&recording, sought, 5008 * MILLISECOND);
    int in_between = 0;
    for (int d = 1; d <= 730; d++) {
        float darkness = scene_cell(played, (struct binding){d, 0, 0})->darkness;
        assert_float_equal(scene_cell(sought, (struct binding){d, 0, 0})->darkness, darkness,
                           0.002F);
        in_between += darkness > 0.05F && darkness < 0.95F;
    }
    assert_true(in_between > 50);

    scene_free(played);
    scene_free(sought);
    recording_close(&recording);
    session_close(session);
    free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(darkness_follows_rms),
        cmocka_unit_test(it_starts_late_like_real_glass),
        cmocka_unit_test(the_response_times_cover_90_percent_of_a_step),
        cmocka_unit_test(it_comes_to_rest_within_its_memory),
        cmocka_unit_test(skipping_motion_ends_in_the_same_glass),
        cmocka_unit_test(an_undefined_bit_spoils_only_its_own_segment),
        cmocka_unit_test(a_stopped_clock_leaves_dc),
        cmocka_unit_test(seeking_equals_playing),
    };
    return cmocka_run_group_tests(tests, NULL, close_scene);
}
