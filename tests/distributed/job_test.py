"""orthant-mpi as a job of a scheduler: signals, a lost rank, and pinned threads."""

import json
import math
import os
import random
import re
import shlex
import signal
import unittest
from pathlib import Path

from ranks import LAUNCHER, PATIENCE, RanksTest, status_of, wait_until

ROWS = 30000
# GMRES that forgets every step would take some ROWS^2 of them.
ENDLESS_SOLVE = ["solve", "poisson1d.mtx", "--method=gmres", "--restart=1", "--max-iterations=1000000000"]
ENDLESS_SOLVE += ["--preconditioner=none", "--tolerance=1e-14"]
SCRIPT = ["sh", "-c", '"$@"; exit $?', "sh"]  # it stays between the launcher and the program
# What MPICH's launcher prints to standard output when it loses a rank.
MPICH_NOTICE = re.compile(r"\n=+\n= +BAD TERMINATION.*?debugging suggestions\n", re.DOTALL)
CORES = os.sched_getaffinity(0)


def is_running(process):
    try:
        return status_of(process, "State") != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class JobTest(RanksTest):
    def setUp(self):
        super().setUp()
        self.generate("poisson1d", ROWS)

    def at_work(self, ranks, *arguments, **options):
        """A job whose ranks have all begun to solve, which is when they start to handle SIGALRM."""
        job, processes = self.submit(ranks, *arguments, **options)
        for process in processes:
            wait_until(lambda process=process: int(status_of(process, "SigCgt"), 16) >> (signal.SIGALRM - 1) & 1)
        return job, processes

    def stopped_report(self, job):
        output, errors = job.communicate(timeout=PATIENCE)
        self.assertEqual(job.returncode, 1, errors)
        report = json.loads(output)
        self.assertEqual(report["status"], "stopped")
        return report

    def assert_job_fails_when_killed(self, victims_among):
        (self.folder / "x.mtx").write_text("older")
        job, processes = self.at_work(3, *ENDLESS_SOLVE, "--output", "x.mtx")
        for victim in victims_among(processes):
            os.kill(victim, signal.SIGKILL)
        output, _ = job.communicate(timeout=PATIENCE)
        self.assertNotEqual(job.returncode, 0)
        self.assertEqual(MPICH_NOTICE.sub("", output), "")
        wait_until(lambda: not any(map(is_running, processes)))
        self.assertEqual((self.folder / "x.mtx").read_text(), "older")
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["poisson1d.mtx", "x.mtx"])


class SignalsTest(JobTest):
    def test_a_killed_rank_ends_the_job_and_leaves_the_older_output(self):
        self.assert_job_fails_when_killed(lambda processes: [processes[1]])

    def test_sigterm_to_all_ranks_gives_the_best_point_however_late_each_gets_it(self):
        # x does not fit into the pipe, so rank 0 is still writing it when the other signals come.
        os.mkfifo(self.folder / "pipe")
        job, processes = self.at_work(3, *ENDLESS_SOLVE, "--start", self.sloping_start(), "--output", "pipe")
        os.kill(processes[2], signal.SIGTERM)
        with (self.folder / "pipe").open() as pipe:
            header = [pipe.readline(), pipe.readline()]
            for process in processes:
                os.kill(process, signal.SIGTERM)
            x = [0, *map(float, pipe), 0]
        report = self.stopped_report(job)
        self.assertEqual((header[1].split(), len(x)), ([str(ROWS), "1"], ROWS + 2))
        residual = [(i in (1, ROWS)) - (2 * x[i] - x[i - 1] - x[i + 1]) for i in range(1, ROWS + 1)]
        self.assertAlmostEqual(math.hypot(*residual) / math.sqrt(2), report["relative_residual"])
        self.assertLess(report["relative_residual"], math.sqrt(0.5))  # that of the start

    def sloping_start(self):
        return self.write("start.mtx", [[row / (ROWS + 1)] for row in range(1, ROWS + 1)], sparse=False)

    def test_sigterm_to_one_rank_gives_the_best_model(self):
        generator = random.Random(1)
        points = [(generator.random(), generator.random()) for _ in range(300)]
        (self.folder / "t.csv").write_text("".join(f"{a},{b}\n" for a, b in points))
        job, processes = self.at_work(2, "fit", "kmeans", "t.csv", "--clusters=5", "--starts=1000000", "-o", "model")
        os.kill(processes[1], signal.SIGTERM)
        report = self.stopped_report(job)
        inertia = sum(min(math.dist(point, centre) for centre in report["centers"]) ** 2 for point in points)
        self.assertAlmostEqual(inertia, report["objective"])
        self.assertEqual(self.start("predict", "model", "t.csv").returncode, 0)


def cores_of_threads(process):
    return [os.sched_getaffinity(int(task.name)) for task in Path(f"/proc/{process}/task").iterdir()]


@unittest.skipIf(len(CORES) < 2, "there is only one core")
class PinningTest(JobTest):
    def test_ranks_that_are_not_bound_share_out_the_cores_of_their_node(self):
        flags = ["--host", "localhost:2", "--bind-to", "none"]
        job, processes = self.at_work(2, *ENDLESS_SOLVE, flags=flags, wrapper=SCRIPT, OMP_PLACES="threads")
        first, second = (set.union(*cores_of_threads(process)) for process in processes)
        os.kill(processes[0], signal.SIGTERM)
        self.stopped_report(job)
        self.assertEqual(first & second, set())

    def test_bound_ranks_keep_their_cores_behind_a_script(self):
        # The ranks get other cores than the launcher has, as they do when it binds them.
        cores = status_of("self", "Cpus_allowed_list")
        launcher = ["taskset", "-c", str(min(CORES)), *LAUNCHER, "2", "--host", "localhost:2", "--bind-to", "none"]
        launcher += ["env", "OMP_PROC_BIND=close", "taskset", "-c", cores, *SCRIPT]
        [result] = self.benchmark("--cases", "least_squares", "--ranks", "2", "--launcher", shlex.join(launcher))
        self.assertEqual([place.split(": ")[1] for place in result["binding"]], [cores, cores])

    def test_a_rank_runs_a_pinned_thread_on_each_of_its_cores(self):
        variables = {"OMP_PROC_BIND": "close", "OMP_PLACES": "threads"}
        job, [process] = self.at_work(1, *ENDLESS_SOLVE, flags=["--bind-to", "none"], **variables)
        wait_until(lambda: sum(cores != {min(CORES)} for cores in cores_of_threads(process)) > 0)
        threads = cores_of_threads(process)
        os.kill(process, signal.SIGTERM)
        self.stopped_report(job)
        self.assertEqual({len(cores) for cores in threads}, {1})
        self.assertGreater(len(set.union(*threads)), 1)

    def test_a_pinned_benchmark_hands_all_cores_on_to_its_ranks(self):
        launcher = " ".join([*LAUNCHER, "{ranks}", "--bind-to", "none"])
        arguments = ["--cases", "least_squares", "--ranks", "1", "--threads", "2", "--launcher", launcher]
        [result] = self.benchmark(*arguments, OMP_PROC_BIND="close")
        self.assertEqual((result["threads_used"], result["omp_proc_bind"]), (2, "close"))
        self.assertEqual(result["binding"][0].split(": ")[1], status_of("self", "Cpus_allowed_list"))
