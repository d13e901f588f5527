"""What only several hosts can show. hosts.sh makes them, and this runs on the first."""

import json
import os
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

from job_test import CORES, ENDLESS_SOLVE, JobTest
from ranks import status_of

HOSTS = ["host1", "host2", "host3"]


def ip(*words):
    return subprocess.run(["ip", *words], capture_output=True, text=True, check=True).stdout


def bytes_at_the_bridge():
    """The bytes that each host has sent and received."""
    ports = json.loads(ip("-netns", "switch", "-json", "-statistics", "link", "show", "master", "bridge0"))
    return {(port["ifname"], way): port["stats64"][way]["bytes"] for port in ports for way in ("rx", "tx")}


@contextmanager
def traffic():
    before = bytes_at_the_bridge()
    crossed = {}
    yield crossed
    crossed.update({link: count - before[link] for link, count in bytes_at_the_bridge().items()})


class HostsTest(JobTest):
    def test_each_rank_is_on_a_host_of_its_own(self):
        job, processes = self.at_work(3, *ENDLESS_SOLVE)
        self.assertEqual([ip("netns", "identify", str(process)).strip() for process in processes], HOSTS)
        for process in processes:
            os.kill(process, signal.SIGTERM)
        self.assertEqual(self.stopped_report(job)["ranks"], 3)

    def test_the_neighbours_entries_cross_the_bridge_in_each_iteration(self):
        side, iterations = 30, 40
        solve = ["solve", self.generate("poisson3d", side), "--method=cg", "--preconditioner=none"]
        totals = []
        for limit in (1, 1 + iterations):
            with traffic() as crossed:
                report = json.loads(self.on_ranks(3, *solve, f"--max-iterations={limit}").stdout)
            self.assertEqual(report["iterations"], limit)
            totals.append(crossed)
        self.assertEqual(len(totals[0]), 2 * len(HOSTS))
        for link in totals[0]:
            planes = 2 if link[0] == "host2" else 1
            payload = 8 * planes * side**2
            measured = (totals[1][link] - totals[0][link]) / iterations
            # The reductions and the headers come on top, and are less than one plane.
            self.assertTrue(payload <= measured < payload + 8 * side**2, (link, measured, payload))

    def test_the_library_passes_its_tests_in_every_language(self):
        for program in os.environ["ORTHANT_RANKS_TESTS"].split(":"):
            with self.subTest(Path(program).name):
                run = self.launch("3", program)
                self.assertEqual(run.returncode, 0, run.stdout + run.stderr)

    def test_the_benchmarks_run_with_their_own_launcher(self):
        results = self.benchmark("--ranks", "3")
        hosts = [[place.split(":")[0] for place in result["binding"]] for result in results]
        self.assertEqual(hosts, [HOSTS] * 7)

    def test_a_pinned_rank_has_all_cores_of_its_host(self):
        launcher = "mpirun -np {ranks} --bind-to none -x OMP_PROC_BIND"
        arguments = ["--cases=least_squares", "--ranks=3", f"--threads={len(CORES)}", "--launcher", launcher]
        [result] = self.benchmark(*arguments, OMP_PROC_BIND="spread")
        self.assertEqual(result["binding"], [f"{host}: {status_of('self', 'Cpus_allowed_list')}" for host in HOSTS])

    def test_killing_the_rank_that_writes_ends_the_job(self):
        self.assert_job_fails_when_killed(lambda processes: [processes[0]])

    def test_killing_all_that_runs_on_one_host_ends_the_job(self):
        # The launcher's daemon goes first, so that it cannot tell of the rank.
        self.assert_job_fails_when_killed(lambda processes: [int(status_of(processes[2], "PPid")), processes[2]])
