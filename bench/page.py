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
    """Rows that were not run keep their line."""
    before, old, after = PAGE.read_text().split("<!-- results -->")
    lines = {match[1]: match[0] for match in re.finditer(r"^\| (\w+) \|.*$", old, re.MULTILINE)}
    lines |= {row.key: table_line(row, results["rows"][row.key]) for row in ROWS if row.key in results["rows"]}
    machine = (
        "Machine: {processor}, {cores} cores, {simd}. {threads} threads. {blas}\n"
        "({blas_threading} build, {blas_kernels} kernels) and SuiteSparse {suitesparse}."
    ).format_map(results["machine"])
    table = "\n".join([HEADER, *(lines[row.key] for row in ROWS if row.key in lines)])
    PAGE.write_text(f"{before}<!-- results -->\n{machine}\n\n{table}\n<!-- results -->{after}")
