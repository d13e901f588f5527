"""The checks that guard the C interface must themselves fail when they should."""

import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tools"))
import abi  # noqa: E402
import c_header  # noqa: E402
import julia_check  # noqa: E402


class GuardTest(unittest.TestCase):
    def file(self, name, text):
        path = Path(self.enterContext(tempfile.TemporaryDirectory())) / name
        path.write_text(text)
        return path

    def breaks(self, old, new):
        text = c_header.HEADER.read_text()
        self.assertIn(old, text)
        return abi.breaks(ROOT, self.file("orthant.h", text.replace(old, new)))

    def test_a_changed_or_missing_function_is_a_break_and_a_new_one_is_not(self):
        setter = "int32_t orthant_set_thread_count(int32_t threads);"
        self.assertIn("orthant_set_thread_count", self.breaks(setter, setter.replace("(int32_t", "(int64_t")))
        self.assertIn("orthant_set_thread_count", self.breaks(setter, ""))
        self.assertIn(
            "orthant_monitor_callback", self.breaks("iteration, double measure", "iteration, int64_t measure")
        )
        self.assertEqual(self.breaks(setter, setter + "int32_t orthant_more(void);"), "")

    def test_an_export_that_no_header_declares_is_found(self):
        headers = self.file("few.hpp", "namespace orthant { int thread_count(); }").parent
        found = abi.private_exports(ROOT / abi.LIBRARY, headers)
        self.assertIn("orthant::set_thread_count is exported, but private", found)
        self.assertNotIn("orthant::thread_count is exported, but private", found)

    def test_julia_that_departs_from_the_header_is_found(self):
        sound = "ccall((:orthant_set_thread_count, liborthant), Int32, (Int32,), 2)"
        self.assertEqual(julia_check.problems([self.file("a.jl", sound)]), [])
        for code in [
            sound.replace("(Int32,)", "(Int64,)"),
            sound.replace("(Int32,)", "(Int32)"),
            sound.replace(", 2", ""),
            "call(Raw.orthant_set_thread_count, 1, 2)",
            "create(Raw.orthant_options_create, 1; destroy = f)",
            "Raw.orthant_solve(a)",
            "x = Raw.ORTHANT_FINE",
            "@cfunction(f, Int32, (Ptr{Cvoid}, Float64))",
            "function f(",
        ]:
            with self.subTest(code):
                self.assertTrue(julia_check.problems([self.file("a.jl", code)]))


if __name__ == "__main__":
    unittest.main()
