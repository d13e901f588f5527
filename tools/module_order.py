"""Checks that a module includes only those before it, and that public headers expose no dependency."""

import re
from pathlib import Path

MODULES = [
    "core",
    "dense",
    "sparse",
    "iterative",
    "linear",
    "smooth",
    "conic",
    "nonsmooth",
    "constrained",
    "models",
    "io",
    "distributed",
    "cli",
]
INCLUDE = re.compile(r'^#include ([<"])(.+)[>"]', re.MULTILINE)


def objection(module: str, is_public: bool, bracket: str, header: str) -> str | None:
    if bracket == "<":
        is_standard = re.fullmatch(r"[a-z_]+", header) or (module, header) == ("distributed", "mpi.h")
        return "a public header includes only the standard library" if is_public and not is_standard else None
    if is_public and not header.startswith("orthant/"):
        return "a public header includes no private one"
    other = header.removeprefix("orthant/").split("/")[0]
    if other not in MODULES or MODULES.index(other) > MODULES.index(module):
        return f"{other} does not come before {module}"
    return None


def violations(root: Path) -> list[str]:
    found = []
    umbrella = (root / "include/orthant/orthant.hpp").read_text()
    for base, is_public in ((root / "include/orthant", True), (root / "src", False)):
        for path in sorted(base.glob("*/**/*.[ch]pp")):
            name = path.relative_to(base)
            if is_public and name.parts[0] != "distributed" and f'"orthant/{name}"' not in umbrella:
                found.append(f"orthant.hpp does not include {name}")
            for bracket, header in INCLUDE.findall(path.read_text()):
                if reason := objection(name.parts[0], is_public, bracket, header):
                    found.append(f"{path.relative_to(root)} includes {header}: {reason}")
    return found
