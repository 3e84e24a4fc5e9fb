import re
from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from alertplan.charts import Series, draw


def labels(figure):
    return re.findall(r"<text[^>]*>([^<]+)", figure)


def test_a_chart_without_points_is_nothing():
    assert draw([Series("Empty", []), Series("Gap", [(1, None)])], title="") == ""


def test_text_stays_text_and_no_style_is_inline():
    figure = draw([Series("<b>", [(1, 2), (2, 3)])], title='"><i>', y_label="<u>")
    assert not re.search("<[biu]>|style", figure)
    assert "&lt;b&gt;" in figure


def test_ticks_stay_at_local_midnight_over_a_clock_change():
    start = datetime(2026, 3, 26, 12, tzinfo=UTC)
    points = [(start, 1), (start + timedelta(days=5), 2)]
    with timezone.override("Europe/Berlin"):
        figure = draw([Series("Level", points)], title="", on_paper=True)
    days = [label for label in labels(figure) if not re.fullmatch(r"\d(\.\d)?", label)]
    assert days == ["27.03.", "28.03.", "29.03.", "30.03.", "31.03."]


@pytest.mark.parametrize("values", [[0], [5, 5], [1e-15, 2e-15], [0, 1e15]])
@pytest.mark.parametrize("from_zero", [True, False])
def test_the_scale_holds_flat_tiny_and_huge_values(values, from_zero):
    points = [(f"x{place}", value) for place, value in enumerate(values)]
    figure = draw([Series("", points, "columns")], title="", from_zero=from_zero, on_paper=True)
    ticks = [float(label) for label in labels(figure) if label[0] != "x"]
    assert min(ticks) <= min(values) <= max(values) <= max(ticks)
