"""Every command reads every format, from files and from pipes."""

import gzip
import subprocess
from pathlib import Path

from program import ProgramTest

SAMPLES = Path(__file__).resolve().parent.parent / "samples"


def sample(name):
    return str(SAMPLES / f"{name}.txt")


class InputTest(ProgramTest):
    def assert_same_from_pipe(self, name, *arguments):
        """The arguments have None in the place of the file."""
        data = Path(name).read_bytes()
        (self.folder / "packed").write_bytes(gzip.compress(data))
        expected = self.report(*(word or name for word in arguments)) | {"seconds": 0}
        for path, source in (("-", name), ("/dev/stdin", name), ("-", self.folder / "packed")):
            with (
                self.subTest(arguments, name=name, path=path),
                subprocess.Popen(["cat", source], stdout=subprocess.PIPE) as cat,
            ):
                piped = self.report(*(word or path for word in arguments), stdin=cat.stdout)
                self.assertEqual(piped | {"seconds": 0}, expected)
        return expected

    def test_info_knows_each_format_by_its_content(self):
        for name, key, value in (
            ("matrix_market/unsigned", "nonzeros", 3),
            ("rutherford_boeing/pattern", "cols", 3),
            ("mps/marker_a", "quadratic_nonzeros", 0),
            ("sdpa/braces", "variables", 2),
            ("csv/rownames", "feature_names", ["x"]),
            ("libsvm/rows", "features", 3),
        ):
            self.assertEqual(self.assert_same_from_pipe(sample(name), "info", None)[key], value)

    def test_each_command_reads_a_pipe(self):
        matrix = sample("table/savetxt")
        (self.folder / "b").write_text("5\n4\n")
        (self.folder / "sdp").write_text("1\n1\n-1\n1\n0 1 1 1 1.5\n1 1 1 1 1\n")
        b = str(self.folder / "b")
        self.assert_same_from_pipe(sample("rutherford_boeing/unsymmetric"), "solve", None)
        self.assert_same_from_pipe(b, "solve", matrix, None)
        self.assert_same_from_pipe(b, "solve", matrix, "--method", "cg", "--start", None)
        self.assert_same_from_pipe(matrix, "eigs", None)
        self.assert_same_from_pipe(matrix, "svd", None)
        self.assert_same_from_pipe(sample("mps/marker_a"), "optimize", None, "--relax")
        self.assert_same_from_pipe(str(self.folder / "sdp"), "optimize", None)
        self.assert_same_from_pipe(sample("matrix_market/unsigned"), "fit", "pca", None)
        self.assert_same_from_pipe(sample("ratings/list"), "fit", "recommender", None)
        self.assert_same_from_pipe(sample("csv/rownames"), "fit", "linear", None, "--output", "model.json")
        self.assert_same_from_pipe(sample("csv/rownames"), "predict", "model.json", None)
        self.assert_same_from_pipe(str(self.folder / "model.json"), "predict", None, sample("csv/rownames"))

    def test_standard_input_is_read_once_and_never_overwritten(self):
        self.assert_refused("both '-'", "solve", "-", "-", input="")
        (self.folder / "A").write_text("4 1\n1 3\n")
        with (self.folder / "A").open() as source:
            self.assert_refused("would overwrite", "solve", "-", "--output", "A", stdin=source)

    def test_systems_in_each_format(self):
        for name, b in (
            ("matrix_market/unsigned", "5 3"),
            ("table/savetxt", "5\n4"),
            ("rutherford_boeing/unsymmetric", "4,4"),
        ):
            self.report("solve", sample(name), "-", "--output", "x.mtx", input=b)
            self.assert_near(self.read_array("x.mtx"), [1, 1])
        for command in ("solve", "eigs", "svd"):
            warnings = self.report(command, "-", input="0,1\n4.0,1.0\n1.0,3.0\n")["warnings"]
            self.assertIn("taken for the header", warnings[0])

    def test_tables_give_the_fit_that_was_meant(self):
        centers = self.report("fit", "kmeans", sample("csv/space_dates"), "--clusters", "2")["centers"]
        self.assertEqual(sorted(centers), [[35], [90]])
        for name, slope in (("csv/header_years", 0.174002), ("csv/rownames", 1.222222)):
            self.assert_near(self.report("fit", "linear", sample(name))["coefficients"], [slope], 1e-6)
        self.assertEqual(len(self.report("fit", "pca", sample("csv/notes_sparse"))["components"][0]), 2)
        self.assertEqual(len(self.report("fit", "linear", sample("table/octave"))["coefficients"]), 2)
        self.assert_refused("line 2: column 2 ('a') is '<0.1'", "fit", "linear", sample("csv/first_row_dirty"))

    def test_relaxed_programs(self):
        for name, objective in (("marker_a", -8), ("semi_integer", -5), ("sos_no_weight", -8)):
            self.assert_near(
                [self.report("optimize", sample(f"mps/{name}"), "--relax")["objective"]], [objective], 1e-6
            )
