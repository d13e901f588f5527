"""Decides which sides run how often, and turns their times into ratios. docs/performance.md states the method."""

import hashlib
import json
import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from harness.family import Family, Side
from harness.launch import Timing

SLOW = 10  # seconds of one run, beyond which a side runs only three times
SLOW_ROUNDS = 3
# A time moves by up to a third between runs, so a peer that is half as slow again as another has lost.
MARGIN = 1.5
COLLECTION_MARGIN = 1.15  # a mean over many problems moves less
GRACE = 1.0  # seconds that a peer's first run may spend on loading its code

Launcher = Callable[[Family, str, Side, tuple[float, ...], float], Timing]


@dataclass
class Row:
    """One input of a family."""

    input: str
    ours: Timing
    peers: list[Timing]

    @property
    def best(self) -> Timing | None:
        return min((peer for peer in self.peers if peer.seconds < math.inf), key=lambda p: p.seconds, default=None)

    def ratio_to(self, peer: Timing, limit: float) -> float:
        """A failure of ours counts as the time limit."""
        per_byte = self.ours.bytes_moved / peer.bytes_moved if peer.bytes_moved else 1
        return peer.seconds / (self.ours.seconds if self.ours.seconds < math.inf else limit) * per_byte


def ratios(family: Family, rows: Sequence[Row]) -> list[float]:
    """An input that no peer solved has none."""
    return [row.ratio_to(row.best, family.limit) for row in rows if row.best]


def median_of(runs: Sequence[Timing]) -> Timing:
    """One wrong answer spoils them all."""
    seconds = [run.seconds for run in runs]
    return replace(
        runs[0],
        seconds=statistics.median(seconds) if max(seconds) < math.inf else math.inf,
        megabytes=statistics.median(run.megabytes for run in runs),
        error=max(run.error for run in runs),
        runs=len(runs),
        cases=[statistics.median(times) for times in zip(*(run.cases for run in runs), strict=False)],
    )


def time_to_beat(side: Side, rivals: Sequence[Timing]) -> float:
    """MKL is slower on some makes of processor, so the best peer without it is measured too."""
    return min((rival.seconds for rival in rivals if side.uses_mkl or not rival.uses_mkl), default=math.inf)


@dataclass(frozen=True)
class Bench:
    launch: Launcher
    rounds: int
    cache: Path | None = None  # where the peers' times are kept, if old ones will do
    stops_losers: bool = True

    def stored(self, family: Family, source: str) -> Path | None:
        if self.cache is None or family.baseline:
            return None
        facts = (family.problem, source, family.accuracy, family.limit, self.stops_losers, family.peers)
        prefixes = [peer.prefix for peer in family.peers]
        return self.cache / f"{family.key}-{hashlib.sha256(repr((facts, prefixes)).encode()).hexdigest()[:12]}.json"

    def first_runs(self, family: Family, source: str, peers: Sequence[Side]) -> list[Timing]:
        runs: list[Timing] = []
        for peer in peers:
            can_lose = self.stops_losers and not family.is_collection
            patience = min(family.limit, MARGIN * time_to_beat(peer, runs) + GRACE) if can_lose else family.limit
            runs.append(self.launch(family, source, peer, peer.efforts, patience))
        return runs

    def rounds_for(self, family: Family, side: Side, first: Timing, rivals: Sequence[Timing]) -> int:
        margin = COLLECTION_MARGIN if family.is_collection else MARGIN
        has_lost = self.stops_losers and first.seconds > margin * time_to_beat(side, rivals)
        if first.seconds == math.inf or has_lost or family.counts_evaluations:
            return 1
        is_slow = sum(min(seconds, family.limit) for seconds in first.cases) > SLOW
        return min(self.rounds, SLOW_ROUNDS) if is_slow else self.rounds

    def row(self, family: Family, name: str) -> Row:
        source, stored = family.inputs[name], self.stored(family, family.inputs[name])
        known = [Timing(**peer) for peer in json.loads(stored.read_text())] if stored and stored.exists() else []
        peers = () if known else family.peers

        # Orthant goes first, so that the input is made and stored before any peer's clock can run out on it.
        mine = self.launch(family, source, family.ours, family.ours.efforts, family.limit)
        theirs = self.first_runs(family, source, peers)
        sides, runs = [family.ours, *peers], [[first] for first in (mine, *theirs)]
        counts = [self.rounds_for(family, family.ours, mine, [])]
        counts += [self.rounds_for(family, peer, first, theirs) for peer, first in zip(peers, theirs, strict=True)]
        for done in range(1, self.rounds):
            for side, timings, count in zip(sides, runs, counts, strict=True):
                if done < count:
                    timings.append(self.launch(family, source, side, (timings[0].effort or 0.0,), family.limit))

        ours, *measured = map(median_of, runs)
        if stored and not known:
            stored.parent.mkdir(parents=True, exist_ok=True)
            stored.write_text(json.dumps([asdict(peer) for peer in measured]))
        return Row(name, ours, known or measured)
