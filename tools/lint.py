"""Runs every formatter and linter. With --fix, formats the code and regenerates the manual instead."""

import argparse
import subprocess
import sys
from pathlib import Path

import abi
import julia_check
import manual
import module_order
import tidy

ROOT = Path(__file__).resolve().parent.parent
CARGO_FLAGS = ["--quiet", "--offline", "--manifest-path", "capi/rust/Cargo.toml", "--target-dir", "build/lint/rust"]


def project_files(*patterns: str) -> list[str]:
    command = ["git", "ls-files", "--cached", "--others", "--exclude-standard", *patterns, f":!{tidy.FROZEN}"]
    names = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout.splitlines()
    return [name for name in names if (ROOT / name).exists()]


def passes(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT, check=False).returncode == 0


def has_no(problems: list[str]) -> bool:
    for problem in problems:
        print(problem)
    return not problems


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fix", action="store_true")
    parser.add_argument("--cache", type=Path, default=ROOT / "build/tidy", help="where clean files are remembered")
    arguments = parser.parse_args()

    code = project_files("*.cpp", "*.hpp", "*.c", "*.h")
    rust = ["--config-path", "capi/rust", "--edition", "2021", *project_files("*.rs", ":!*/raw.rs")]
    if arguments.fix:
        formatted = passes("clang-format", "-i", *code) and passes("ruff", "format", "--quiet", ".")
        formatted &= passes("rustfmt", *rust)
        manual.update(ROOT)
        abi.update(ROOT)
        return 0 if formatted else 1

    checks = {
        "clang-format": passes("clang-format", "--dry-run", "-Werror", *code),
        "ruff format": passes("ruff", "format", "--quiet", "--check", "."),
        "ruff": passes("ruff", "check", "--quiet", "."),
        "mypy": passes("mypy", "--no-error-summary", *project_files("tools/*.py", "bench/*.py")),
        "shellcheck": passes("shellcheck", "dev", ".ci/run", *project_files("*.sh", "*.sbatch")),
        "rustfmt": passes("rustfmt", "--check", *rust),
        "clippy": passes("cargo", "clippy", *CARGO_FLAGS, "--all-targets", "--", "-D", "warnings"),
        "julia": has_no(julia_check.problems([ROOT / name for name in project_files("*.jl")])),
        "C interface": has_no(abi.problems(ROOT)),
        "guards": passes(sys.executable, "-B", "tests/tools/guards_test.py"),
        "doxygen": passes("doxygen", "docs/Doxyfile"),
        "module order": has_no(module_order.violations(ROOT)),
        "manual": has_no(manual.problems(ROOT)),
        "clang-tidy": has_no(tidy.findings(ROOT, ROOT / "build/lint", arguments.cache)),
    }
    for name, passed in checks.items():
        print(f"{name}: {'clean' if passed else 'FAILED'}")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
