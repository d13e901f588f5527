"""As much of Orthant's C interface as the benchmark needs."""

import functools
from collections.abc import Callable, Mapping
from ctypes import byref, c_char_p, c_double, c_int64, c_void_p
from dataclasses import dataclass
from typing import Any

import numpy as np
from harness.places import LIBRARIES

from sides.job import Array, Job
from sides.native import Library


@functools.cache
def library() -> Library:
    """Loaded on first use, so that no peer's process has Orthant's BLAS in it."""
    return Library(LIBRARIES / "liborthant.so")


class Handle(c_void_p):
    kind = ""
    borrowed: Array = None

    def __del__(self) -> None:
        if self.kind:
            call(f"{self.kind}_destroy", self)


def call(name: str, *arguments: Any) -> None:
    if library().call(f"orthant_{name}", *arguments) != 0:
        raise RuntimeError(library().text("orthant_last_error"))


def create(kind: str, name: str, *arguments: Any) -> Handle:
    """An empty `kind` is for a handle that belongs to another."""
    handle = Handle()
    call(name, *arguments, byref(handle))
    handle.kind = kind
    return handle


def result_of(name: str, *arguments: Any) -> Handle:
    return create("result", name, *arguments)


def matrix_of(x: Array) -> Handle:
    if not isinstance(x, np.ndarray):
        return create("matrix", "matrix_create_csr32", *x.shape, x.indptr, x.indices, x.data, int(x.nnz), 0)
    columns = np.asfortranarray(x)
    handle = create("matrix", "matrix_borrow_dense", columns, *x.shape, x.shape[0])
    handle.borrowed = columns
    return handle


def options_of(settings: Mapping[str, object]) -> Handle:
    options = create("options", "options_create")
    for name, value in settings.items():
        if isinstance(value, np.ndarray):
            array: Array = value
            call("options_set_array", options, name, array.ravel("F"), array.size)
        else:
            call("options_set_text", options, name, str(value))
    return options


def settings_of(*assignments: str) -> dict[str, object]:
    """From texts like "method=cg"."""
    return {name: value for name, _, value in (assignment.partition("=") for assignment in assignments)}


def array_of(result: Handle, name: str, are_indices: bool = False) -> Array:
    rows, columns = c_int64(), c_int64()
    call("result_get_shape", result, name, byref(rows), byref(columns))
    values = np.empty((rows.value, columns.value), np.int64 if are_indices else np.float64, "F")
    if are_indices:
        call("result_get_indices", result, name, values, values.size, 0)
    else:
        call("result_get_array", result, name, values, values.size)
    return values[:, 0] if columns.value == 1 else values


def real_of(result: Handle, name: str) -> float:
    value = c_double()
    call("result_get_real", result, name, byref(value))
    return value.value


def status_of(result: Handle) -> str:
    text = c_char_p()
    call("result_get_text", result, "status", byref(text))
    return (text.value or b"").decode()


def if_converged(result: Handle, *names: str) -> Any:
    """The named array, or a tuple of several. An answer that Orthant disowns is none."""
    if status_of(result) != "converged":
        return None
    arrays = tuple(array_of(result, name) for name in names)
    return arrays[0] if len(arrays) == 1 else arrays


@dataclass(frozen=True)
class Fit:
    model: Handle  # its description
    report: Handle


def fit(kind: str, x: Handle, y: Array, options: Handle) -> Fit:
    model = Handle()
    report = result_of("fit", kind, x, y, 0 if y is None else y.size, options, byref(model))
    model.kind = "model"
    return Fit(result_of("model_describe", model), report)


def fitting(kind: str, x: Array, y: Array, settings: Mapping[str, object], answer: Callable[[Fit], Any] = id) -> Job:
    matrix, options = matrix_of(x), options_of(settings)
    return Job(
        lambda _: fit(kind, matrix, y, options),
        lambda fitted: answer(fitted) if status_of(fitted.report) == "converged" else None,
    )
