"""The problems of the gallery as files."""

from program import ProgramTest


class GenerateTest(ProgramTest):
    def shape(self, name):
        return [int(word) for word in (self.folder / name).read_text().splitlines()[1].split()[:2]]

    def test_a_solid_comes_with_its_load_mass_and_modes(self):
        files = ["-o", "A.mtx", "--rhs", "b.mtx", "--mass", "M.mtx", "--modes", "B.mtx"]
        self.assertEqual(self.report("generate", "elasticity_bricks", "2", "--shuffle", *files)["rows"], 54)
        self.assertEqual([self.shape(name) for name in files[1::2]], [[54, 54], [54, 1], [54, 54], [54, 6]])
        self.assertAlmostEqual(sum(self.read_array("b.mtx")[2::3]), -0.75 * 7850 * 9.81)

    def test_a_shuffled_system_has_the_same_solution_in_another_order(self):
        solutions = []
        for flags in ([], ["--shuffle"]):
            self.report("generate", "oseen2d", "3", "--parameter", "10", "-o", "A.mtx", "--rhs", "b.mtx", *flags)
            self.report("solve", "A.mtx", "b.mtx", "-o", "x.mtx")
            solutions.append(self.read_array("x.mtx"))
        self.assertNotEqual(*solutions)
        self.assert_near(*map(sorted, solutions))

    def test_bad_requests_write_nothing(self):
        for words, *arguments in (
            ("circuit has no mass matrix", "circuit", "9", "--mass", "M.mtx"),
            ("stokes2d has no near null space", "stokes2d", "3", "--modes", "B.mtx"),
            ("would overwrite", "mesh2d", "3", "--rhs", "A.mtx"),
            ("would overwrite", "mesh2d", "3", "--mass", "M.mtx", "--modes", "M.mtx"),
            ("absent", "mesh2d", "3", "--rhs", "absent/b.mtx"),
            ("at least 2", "mesh3d", "1"),
            ("unknowns", "plate", "100000"),
        ):
            self.assert_refused(words, "generate", *arguments, "-o", "A.mtx")
        self.assertEqual(list(self.folder.iterdir()), [])
