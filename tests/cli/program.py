"""Running the orthant program as a user would, in a scratch folder."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.environ["ORTHANT_PROGRAM"]
SANITIZED = os.environ.get("ORTHANT_SANITIZED") == "1"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def start(self, *arguments, **options):
        return subprocess.run(
            [PROGRAM, *arguments], cwd=self.folder, capture_output=True, text=True, timeout=200, check=False, **options
        )

    def report(self, *arguments, code=0, **options):
        run = self.start(*arguments, "--json", **options)
        self.assertEqual((run.returncode, run.stderr), (code, ""))
        return json.loads(run.stdout)

    def assert_refused(self, words, *arguments, **options):
        run = self.start(*arguments, **options)
        self.assertEqual((run.returncode, run.stdout), (2, ""))
        self.assertIn(words, run.stderr)

    def write(self, name, rows, sparse=True):
        shape = f"{len(rows)} {len(rows[0])}"
        if sparse:
            lines = [f"{i + 1} {j + 1} {v}" for i, row in enumerate(rows) for j, v in enumerate(row) if v]
            header = f"coordinate real general\n{shape} {len(lines)}"
        else:
            lines = [str(value) for column in zip(*rows, strict=True) for value in column]
            header = f"array real general\n{shape}"
        (self.folder / name).write_text("\n".join([f"%%MatrixMarket matrix {header}", *lines, ""]))
        return name

    def generate(self, name, size):
        self.report("generate", name, str(size), "--output", f"{name}.mtx")
        return f"{name}.mtx"

    def read_array(self, name):
        return [float(line) for line in (self.folder / name).read_text().splitlines()[2:]]

    def assert_near(self, values, expected, tolerance=1e-10):
        self.assertLess(max(abs(a - b) for a, b in zip(values, expected, strict=True)), tolerance)
