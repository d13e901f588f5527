"""Writes the table in docs/iterative.md of which method and preconditioner solves which public matrix."""

import csv
import json
import subprocess
from pathlib import Path

from harness.places import DATA, PROGRAMS, ROOT

PAGE = ROOT / "docs/iterative.md"
COMBINATIONS = [
    ("cg", "jacobi"),
    ("cg", "ic"),
    ("cg", "amg"),
    ("minres", "none"),
    ("gmres", "none"),
    ("gmres", "ilu0"),
    ("gmres", "ilut"),
    ("gmres", "amg"),
    ("bicgstab", "ilu0"),
    ("bicgstab", "ilut"),
]


def outcome(path: Path, method: str, preconditioner: str) -> str:
    options = ["--method", method, "--preconditioner", preconditioner, "--max-iterations", "5000", "--threads", "2"]
    command = [str(PROGRAMS / "orthant"), "solve", str(path), "--json", *options]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode == 2:
        return "refused"
    report = json.loads(run.stdout)
    return str(report["iterations"] if run.returncode == 0 else report["status"].removeprefix("iteration_"))


def main() -> None:
    folder = DATA / "matrices"
    lines = [["matrix", "order", "kind", *(f"{m} {p}" for m, p in COMBINATIONS)], ["---"] * (3 + len(COMBINATIONS))]
    with (folder / "expected.tsv").open() as table:
        for row in csv.DictReader(table, delimiter="\t"):
            if row["kind"] in ("spd", "symmetric", "general"):
                outcomes = [outcome(folder / row["file"], *combination) for combination in COMBINATIONS]
                lines.append([row["file"].split(".")[0], row["rows"], row["kind"], *outcomes])
    before, _, after = PAGE.read_text().split("<!-- outcomes -->")
    text = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    PAGE.write_text(f"{before}<!-- outcomes -->\n{text}<!-- outcomes -->{after}")


if __name__ == "__main__":
    main()
