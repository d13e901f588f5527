"""Draws the ratios of docs/performance.md beside their targets, into docs/ratios.svg."""

import math
import re

from page import PAGE
from profiles import COLOURS, text, write_picture

# Only rows whose target is a least ratio: not those of growth, nor those with a limit in microseconds.
ROW = re.compile(r"^\| (\w+) \|.*\| ([\d.]+) \| ([\d.]+)(, \*\*missed\*\*)? \|[^|]*\|$", re.MULTILINE)
PARITY, TOP, DECADE, PITCH = 160, 44, 180, 15


def place(ratio: float) -> float:
    return round(PARITY + DECADE * math.log10(ratio), 1)


def publish() -> None:
    rows = sorted(ROW.findall(PAGE.read_text()), key=lambda row: -float(row[1]))
    height = PITCH * len(rows)
    parts = [text(10, 16, "The peer's time over Orthant's. A black mark is the target, and red misses it.", "start")]
    for tick in (1, 2, 5, 10, 100, 1000):
        parts += [f'<path d="M{place(tick)} {TOP}v{height}" stroke="#ddd"/>', text(place(tick), TOP - 6, tick)]
    for position, (key, ratio, target, missed) in enumerate(rows):
        y = TOP + PITCH * position + 8
        colour = COLOURS[1 if missed else 0]
        end, mark = place(float(ratio)), place(float(target))
        parts += [
            text(PARITY - 24, y + 4, key, "end", colour),
            f'<path d="M{PARITY} {y}H{end}" stroke="{colour}" stroke-width="9"/>',
            f'<path d="M{mark} {y - 6}v12" stroke="black" stroke-width="2"/>',
            text(max(end, mark, PARITY) + 6, y + 4, ratio, "start", colour),
        ]
    write_picture("ratios.svg", PARITY + 3 * DECADE + 50, TOP + height + 10, parts)
