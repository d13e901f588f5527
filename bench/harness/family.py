"""What a benchmark consists of: one kind of work, its inputs, and the sides that do it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from harness.places import ENVIRONMENTS

TOLERANCES = tuple(factor * 10.0**-power for power in range(1, 15) for factor in (1, 0.3))
REFINEMENTS = (0.0, 1.0, 2.0, 3.0, 5.0)


def tolerances_from(loosest: float) -> tuple[float, ...]:
    return tuple(tolerance for tolerance in TOLERANCES if tolerance <= 1.01 * loosest)


@dataclass(frozen=True)
class Side:
    """A function of bench/sides with its settings, or else a compiled program that makes and checks its own input."""

    name: str
    function: str = ""
    settings: tuple[str, ...] = ()
    remark: str = ""  # what sets it apart from the same library's other sides
    environment: str = "solvers"  # a list in bench/environments
    efforts: tuple[float, ...] = (0.0,)  # cheapest first; it is timed at the first that is accurate enough
    uses_mkl: bool = False
    uses_system_blas: bool = False  # although its environment has another
    ranks: int = 0  # under mpirun, with one thread on each
    variables: Mapping[str, str] = field(default_factory=dict)
    command: tuple[str, ...] = ()

    @property
    def prefix(self) -> Path:
        return (ENVIRONMENTS / self.environment).resolve()

    @property
    def is_from_debian(self) -> bool:
        return self.prefix == Path("/usr")


@dataclass(frozen=True)
class Target:
    """For a baseline: the least ratio, the most growth in time and memory, or the most seconds."""

    least: float | None = None
    most_growth: float | None = None
    most_seconds: float | None = None


@dataclass(frozen=True)
class Family:
    key: str
    work: str
    problem: str  # the function of bench/sides that loads an input and checks answers to it
    inputs: Mapping[str, str]  # from a description to that function's arguments
    ours: Side
    peers: tuple[Side, ...]  # the likely winners first, because the others are stopped once they have lost
    accuracy: float
    limit: float = 40.0  # the seconds that a problem may take, and that a failure counts as
    is_collection: bool = False
    shift: float = 0.010  # seconds; it keeps the smallest problems of a collection from ruling its mean
    counts_evaluations: bool = False  # in place of seconds
    baseline: Target | None = None  # set if the "peer" is Orthant itself, a naive method or the memory's speed


def orthant(function: str, *settings: str) -> Side:
    return Side("Orthant", function, settings)
