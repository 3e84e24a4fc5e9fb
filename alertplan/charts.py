"""Charts as inline SVG, drawn by leather.

Colours are attributes, which WeasyPrint reads and the Content-Security-Policy allows. On a page,
`alertplan/charts.css` replaces them with the colours of the light or dark setting.
"""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo
from typing import Any, Literal, NamedTuple
from xml.etree import ElementTree

import leather
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

Look = Literal["line", "dashed", "dots", "columns"]
Tone = Literal["accent", "danger", "warn", "ok", "muted"]

WIDE, NARROW = (720, 300), (340, 260)

_TONES: dict[Tone, str] = {
    "accent": "#0b628c",
    "danger": "#b3211e",
    "warn": "#8a5300",
    "ok": "#176b41",
    "muted": "#526471",
}
_TICK_HOURS = (1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 720, 1440, 2184, 4368, 8760)
_MIN_PIXELS_A_TICK = 85


class Series(NamedTuple):
    """x is a number or an aware time, and for columns a text. A y of None breaks a line."""

    label: str
    points: Sequence[tuple[Any, float | None]]
    look: Look = "line"
    tone: Tone = "accent"


def draw(
    series: Sequence[Series],
    *,
    title: str,
    x_label: str = "",
    y_label: str = "",
    from_zero: bool = True,
    on_paper: bool = False,
) -> SafeString:
    """A figure with its legend, or nothing if there are no points. Times are in the active zone.

    A page gets a wide and a narrow drawing, since text that shrinks with a phone is unreadable.
    """
    drawn = [s for s in series if any(y is not None for _, y in s.points)]
    if not drawn:
        return SafeString("")
    sizes = {"wide": WIDE} if on_paper else {"wide": WIDE, "narrow": NARROW}
    drawings = [
        (_svg(_chart(drawn, size[0], x_label, y_label, from_zero), size, title, name),)
        for name, size in sizes.items()
    ]
    return format_html(
        '<figure class="chart">{}<figcaption>{}</figcaption></figure>',
        format_html_join("", "{}", drawings),
        format_html_join(" ", "<span>{} {}</span>", ((_swatch(s), s.label) for s in drawn)),
    )


def _chart(series: list[Series], width: int, x_label: str, y_label: str, from_zero: bool) -> Any:
    chart = leather.Chart()
    xs = [x for s in series for x, _ in s.points]
    ys = [float(y) for s in series for _, y in s.points if y is not None]
    most_ticks = width // _MIN_PIXELS_A_TICK
    if isinstance(xs[0], datetime):
        chart.set_x_scale(_time_scale(min(xs), max(xs), most_ticks))
    elif not isinstance(xs[0], str):
        chart.set_x_scale(_number_scale(float(min(xs)), float(max(xs)), most_ticks))
    chart.set_y_scale(_number_scale(min(0, *ys) if from_zero else min(ys), max(ys), 5))
    chart.add_x_axis(name=x_label or None)
    chart.add_y_axis(name=y_label or None)
    for one in series:
        points = [(_plain(x), None if y is None else float(y)) for x, y in one.points]
        shape = _shape(one)
        shape.legend_to_svg = lambda *_: []  # ours is HTML, which wraps
        chart.add_series(leather.Series(points), shape)
    return chart


def _plain(x: Any) -> float | str:
    if isinstance(x, datetime):
        return x.timestamp()
    return x if isinstance(x, str) else float(x)


def _shape(series: Series) -> Any:
    colour = _TONES[series.tone]
    match series.look:
        case "dots":
            return leather.Dots(colour, radius=2.5)
        case "columns":
            return leather.Columns(colour)
        case _:
            return leather.Line(colour, stroke_dasharray="7 5" if series.look == "dashed" else None)


class _Scale(leather.Scale):  # type: ignore[misc]
    """A linear scale with given ticks. leather's own know neither zones nor narrow screens."""

    def __init__(self, low: float, high: float, labels: dict[float, str]) -> None:
        self.low, self.high, self.labels = low, high, labels

    def contains(self, value: float) -> bool:
        return True

    def project(self, value: float, start: float, end: float) -> float:
        return round(start + (end - start) * (value - self.low) / (self.high - self.low), 1)

    def ticks(self) -> list[float]:
        return list(self.labels)

    def format_tick(self, value: float, index: int, count: int) -> str:
        return self.labels[value]


def _number_scale(low: float, high: float, most_ticks: int) -> _Scale:
    if math.isclose(low, high):
        high = low + (abs(low) or 1)
    rough = (high - low) / most_ticks
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    ticks = [n * step for n in range(math.floor(low / step), math.ceil(high / step) + 1)]
    return _Scale(ticks[0], ticks[-1], {tick: f"{tick:.10g}" for tick in ticks})


def _time_scale(first: datetime, last: datetime, most_ticks: int) -> _Scale:
    zone: tzinfo = timezone.get_current_timezone()
    last = max(last, first + timedelta(hours=2))
    rough = (last - first) / timedelta(hours=1) / most_ticks
    hours = next((h for h in _TICK_HOURS if h >= rough), math.ceil(rough / 8760) * 8760)
    labels = {}
    # Adding to a local time moves the wall clock, so ticks stay at midnight over a clock change.
    tick = first.astimezone(zone).replace(hour=0, minute=0, second=0, microsecond=0)
    while tick <= last:
        if tick >= first:
            day = "%d.%m.%y" if hours >= 720 else "%d.%m."
            labels[tick.timestamp()] = format(tick, "%H:%M" if tick.hour else day)
        tick += timedelta(hours=hours)
    return _Scale(first.timestamp(), last.timestamp(), labels)


def _svg(chart: Any, size: tuple[int, int], title: str, name: str) -> SafeString:
    width, height = size
    drawing = chart.to_svg_group(width, height)
    drawing.remove(drawing.find("rect"))  # the background
    tones = {colour: tone for tone, colour in _TONES.items()}
    for element in drawing.iter():
        if element.tag == "text":
            element.attrib |= {"font-family": "sans-serif", "font-size": "13"}
            element.set("fill", _TONES["muted"])
            element.attrib = {key: value for key, value in element.items() if value}
        elif element.tag == "line":
            element.set("stroke", "#d8e0e6")
        elif tone := tones.get(element.get("stroke") or element.get("fill")):
            element.set("class", f"tone-{tone}")
    # leather leaves a twentieth of the width free on every side. Only the right needs it.
    margin = width // 20 - 10
    box = f"{margin} {margin} {width - margin} {height - 2 * margin}"
    attributes = {"class": name, "viewBox": box, "role": "img", "aria-label": title}
    root = ElementTree.Element("svg", attributes, xmlns="http://www.w3.org/2000/svg")
    root.append(drawing)
    return mark_safe(ElementTree.tostring(root, encoding="unicode"))


def _swatch(series: Series) -> SafeString:
    marks = {
        "line": '<path d="M0 6H24" stroke-width="2" stroke="{}" class="tone-{}"/>',
        "dashed": '<path d="M0 6H24" stroke-width="2" stroke-dasharray="7 5" stroke="{}" '
        'class="tone-{}"/>',
        "dots": '<circle cx="12" cy="6" r="3.5" fill="{}" class="tone-{}"/>',
        "columns": '<rect x="6" width="12" height="12" fill="{}" class="tone-{}"/>',
    }
    mark = format_html(marks[series.look], _TONES[series.tone], series.tone)
    return format_html('<svg width="24" height="12" aria-hidden="true">{}</svg>', mark)
