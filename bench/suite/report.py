#!/usr/bin/env python3
"""Merges files of orthant-bench into Markdown tables and SVG plots, and flags regressions against an earlier run.

The exit status is 1 if there is a regression, and 2 for bad input.
"""

import argparse
import html
import json
import math
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

COLOURS = ["#1f77b4", "#d62728", "#2ca02c", "#9467bd", "#ff7f0e", "#17becf", "#8c564b", "#e377c2"]
Result = dict[str, Any]


class Series(NamedTuple):
    """Results that differ only in their ranks and threads."""

    scaling: str
    mpi: bool
    cpu: str
    case: str
    size: float

    @property
    def group(self) -> str:
        return f"{self.scaling} scaling over {'ranks' if self.mpi else 'threads'}, {self.cpu}"


Runs = dict[Series, dict[tuple[int, int], Result]]


def load(paths: list[Path]) -> Runs:
    """Of two results for one point the later counts, unless it is a failure."""
    runs: Runs = defaultdict(dict)
    for path in paths:
        try:
            results = json.loads(path.read_bytes())["results"]
            usual_cpu = next((result["cpu"] for result in results if "cpu" in result), "unknown processor")
            for result in results:
                cpu = result.get("cpu", usual_cpu)
                points = runs[Series(result["scaling"], result["mpi"], cpu, result["case"], result["size"])]
                point = (result["ranks"], result["threads"])
                if "seconds" in result or point not in points:
                    points[point] = result
        except (OSError, ValueError, KeyError, TypeError) as error:
            print(f"{path}: cannot be read as a file of orthant-bench: {error!r}", file=sys.stderr)
            sys.exit(2)
    return runs


def workers(result: Result) -> int:
    return int(result["ranks"] * result["threads"])


def efficiencies(series: Series, points: dict[tuple[int, int], Result]) -> list[tuple[Result, float]]:
    """Relative to the fewest workers. Perfect scaling gives 1, and a failure NaN."""
    results = sorted(points.values(), key=workers)

    def cost(result: Result) -> float:
        return float(result.get("seconds", math.nan)) * (workers(result) if series.scaling == "strong" else 1)

    base = next((cost(result) for result in results if "seconds" in result), math.nan)
    return [(result, base / cost(result)) for result in results]


def comparison(result: Result, earlier: Result | None, threshold: float) -> str:
    if earlier is None or "seconds" not in earlier:
        return ""
    if "seconds" not in result:
        return "**regression**"
    change = result["seconds"] / earlier["seconds"] - 1
    # Noise alone seldom makes even the fastest run slower than the earlier median.
    is_slower = change > threshold and min(result["times"]) > earlier["seconds"]
    return f"{change:+.0%}" + (" **regression**" if is_slower else "")


def table(runs: Runs, earlier: Runs, threshold: float) -> str:
    lines = ["| case | size | ranks | threads | seconds | efficiency | MB per rank | change |", "|---" * 8 + "|"]
    for series, points in runs.items():
        for result, efficiency in efficiencies(series, points):
            point = (result["ranks"], result["threads"])
            figures = [result.get("failure", ""), "", ""]
            if "seconds" in result:
                figures = [f"{result['seconds']:.4g}", f"{efficiency:.2f}", f"{result['megabytes_per_rank']:.0f}"]
            change = comparison(result, earlier.get(series, {}).get(point), threshold)
            lines.append(f"| {' | '.join(map(str, [series.case, f'{series.size:g}', *point, *figures, change]))} |")
    return "\n".join(lines)


def plot(title: str, runs: Runs) -> str:
    """Efficiency against the logarithm of ranks times threads."""
    curves = {
        f"{series.case}, size {series.size:g}": [
            (workers(result), share) for result, share in efficiencies(series, points) if "seconds" in result
        ]
        for series, points in runs.items()
    }
    counts = sorted({count for curve in curves.values() for count, _ in curve} | {1})
    top = max([1.2, *(share for curve in curves.values() for _, share in curve)])

    def x(count: int) -> float:
        return 60 + 460 * math.log2(count) / max(math.log2(counts[-1]), 1)

    def y(share: float) -> float:
        return 340 - 300 * share / top

    def text(left: float, down: float, words: object, style: str = 'text-anchor="middle"') -> str:
        return f'<text x="{left:.1f}" y="{down:.1f}" {style}>{html.escape(str(words))}</text>'

    parts = [text(360, 20, f"Efficiency: {title}"), text(290, 385, "ranks x threads")]
    parts += [text(x(count), 360, count) for count in counts]
    for share in (0, 0.25, 0.5, 0.75, 1):
        parts += [f'<path d="M60 {y(share):.1f}H520" stroke="#ddd"/>', text(35, y(share) + 4, share)]
    for position, (name, curve) in enumerate(curves.items()):
        colour = COLOURS[position % len(COLOURS)]
        dashes = 3 * (position // len(COLOURS))
        listed = " ".join(f"{x(count):.1f},{y(share):.1f}" for count, share in curve)
        parts.append(f'<polyline points="{listed}" fill="none" stroke="{colour}" stroke-dasharray="{dashes}"/>')
        parts += [f'<circle cx="{x(count):.1f}" cy="{y(share):.1f}" r="3" fill="{colour}"/>' for count, share in curve]
        parts.append(text(540, 50 + 18 * position, name + (" (dashed)" if dashes else ""), f'fill="{colour}"'))
    size = f'width="740" height="{max(400, 60 + 18 * len(curves))}" font-family="sans-serif" font-size="12"'
    background = '<rect width="100%" height="100%" fill="white"/>'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', background, *parts, "</svg>\n"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", nargs="+", type=Path, metavar="RUN.json")
    parser.add_argument("--against", nargs="+", type=Path, default=[], metavar="EARLIER.json")
    parser.add_argument("--threshold", type=float, default=0.1, help="the slowdown that is a regression (0.1)")
    parser.add_argument("--plots", type=Path, metavar="FOLDER", help="write a plot for each table")
    arguments = parser.parse_args()
    runs, earlier = load(arguments.runs), load(arguments.against)
    if arguments.against and not runs.keys() & earlier.keys():
        parser.error("the earlier run has no case of the same size, scaling and processor")

    has_regressed = False
    for number, title in enumerate(sorted({series.group for series in runs}), 1):
        own = {series: points for series, points in runs.items() if series.group == title}
        text = table(own, earlier, arguments.threshold)
        has_regressed |= "**regression**" in text
        print(f"## {title}\n\n{text}\n")
        if arguments.plots:
            arguments.plots.mkdir(parents=True, exist_ok=True)
            (arguments.plots / f"scaling-{number}.svg").write_text(plot(title, own))
    return int(has_regressed)


if __name__ == "__main__":
    sys.exit(main())
