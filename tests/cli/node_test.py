"""The program under a scheduler: its signals, its processors, and the files that it must not destroy."""

import json
import os
import pty
import signal
import subprocess
import time
from pathlib import Path

from program import PROGRAM, ProgramTest


def handles_sigterm_as_a_request(process):
    """The alarm's handler comes with the monitor's."""
    status = dict(line.split(":", 1) for line in Path(f"/proc/{process.pid}/status").read_text().splitlines())
    return int(status["SigCgt"], 16) >> (signal.SIGALRM - 1) & 1


class SignalTest(ProgramTest):
    def launch(self, *arguments, **options):
        process = subprocess.Popen([PROGRAM, *arguments], cwd=self.folder, stdout=subprocess.PIPE, **options)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def test_sigterm_in_an_iteration_gives_the_best_point_and_a_report(self):
        name = self.generate("poisson1d", 300000)
        terminal, program_side = pty.openpty()
        self.addCleanup(os.close, terminal)
        flags = ["--method", "cg", "--preconditioner", "none", "--output", "x.mtx", "--json"]
        process = self.launch("solve", name, *flags, stderr=program_side)
        os.close(program_side)
        self.assertIn(b"iteration", os.read(terminal, 100))
        process.terminate()
        process.terminate()
        report = json.loads(process.communicate(timeout=60)[0])
        self.assertEqual((process.returncode, report["status"]), (1, "stopped"))
        self.assertEqual(len(self.read_array("x.mtx")), 300000)

    def test_sigterm_in_the_ordering_gives_a_report(self):
        flags = ["--method", "ldlt", "--ordering", "nested_dissection", "--json"]
        process = self.launch("solve", self.generate("poisson3d", 64), *flags, stderr=subprocess.DEVNULL)
        while not handles_sigterm_as_a_request(process):
            time.sleep(0.01)
        time.sleep(0.2)
        process.terminate()
        report = json.loads(process.communicate(timeout=60)[0])
        self.assertEqual((process.returncode, report["status"]), (1, "stopped"))

    def test_sigterm_before_the_work_takes_the_default_action_and_leaves_no_file(self):
        os.mkfifo(self.folder / "slow.mtx")
        process = self.launch("solve", "slow.mtx", "--output", "x.mtx")
        with (self.folder / "slow.mtx").open("w"):
            process.terminate()
            self.assertEqual(process.wait(timeout=60), -signal.SIGTERM)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["slow.mtx"])


class ProcessorTest(ProgramTest):
    def test_pinned_threads_use_every_granted_processor(self):
        plain = {key: value for key, value in os.environ.items() if not key.startswith(("OMP_", "OPENBLAS_"))}
        granted = self.report("info", env=plain)["threads"]
        for pinning in {"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "threads"}, {"OMP_PROC_BIND": "spread"}:
            # Without OPENBLAS_CORETYPE the program restarts itself on a processor that OpenBLAS does not know.
            for environment in plain, plain | {"OPENBLAS_CORETYPE": "Nehalem"}:
                with self.subTest(pinning):
                    self.assertEqual(self.report("info", env=environment | pinning)["threads"], granted)


class OutputPathTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "t.csv").write_text("a,b\n1,2\n2,5\n3,5\n")
        (self.folder / "p.mps").write_text("NAME p\nROWS\n N c\nCOLUMNS\n x c 1\nENDATA\n")
        self.write("A.mtx", [[2, 1], [1, 2]])
        self.write("b.mtx", [[3], [3]], sparse=False)
        (self.folder / "link.mtx").symlink_to("A.mtx")
        (self.folder / "twin.csv").hardlink_to(self.folder / "t.csv")
        self.report("fit", "ridge", "t.csv", "--output", "m.json")

    def contents(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}

    def test_an_output_that_would_destroy_a_file_or_cannot_be_written_is_refused(self):
        before = self.contents()
        for words, command in [
            ("would overwrite", "fit pca t.csv --table t.csv"),
            ("would overwrite", "fit ridge t.csv --output twin.csv"),
            ("would overwrite", "fit pca t.csv --table new --output ./new"),
            ("would overwrite", "solve A.mtx b.mtx --output b.mtx"),
            ("would overwrite", "solve A.mtx --plot link.mtx"),
            ("would overwrite", "solve A.mtx --method cg --start b.mtx --plot b.mtx"),
            ("would overwrite", "eigs A.mtx --count 1 --output A.mtx"),
            ("would overwrite", "info A.mtx --plot A.mtx"),
            ("would overwrite", "optimize p.mps --write-mps p.mps"),
            ("would overwrite", "predict m.json t.csv --output m.json"),
            ("nowhere/x.mtx", "solve absent.mtx --output nowhere/x.mtx"),
            ("nowhere/p.svg", "solve A.mtx --output x.mtx --plot nowhere/p.svg"),
            ("directory", "solve A.mtx --output ."),
        ]:
            with self.subTest(command):
                self.assert_refused(words, *command.split())
                self.assertEqual(self.contents(), before)

    def test_the_output_may_replace_the_start(self):
        self.write("x.mtx", [[5], [0]], sparse=False)
        self.report("solve", "A.mtx", "b.mtx", "--method", "cg", "--start", "x.mtx", "--output", "x.mtx")
        self.assert_near(self.read_array("x.mtx"), [1, 1])
