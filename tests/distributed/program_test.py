"""orthant-mpi, held to the orthant program on the same files."""

import gzip
import json
import random

from ranks import LAUNCHER, MPI_PROGRAM, RanksTest


class CommandsTest(RanksTest):
    def both(self, *arguments, ranks=3):
        """The reports and the files of --output, from one process and from the ranks."""
        alone = self.report(*arguments, "--output", "alone")
        run = self.on_ranks(ranks, *arguments, "--output", "shared")
        self.assertEqual((run.returncode, run.stderr), (0, ""))
        shared = json.loads(run.stdout)
        self.assertEqual((shared["ranks"], shared["warnings"]), (ranks, alone["warnings"]))
        return alone, shared

    def assert_close(self, first, second, tolerance):
        self.assertLessEqual(max(abs(a - b) for a, b in zip(first, second, strict=True)), tolerance)

    def assert_same_x(self, *arguments, ranks=3):
        self.both("solve", *arguments, ranks=ranks)
        alone, shared = ((self.folder / name).read_text().splitlines() for name in ("alone", "shared"))
        self.assertEqual(alone[:2], shared[:2])
        self.assert_close(map(float, alone[2:]), map(float, shared[2:]), 1e-7)

    def save(self, name, lines, end="\n", encoding="utf-8"):
        data = (end.join(lines) + end).encode(encoding)
        (self.folder / name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)

    def samples(self, count):
        generator = random.Random(1)
        rows = [[generator.gauss(0, 1) for _ in range(3)] for _ in range(count)]
        return [(row, row[0] - 2 * row[1] + generator.gauss(0, 1)) for row in rows]

    def test_solves_in_every_storage(self):
        self.assertEqual(self.start("generate", "convection2d", "20", "--output", "A.mtx.gz").returncode, 0)
        for ranks in (1, 2):
            self.assert_same_x("A.mtx.gz", "--method", "gmres", "--tolerance", "1e-12", ranks=ranks)
        self.assert_same_x("A.mtx.gz", "--preconditioner", "amg", "--block-size", "4", "--tolerance", "1e-12")
        banner = "%%MatrixMarket matrix "
        self.save("b.mtx", [banner + "array real general", "4 2", *"12345679"])
        self.save("S.mtx", [banner + "coordinate real symmetric", "4 4 5", "4 1 1", "1 1 5", "2 3 2", "2 2 1", "4 4 3"])
        self.save("D.mtx", [banner + "array real skew-symmetric", "4 4", *"123457"])
        self.save("T.mtx", [banner + "array real general", "4 2", *"11110124"])
        self.assert_same_x("S.mtx", "b.mtx")
        self.assert_same_x("D.mtx", "b.mtx")
        self.assert_same_x("T.mtx", "b.mtx", "--weights", "1,2,3,4")

    def test_fits_to_shares_of_a_table(self):
        # Sorted, so that a rank sees only some of the classes.
        samples = sorted(self.samples(6000), key=lambda sample: sample[1])
        names = ["low", "middle", "high"]
        lines = [f"{a},{b},{c},{names[(y > -1) + (y > 1)]}" for (a, b, c), y in samples]
        for name, end, encoding in (("t.csv", "\n", "utf-8"), ("t.csv.gz", "\r\n", "utf-16"), ("t.csv", "\r", "utf-8")):
            self.save(name, ["a,b,c,level", *lines], end, encoding)
            alone, shared = self.both("fit", "logistic", name)
            self.assertAlmostEqual(shared["objective"] / alone["objective"], 1, places=7)
            self.assertEqual((shared["classes"], shared["feature_names"]), (alone["classes"], ["a", "b", "c"]))
        self.assertGreater(self.report("predict", "shared", "t.csv")["accuracy"], 0.7)
        alone, shared = self.both("fit", "kmeans", "t.csv", "--clusters", "4", "--starts", "1", ranks=2)
        self.assertEqual(shared["sizes"], alone["sizes"])

    def test_solves_from_tables_and_rutherford_boeing_files(self):
        self.save("b.txt", "1234")
        self.save("A.txt", ["5 0 0 1", "0 1 2 0", "0 2 1 0", "1 0 0 3"])
        self.save("A.rsa", ["T", "3 1 1 1", "rsa 4 4 5 0", "(5I1) (5I1) (5F2.0)", "13556", "14234", "5.1.1.2.3."])
        for name in ("A.txt", "A.rsa"):
            self.assert_same_x(name, "b.txt")

    def test_shares_end_between_records_and_agree_on_late_text(self):
        lines = [f'"r\n1,2,3\n\n4,5,6\n{"x" * 90}",{a},{y},' for (a, _, _), y in self.samples(3000)]
        self.save("t.csv", ["name,a,y,note", *lines, "last,1,1,checked"], "\r\n")
        for ranks in (2, 3):
            alone, shared = self.both("fit", "ridge", "t.csv", "--skip-text", "--tolerance", "1e-13", ranks=ranks)
            self.assert_close(shared["coefficients"], alone["coefficients"], 1e-9)

    def test_fits_to_shares_of_sparse_rows(self):
        lines = [f"{y} 1:{a} 2:{b}" for (a, b, _), y in self.samples(50)]
        for rows in ([*lines, "1 5:1"], lines[:2]):
            self.save("t.svm", rows)
            alone, shared = self.both("fit", "ridge", "t.svm", "--tolerance", "1e-13")
            self.assert_close(shared["coefficients"], alone["coefficients"], 1e-6)

    def test_an_error_in_one_share_is_printed_once_with_its_line(self):
        lines = [f"{a},{b},{y}" for (a, b, _), y in self.samples(6000)]
        lines[5000] = "1,oops,3"
        self.save("t.csv", lines, "\r\n")
        self.save("old.json", ["kept"])
        for arguments, words in (
            (("fit", "ridge", "t.csv", "--output", "old.json"), "orthant-mpi: rank 2: t.csv: line 5001"),
            (("solve", "absent.mtx"), "orthant-mpi: absent.mtx: cannot open"),
            (("fit", "pca", "t.csv"), "orthant-mpi: pca cannot be fitted across ranks"),
        ):
            run = self.on_ranks(3, *arguments)
            self.assertEqual((run.returncode, run.stdout, run.stderr.count(words)), (2, "", 1), run.stderr)
        self.assertEqual((self.folder / "old.json").read_text(), "kept\n")

    def test_an_output_that_is_an_input_or_cannot_be_written_is_refused_first(self):
        self.save("t.csv", ["1,2", "3,oops"])  # whose fault any work would find
        for arguments, words in (
            (("fit", "ridge", "t.csv", "--output", "./t.csv"), "would overwrite t.csv"),
            (("solve", "t.csv", "--output", "absent/x.mtx"), "absent/x.mtx: cannot write"),
        ):
            run = self.on_ranks(3, *arguments)
            self.assertEqual((run.returncode, run.stdout, run.stderr.count(words)), (2, "", 1), run.stderr)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["1,2\n3,oops\n"])

    def test_only_the_first_rank_needs_the_folder_of_the_output(self):
        # A folder of its own for the second rank stands for a disk that the nodes do not share.
        for name in ("results", "elsewhere"):
            (self.folder / name).mkdir()
        self.write("results/x.mtx", [[0]] * 9, sparse=False)
        matrix, start = (str(self.folder / name) for name in (self.generate("poisson1d", 9), "results/x.mtx"))
        solve = [MPI_PROGRAM, "solve", matrix, "--start", start, "--output", "results/x.mtx"]
        run = self.launch("1", *solve, ":", LAUNCHER[-1], "1", "-wdir", str(self.folder / "elsewhere"), *solve)
        self.assertEqual((run.returncode, run.stderr), (0, ""))
        self.assert_near(self.read_array("results/x.mtx"), [1] * 9)

    def test_the_benchmarks_scale_over_ranks(self):
        launcher = " ".join(LAUNCHER) + " {ranks}"
        results = self.benchmark("--ranks", "2", "--threads", "1", "--scaling", "weak", "--launcher", launcher)
        self.assertEqual([(len(result["binding"]), "failure" in result) for result in results], [(2, False)] * 7)
