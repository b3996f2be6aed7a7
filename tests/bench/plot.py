"""Draws value against time as SVG, one small chart for each kind of board."""
from html import escape

Curves = dict[str, list[float]]

WIDTH, HEIGHT, LEFT, TOP, BOTTOM, COLUMNS, LEGEND = 215, 190, 38, 28, 30, 4, 34
FLOOR = 80
STYLES = {"auto": ("#0072b2", "none"), "bthc": ("#d55e00", "6 3"), "lid": ("#555555", "2 3")}


def text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def line(points: list[tuple[float, float]], engine: str) -> str:
    colour, dashes = STYLES[engine]
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>'


def chart(kind: str, times_ms: list[float], curves: Curves) -> list[str]:
    def x(step: int) -> float:
        return LEFT + step * (WIDTH - LEFT - 22) / max(len(times_ms) - 1, 1)

    def y(percent: float) -> float:
        return TOP + (100 - max(percent, FLOOR)) / (100 - FLOOR) * (HEIGHT - TOP - BOTTOM)

    parts = [f'<g font-weight="bold">{text(LEFT, 16, kind, "start")}</g>']
    for percent in range(FLOOR, 101, 5):
        parts.append(f'<path d="M{LEFT} {y(percent):.0f}H{WIDTH - 22}" stroke="#dddddd"/>')
        parts.append(text(LEFT - 5, y(percent) + 4, str(percent), "end"))
    parts += [text(x(step), HEIGHT - BOTTOM + 15, f"{ms:g}") for step, ms in enumerate(times_ms)]
    return parts + [line([(x(n), y(value)) for n, value in enumerate(values)], e) for e, values in curves.items()]


def draw(times_ms: list[float], charts: dict[str, Curves]) -> str:
    width, height = COLUMNS * WIDTH, LEGEND + -(-len(charts) // COLUMNS) * HEIGHT
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
             'font-family="sans-serif" font-size="12">', '<rect width="100%" height="100%" fill="white"/>',
             text(8, 20, f"Percent of the best known value (cut off at {FLOOR}) by time limit in ms", "start")]
    for n, engine in enumerate(STYLES):
        left = width - 270 + 90 * n
        parts += [line([(left, 16), (left + 30, 16)], engine), text(left + 35, 20, engine, "start")]
    for n, (kind, curves) in enumerate(charts.items()):
        shift = f"translate({n % COLUMNS * WIDTH} {LEGEND + n // COLUMNS * HEIGHT})"
        parts += [f'<g transform="{shift}">', *chart(kind, times_ms, curves), "</g>"]
    return "\n".join([*parts, "</svg>\n"])
