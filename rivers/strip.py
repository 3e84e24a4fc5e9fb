"""The river as a line diagram: what stands where, across a wide page and down a narrow one.

Lengths along the river are percentages, so the drawing stretches and its text does not.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from alertplan.reading.numbers import write_number
from rivers.forecast.extent import Extent
from rivers.places import Place, describe, entering_water, km_unit, position, river_name
from rivers.schema.plan import Plan, Span
from rivers.schema.rivers import SIDES, Town
from rivers.strip_scale import Scale
from rivers.wording import in_language

MARKS = {
    "sender": ("➤", gettext_lazy("sender")),
    "confirmed": ("✓", gettext_lazy("confirmed")),
    "waiting": ("…", gettext_lazy("waiting")),
    "overdue": ("!", gettext_lazy("overdue")),
    "informed": ("○", gettext_lazy("informed")),
    "addressed": ("○", gettext_lazy("will get it")),
}

# In pixels. WIDTH is the least at which strip.css shows the drawing that runs across.
WIDTH, LETTER, LANE, RIVER_BAND, BANK_LABEL = 680, 6.6, 42, 84, 18
HEIGHT, LINE = 520, 20
BANK_COLUMN = 26  # per cent of the width, in the drawing that runs down

Drawing = dict[str, Any]


@dataclass(frozen=True)
class Box:
    """One centre's stretch on one bank."""

    span: Span
    start: float
    length: float
    lane: int  # 0 is next to the river; a centre that shares a bank takes the next
    label: str
    detail: str
    mark: str
    title: str


def draw_strip(
    plan: Plan, place: Place | None, marks: Mapping[str, str], wave: Extent | None = None
) -> Drawing:
    """The context of the template rivers/strip.html."""
    scale = Scale(plan)
    boxes = _boxes(plan, scale, marks)
    at = position(plan, place) if place else None
    spill = None if at is None else scale(at)
    towns = _towns_by_importance(plan, scale, spill)
    on_strip = {span.centre for span in plan.spans}
    return {
        "river": river_name(plan, plan.main_river),
        "place": describe(plan, place) if place else "",
        "spill_label": _spill_label(plan, place) if place and spill is not None else "",
        "across": _across(boxes, towns, spill, place.bank if place else None),
        "down": _down(boxes, towns, spill),
        "wave": wave and {name: _percent(scale(at)) for name, at in wave._asdict().items()},
        "boxes": boxes,
        "key": [(mark, *MARKS[mark]) for mark in MARKS if any(b.mark == mark for b in boxes)],
        "elsewhere": [
            (code, marks[code], *MARKS[marks[code]])
            for code in plan.in_order(marks.keys() - on_strip)
        ],
    }


def _boxes(plan: Plan, scale: Scale, marks: Mapping[str, str]) -> list[Box]:
    # What all codes start with, such as "PIAC-", would only take room.
    prefixes = {span.centre.partition("-")[0] + "-" for span in plan.spans}
    prefix = prefixes.pop() if len(prefixes) == 1 else ""
    boxes: list[Box] = []
    for span in sorted(plan.spans, key=lambda span: span.top - span.end):
        taken = {
            box.lane
            for box in boxes
            if box.span.bank == span.bank and box.span.top < span.end and span.top < box.span.end
        }
        mark = marks.get(span.centre, "")
        sign, state = MARKS[mark] if mark else ("", "")
        code = span.centre.removeprefix(prefix)
        boxes.append(
            Box(
                span=span,
                start=scale(span.top),
                length=scale(span.end) - scale(span.top),
                lane=min(set(range(len(taken) + 1)) - taken),
                label=f"{sign} {code}".strip(),
                detail=str(state) or plan.centres[span.centre].city,
                mark=mark,
                title=_title(plan, span) + (f": {state}" if mark else ""),
            )
        )
    return sorted(boxes, key=lambda box: (box.span.bank, box.start))


def _title(plan: Plan, span: Span) -> str:
    stretch = span.stretch
    extent = _("%(system)s %(low)s to %(high)s") % {
        "system": in_language(km_unit(plan, stretch.to_km, stretch.km_system)),
        "low": write_number(stretch.from_km),
        "high": write_number(stretch.to_km),
    }
    if stretch.unverified:
        extent = _("%(extent)s (unverified)") % {"extent": extent}
    centre = f"{span.centre} {plan.centres[span.centre].city}".strip()
    return f"{centre}, {_('left bank') if span.bank == 'left' else _('right bank')}, {extent}"


