"""The rules of the comparison with peers, on sides whose times are made up."""

import math
import tempfile
import unittest
from collections import Counter
from dataclasses import replace
from pathlib import Path

from families import FAMILIES
from harness import page, tables
from harness.family import Family, Side, Target
from harness.launch import Timing, timing_of
from harness.measure import Bench, Row

OURS, QUICK, SLOW, MKL = Side("Orthant"), Side("quick"), Side("slow"), Side("MKL", uses_mkl=True)
FAMILY = Family("key", "work", "", {"first": "1", "second": "2"}, OURS, (QUICK, SLOW), 1e-8)
MACHINE = dict.fromkeys(("processor", "cores", "simd", "threads", "blas", "blas_kernels", "suitesparse"), "x")


def timing(side, *seconds, family=FAMILY, error=0.0, megabytes=10):
    return timing_of(family, side, {"cases": [{"seconds": s, "error": error, "megabytes": megabytes} for s in seconds]})


class Launcher:
    """Gives each side its times in turn, and the last one from then on."""

    def __init__(self, **times):
        self.times, self.order = times, []

    def __call__(self, family, source, side, efforts, patience):
        times = self.times[side.name]
        seconds = times[min(self.order.count(side.name), len(times) - 1)]
        self.order.append(side.name)
        return timing(side, 0.0, error=1.0) if seconds is None else timing(side, seconds)


class Rounds(unittest.TestCase):
    def test_sides_alternate_and_count_by_the_median(self):
        launch = Launcher(Orthant=[9, 1, 2, 3, 1], quick=[4, 4, 5, 6, 4], slow=[7])
        row = Bench(launch, 5).row(FAMILY, "first")
        self.assertEqual(launch.order, ["Orthant", "quick", "slow"] + ["Orthant", "quick"] * 4)
        self.assertAlmostEqual(row.ratio_to(row.best, FAMILY.limit), 2)

    def test_a_close_peer_is_timed_in_full_and_can_win(self):
        row = Bench(Launcher(Orthant=[1], quick=[4], slow=[5, 3]), 5).row(FAMILY, "first")
        self.assertEqual((row.best.name, row.best.runs), ("slow", 5))

    def test_a_slow_side_runs_three_times(self):
        launch = Launcher(Orthant=[11], quick=[1], slow=[9])
        Bench(launch, 5).row(FAMILY, "first")
        self.assertEqual(Counter(launch.order), {"Orthant": 3, "quick": 5, "slow": 1})

    def test_the_best_peer_without_mkl_is_timed_too(self):
        family = replace(FAMILY, peers=(MKL, QUICK, SLOW))
        row = Bench(Launcher(Orthant=[1], MKL=[1], quick=[4], slow=[9]), 5).row(family, "first")
        self.assertEqual(tables.other_peers(family, row, row.best), "quick: 4.0")

    def test_one_wrong_answer_leaves_a_side_without_a_time(self):
        row = Bench(Launcher(Orthant=[1], quick=[2, 2, None, 2], slow=[2.5]), 5).row(FAMILY, "first")
        self.assertEqual(row.best.name, "slow")

    def test_only_a_cache_spares_the_peers_and_only_while_they_are_the_same(self):
        def sides_run(cache, family=FAMILY):
            launch = Launcher(Orthant=[1], quick=[2], slow=[9])
            self.assertAlmostEqual(Bench(launch, 3, cache).row(family, "first").best.seconds, 2)
            return set(launch.order)

        everyone = {"Orthant", "quick", "slow"}
        with tempfile.TemporaryDirectory() as folder:
            self.assertEqual([sides_run(Path(folder)), sides_run(Path(folder))], [everyone, {"Orthant"}])
            self.assertEqual(sides_run(None), everyone)
            changed = replace(FAMILY, peers=(replace(QUICK, settings=("other",)), SLOW))
            self.assertEqual(sides_run(Path(folder), changed), everyone)


class Figures(unittest.TestCase):
    def test_an_error_that_is_not_a_number_is_wrong(self):
        self.assertEqual(timing(OURS, 1, error=math.nan).seconds, math.inf)

    def test_a_failure_in_a_collection_counts_as_the_limit(self):
        family = replace(FAMILY, is_collection=True, limit=0.99)
        cases = [{"seconds": 0.03, "error": error, "megabytes": 1} for error in (0, 1)]
        self.assertAlmostEqual(timing_of(family, OURS, {"cases": cases}).seconds, math.sqrt(0.04 * 1) - 0.01)

    def test_a_family_has_the_geometric_mean_the_worst_and_the_winners(self):
        rows = [
            Row("first", timing(OURS, 1, megabytes=40), [timing(QUICK, 8), timing(SLOW, 9)]),
            Row("second", timing(OURS, 2, megabytes=10), [timing(QUICK, 3), timing(SLOW, 1)]),
        ]
        self.assertEqual(tables.family_line(FAMILY, rows), "| key | work | quick, slow | 2.0 | 0.50 | 2.0 |")

    def test_our_own_failure_is_shown_and_counts_as_the_limit(self):
        rows = [Row("first", Timing("Orthant"), [timing(QUICK, 4)])]
        self.assertEqual(page.cells_of(tables.family_line(FAMILY, rows))[3:5], ["0.10", "1 of 1 unsolved"])

    def test_a_baseline_is_kept_from_the_peers_tables(self):
        lines = tables.lines_of(replace(FAMILY, baseline=Target(3)), [Row("", timing(OURS, 1), [timing(SLOW, 2)])])
        self.assertEqual(list(lines), ["baselines"])
        self.assertIn("3, **missed**", lines["baselines"][0])


class Publishing(unittest.TestCase):
    def test_other_families_keep_their_lines_and_their_machine(self):
        def line(key, ratio):
            return tables.line([key, f"work {key}", "peer", ratio, "1", "1"])

        with tempfile.TemporaryDirectory() as folder:
            manual, readme = Path(folder, "manual"), Path(folder, "readme")
            for path in manual, readme:
                path.write_text("before\n<!-- families -->\n<!-- families -->\nafter\n")
            page.update(manual, "families", "abc", MACHINE, [line(key, "1.0") for key in "abc"])
            page.update(manual, "families", "ab", MACHINE | {"processor": "newer"}, [line("b", "2.0")])
            page.update_readme(readme, manual)
            found = [("newer" in machine, text) for machine, text in page.published(manual, "families")]
            self.assertEqual(found, [(False, line("a", "1.0")), (True, line("b", "2.0"))])
            self.assertIn("| work b | peer | 2.0 | 1 |\n<!-- families -->\nafter", readme.read_text())


class Families(unittest.TestCase):
    def test_keys_are_distinct(self):
        self.assertEqual(len({family.key for family in FAMILIES}), len(FAMILIES))

    def test_a_claim_rests_on_three_inputs_and_another_library(self):
        for family in FAMILIES:
            if not family.baseline:
                self.assertTrue(family.is_collection or len(family.inputs) >= 3, family.key)
                self.assertNotIn("Orthant", [peer.name for peer in family.peers], family.key)


if __name__ == "__main__":
    unittest.main()
