import os
import pty
import resource
import signal
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from program import PROGRAM, SANITIZED, ProgramTest


class SolveTest(ProgramTest):
    def test_solves_sparse_and_dense_files(self):
        b = self.write("b.mtx", [[6, 4], [7, 1]], sparse=False)
        for sparse in (True, False):
            report = self.report("solve", self.write("a.mtx", [[4, 1], [1, 3]], sparse), b, "--output", "x.mtx")
            self.assertEqual((report["status"], report["method"], report["warnings"]), ("converged", "cholesky", []))
            self.assertLessEqual({"iterations", "seconds", "backward_error"}, report.keys())
            self.assert_near(self.read_array("x.mtx"), [1, 2, 1, 0])

    def test_b_defaults_to_a_times_ones(self):
        a = self.generate("poisson2d", 12)
        report = self.report(
            "solve", a, "--method", "cg", "--preconditioner", "jacobi", "--tolerance", "1e-13", "-o", "x.mtx"
        )
        self.assert_near(self.read_array("x.mtx"), [1] * 144)
        self.assertEqual(report["preconditioner"], "jacobi")
        self.assertEqual(self.report("solve", a, "--method", "cg", "--start", "x.mtx")["iterations"], 0)
        self.assertIn("backward error", self.start("solve", a).stdout)

    def test_a_rectangular_or_singular_matrix_goes_to_least_squares(self):
        for sparse in (True, False):
            report = self.report(
                "solve", self.write("a.mtx", [[3, 4]], sparse), self.write("b.mtx", [[25]]), "-o", "x.mtx"
            )
            self.assert_near(self.read_array("x.mtx"), [3, 4])
            self.assertEqual(report["rank"], 1)
        singular = self.write("s.mtx", [[1, 2], [2, 4]])
        for method in ("svd", "lsqr"):
            self.report("solve", singular, "--method", method, "-o", "x.mtx")
            self.assert_near(self.read_array("x.mtx"), [0.6, 1.2])

    def test_orderings_and_preconditioners_are_chosen_by_name(self):
        a = self.generate("convection2d", 15)
        self.assertEqual(self.report("solve", a, "--ordering", "rcm")["ordering"], "rcm")
        for method, preconditioner in (("gmres", "ilu0"), ("bicgstab", "amg"), ("fgmres", "ilut")):
            report = self.report("solve", a, "--method", method, "--preconditioner", preconditioner, "-o", "x.mtx")
            self.assertEqual((report["method"], report["preconditioner"]), (method, preconditioner))
            self.assert_near(self.read_array("x.mtx"), [1] * 225, 1e-6)

    def test_exit_code_one_still_writes_the_best_point(self):
        a = self.generate("poisson2d", 12)
        report = self.report("solve", a, "--method", "cg", "--max-iterations", "2", "--output", "x.mtx", code=1)
        self.assertEqual((report["status"], len(self.read_array("x.mtx"))), ("iteration_limit", 144))

    def test_bad_usage_and_input_exit_with_two_and_keep_the_old_output(self):
        a = self.write("a.mtx", [[4, 1], [1, 3]])
        (self.folder / "x.mtx").write_text("old")
        (self.folder / "cut.mtx").write_text((self.folder / a).read_text()[:-4])
        self.assert_refused("cut.mtx: line 6", "solve", "cut.mtx", "--output", "x.mtx")
        self.assert_refused("singular", "solve", self.write("s.mtx", [[1, 2], [2, 4]]), "--output", "x.mtx")
        self.assert_refused("b.mtx has 3 rows", "solve", a, self.write("b.mtx", [[1], [2], [3]]))
        self.assert_refused("did you mean '--tolerance'", "solve", a, "--tolerence", "1")
        self.assert_refused("did you mean 'solve'", "slove", a)
        self.assert_refused("one of auto", "solve", a, "--method", "magic")
        self.assert_refused("cannot write", "solve", a, "--output", "missing/x.mtx")
        self.assert_refused("SIZE is 'ten'", "generate", "poisson2d", "ten")
        self.assertEqual((self.folder / "x.mtx").read_text(), "old")

    def test_environments_in_which_openblas_hangs_or_is_replaced(self):
        a = self.generate("poisson3d", 18)
        settings = [
            {"OMP_THREAD_LIMIT": "1"},
            {"OMP_DYNAMIC": "true"},
            {"OMP_NUM_THREADS": "5", "OMP_THREAD_LIMIT": "2"},
        ]
        for reference in Path("/usr/lib").glob("*/blas/libblas.so.3"):
            if not SANITIZED:
                settings.append({"LD_PRELOAD": str(reference)})
                self.assertIn("not OpenBLAS", self.report("info", env=os.environ | settings[-1])["warnings"][0])
        for setting in settings:
            self.report("solve", a, "--output", "x.mtx", env=os.environ | setting)
            self.assert_near(self.read_array("x.mtx"), [1] * 18**3)

    @unittest.skipIf(SANITIZED, "AddressSanitizer cannot run under a limit on address space")
    def test_running_out_of_memory_is_a_clear_error(self):
        a = self.generate("poisson3d", 60)
        for megabytes in (150, 250, 400, 500, 700):

            def limit(size=megabytes << 20):
                resource.setrlimit(resource.RLIMIT_AS, (size, size))

            self.assert_refused(
                "out of memory", "solve", a, "--method", "cholesky", "--ordering", "amd", preexec_fn=limit
            )

    def test_progress_shows_on_a_terminal_and_ctrl_c_keeps_the_best_point(self):
        a = self.generate("poisson1d", 300000)
        terminal, program_side = pty.openpty()
        arguments = [PROGRAM, "solve", a, "--method", "cg", "--preconditioner", "none", "--output", "x.mtx"]
        with subprocess.Popen(arguments, cwd=self.folder, stdout=subprocess.PIPE, stderr=program_side) as process:
            os.close(program_side)
            self.assertIn(b"iteration", os.read(terminal, 100))
            process.send_signal(signal.SIGINT)
            self.assertIn(b"stopped", process.communicate(timeout=60)[0])
        os.close(terminal)
        self.assertEqual((process.returncode, len(self.read_array("x.mtx"))), (1, 300000))

    def test_plots_are_well_formed_whatever_the_file_is_called(self):
        name = self.write("<a&\u00e9>.mtx", [[4, 1, 0], [1, 3, 0], [0, 0, 9]])
        self.report("solve", name, "--method", "cg", "--plot", "history.svg")
        summary = self.report("info", name, "--plot", "pattern.svg")
        self.assertEqual((summary["rows"], summary["nonzeros"], summary["symmetric"]), (3, 5, True))
        for plot in ("history.svg", "pattern.svg"):
            self.assertIn(name, "".join(ElementTree.parse(self.folder / plot).getroot().itertext()))
        self.assertEqual((self.folder / "pattern.svg").read_text().count("opacity"), 5)

    def test_generate_writes_to_standard_output_and_info_describes_the_machine(self):
        self.assertEqual(self.start("generate", "poisson1d", "1").stdout.splitlines()[1:], ["1 1 1", "1 1 2"])
        self.assertEqual(self.report("info", env=os.environ | {"OMP_NUM_THREADS": "3"})["threads"], 3)
