"""Freezes what a release offers into tests/released/VERSION, which every later commit is tested against.

Run it once, with a built checkout of the release: record_release.py CHECKOUT
"""

import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

RELEASES = Path(__file__).resolve().parent.parent / "tests/released"
FROZEN_FOLDERS = ["examples", "capi/include", "capi/rust/examples", "capi/julia/examples"]

TABLE = "examples/data/baking.csv"
RATINGS = "examples/data/films.csv"
MATRIX = "examples/data/bridge.mtx"
REGRESSION = f"{TABLE} --target moisture --skip-text"
# For each model file, how it is fitted.
MODELS = {
    "linear": f"linear {REGRESSION}",
    "ridge": f"ridge {REGRESSION} --lambda 0.5",
    "lasso": f"lasso {REGRESSION} --lambda 0.01 --standardize",
    "elastic-net": f"elastic-net {REGRESSION} --lambda 0.01 --l1-ratio 0.3 --standardize",
    "logistic": f"logistic {TABLE} --standardize --folds 5",
    "svm-linear": f"svm {TABLE} --standardize",
    "svm-gaussian": f"svm {TABLE} --standardize --kernel gaussian",
    "svm-polynomial": f"svm {TABLE} --standardize --kernel polynomial --degree 2",
    "pca": f"pca {TABLE} --standardize --components 2",
    "nmf": f"nmf {TABLE} --components 1",
    "robust-pca": f"robust-pca {TABLE} --tolerance 1e-4",
    "completion": f"completion {RATINGS} --lambda 1",
    "recommender": f"recommender {RATINGS} --components 2",
    "neighbours": f"recommender {RATINGS} --method item_item",
    "kmeans": f"kmeans {TABLE} --standardize --clusters 3",
    "hierarchical": f"hierarchical {TABLE} --linkage ward --clusters 3",
}
# They run in this order, in one folder.
COMMAND_LINES = [
    "info",
    f"info {MATRIX} --plot pattern.svg",
    f"info {TABLE}",
    "info examples/data/factory.mps",
    "info examples/data/eigenvalue.dat-s",
    "generate poisson3d 8 --output cube.mtx",
    "generate convection2d 12 --parameter 5 --output flow.mtx.gz",
    f"solve {MATRIX}",
    "solve cube.mtx --output x.mtx --plot history.svg",
    "solve cube.mtx --method cg --preconditioner jacobi --tolerance 1e-10 --start x.mtx",
    "solve cube.mtx x.mtx --method cg --max-iterations 2 --threads 1 --time-limit 100",
    "solve flow.mtx.gz --method lu --ordering nested_dissection",
    "solve cube.mtx --method svd --lambda 0.1",
    "eigs cube.mtx --count 4 --which largest --output vectors.mtx",
    "eigs flow.mtx.gz --count 2 --shift 0",
    "svd cube.mtx --count 2 --output vectors.mtx",
    "optimize examples/data/factory.mps --names --write-mps copy.mps --output x.mtx",
    "optimize copy.mps --method interior_point",
    "optimize examples/data/eigenvalue.dat-s --names",
    *(f"fit {arguments} --output {name}.json" for name, arguments in MODELS.items()),
    f"fit lasso {REGRESSION} --path --count 5",
    f"fit kmeans {TABLE} --standardize --plot clusters.svg --table clusters.csv",
    f"fit pca {TABLE} --standardize --plot scores.svg --table scores.csv",
    f"predict logistic.json {TABLE} --probabilities --output predictions.csv",
    f"predict recommender.json {RATINGS} --top 2",
]


def run(program: Path, line: str, folder: Path) -> tuple[int, dict[str, Any]]:
    ended = subprocess.run([program, *shlex.split(line), "--json"], cwd=folder, capture_output=True, check=False)
    if not ended.stdout:
        sys.exit(f"{line}: {ended.stderr.decode()}")
    return ended.returncode, json.loads(ended.stdout)


def record_commands(program: Path, folder: Path) -> list[dict[str, Any]]:
    records = []
    for line in COMMAND_LINES:
        status, report = run(program, line, folder)
        records.append({"line": line, "exit_status": status, "report": report})
    return records


def record_predictions(program: Path, folder: Path) -> list[dict[str, Any]]:
    records = []
    for name, arguments in MODELS.items():
        if name != "hierarchical":
            line = f"predict models/{name}.json {RATINGS if RATINGS in arguments else TABLE}"
            line += " --probabilities" if name == "logistic" else ""
            records.append({"line": line, "report": run(program, line, folder)[1] | {"seconds": 0}})
    return records


def shape_of(value: Any) -> Any:
    """One value of each kind stands for all, so that the record names no machine and no time."""
    if isinstance(value, list):
        return [shape_of(item) for item in value[:1]]
    return "" if isinstance(value, str) else value if value is None or isinstance(value, bool) else 0


def write_lines(path: Path, records: list[dict[str, Any]]) -> None:
    path.write_text("".join(json.dumps(record) + "\n" for record in records))


def main() -> None:
    checkout = Path(sys.argv[1]).resolve()
    program = checkout / "build/release/bin/orthant"
    target = RELEASES / subprocess.check_output([program, "--version"], text=True).split()[1]
    for name in FROZEN_FOLDERS:
        shutil.copytree(checkout / name, target / name, ignore=shutil.ignore_patterns("CMakeLists.txt"))

    completion = subprocess.check_output([program, "--bash-completion"], text=True)
    words = re.findall(r"^ +(\S+)\) words='(.*)'", completion, re.MULTILINE)
    write_lines(target / "words.jsonl", [{"place": place, "words": listed.split()} for place, listed in words])

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copytree(target / "examples", folder / "examples")
        commands = record_commands(program, folder)
        for record in commands:
            record["report"] = {key: shape_of(value) for key, value in record["report"].items()}
        write_lines(target / "commands.jsonl", commands)
        (target / "models").mkdir()
        for name in MODELS:
            shutil.copy(folder / f"{name}.json", target / "models")
    write_lines(target / "predictions.jsonl", record_predictions(program, target))


if __name__ == "__main__":
    main()
