"""Writes measured results into the table of docs/performance.md."""

import math
import re
from typing import Any

from rows import ROOT, ROWS, Row

PAGE = ROOT / "docs/performance.md"
HEADER = "| key | work | peer | Orthant | peer | ratio | target | peak MB, Orthant / peer |\n|" + "---|" * 8


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.3g} µs"
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def amount(row: Row, timing: dict[str, Any]) -> str:
    if row.time_limit:
        return f"{duration(timing['seconds'])}, {sum(map(math.isfinite, timing['cases']))} solved"
    if row.counts_evaluations:
        return f"{timing['seconds']:.1f} evaluations"
    if timing["bytes_moved"]:
        return f"{timing['bytes_moved'] / timing['seconds'] / 1e9:.1f} GB/s"
    return duration(timing["seconds"])


def verdict(row: Row, result: dict[str, Any]) -> str:
    if row.most_seconds:
        limit = f"under {duration(row.most_seconds)}"
        return limit if result["ours"]["seconds"] < row.most_seconds else f"{limit}, **missed**"
    if row.target is None:
        return ""
    if not row.is_growth:
        return f"{row.target}" if result["ratio"] >= row.target else f"{row.target}, **missed**"
    growth = max(result["ratio"], result["best_peer"]["megabytes"] / result["ours"]["megabytes"])
    return f"at most {row.target}" if growth <= row.target else f"at most {row.target}, **missed**"


def table_line(row: Row, result: dict[str, Any]) -> str:
    mine = result["ours"]
    if "ratio" not in result:
        reason = "no peer gave a right answer" if mine["error"] <= row.largest_error else "Orthant gave no right answer"
        return f"| {row.key} | {row.work} | {reason} | | | | {row.target or ''} | |"
    peer, ratio = result["best_peer"], result["ratio"]
    memory = f"{mine['megabytes']:.0f} / {peer['megabytes']:.0f}"
    amounts = [amount(row, mine), amount(row, peer)]
    cells = [row.key, row.work, peer["name"], *amounts, f"{ratio:.2f}", verdict(row, result), memory]
    return f"| {' | '.join(cells)} |"


def publish(results: dict[str, Any]) -> None:
    """Rows that were not run keep their line, under the machine that they were measured on."""
    before, old, after = PAGE.read_text().split("<!-- results -->")
    lines = {}
    for block in old.split("Machine: ")[1:]:
        for match in re.finditer(r"^\| (\w+) \|.*$", block, re.MULTILINE):
            lines[match[1]] = (block.split("\n\n")[0], match[0])
    current = (
        "{processor}, {cores} cores, {simd}. {threads} threads. {blas}\n"
        "({blas_threading} build, {blas_kernels} kernels) and SuiteSparse {suitesparse}."
    ).format_map(results["machine"])
    measured = results["rows"]
    lines |= {row.key: (current, table_line(row, measured[row.key])) for row in ROWS if row.key in measured}
    tables: dict[str, str] = {}
    for machine, line in (lines[row.key] for row in ROWS if row.key in lines):
        tables[machine] = f"{tables.get(machine, HEADER)}\n{line}"
    text = "\n\n".join(f"Machine: {machine}\n\n{table}" for machine, table in tables.items())
    PAGE.write_text(f"{before}<!-- results -->\n{text}\n<!-- results -->{after}")
