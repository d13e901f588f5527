import csv
from xml.etree import ElementTree

from program import ProgramTest

TOWNS = "town,x,y,kind\nAsh,0,0,old\n<Elm>,3,4,old\nFir,30,40,new\n=Oak,33,44,new\n"
RATINGS = "ann::007::9\nann::Up::3\nann::Heat::8\nbob::007::8\nbob::Up::2\ncy::Up::9\ncy::007::2\ncy::Heat::1\n"


class UnsupervisedTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "towns.csv").write_text(TOWNS)
        (self.folder / "new.csv").write_text("y,x\n8,6\n48,36\n")

    def rows_of(self, name):
        with (self.folder / name).open() as file:
            return list(csv.reader(file))

    def fit(self, kind, data, *flags, words):
        report = self.report("fit", kind, data, *flags, "-o", "model.json", "--plot", "plot.svg")
        self.assertIn(words, " ".join(ElementTree.parse(self.folder / "plot.svg").getroot().itertext()))
        return report

    def test_components(self):
        report = self.fit("pca", "towns.csv", "--target", "kind", "--components", "1", words="old")
        self.assert_near([*report["values"], *report["components"][0]], [2525 / 3, 0.6, 0.8])
        self.assert_near(self.report("predict", "model.json", "new.csv")["scores"][0], [-17.5, 32.5])
        self.fit("nmf", "towns.csv", "--components", "1", "--table", "scores.csv", words="projected gradient")
        self.assert_near([float(row[1]) for row in self.rows_of("scores.csv")[1:]], [0, 5, 50, 55])
        self.assert_near(self.report("predict", "model.json", "new.csv")["scores"][0], [10, 60])
        rows = [[(1 + i % 3) * (1 + j % 2) + 50 * (i == j == 2) for j in range(20)] for i in range(20)]
        report = self.fit("robust-pca", self.write("spiked.mtx", rows), words="gap")
        self.assertEqual((report["rank"], report["outliers"]), (1, 1))

    def test_clusters(self):
        report = self.fit("kmeans", "towns.csv", words="the elbow suggests 2")
        self.assertEqual((report["objective"], report["inertias"]), (25, [2525, 25, 12.5]))
        self.assertEqual(self.report("predict", "model.json", "new.csv")["labels"], report["labels"][1:3])
        report = self.fit("hierarchical", "towns.csv", "--linkage", "single", "--table", "out.csv", words="<Elm>")
        self.assertEqual(report["merges"], [[0, 1, 5, 2], [2, 3, 5, 2], [4, 5, 45, 4]])
        self.assertEqual(self.rows_of("out.csv")[3:], [["Fir", "1"], ["'=Oak", "1"]])
        self.assert_refused("no place for new samples", "predict", "model.json", "new.csv")
        self.assert_refused("'lambda' is not among", "fit", "kmeans", "towns.csv", "--lambda", "1")

    def test_ratings(self):
        (self.folder / "ratings.dat").write_text(RATINGS)
        (self.folder / "asked.csv").write_text("user,item,rating\nbob,Heat,6\n")
        self.fit("recommender", "ratings.dat", "--method", "user_user", words="gradient")
        report = self.report("predict", "model.json", "asked.csv")
        self.assertEqual((report["predictions"], report["root_mean_squared_error"]), ([8], 2))
        self.report("predict", "model.json", "ratings.dat", "--top", "3", "-o", "out.csv")
        self.assertEqual(self.rows_of("out.csv"), [["user", "item", "prediction"], ["bob", "Heat", "8"]])

        (self.folder / "holes.csv").write_text("1,2,3,4,6\n2,4,6,8,12\n,6,9,12,18\n4,8,12,16,24\n")
        self.fit("completion", "holes.csv", words="gradient")
        report = self.report("predict", "model.json", "holes.csv")
        self.assertEqual((report["users"], report["items"]), (["3"], ["1"]))
        self.assert_near(report["predictions"], [3], 0.01)
