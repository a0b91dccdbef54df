"""The checkers' times as an SVG dot plot. The axis is logarithmic, so bars would mislead."""
import math
from dataclasses import dataclass
from html import escape

from report import duration

COLOURS = {"pi-forall": "#d55e00", "Agda": "#009e73", "Coq": "#0072b2", "Coq VM": "#7b52ab"}
WIDTH, TOP, LINE, GAP = 800, 66, 15, 14
NAMES, LEFT, RIGHT = 190, 200, 700  # where the checkers' names end, and where the axis starts and ends
INK, FAINT = "#24292f", "#d8dee4"


@dataclass(frozen=True)
class Race:
    workload: str
    seconds: dict[str, float | None]  # by checker; None for no answer


def text(x: float, y: float, words: str, colour: str = INK, style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" fill="{colour}" {style}>{escape(words)}</text>'


def line(start: tuple[float, float], end: tuple[float, float], colour: str, style: str = "") -> str:
    return f'<path d="M{start[0]:.1f} {start[1]:.1f}L{end[0]:.1f} {end[1]:.1f}" stroke="{colour}" {style}/>'


def draw(races: list[Race], timeout: float) -> str:
    known = [seconds for race in races for seconds in race.seconds.values() if seconds is not None]
    lowest, highest = math.floor(math.log10(min(known))), math.log10(max(timeout, *known))

    def x_of(seconds: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(seconds) - lowest) / (highest - lowest)

    height = TOP + sum(len(race.seconds) * LINE + GAP for race in races)
    title = f"Time to check, whole process (logarithmic; stopped after {timeout:g} s)"
    parts = [f"<title>{title}</title>", f'<rect width="{WIDTH}" height="{height}" fill="white"/>']
    parts.append(text(16, 20, title, style='font-size="15" font-weight="bold"'))
    for power in range(lowest, math.floor(highest) + 1):
        x, label = x_of(10.0**power), f"{10**power:g} s" if power >= 0 else f"{10 ** (power + 3):g} ms"
        parts += [line((x, TOP - 14), (x, height - GAP), FAINT), text(x, TOP - 22, label, style='text-anchor="middle"')]

    y = TOP
    for race in races:
        parts += [line((16, y - 14), (WIDTH - 16, y - 14), FAINT), text(16, y, race.workload, style='font-weight="bold"')]
        for name, seconds in race.seconds.items():
            x, colour = x_of(timeout if seconds is None else seconds), COLOURS[name]
            fill = "white" if seconds is None else colour
            parts += [
                text(NAMES, y, name, colour, 'text-anchor="end"'),
                line((LEFT, y), (x, y), colour, 'stroke-dasharray="1 3"'),
                f'<circle cx="{x:.1f}" cy="{y}" r="4" fill="{fill}" stroke="{colour}"/>',
                text(x + 9, y, "no answer" if seconds is None else duration(seconds), colour),
            ]
            y += LINE
        y += GAP
    attributes = f'width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {attributes}>', *parts, "</svg>\n"])
