"""What hostile sizes and a failing machine do to the program."""

import gzip
import resource
import signal
import subprocess
import unittest

from program import PROGRAM, SANITIZED, ProgramTest

BANNER = "%%MatrixMarket matrix "


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


class LimitsTest(ProgramTest):
    @unittest.skipIf(SANITIZED, "AddressSanitizer cannot run under a limit on address space")
    def test_input_past_a_limit_is_refused_within_a_gigabyte(self):
        def bomb(head, filler):
            return gzip.compress(head.encode()) + gzip.compress(filler.encode() * ((1 << 24) // len(filler))) * 250

        expands = "expands more than"
        cases = [
            ("solve", "a.mtx", bomb(BANNER + "coordinate real general\n9 9 4000000000\n", "1 1 1\n"), expands),
            ("solve", "a.mtx", bomb(BANNER + "array real general\n90000 90000\n", "0\n"), expands),
            ("solve", "a.mtx", bomb(BANNER, " "), expands),
            ("solve", "a.mtx", BANNER + "coordinate real general\n2000000000 2000000000 1\n1 1 1\n", "at most"),
            ("solve", "a.mtx", BANNER + "array real general\n90000 90000\n1\n", "ends after"),
            ("optimize", "a.mps", bomb("NAME a\nROWS\n", "* note\n"), expands),
            ("optimize", "a.mps", bomb("NAME a\nROWS\n N c\n L r\nCOLUMNS\n", " x r 1\n"), expands),
            ("optimize", "a.dat-s", bomb("1\n1\n2\n1\n", "1 1 1 1 1\n"), expands),
            ("optimize", "a.dat-s", "1\n1\n2000000000\n1\n1 1 1 1 1\n", "GB"),
            ("fit ridge", "a.csv", bomb("a,b\n", "1,2\n"), expands),
            ("fit logistic", "a.csv", bomb("a,b\n", "1,u\n2,v\n"), expands),
            ("fit ridge", "a.csv", "1," * 40_000_000, "longer than"),
            ("fit ridge", "a.svm", bomb("", "1 1:1\n"), expands),
            ("fit ridge", "a.svm", "1 2000000000:1\n", "limit"),
            ("fit recommender", "a.csv", bomb("user,item,rating\n", "u,i,1\n"), expands),
            ("predict a.json", "a.json", bomb('{"format": "orthant-model", "values": [', "0,\n"), expands),
            ("predict a.json", "a.json", "[" * 5_000_000, "a.json"),
        ]
        for command, name, content, words in cases:
            with self.subTest(command=command, start=str(content[:60]), words=words):
                (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
                self.assert_refused(words, *command.split(), name, preexec_fn=capped)

    def test_a_kill_or_a_full_disk_during_output_leaves_the_old_file_whole(self):
        old = self.folder / "old.mtx"
        old.write_text("kept")
        arguments = ["generate", "poisson3d", "70", "--output", "old.mtx"]

        def small_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

        self.assert_refused("old.mtx", *arguments, preexec_fn=small_disk)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["old.mtx"])

        def has_begun_to_write():
            try:
                return any(path.stat().st_size > 0 for path in self.folder.glob(".*.tmp"))
            except FileNotFoundError:
                return False

        with subprocess.Popen([PROGRAM, *arguments], cwd=self.folder) as run:
            while run.poll() is None and not has_begun_to_write():
                pass
            run.kill()
        self.assertEqual((run.returncode, old.read_text()), (-signal.SIGKILL, "kept"))
