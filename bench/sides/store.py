"""Keeps inputs and reference answers that take long to make, in a form that every environment reads."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp
from harness.places import INPUTS

from sides.job import Array

SPARSE_PARTS = ("data", "indices", "indptr", "shape")


def stored_file(name: str, write: Callable[[Path], object]) -> Path:
    """An interrupted writer leaves nothing under the name."""
    path = INPUTS / name
    if not path.exists():
        partial = path.with_name(f"partial-{os.getpid()}-{path.name}")
        write(partial)
        partial.rename(path)
    return path


def save(path: Path, arrays: Mapping[str, Array]) -> None:
    plain: dict[str, Any] = {}
    for key, array in arrays.items():
        if sp.issparse(array):
            rows = sp.csr_matrix(array)
            rows.sum_duplicates()
            plain |= {f"{key}.{part}": getattr(rows, part) for part in SPARSE_PARTS}
        else:
            plain[key] = array
    np.savez(path, **plain)


def stored(name: str, make: Callable[[], Mapping[str, Array]]) -> dict[str, Array]:
    """Sparse matrices come back by rows, with 32-bit indices."""
    arrays = {}
    with np.load(stored_file(f"{name}.npz", lambda path: save(path, make()))) as file:
        for key in file:
            if key.endswith(".data"):
                matrix = key.removesuffix(".data")
                values, columns, offsets, shape = (file[f"{matrix}.{part}"] for part in SPARSE_PARTS)
                arrays[matrix] = sp.csr_matrix((values, columns.astype(np.int32), offsets.astype(np.int32)), shape)
            elif "." not in key:
                arrays[key] = file[key]
    return arrays


def remembered(name: str, compute: Callable[[], Array]) -> Array:
    return stored(name, lambda: {"value": compute()})["value"]
