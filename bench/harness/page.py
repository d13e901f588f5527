"""Writes measured lines into the tables of docs/performance.md and the README."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from harness.tables import HEADERS, line

MACHINE = "Machine: "


def table(header: Sequence[str], lines: Sequence[str]) -> str:
    return "\n".join([line(header), "|" + "---|" * len(header), *lines])


def cells_of(text: str) -> list[str]:
    return [cell.strip() for cell in text.split("|")[1:-1]]


def block_of(page: Path, name: str) -> str:
    return page.read_text().split(f"<!-- {name} -->")[1]


def replace_block(page: Path, name: str, text: str) -> None:
    mark = f"<!-- {name} -->"
    before, _, after = page.read_text().split(mark)
    page.write_text(f"{before}{mark}\n{text}\n{mark}{after}")


def published(page: Path, name: str) -> list[tuple[str, str]]:
    """Each line of a table, with the machine that it was measured on."""
    machine, lines = "", []
    for text in block_of(page, name).splitlines():
        if text.startswith(MACHINE):
            machine = text
        elif text.startswith("| ") and text != line(HEADERS[name]):
            lines.append((machine, text))
    return lines


def describe(machine: Any) -> str:
    facts = "{processor}, {cores} cores, {simd}, {threads} threads. Orthant on {blas} ({blas_kernels} kernels)"
    return MACHINE + f"{facts} and SuiteSparse {{suitesparse}}.".format_map(machine)


def update(page: Path, name: str, keys: Sequence[str], machine: Any, lines: Sequence[str]) -> None:
    """Lines of other families stay, under their own machine. Those whose key is gone are dropped."""
    renewed = {cells_of(text)[0] for text in lines}
    kept = [(where, text) for where, text in published(page, name) if cells_of(text)[0] in set(keys) - renewed]
    tables: dict[str, list[str]] = {}
    entries = kept + [(describe(machine), text) for text in lines]
    for where, text in sorted(entries, key=lambda entry: keys.index(cells_of(entry[1])[0])):
        tables.setdefault(where, []).append(text)
    replace_block(page, name, "\n\n".join(f"{where}\n\n{table(HEADERS[name], rows)}" for where, rows in tables.items()))


def update_readme(readme: Path, page: Path) -> None:
    """The families again, without their keys and memory."""
    lines = [line(cells_of(text)[1:-1]) for _, text in published(page, "families")]
    replace_block(readme, "families", table(HEADERS["families"][1:-1], lines))
