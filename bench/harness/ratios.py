"""Draws each family's ratio and its worst one, into docs/ratios.svg."""

import math
from pathlib import Path

from harness.page import cells_of, published
from harness.profiles import COLOURS, text, write_picture

LABELS, PARITY, TOP, DECADE, PITCH = 130, 470, 44, 160, 15
TICKS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30)


def place(ratio: float) -> float:
    return round(PARITY + DECADE * math.log10(min(max(ratio, TICKS[0]), TICKS[-1])), 1)


def publish(page: Path) -> None:
    lines = (cells_of(line) for _, line in published(page, "families"))
    rows = sorted((cells for cells in lines if cells[3]), key=lambda cells: -float(cells[3]))
    height = PITCH * len(rows)
    parts = [text(10, 16, "The fastest peer's time over Orthant's. The black mark is the worst input.", "start")]
    for tick in TICKS:
        parts += [f'<path d="M{place(tick)} {TOP}v{height}" stroke="#ddd"/>', text(place(tick), TOP - 6, tick)]
    for position, (key, _, _, ratio, worst, _) in enumerate(rows):
        y = TOP + PITCH * position + 8
        colour = COLOURS[1 if float(ratio) < 1 else 0]
        end = place(float(ratio))
        parts += [
            text(LABELS, y + 4, key, "end", colour),
            f'<path d="M{PARITY} {y}H{end}" stroke="{colour}" stroke-width="9"/>',
            text(max(end, PARITY) + 6, y + 4, ratio, "start", colour),
        ]
        if not worst.endswith("unsolved"):
            parts.append(f'<path d="M{place(float(worst))} {y - 6}v12" stroke="black" stroke-width="2"/>')
    write_picture("ratios.svg", round(place(TICKS[-1])) + 40, TOP + height + 10, parts)
