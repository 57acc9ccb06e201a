"""Draws the geometric means as an SVG chart, with one panel of bars for each group."""

from html import escape

from .comparison import Mean
from .engines import STDREX

COLUMNS = 2
MARGIN = 16
HEADING_HEIGHT = 64
PANEL_WIDTH = 400
LABEL_WIDTH = 84
ROW_HEIGHT = 20
BAR_HEIGHT = 14

# The slowest engines are a hundred times behind; drawn whole, they would flatten the others.
LONGEST_RATIO = 8
PIXELS_PER_RATIO = 32

INK, FAINT_INK, OUR_BAR, PEER_BAR = "#1f2328", "#59636e", "#0b6bcb", "#b6bec7"


def _text(x: float, y: float, content: str, attributes: str = "") -> str:
    return f'<text x="{x}" y="{y}" {attributes}>{escape(content)}</text>'


def _bar(engine: str, mean: Mean, y: int) -> list[str]:
    length = round(min(mean.value, LONGEST_RATIO) * PIXELS_PER_RATIO, 1)
    colour, weight = (OUR_BAR, "bold") if engine == STDREX else (PEER_BAR, "normal")
    end, baseline = LABEL_WIDTH + length, y + BAR_HEIGHT - 3
    shapes = [
        _text(LABEL_WIDTH - 8, baseline, engine, f'text-anchor="end" font-weight="{weight}"'),
        f'<rect x="{LABEL_WIDTH}" y="{y}" width="{length}" height="{BAR_HEIGHT}" fill="{colour}"/>',
        _text(end + 6, baseline, str(mean), f'font-weight="{weight}"'),
    ]
    if mean.value > LONGEST_RATIO:
        cut = f"M{end - 20} {y + BAR_HEIGHT + 1}l8 -{BAR_HEIGHT + 2}"
        shapes.append(f'<path d="{cut}" stroke="white" stroke-width="4"/>')
    return shapes


def _panel(group: str, means: dict[str, Mean], x: int, y: int) -> list[str]:
    shapes = [f'<g transform="translate({x} {y})">', _text(0, 12, group, 'font-weight="bold"')]
    for row, (engine, mean) in enumerate(sorted(means.items(), key=lambda item: item[1].value), 1):
        shapes += _bar(engine, mean, row * ROW_HEIGHT)
    return [*shapes, "</g>"]


def draw(groups: dict[str, dict[str, Mean]]) -> str:
    title = "Time relative to the fastest peer on each workload (less is better)"
    key = f"Geometric means. Bars are cut at {LONGEST_RATIO}. * ran only some of the workloads."
    shapes = [
        _text(MARGIN, 26, title, 'font-size="15" font-weight="bold"'),
        _text(MARGIN, 45, key, f'fill="{FAINT_INK}"'),
    ]
    panels, y = list(groups.items()), HEADING_HEIGHT
    for start in range(0, len(panels), COLUMNS):
        shelf = panels[start : start + COLUMNS]
        for column, (group, means) in enumerate(shelf):
            shapes += _panel(group, means, MARGIN + column * PANEL_WIDTH, y)
        y += (max(len(means) for _, means in shelf) + 2) * ROW_HEIGHT

    width = 2 * MARGIN + COLUMNS * PANEL_WIDTH
    head = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{y}" '
        f'viewBox="0 0 {width} {y}" role="img" font-family="sans-serif" font-size="12" '
        f'fill="{INK}">',
        f"<title>{title}</title>",
        f'<rect width="{width}" height="{y}" fill="white"/>',
    ]
    return "\n".join([*head, *shapes, "</svg>", ""])
