"""The man page and the completion for bash."""

import re
import subprocess

from program import ProgramTest


class DescribeTest(ProgramTest):
    def completions(self, *words):
        call = 'COMP_WORDS=(orthant "$@"); COMP_CWORD=$#; _orthant; echo "${COMPREPLY[@]}"'
        script = self.start("--bash-completion").stdout + call
        return subprocess.check_output(["bash", "-c", script, "bash", *words], text=True).split()

    def test_bash_completes_commands_kinds_flags_and_choices(self):
        self.assertEqual(self.completions("s"), ["solve", "svd"])
        self.assertEqual(self.completions("fit", "r"), ["ridge", "robust-pca", "recommender"])
        self.assertEqual(self.completions("generate", "poisson3"), ["poisson3d"])
        self.assertEqual(self.completions("solve", "a.mtx", "--prec"), ["--preconditioner"])
        self.assertEqual(self.completions("fit", "svm", "--kernel", "g"), ["gaussian"])
        self.assertEqual(self.completions("solve", ""), [])  # which leaves it to the names of files

    def test_the_man_page_has_every_flag(self):
        sections = self.start("--man-page").stdout.replace("\\-", "-").split(".SS ")[1:]
        self.assertEqual(len(sections), 8)
        for section in sections:
            shown = set(re.findall(r"--[a-z][a-z0-9-]*", self.start(section.split()[0], "--help").stdout))
            self.assertEqual(set(re.findall(r"^\.B \\&(\S+)", section, re.MULTILINE)), shown)
