"""What every problem and every side has in common."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import metadata
from typing import Any, Protocol

Array = Any  # of NumPy or SciPy, whose versions differ between the environments


class Problem(Protocol):
    def error(self, answer: Any) -> float:
        """Computed from the problem's own data, in the same way for every side."""


class NotApplicableError(Exception):
    """The side has no method for this input."""


def require(applies: object) -> None:
    if not applies:
        raise NotApplicableError


@dataclass(frozen=True)
class Job:
    """A side with its input in its own format. Only `work` is timed."""

    work: Callable[[float], Any]  # takes the effort: a tolerance, or steps of refinement
    answer: Callable[[Any], Any] = lambda output: output  # in the problem's form, or None if the status is a failure
    version: str = ""
    solves: int = 1  # in one call of `work`, for a problem that is too small to time from Python
    is_repeatable: bool = True
    start_up: float = 0  # seconds of `work` that go into starting another program
    over_ranks: Callable[[float], float] = float  # adds up the memory of all ranks


@dataclass(frozen=True)
class SelfMeasured:
    """From work that runs in another process, or that counts something else than seconds."""

    cost: float
    megabytes: float
    answer: Any


def version_of(package: str) -> str:
    return metadata.version(package)
