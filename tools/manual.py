"""Keeps the manual, and the raw layers of the bindings, true to the code.

A code block that follows the line `<!-- examples/NAME -->` is a copy of that example, which runs as a test.
docs/reference.md is written from the option and report tables.
"""

import re
import subprocess
from pathlib import Path

import bindings

EXAMPLE = re.compile(r"^(<!-- (\S*examples/\S+) -->\n```\w+\n).*?^```$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!http)([\w./-]+\.\w+)[#)]")


def pages(root: Path) -> list[Path]:
    return [root / "README.md", *sorted((root / "docs").glob("*.md"))]


def expected_texts(root: Path) -> dict[Path, str]:
    texts = {
        page: EXAMPLE.sub(lambda block: f"{block[1]}{(root / block[2]).read_text()}```", page.read_text())
        for page in pages(root)
    }
    texts[root / "docs/reference.md"] = subprocess.check_output(root / "build/release/bin/write_reference", text=True)
    return texts | bindings.expected_texts(root)


def update(root: Path) -> None:
    for page, text in expected_texts(root).items():
        page.write_text(text)


def problems(root: Path) -> list[str]:
    found = []
    for page, text in expected_texts(root).items():
        name = page.relative_to(root)
        if not page.exists() or page.read_text() != text:
            found.append(f"{name} is out of date; run ./dev format")
        found += [
            f"{name} links to a missing {link}" for link in LINK.findall(text) if not (page.parent / link).exists()
        ]
    return found
