"""Where the benchmark finds its programs and keeps its files."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "build/release/bin"
LIBRARIES = ROOT / "build/release/lib"
FOLDER = ROOT / "build/bench"
INPUTS = FOLDER / "inputs"
PEERS = FOLDER / "peers"
ENVIRONMENTS = FOLDER / "environments"
DATA = Path(os.environ.get("ORTHANT_DATA_DIR", ROOT.parent / "shared/data"))
THREADS = 2
