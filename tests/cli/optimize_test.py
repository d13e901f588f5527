from pathlib import Path

from program import ProgramTest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples/data"
FACTORY = EXAMPLES / "factory.mps"


class OptimizeTest(ProgramTest):
    def variant(self, old, new, name="model.mps"):
        (self.folder / name).write_text(FACTORY.read_text().replace(old, new))
        return name

    def test_an_lp_with_its_names(self):
        report = self.report("optimize", FACTORY, "--output", "x.mtx", "--plot", "history.svg")
        self.assert_near([report["objective"], *self.read_array("x.mtx")], [36, 2, 6])
        self.assertLess(report["primal_residual"] + report["dual_residual"] + report["duality_gap"], 1e-7)
        self.assertNotIn("row_multipliers", report)

        named = self.report("optimize", "--names", FACTORY, "--method", "interior_point", "--presolve", "false")
        self.assertEqual(named["column_names"] + named["row_names"], ["DOORS", "WINDOWS", "METAL", "WOOD", "ASSEMBLY"])
        self.assert_near(
            named["x"] + named["row_values"] + named["row_multipliers"], [2, 6, 2, 12, 18, 0, 1.5, 1], 1e-6
        )
        self.assertRegex(self.start("optimize", FACTORY, "--names").stdout, r"\nWOOD +12 +1.5\n")

    def test_no_solution_is_exit_one_with_a_certificate(self):
        report = self.report("optimize", self.variant("UP LIMITS", "LO LIMITS"), code=1)
        self.assertEqual(report["status"], "primal_infeasible")
        metal, wood, assembly = (-weight for weight in report["certificate"])
        self.assertGreater(7.5 * (metal + 3 * assembly), 4 * metal + 12 * wood + 18 * assembly)
        report = self.report("optimize", self.variant(" L ", " G "), code=1)
        self.assertEqual((report["status"], report["certificate"][0]), ("dual_infeasible", 0))

    def test_integers_and_a_nonconvex_objective_are_refused(self):
        integer = self.variant("UP LIMITS", "UI LIMITS")
        self.assert_refused("line 19: 'DOORS' is an integer", "optimize", integer)
        self.assertAlmostEqual(self.report("optimize", "--relax", integer)["objective"], 36)
        self.assert_refused("not concave", "optimize", self.variant("ENDATA", "QUADOBJ\n DOORS DOORS 1\nENDATA"))

    def test_an_sdp_shows_its_dual_and_its_certificate(self):
        # The least t with t I - [0 2; 2 0] semidefinite; and then with diag(t, -t) in place of t I.
        text = "1\n1\n2\n1\n0 1 1 2 2\n1 1 1 1 1\n1 1 2 2 {}\n"
        (self.folder / "model.dat-s").write_text(text.format(1))
        self.assert_near(self.report("optimize", "model.dat-s", "--names")["dual_block_1"], [0.5] * 4, 1e-6)
        (self.folder / "model.dat-s").write_text(text.format(-1))
        first, across, _, last = self.report("optimize", "model.dat-s", code=1)["dual_block_1"]
        self.assert_near([4 * across, first - last], [1, 0], 1e-8)
        self.assertGreaterEqual(first * last, across**2)

    def test_the_active_set_method_starts_warm(self):
        cold = self.report("optimize", FACTORY, "--method", "active_set", "--output", "x.mtx")
        warm = self.report("optimize", FACTORY, "--method", "active_set", "--start", "x.mtx", "--names")
        self.assert_near(warm["x"], [2, 6])
        self.assertLess(warm["iterations"], cold["iterations"])

    def test_an_integer_sdp_is_refused_unless_relaxed(self):
        (self.folder / "integer.dat-s").write_text("1\n1\n-1\n1\n0 1 1 1 1.5\n1 1 1 1 1\n*INTEGER\n*1\n")
        self.assert_refused("line 8: this marks an integer", "optimize", "integer.dat-s")
        self.assert_near([self.report("optimize", "--relax", "integer.dat-s")["objective"]], [1.5], 1e-6)

    def test_formats_are_told_apart_by_content(self):
        self.report("optimize", FACTORY, "--write-mps", "copy")
        self.assertAlmostEqual(self.report("optimize", "copy")["objective"], 36)
        self.assertEqual(self.report("info", "copy")["nonzeros"], 4)
        (self.folder / "other").write_text((EXAMPLES / "eigenvalue.dat-s").read_text())
        self.assert_near(self.report("optimize", "other", "--names")["x"], [3, 0.5], 1e-6)
        self.assertEqual(self.report("info", EXAMPLES / "eigenvalue.dat-s")["orders"], [2, -1])
        self.assert_refused("method", "optimize", "other", "--method", "active_set")
