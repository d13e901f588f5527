"""A C program that was built against a release runs with this library, and a C++ program is refused by the loader.

Each is linked with a stand-in that has the release's symbols under their released version, and no code.
"""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

LIBRARY = Path(os.environ["ORTHANT_LIBRARY"])
COMPILER = os.environ["ORTHANT_C_COMPILER"]
FIRST = Path(__file__).parent / "0.1.0"
VERSION_SYMBOL = "_ZN7orthant7versionEv"


class LoaderTest(unittest.TestCase):
    def run_as_built_against(self, version, symbols, source):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "stand_in.c").write_text("".join(f"void {name}(void) {{}}\n" for name in symbols))
        (folder / "versions").write_text(f"{version} {{ global: *; }};")
        linker = "-Wl,-soname,liborthant.so.0,--version-script=versions"
        for arguments in (
            ["-shared", "-fPIC", linker, "stand_in.c", "-o", "liborthant.so"],
            [f"-I{FIRST / 'capi/include'}", source, "-L.", "-lorthant", "-lm", "-o", "program"],
        ):
            subprocess.run([COMPILER, *arguments], cwd=folder, check=True)
        environment = os.environ | {"LD_LIBRARY_PATH": str(LIBRARY.parent)}
        return subprocess.run(["./program"], cwd=folder, env=environment, capture_output=True, text=True, check=False)

    def run_cpp_call(self, version):
        source = Path(self.enterContext(tempfile.TemporaryDirectory())) / "call.c"
        source.write_text(f"void {VERSION_SYMBOL}(void); int main(void) {{ {VERSION_SYMBOL}(); return 0; }}")
        return self.run_as_built_against(version, [VERSION_SYMBOL], source)

    def test_a_c_program_of_the_first_release_runs(self):
        functions = set(re.findall(r"\b(orthant_\w+)\(", (FIRST / "capi/include/orthant.h").read_text()))
        run = self.run_as_built_against("ORTHANT_0.1", functions, FIRST / "examples/solve.c")
        self.assertEqual((run.returncode, run.stderr), (0, ""))

    def test_a_cpp_program_runs_only_with_the_headers_that_it_was_built_on(self):
        for version in ("ORTHANT_0.1", "ORTHANT_CXX_000000000000"):
            run = self.run_cpp_call(version)
            self.assertNotEqual(run.returncode, 0)
            self.assertIn(version, run.stderr)
        (own,) = set(re.findall(rb"ORTHANT_CXX_[0-9a-f]{12}", LIBRARY.read_bytes()))
        self.assertEqual(self.run_cpp_call(own.decode()).returncode, 0)
