"""The command lines, flags, JSON keys and model files of every release still work."""

import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from program import PROGRAM, ProgramTest

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.jsonl"))


def records(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


class ReleasedProgramTest(ProgramTest):
    def each(self, name):
        self.assertTrue(RELEASES)
        for release in RELEASES:
            for folder in ("examples", "models"):
                shutil.copytree(release / folder, self.folder / folder, dirs_exist_ok=True)
            yield from records(release / name)

    def assert_same_kind(self, value, released, key):
        if isinstance(released, list):
            self.assertIsInstance(value, list, key)
            for item, released_item in zip(value, released, strict=False):
                self.assert_same_kind(item, released_item, key)
        elif released is not None:
            self.assertIn(type(value), (int, float) if type(released) is int else (type(released),), key)

    def assert_same_value(self, value, released, key):
        if isinstance(released, list):
            for item, released_item in zip(value, released, strict=True):
                self.assert_same_value(item, released_item, key)
        elif isinstance(released, float):
            # The scores of robust PCA come from an iteration that stops at 1e-9.
            self.assertAlmostEqual(value, released, delta=1e-8 * max(abs(released), 1), msg=key)
        else:
            self.assertEqual(value, released, key)

    def test_command_lines_give_their_status_and_keys(self):
        for record in self.each("commands.jsonl"):
            with self.subTest(record["line"]):
                report = self.report(*shlex.split(record["line"]), code=record["exit_status"])
                for key, released in record["report"].items():
                    self.assert_same_kind(report[key], released, key)

    def test_no_command_flag_or_choice_is_gone(self):
        completion = subprocess.check_output([PROGRAM, "--bash-completion"], text=True)
        current = dict(re.findall(r"^ +(\S+)\) words='(.*)'", completion, re.MULTILINE))
        for record in self.each("words.jsonl"):
            self.assertLessEqual(set(record["words"]), set(current[record["place"]].split()), record["place"])

    def test_model_files_predict_what_they_did(self):
        for record in self.each("predictions.jsonl"):
            with self.subTest(record["line"]):
                report = self.report(*shlex.split(record["line"])) | {"seconds": 0}
                for key, released in record["report"].items():
                    self.assert_same_value(report[key], released, key)
