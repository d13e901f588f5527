import csv
import math
from pathlib import Path
from xml.etree import ElementTree

from program import ProgramTest

BAKING = Path(__file__).resolve().parents[2] / "examples/data/baking.csv"


class FitTest(ProgramTest):
    def file(self, name, text, encoding="utf-8"):
        (self.folder / name).write_text(text, encoding)
        return name

    def rows_of(self, name):
        with (self.folder / name).open() as file:
            return list(csv.reader(file))

    def test_each_regression_has_its_closed_form(self):
        data = self.file("line.csv", "x,y\n-1,-1\n0,1\n1,3\n")
        for kind, slope in (("linear", 2), ("ridge", 4 / 3), ("lasso", 1.5), ("elastic-net", 1.4)):
            report = self.report("fit", kind, data)
            self.assert_near([*report["coefficients"], report["intercept"]], [slope, 1])
        report = self.report("fit", "lasso", data, "--lambda", "2", "--weights", "2,2,2", "--method", "dual_admm")
        self.assert_near(report["coefficients"], [1.5], 1e-4)
        self.assertRegex(self.start("fit", "linear", data).stdout, r"coefficient +standard error\nx +2 ")
        path = self.report("fit", "lasso", data, "--path", "--lambdas", "4,2")
        self.assertEqual(path["coefficients"], [[0], [1]])

    def test_a_spreadsheets_file_gives_the_same_fit(self):
        text = "Backversuche für März;;;\n\n" + BAKING.read_text().replace(",", ";").replace(".", ",") + ";;;;;\n"
        clean = self.report("fit", "logistic", BAKING)
        for encoding in ("cp1252", "utf-16"):
            saved = self.report("fit", "logistic", self.file("saved.csv", text, encoding))
            self.assertEqual(saved["coefficients"], clean["coefficients"])
        self.assertEqual((clean["classes"], len(clean["intercept"])), (["burnt", "good", "raw"], 3))
        piped = self.report("fit", "logistic", "/dev/stdin", input=BAKING.read_text())
        self.assertEqual(piped["objective"], clean["objective"])

    def test_predict_matches_names_scores_and_writes_safe_text(self):
        data = self.file("train.csv", BAKING.read_text().replace("good", "=1+1"))
        fitted = self.report("fit", "svm", data, "--kernel", "gaussian", "--standardize", "-o", "model.json")
        self.assertLess(fitted["support_vectors"], 61)
        rows = self.rows_of(data)
        shuffled = self.file("test.csv", "".join(",".join([row[0], *row[:0:-1]]) + "\n" for row in rows))
        report = self.report("predict", "model.json", shuffled, "--output", "out.csv")
        written = self.rows_of("out.csv")[1:]
        self.assertEqual({label for _, label in written}, {"raw", "burnt", "'=1+1"})
        right = [
            [row[0], row[-1]] == [name, label.lstrip("'")] for row, (name, label) in zip(rows[1:], written, strict=True)
        ]
        self.assertEqual(report["accuracy"], sum(right) / 60)
        self.assertGreater(report["accuracy"], 0.8)
        self.assert_refused(
            "no column 'moisture'", "predict", "model.json", self.file("few.csv", "temperature,minutes\n1,2\n")
        )

    def test_probabilities_and_errors_from_libsvm_files(self):
        data = self.file("odds.libsvm", "1 2:1\n1 2:1\n1 2:1\n-1 2:1\n1\n-1\n")
        report = self.report("fit", "logistic", data, "--penalty", "none", "-o", "model.json")
        self.assert_near(report["coefficients"], [0, math.log(3)], 1e-7)
        scored = self.report("predict", "model.json", self.file("new.txt", "1 2:1\n1 1:5\n"), "--probabilities")
        self.assert_near(scored["probabilities"][1], [0.75, 0.5], 1e-7)
        self.report("fit", "linear", data, "-o", "model.json")
        self.assert_near([self.report("predict", "model.json", data)["root_mean_squared_error"]], [math.sqrt(5 / 6)])
        self.assertEqual(self.report("info", data)["features"], 2)

    def test_plots_are_well_formed_whatever_the_names(self):
        data = self.file("odd.csv", BAKING.read_text().replace("minutes", "<b>&"))
        for flags, words in (
            (["logistic"], "<b>&"),
            (["logistic", "--folds", "3"], "held-out"),
            (["svm"], "iteration"),
        ):
            report = self.report("fit", flags[0], data, *flags[1:], "--standardize", "--plot", "plot.svg")
            self.assertIn(words, "".join(ElementTree.parse(self.folder / "plot.svg").getroot().itertext()))
            if "--folds" in flags:
                errors = report["validation_errors"]
                self.assertEqual(report["best_lambda"], report["lambdas"][errors.index(min(errors))])

    def test_failures_keep_an_older_model(self):
        self.file("model.json", "old")
        crossed = self.file("crossed.csv", "0,0,a\n1,1,a\n0,1,b\n1,0,b\n")
        report = self.report("fit", "svm", crossed, "--c", "inf", "-o", "model.json", code=1)
        self.assertEqual(report["status"], "primal_infeasible")
        self.assert_refused("regression needs numbers", "fit", "lasso", crossed, "-o", "model.json")
        self.assert_refused("did you mean 'lasso'", "fit", "laso", crossed)
        self.assert_refused("lambda is not an option of svm", "fit", "svm", crossed, "--lambda", "1")
        self.assert_refused("line 3: column 1", "fit", "ridge", self.file("gap.csv", "x,y\n1,2\n,3\n4,5\n"))
        self.assert_refused("only one class", "fit", "svm", self.file("one.csv", "1,a\n2,a\n"))
        self.assert_refused("not a model file", "predict", "model.json", crossed)
        self.assertEqual((self.folder / "model.json").read_text(), "old")
