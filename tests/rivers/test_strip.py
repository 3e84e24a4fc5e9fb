from itertools import pairwise
from xml.etree import ElementTree

import pytest
from django.template import Context, Template
from django.utils import translation

from rivers.places import Place, position
from rivers.plan_files import build_plan
from rivers.strip_scale import Scale
from tests.rivers.plans import DANUBE, ELBE, PLANS, RHINE, documents_of

every_plan = pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)


def strip(plan, **given):
    tag = Template("{% load rivers %}{% river_strip plan place=place marks=marks %}")
    return ElementTree.fromstring(tag.render(Context({"plan": plan, **given})).strip())


def words(element):
    return " ".join("".join(element.itertext()).split())


@every_plan
def test_every_stretch_is_drawn_in_both_directions_without_inline_styles(plan):
    figure = strip(plan)
    assert len(figure.findall(".//svg[@class='strip-box']")) == 2 * len(plan.spans)
    assert figure.findall(".//*[@style]") == []


@every_plan
def test_the_scale_keeps_the_order_and_gives_the_shortest_stretch_room(plan):
    scale = Scale(plan)
    shares = [scale(plan.main.length * step / 200) for step in range(201)]
    assert (shares[0], shares[-1]) == (0, pytest.approx(1))
    assert all(upper < lower for upper, lower in pairwise(shares))
    assert min(scale(span.end) - scale(span.top) for span in plan.spans) > 0.08


def test_a_state_is_a_sign_and_a_word_as_well_as_a_colour():
    figure = strip(RHINE, marks={"R4": "overdue", "S": "informed"})
    assert words(figure.find(".//svg[@class='strip-box strip-overdue']")).endswith("! R4 overdue")
    assert "R4 Wiesbaden, right bank, km 437 to 544 (unverified): overdue" in words(
        figure.find("ul")
    )
    assert "S informed" in words(figure.find("figcaption"))


def test_the_spill_is_drawn_at_its_place_whatever_the_languages_decimal_sign():
    kolin = Place("elbe", 920.6, "cz")
    with translation.override("de"):
        spill = strip(ELBE, place=kolin).find(".//svg[@class='strip-spill']")
    drawn_at = float(spill.get("x").removesuffix("%")) / 100
    assert drawn_at == pytest.approx(Scale(ELBE)(position(ELBE, kolin)), abs=0.001)


def test_a_tributarys_spill_is_drawn_at_the_mouth_and_one_with_no_km_is_not_drawn():
    spill = ".//svg[@class='strip-spill']"
    assert words(strip(DANUBE, place=Place("somes")).find(spill)) == "Tisza mouth"
    assert strip(DANUBE, place=Place("danube")).find(spill) is None


def test_a_name_from_the_plan_stays_text():
    documents = documents_of("rhine")
    documents["centres"]["R2"]["city"] = "<b>&"
    assert "R2 <b>&, left bank" in words(strip(build_plan(documents)))
