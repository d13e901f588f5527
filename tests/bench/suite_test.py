"""orthant-bench and its report, on sizes that take no time. No time is judged here."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

BENCH = os.environ["ORTHANT_BENCH_PROGRAM"]
REPORT = Path(__file__).resolve().parents[2] / "bench/suite/report.py"
TINY = ["run", "--sizes", "0.001", "--repeats", "1", "--output", "run.json"]


class SuiteTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def start(self, *command):
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=300, check=False)

    def results(self):
        return json.loads((self.folder / "run.json").read_text())["results"]

    def test_a_killed_run_keeps_its_results_and_resumes(self):
        command = [BENCH, *TINY, "--threads", "1"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, start_new_session=True) as job:
            job.stdout.readline()
            os.killpg(job.pid, signal.SIGKILL)
        kept = self.results()
        self.assertEqual(self.start(*command).returncode, 0)
        results = self.results()
        self.assertEqual(results[: len(kept)], kept)
        names = json.loads(self.start(BENCH, "list", "--json").stdout)
        self.assertEqual([result["case"] for result in results], list(names))
        self.assertLessEqual({"seconds", "host", "cpu", "blas", "binding", "commit"}, results[-1].keys())

    def test_weak_scaling_grows_the_problem(self):
        self.start(BENCH, *TINY, "--cases", "logistic", "--threads", "1,2", "--scaling", "weak")
        self.assertEqual([(each["dimension"], each["threads_used"]) for each in self.results()], [(1000, 1), (2000, 2)])

    def test_bad_input_is_refused_and_loses_nothing(self):
        for flags in (["--cases", "nonsense"], ["--threads", "1.5"], ["--ranks", "2", "--cases", "gemm"]):
            self.assertEqual(self.start(BENCH, *TINY, *flags).returncode, 2)
        for text in ("notes", '{"format": "orthant-bench 1", "commit": "other", "results": []}'):
            (self.folder / "run.json").write_text(text)
            self.assertEqual(self.start(BENCH, *TINY).returncode, 2)
            self.assertEqual((self.folder / "run.json").read_text(), text)
        self.assertEqual(self.start(sys.executable, REPORT, "absent.json").returncode, 2)

    def test_the_report_merges_plots_and_flags_a_regression(self):
        def save(name, threads, seconds):
            result = {"case": "cg", "scaling": "strong", "size": 1, "mpi": False, "ranks": 1, "threads": threads}
            result |= {"seconds": seconds, "times": [seconds], "megabytes_per_rank": 9, "cpu": "<a chip>"}
            (self.folder / name).write_text(json.dumps({"results": [result]}))

        save("one", 1, 8.0)
        save("four", 4, 2.5)
        save("before", 4, 2.0)
        run = self.start(sys.executable, REPORT, "one", "four", "--against", "before", "--plots", "plots")
        self.assertEqual(run.returncode, 1)
        self.assertIn("| cg | 1 | 1 | 4 | 2.5 | 0.80 | 9 | +25% **regression** |", run.stdout)
        self.assertEqual(len(ElementTree.parse(self.folder / "plots/scaling-1.svg").findall("{*}circle")), 2)
        self.assertEqual(self.start(sys.executable, REPORT, "before", "--against", "four").returncode, 0)


if __name__ == "__main__":
    unittest.main()
