"""Calls into compiled code."""

import ctypes
from ctypes import c_char_p, c_double, c_int64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from harness.places import LIBRARIES, PEERS

from sides.job import require


def argument(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return c_void_p(value.ctypes.data)
    if isinstance(value, str):
        return value.encode()
    return c_int64(value) if isinstance(value, int) else c_double(value) if isinstance(value, float) else value


class Library:
    """Its functions take integers of 64 bits."""

    def __init__(self, path: Path | str) -> None:
        self.symbols = ctypes.CDLL(str(path))

    def call(self, name: str, *arguments: Any, returns: Any = ctypes.c_int32) -> Any:
        function = getattr(self.symbols, name)
        function.restype = returns
        return function(*map(argument, arguments))

    def text(self, name: str) -> str:
        return str(self.call(name, returns=c_char_p).decode())


def peer(name: str) -> Library:
    """A module of bench/peers, or Orthant behind the same interface."""
    path = LIBRARIES / "libbench_calls.so" if name == "orthant" else PEERS / f"lib{name}_peer.so"
    require(path.exists())
    return Library(path)
