"""A bar chart of the ratios, as SVG."""
import math

LEFT, WIDTH, TOP, ROW = 130, 520, 46, 30


def draw_chart(ratios: dict[str, float], title: str) -> str:
    most, bottom = math.ceil(max(ratios.values())), TOP + ROW * len(ratios)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="720" height="{bottom + 30}" font-family="sans-serif" font-size="14">',
             '<rect width="100%" height="100%" fill="#fff"/>', f'<text x="{LEFT}" y="26" font-weight="bold">{title}</text>']
    for tick in range(most + 1):
        x = LEFT + WIDTH * tick / most
        parts.append(f'<line x1="{x:.0f}" x2="{x:.0f}" y1="{TOP - 6}" y2="{bottom}" stroke="#ddd"/>'
                     f'<text x="{x:.0f}" y="{bottom + 18}" text-anchor="middle" fill="#555">{tick}×</text>')
    for row, (name, ratio) in enumerate(ratios.items()):
        y, length = TOP + ROW * row, WIDTH * ratio / most
        colour = "#e69f00" if row == len(ratios) - 1 else "#0072b2"
        parts.append(f'<text x="{LEFT - 8}" y="{y + 15}" text-anchor="end">{name}</text>'
                     f'<rect x="{LEFT}" y="{y}" width="{length:.0f}" height="20" fill="{colour}"/>'
                     f'<text x="{LEFT + length + 6:.0f}" y="{y + 15}">{ratio:.1f}×</text>')
    return "\n".join([*parts, "</svg>\n"])
