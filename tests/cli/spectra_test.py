import math

from program import ProgramTest


class SpectraTest(ProgramTest):
    def test_eigs_and_svd_of_the_second_difference(self):
        a = self.generate("poisson1d", 200)
        exact = [2 - 2 * math.cos(math.pi * k / 201) for k in range(1, 201)]
        self.assert_near(self.report("eigs", a, "--count", "3", "--which", "largest")["values"], exact[:-4:-1])
        self.assert_near(self.report("eigs", a, "--count", "2", "--shift", "-0.5")["values"], exact[:2])
        self.assert_near(self.report("svd", a, "--count", "3", "--plot", "history.svg")["values"], exact[:-4:-1])
        self.assertIn("polyline", (self.folder / "history.svg").read_text())

        self.report("eigs", a, "--count", "1", "--which", "smallest", "--output", "v.mtx")
        mode = [math.sin(math.pi * k / 201) / math.sqrt(100.5) for k in range(1, 201)]
        self.assert_near(map(abs, self.read_array("v.mtx")), mode)
        self.assert_refused("only 200 eigenvalues", "eigs", a, "--count", "201")

    def test_complex_eigenvalues(self):
        report = self.report("eigs", self.write("a.mtx", [[1, -2], [2, 1]]), "--output", "v.mtx")
        self.assert_near(report["values"] + report["imaginary_parts"], [1, 1, 2, -2])
        self.assertIn("array complex", (self.folder / "v.mtx").read_text())
