import pytest

from tests.filing.tab import Tab


@pytest.mark.parametrize(
    ("plan", "centre", "km"),
    [("rhine", "R4", 500), ("elbe", "E1", 50), ("danube", "PIAC-AT", 2000)],
)
def test_six_questions_are_in_view_on_the_way_to_a_warning(request, plan, centre, km):
    tab = Tab(request.getfixturevalue(plan)[centre])
    asked = _in_view(tab.form)
    asked += _in_view(tab.fill(km=str(km)).press("Continue").form)
    asked += _in_view(tab.press("Check before sending").form)
    amount = ["substances.0.amount", "substances.0.unit"]
    assert asked == ["river", "km", "place", "is_exercise", "substances.0.name", *amount]
    assert tab.act.startswith("Send warning")


def _in_view(element):
    is_folded = element.tag == "details" and "open" not in element.attrib
    # The inputs for another water show only once that is chosen.
    if is_folded or element.get("type") == "hidden" or "other-water" in element.get("class", ""):
        return []
    if element.tag in ("input", "select", "textarea"):
        return [element.get("name")]
    return [name for child in element for name in _in_view(child)]
