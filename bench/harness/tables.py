"""The lines of the published tables."""

import math
import statistics
from collections.abc import Sequence

from harness.family import Family, Target
from harness.launch import Timing
from harness.measure import Row, ratios

HEADERS = {
    "families": ["key", "work", "fastest peers", "ratio", "worst", "memory"],
    "inputs": ["key", "input", "fastest peer", "Orthant", "peer", "ratio", "MB, Orthant / peer", "other peers"],
    "baselines": ["key", "work", "baseline", "Orthant", "baseline", "ratio", "target", "MB, Orthant / baseline"],
}
SMALLEST_MEGABYTES = 1.0  # the allocator's own pages decide below this


def line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.3g} µs"
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1e3:.3g} ms"


def figure(ratio: float) -> str:
    """Two digits, which is all that the noise leaves."""
    return f"{ratio:.{max(0, 1 - math.floor(math.log10(ratio) + 0.0022))}f}"


def amount(family: Family, timing: Timing) -> str:
    if timing.seconds == math.inf:
        return "no right answer" if timing.cases else "no answer"
    shown = f"{timing.seconds:.1f} evaluations" if family.counts_evaluations else duration(timing.seconds)
    if family.is_collection:
        return f"{shown}, {sum(map(math.isfinite, timing.cases))} solved"
    return f"{timing.bytes_moved / timing.seconds / 1e9:.1f} GB/s" if timing.bytes_moved else shown


def memories(row: Row, peer: Timing) -> str:
    return f"{row.ours.megabytes:.0f} / {peer.megabytes:.0f}" if row.ours.cases else f"- / {peer.megabytes:.0f}"


def library_of(peer: Timing) -> str:
    return peer.name.split(", ")[0]


def other_peers(family: Family, row: Row, best: Timing) -> str:
    """Each other library that was timed in full, at its best setting."""
    others = {library_of(best): ""}
    for peer in sorted(row.peers, key=lambda peer: peer.seconds):
        if peer.runs > 1 and peer.seconds < math.inf:
            others.setdefault(library_of(peer), f"{library_of(peer)}: {figure(row.ratio_to(peer, family.limit))}")
    return "; ".join(filter(None, others.values()))


def input_line(family: Family, row: Row) -> str:
    best = row.best
    if best is None:
        return line([family.key, row.input, "none gave a right answer", amount(family, row.ours), "", "", "", ""])
    ratio = figure(row.ratio_to(best, family.limit))
    times = [amount(family, row.ours), amount(family, best), ratio if row.ours.seconds < math.inf else f"under {ratio}"]
    return line([family.key, row.input, best.name, *times, memories(row, best), other_peers(family, row, best)])


def family_line(family: Family, rows: Sequence[Row]) -> str:
    winners = [(row.ours, row.best) for row in rows if row.best]
    if not winners:
        return line([family.key, family.work, "none gave a right answer", "", "", ""])
    each = ratios(family, rows)
    memory = [
        max(ours.megabytes, SMALLEST_MEGABYTES) / max(peer.megabytes, SMALLEST_MEGABYTES)
        for ours, peer in winners
        if ours.cases
    ]
    failures = sum(row.ours.seconds == math.inf for row in rows)
    worst = f"{failures} of {len(rows)} unsolved" if failures else figure(min(each))
    if family.is_collection:
        pairs = [pair for ours, peer in winners for pair in zip(peer.cases, ours.cases, strict=True)]
        worst = figure(min(theirs / min(mine, family.limit) for theirs, mine in pairs))
    names = ", ".join(dict.fromkeys(library_of(peer) for _, peer in winners))
    mean_memory = figure(statistics.geometric_mean(memory)) if memory else ""
    return line([family.key, family.work, names, figure(statistics.geometric_mean(each)), worst, mean_memory])


def verdict(target: Target, row: Row, other: Timing, ratio: float) -> str:
    if target.most_seconds:
        text, is_met = f"under {duration(target.most_seconds)}", row.ours.seconds < target.most_seconds
    elif target.most_growth:
        growth = max(ratio, other.megabytes / row.ours.megabytes)
        text, is_met = f"at most {target.most_growth:g}", growth <= target.most_growth
    elif target.least:
        text, is_met = f"{target.least:g}", ratio >= target.least
    else:
        return ""
    return text if is_met else f"{text}, **missed**"


def baseline_line(family: Family, target: Target, row: Row) -> str:
    other = row.best
    if other is None or row.ours.seconds == math.inf:
        return line([family.key, family.work, "a side gave no right answer", "", "", "", "", ""])
    ratio = row.ratio_to(other, family.limit)
    times = [amount(family, row.ours), amount(family, other), f"{ratio:.2f}"]
    return line([family.key, family.work, other.name, *times, verdict(target, row, other, ratio), memories(row, other)])


def lines_of(family: Family, rows: Sequence[Row]) -> dict[str, list[str]]:
    """What a family adds to each table."""
    if family.baseline:
        return {"baselines": [baseline_line(family, family.baseline, row) for row in rows]}
    return {"families": [family_line(family, rows)], "inputs": [input_line(family, row) for row in rows]}
