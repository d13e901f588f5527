"""Runs clang-tidy on each batch or file whose text, or that of a project file it includes, has not passed before."""

import functools
import hashlib
import json
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatch
from pathlib import Path

INCLUDE = re.compile(r'^#include [<"](.+)[>"]', re.MULTILINE)
FROZEN = "tests/released/[0-9]*"
GCC_ONLY_FLAGS = re.compile(r"-fvect-cost-model=\w+|--param=[\w=-]+")
INCLUDE_FOLDERS = ["include", "src", "capi/include", "capi/src", "tests", "bench"]


@functools.cache
def direct_includes(root: Path, path: Path) -> list[Path]:
    folders = [path.parent, *(root / folder for folder in INCLUDE_FOLDERS)]
    candidates = (folder / name for name in INCLUDE.findall(path.read_text()) for folder in folders)
    return [candidate for candidate in candidates if candidate.is_file()]


def fingerprint(root: Path, source: Path, command: str) -> str:
    files = {source, root / ".clang-tidy", root / "tools/requirements.txt"}
    unread = [source]
    while unread:
        headers = set(direct_includes(root, unread.pop())) - files
        files |= headers
        unread += headers
    digest = hashlib.sha256(command.replace(str(root), "").encode())
    for path in sorted(files):
        digest.update(path.read_bytes().replace(bytes(root), b""))
    return digest.hexdigest()


def is_maintained(source: Path, root: Path, build: Path) -> bool:
    """False for generated code, apart from the batches that include ours, and for what is kept from a release."""
    if source.is_relative_to(build):
        return source.parent.name == "Unity"
    return source.suffix in (".c", ".cpp") and not fnmatch(str(source.relative_to(root)), FROZEN)


def findings(root: Path, build: Path, cache: Path) -> list[str]:
    cache.mkdir(parents=True, exist_ok=True)
    # GCC's omp.h does not parse with Clang, and the clang-tidy wheel brings none.
    openmp = [
        f"--extra-arg=-idirafter{omp.parent}" for omp in Path("/usr/lib").glob("llvm-*/lib/clang/*/include/omp.h")
    ]

    def check(entry: dict[str, str]) -> str:
        stamp = cache / fingerprint(root, Path(entry["file"]), entry["command"])
        if stamp.exists():
            return ""
        command = ["clang-tidy", "--quiet", "-p", str(build), "--extra-arg=-w", *openmp, entry["file"]]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        if run.returncode != 0:
            return run.stdout or run.stderr
        stamp.touch()
        return ""

    database = build / "compile_commands.json"
    database.write_text(GCC_ONLY_FLAGS.sub("", database.read_text()))
    entries = [entry for entry in json.loads(database.read_text()) if is_maintained(Path(entry["file"]), root, build)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return [report for report in pool.map(check, entries) if report]
