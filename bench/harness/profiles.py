"""Draws performance profiles (Dolan and More) of the collections into docs/profiles.svg."""

import math
from collections.abc import Mapping

from harness.launch import Timing
from harness.measure import Row
from harness.places import ROOT

PANELS = {"lp": "Netlib LP", "qp": "Maros-Meszaros QP", "sdp": "SDPLIB"}
COLOURS = ["#0b5cad", "#d1495b", "#e69f00", "#2a9d8f", "#7b4b94", "#777777"]
LEFT, TOP, WIDTH, HEIGHT, PANEL = 48, 30, 240, 190, 300
DOUBLINGS = 6


def text(x: float, y: float, content: object, anchor: str = "middle", colour: str = "#222") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{content}</text>'


def curve(times: list[float], fastest: list[float]) -> str:
    """The share of the problems that are solved within each factor of the fastest solver's time."""
    factors = sorted(math.log2(time / best) for time, best in zip(times, fastest, strict=True) if math.isfinite(time))
    path = f"M{LEFT} {TOP + HEIGHT}"
    for count, factor in enumerate(factors, 1):
        if factor <= DOUBLINGS:
            path += f"H{LEFT + WIDTH * factor / DOUBLINGS:.1f}V{TOP + HEIGHT * (1 - count / len(times)):.1f}"
    return f"{path}H{LEFT + WIDTH}"


def panel(title: str, sides: list[Timing]) -> list[str]:
    parts = [text(LEFT + WIDTH / 2, 18, title), text(LEFT + WIDTH / 2, TOP + HEIGHT + 34, "time over the fastest")]
    for step in range(DOUBLINGS + 1):
        x = LEFT + WIDTH * step / DOUBLINGS
        parts += [f'<path d="M{x} {TOP}v{HEIGHT}" stroke="#ddd"/>', text(x, TOP + HEIGHT + 16, 2**step)]
    for percent in range(0, 101, 25):
        y = TOP + HEIGHT * (1 - percent / 100)
        parts += [f'<path d="M{LEFT} {y}h{WIDTH}" stroke="#ddd"/>', text(LEFT - 5, y + 4, f"{percent}%", "end")]
    fastest = [min(times) for times in zip(*(side.cases for side in sides), strict=True)]
    for position, (side, colour) in enumerate(zip(sides, COLOURS, strict=False)):
        parts.append(f'<path d="{curve(side.cases, fastest)}" fill="none" stroke="{colour}" stroke-width="2"/>')
        solved = sum(map(math.isfinite, side.cases))
        parts.append(text(LEFT, TOP + HEIGHT + 56 + 15 * position, f"{side.name}: {solved} solved", "start", colour))
    return parts


def write_picture(name: str, width: int, height: int, parts: list[str]) -> None:
    size = f'width="{width}" height="{height}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">'
    (ROOT / "docs" / name).write_text("\n".join([opening, f'<rect {size} fill="white"/>', *parts, "</svg>\n"]))


def publish(rows: Mapping[str, list[Row]]) -> None:
    """Only a run of all three collections redraws the picture."""
    if not PANELS.keys() <= rows.keys():
        return
    parts = []
    for position, (key, title) in enumerate(PANELS.items()):
        sides = [side for side in (rows[key][0].ours, *rows[key][0].peers) if side.cases]
        parts += [f'<g transform="translate({PANEL * position})">', *panel(title, sides), "</g>"]
    write_picture("profiles.svg", PANEL * len(PANELS) + 10, TOP + HEIGHT + 145, parts)
