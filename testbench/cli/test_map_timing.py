"""`map` on walking and filling bits, which look much the same a step later."""

from pathlib import Path

from harness import CCBSIM, Case

from blocks import Blocks, try_walk


class Walks(Case):
    def map(self, blocks, *options):
        report = self.report(*blocks.film("film.mp4"), *options, command="map")
        right, wrong = blocks.judge(report)
        self.assertEqual(wrong, set())
        return right, report

    def test_shapes_at_both_ends_settle_it_if_the_start_agrees(self):
        fill = Blocks("fill", bits=24, step=0.5, rate=8, unwired={4, 12, 20})
        self.assertEqual(self.map(fill, "--start", "0s")[0], set(fill.cells))

    def test_a_start_that_is_a_step_out_names_the_other_timing(self):
        walk = Blocks("walk")
        right, report = self.map(walk, "--start", "0.3s")
        self.assertEqual(right, set())
        timings = [report["film"], *report["film"]["other_timings"]]
        for start in 0, 0.3:
            self.assertLess(min(abs(timing["start"] - start) for timing in timings), 0.1)
        for shape in report["shapes"]:
            self.assertIn(walk.bit_at(*shape["in_frame"]), shape["bits"])
        text = self.ccbsim("map", *walk.film("film.mp4"), "--start", "0.3s")
        self.assertRegex(text, r"doubt +it fits about as well")

    def test_a_walk_that_outlasts_its_capture_has_no_ends_to_go_by(self):
        self.assertEqual(self.map(Blocks("walk", beyond=3), "--start", "0s")[0], set())

    def test_a_flash_of_every_segment_settles_it_with_no_start(self):
        walk = Blocks("walk", flashes=True, unwired={1, 16})
        self.assertEqual(self.map(walk)[0], set(walk.cells))

    def test_a_walk_on_a_slow_clock_does_not_settle_for_the_usual_speed(self):
        walk = Blocks("walk", bits=31, step=1, flashes=True, rate=3, seconds=25, speed=0.9, lag=0.1)
        right, report = self.map(walk, "--start", "1s")
        self.assertGreater(len(right), 15)
        self.assertAlmostEqual(report["film"]["speed"], walk.speed, delta=0.01)

    def test_one_frame_to_a_step_is_too_few(self):
        fill = Blocks("fill", bits=24, step=0.5, rate=2, start=0.2, unwired={4, 12, 20})
        self.refused(["map", *fill.film("film.gif"), "--start", "0s"], "frames to each display")

    def test_a_photograph_of_a_walk_may_have_been_missed(self):
        walk = Blocks("walk", step=1, rate=1, start=0.5)
        Path("album").mkdir()
        words = walk.film("album/%d.png")
        Path("album/8.png").unlink()
        report = self.report(*words, "--start", "0.5s", command="map")
        self.assertEqual(walk.judge(report)[1], set())
        self.assertNotEqual(report["film"]["other_timings"], [])
        self.assertRegex(self.ccbsim("map", *words, "--start", "0.5s"), r"photograph\s+`ccbsim")

    def test_a_cut_or_a_stall_is_no_change_of_speed(self):
        for jump in (3, 0.25), (3.4, -0.5):
            walk = Blocks("walk", bits=24, step=0.25, flashes=True, rate=12, jump=jump)
            self.refused(["map", *walk.film("film.mp4")], "it jumps")

    def test_a_whole_film_under_a_wrong_timing_is_not_said_to_jump(self):
        self.assertEqual(try_walk(CCBSIM, 1028), ("in doubt", 0, 0))

    def test_a_cut_does_no_harm_to_bits_that_are_unlike(self):
        scatter = Blocks(jump=(3, 0.15))
        self.assertEqual(self.map(scatter)[0], set(scatter.cells))

    def test_a_held_picture_leaves_the_bits_that_it_hides_unsure(self):
        walk = Blocks(
            "walk", bits=24, step=0.25, flashes=True, rate=12, lag=0.001, freeze=(3.45, 0.5)
        )
        self.assertLessEqual(set(walk.cells) - self.map(walk)[0], {10, 11, 12})

    def test_a_held_picture_does_not_give_a_filling_bit_the_shapes_before_it(self):
        fill = Blocks("fill", bits=11, step=0.4, flashes=True, rate=8, freeze=(2.97, 0.8), seed=8)
        self.assertLessEqual(set(fill.cells) - self.map(fill)[0], {4, 5, 6})

    def test_glass_that_goes_blank_does_not_move_a_still_camera(self):
        fill = Blocks("fill", bits=30, step=0.25, rate=12, start=1, lag=0.001, rounds=2,
                      in_order=True, unwired={1, 2, 3, 4})
        # With the bottom edge out of view, only the blocks hold the picture's height.
        words = fill.film("film.mp4", "crop=iw:58:0:0")
        report = self.report(*words, "--start", "1s", command="map")
        self.assertEqual(fill.judge(report), (set(fill.cells), set()))

    def test_random_films_give_no_wrong_bit(self):
        results = [try_walk(CCBSIM, seed) for seed in range(3)]
        self.assertEqual([wrong for _, _, wrong in results], [0] * len(results))
