"""As much of Orthant's C interface as the model rows need."""

import ctypes
from ctypes import byref, c_char_p, c_double, c_int64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np

LIBRARY = ctypes.CDLL(str(Path(__file__).resolve().parents[2] / "build/release/lib/liborthant.so"))
LIBRARY.orthant_last_error.restype = c_char_p


def call(name: str, *arguments: Any) -> None:
    def convert(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return c_void_p(value.ctypes.data)
        if isinstance(value, str):
            return value.encode()
        return c_int64(value) if isinstance(value, int) else c_double(value) if isinstance(value, float) else value

    if getattr(LIBRARY, f"orthant_{name}")(*map(convert, arguments)) != 0:
        raise RuntimeError(LIBRARY.orthant_last_error().decode())


def create(name: str, *arguments: Any) -> c_void_p:
    handle = c_void_p()
    call(name, *arguments, byref(handle))
    return handle


def matrix_of(x: Any) -> c_void_p:
    """A dense one is borrowed."""
    if isinstance(x, np.ndarray):
        return create("matrix_borrow_dense", x, *x.shape, x.shape[0])
    return create("matrix_create_csr32", *x.shape, x.indptr, x.indices, x.data, x.nnz, 0)


def options_of(settings: dict[str, object]) -> c_void_p:
    options = create("options_create")
    for name, value in settings.items():
        if isinstance(value, np.ndarray):
            call("options_set_array", options, name, value, value.size)
        else:
            call("options_set_text", options, name, str(value))
    return options


def array_of(result: c_void_p, name: str, are_indices: bool = False) -> Any:
    rows, columns = c_int64(), c_int64()
    call("result_get_shape", result, name, byref(rows), byref(columns))
    values = np.empty((rows.value, columns.value), np.int64 if are_indices else np.float64, "F")
    if are_indices:
        call("result_get_indices", result, name, values, values.size, 0)
    else:
        call("result_get_array", result, name, values, values.size)
    return values[:, 0] if columns.value == 1 else values


def fit(kind: str, x: c_void_p, y: Any, settings: dict[str, object]) -> tuple[c_void_p, c_void_p]:
    """The model's description, and the report."""
    model = c_void_p()
    report = create("fit", kind, x, y, y.size, options_of(settings), byref(model))
    described = create("model_describe", model)
    call("model_destroy", model)
    return described, report
