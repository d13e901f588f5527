"""Running orthant-mpi and orthant-bench on several ranks, in a scratch folder."""

import json
import os
import re
import subprocess
import time
from pathlib import Path

from program import ProgramTest

LAUNCHER = os.environ["ORTHANT_LAUNCHER"].split()  # it ends in the flag for the number of ranks
MPI_PROGRAM = os.environ["ORTHANT_MPI_PROGRAM"]
PATIENCE = 200  # seconds, after which a job counts as hung

# A job script's wrapper, which first notes the rank's process number.
NOTE_PROCESS = ["sh", "-c", 'echo $$ > "rank${OMPI_COMM_WORLD_RANK:-$PMI_RANK}.pid" && exec "$@"', "sh"]


def status_of(process, key):
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    return next(line.split()[1] for line in lines if line.startswith(f"{key}:"))


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.01)


class RanksTest(ProgramTest):
    def launch(self, *words):
        run = subprocess.run(
            [*LAUNCHER, *words], cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE, check=False
        )
        # Open MPI warns whenever its log-in to another host starts sooner than it expects.
        run.stderr = re.sub(r".*plm:rsh: Warning: setpgid.*\n", "", run.stderr)
        return run

    def on_ranks(self, ranks, *arguments):
        return self.launch(str(ranks), MPI_PROGRAM, *arguments, "--json")

    def submit(self, ranks, *arguments, flags=(), wrapper=(), **variables):
        """Starts a job without waiting for its end, and returns it and the process number of each rank."""
        notes = [self.folder / f"rank{rank}.pid" for rank in range(ranks)]
        command = [*LAUNCHER, str(ranks), *flags, *wrapper, *NOTE_PROCESS, MPI_PROGRAM, *arguments, "--json"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        job = self.enterContext(subprocess.Popen(command, cwd=self.folder, env=os.environ | variables, **pipes))
        self.addCleanup(job.terminate)
        wait_until(lambda: job.poll() is not None or all(note.exists() and note.read_text() for note in notes))
        processes = [int(note.read_text()) for note in notes]
        for note in notes:
            note.unlink()
        return job, processes

    def benchmark(self, *arguments, **variables):
        command = [os.environ["ORTHANT_BENCH_PROGRAM"], "run", "--sizes", "0.002", "--repeats", "1", "--json"]
        run = subprocess.run(
            [*command, *arguments], env=os.environ | variables, capture_output=True, timeout=PATIENCE, check=False
        )
        self.assertEqual(run.returncode, 0, run.stderr)
        return json.loads(run.stdout)["results"]