def _spill_label(plan: Plan, place: Place) -> str:
    if tributary := entering_water(plan, place):
        return _("%(river)s mouth") % {"river": river_name(plan, tributary)}
    km = place.km or 0
    return f"{in_language(km_unit(plan, km, place.km_system))} {write_number(km)}"


def _towns_by_importance(plan: Plan, scale: Scale, spill: float | None) -> list[tuple[float, Town]]:
    """The town nearest the spill, then the centres' own cities, then the rest."""
    towns = [(scale(plan.main.position(t.km, t.km_system)), t) for t in plan.main.towns]
    cities = {centre.city for centre in plan.centres.values()}
    nearest = None
    if spill is not None and towns:
        nearest = min(towns, key=lambda town: abs(town[0] - spill))
    return sorted(towns, key=lambda town: (town != nearest, town[1].name not in cities))


def _with_room(
    towns: list[tuple[float, Town]],
    extent: Callable[[float, Town], tuple[float, float]],
    taken: list[tuple[float, float]],
) -> list[Drawing]:
    """The towns whose names overlap nothing more important."""
    shown = []
    for at, town in towns:
        low, high = extent(at, town)
        if all(high <= start or stop <= low for start, stop in taken):
            taken.append((low, high))
            km = write_number(round(town.km))
            km = f"{town.km_system} {km}" if town.km_system else km
            anchor = _anchor(at, town.name)
            shown.append({"at": _percent(at), "name": town.name, "km": km, "anchor": anchor})
    return shown


def _anchor(at: float, text: str) -> str:
    half = len(text) * LETTER / WIDTH / 2
    return "start" if at < half else "end" if at > 1 - half else "middle"


def _name_extent(at: float, town: Town) -> tuple[float, float]:
    width = max(len(town.name), 6) * LETTER / WIDTH
    low = at - width * {"start": 0, "middle": 0.5, "end": 1}[_anchor(at, town.name)]
    return low - 0.004, low + width + 0.004


def _lanes(boxes: list[Box]) -> dict[str, int]:
    return {bank: 1 + max(b.lane for b in boxes if b.span.bank == bank) for bank in SIDES}


def _across(
    boxes: list[Box], towns: list[tuple[float, Town]], spill: float | None, bank: str | None
) -> Drawing:
    lanes = _lanes(boxes)
    band_top = BANK_LABEL + lanes["left"] * LANE
    band_end = band_top + RIVER_BAND
    return {
        "height": band_end + lanes["right"] * LANE + BANK_LABEL,
        "band": band_top,
        "boxes": [
            {
                "box": box,
                "x": _percent(box.start + 0.002),
                "width": _percent(max(box.length - 0.004, 0.001)),
                "y": band_top - (box.lane + 1) * LANE + 4
                if box.span.bank == "left"
                else band_end + box.lane * LANE,
                "height": LANE - 4,
                "has_detail": 0 < len(box.detail) * LETTER <= box.length * WIDTH + 4,
            }
            for box in boxes
        ],
        "towns": _with_room(towns, _name_extent, []),
        "spill": spill is not None
        and {
            "at": _percent(spill),
            "anchor": _anchor(spill, "m" * 24),
            "shift": {"left": -4, "right": 4}.get(bank or "", 0),
        },
    }


def _down(boxes: list[Box], towns: list[tuple[float, Town]], spill: float | None) -> Drawing:
    lanes = _lanes(boxes)
    half_line = LINE / HEIGHT / 2
    taken = [] if spill is None else [(spill - half_line, spill + half_line)]

    def placed(box: Box) -> Drawing:
        shares_bank = any(
            other.span.bank == box.span.bank
            and other.lane != box.lane
            and other.span.top < box.span.end
            and box.span.top < other.span.end
            for other in boxes
        )
        width = BANK_COLUMN / 100 / (lanes[box.span.bank] if shares_bank else 1)
        outer = BANK_COLUMN / 100 - (box.lane + 1) * width
        return {
            "box": box,
            "x": _percent(outer if box.span.bank == "left" else 1 - outer - width + 0.006),
            "width": _percent(width - 0.006),
            "y": _percent(box.start + 0.003),
            "height": _percent(max(box.length - 0.006, 0.001)),
            "has_detail": 0 < len(box.detail) * LETTER <= width * 320,
        }

    return {
        "height": HEIGHT,
        "boxes": [placed(box) for box in boxes],
        "towns": _with_room(towns, lambda at, _town: (at - half_line, at + half_line), taken),
        "spill": spill is not None and {"at": _percent(spill)},
    }


def _percent(share: float) -> str:
    return f"{share:.2%}"
