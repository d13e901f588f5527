"""Runs every formatter and linter. With --fix, formats the code and regenerates the manual instead."""

import argparse
import subprocess
import sys
from pathlib import Path

import manual
import module_order
import tidy

ROOT = Path(__file__).resolve().parent.parent


def project_files(*patterns: str) -> list[str]:
    command = ["git", "ls-files", "--cached", "--others", "--exclude-standard", *patterns]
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
    if arguments.fix:
        formatted = passes("clang-format", "-i", *code) and passes("ruff", "format", "--quiet", ".")
        manual.update(ROOT)
        return 0 if formatted else 1

    checks = {
        "clang-format": passes("clang-format", "--dry-run", "-Werror", *code),
        "ruff format": passes("ruff", "format", "--quiet", "--check", "."),
        "ruff": passes("ruff", "check", "--quiet", "."),
        "mypy": passes("mypy", "--no-error-summary", *project_files("tools/*.py", "bench/*.py")),
        "shellcheck": passes("shellcheck", "dev", ".ci/run", *project_files("*.sh")),
        "module order": has_no(module_order.violations(ROOT)),
        "manual": has_no(manual.problems(ROOT)),
        "clang-tidy": has_no(tidy.findings(ROOT, ROOT / "build/lint", arguments.cache)),
    }
    for name, passed in checks.items():
        print(f"{name}: {'clean' if passed else 'FAILED'}")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
