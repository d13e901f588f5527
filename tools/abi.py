"""Holds the C interface to what has been released: its symbols, their types, and the names that it takes as text.

capi/abi has the records. `update` only ever adds to them, so a break cannot be formatted away.
"""

import re
import subprocess
import tempfile
from pathlib import Path

import c_header

BASELINE = "capi/abi/liborthant.abi"
NAMES = "capi/abi/names.txt"
LIBRARY = "build/release/lib/liborthant.so"
VERSION_SCRIPT = "build/release/orthant.map"
DISTRIBUTED_HEADER = c_header.HEADER.with_name("orthant_distributed.h")
DISTRIBUTED_LIBRARY = "build/release/lib/liborthant_distributed.so"


def export_problems(library: Path, header: Path) -> list[str]:
    listing = subprocess.check_output(["nm", "-D", "--defined-only", library], text=True)
    symbols = {line.split(" ", 2)[2].split("@")[0] for line in listing.splitlines() if line.split()[1] != "A"}
    declared = {function.name for function in c_header.read(header).functions}
    in_namespace = re.compile(r"_Z(T[ISV])?NK?[RO]?7orthant")
    stray = [name for name in symbols - declared if not in_namespace.match(name)]
    return [f"{name} is not exported" for name in declared - symbols] + [f"{name} is exported" for name in stray]


def private_exports(library: Path, headers: Path) -> list[str]:
    """The exported C++ names of which some part is no word of a public header."""
    words = {word for header in headers.rglob("*.hpp") for word in re.findall(r"\w+", header.read_text())}
    listing = subprocess.check_output(["nm", "-D", "--defined-only", "--demangle", library], text=True)
    names = set(re.findall(r"\borthant(?:::\w+)+", listing))
    return [f"{name} is exported, but private" for name in sorted(names) if not words.issuperset(name.split("::"))]


def build_outline(root: Path, header: Path, folder: Path) -> Path:
    """Both libraries' interface with debug information and no code, which takes a second to build."""
    lines = [f'#include "{header}"', f'#include "{DISTRIBUTED_HEADER}"']
    for function in c_header.read(header).functions + c_header.read(DISTRIBUTED_HEADER).functions:
        listed = ", ".join(f"{each.spelling} {each.name}" for each in function.parameters) or "void"
        lines.append(f"{function.returns.spelling} {function.name}({listed}) {{ return 0; }}")
    (folder / "outline.c").write_text("\n".join(lines))
    dynamic = subprocess.check_output(["objdump", "-p", root / LIBRARY], text=True)
    soname = re.findall(r"SONAME\s+(\S+)", dynamic)[0]
    linker = f"-Wl,-soname,{soname},--version-script={root / VERSION_SCRIPT}"
    subprocess.run(["gcc", "-g", "-shared", "-fPIC", linker, "outline.c", "-o", soname], cwd=folder, check=True)
    return folder / str(soname)


def differences(root: Path, header: Path, *flags: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        outline = build_outline(root, header, Path(folder))
        command = ["abidiff", "--no-architecture", *flags, str(root / BASELINE), str(outline)]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    return run.stdout + run.stderr if run.returncode != 0 else ""


def breaks(root: Path, header: Path = c_header.HEADER) -> str:
    return differences(root, header, "--no-added-syms")


def current_names(root: Path) -> set[str]:
    constants = c_header.read().constants | c_header.read(DISTRIBUTED_HEADER).constants
    names = {f"constant {name} = {value}" for name, value in constants.items()}
    names |= set(subprocess.check_output([root / "build/release/bin/write_reference", "names"], text=True).splitlines())
    # What a result holds beside its report is named where it is added.
    sources = "".join(path.read_text() for path in (root / "capi/src").iterdir())
    names |= {f"result: {name}" for name in re.findall(r'(?:\.with|emplace_back)\(\s*"(\w+)"', sources)}
    members = (root / "src/models/members.hpp").read_text()
    return names | {f"model: {name}" for name in re.findall(r'visit\("(\w+)"', members)}


def recorded_names(root: Path) -> set[str]:
    return set((root / NAMES).read_text().splitlines()) if (root / NAMES).exists() else set()


def update(root: Path) -> None:
    (root / NAMES).parent.mkdir(exist_ok=True)
    (root / NAMES).write_text("".join(f"{name}\n" for name in sorted(recorded_names(root) | current_names(root))))
    if (root / BASELINE).exists() and breaks(root):
        return
    with tempfile.TemporaryDirectory() as folder:
        outline = build_outline(root, c_header.HEADER, Path(folder))
        flags = ["--no-corpus-path", "--no-comp-dir-path", "--no-show-locs", "--no-architecture", "--no-elf-needed"]
        subprocess.run(["abidw", *flags, "--type-id-style", "hash", "--out-file", root / BASELINE, outline], check=True)


def problems(root: Path) -> list[str]:
    current, recorded = current_names(root), recorded_names(root)
    found = export_problems(root / LIBRARY, c_header.HEADER)
    found += export_problems(root / DISTRIBUTED_LIBRARY, DISTRIBUTED_HEADER)
    for library in LIBRARY, DISTRIBUTED_LIBRARY:
        found += private_exports(root / library, root / "include")
    found += [f"'{name}' was released, and is gone" for name in sorted(recorded - current)]
    if report := breaks(root):
        found.append(f"the C interface has changed incompatibly:\n{report}")
    elif current - recorded or differences(root, c_header.HEADER):
        found.append("capi/abi lacks what has been added; run ./dev format")
    return found
