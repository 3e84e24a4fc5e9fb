from html.parser import HTMLParser

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.datastructures import MultiValueDict

from forms_templates.web import DetailsForm, PlaceForm
from rivers.vocabulary import REPORTS
from tests.forms.samples import FULL, LEAST, SENDERS, ZONE, clean, example, kinds, version


class Page(HTMLParser):
    """What a browser would post from some HTML, and which inputs it would show."""

    def __init__(self, *shown):
        super().__init__()
        self.data, self.visible, self.folds, self.inside = MultiValueDict(), set(), [], None
        self.feed("".join(map(str, shown)))

    def handle_starttag(self, tag, pairs):
        attrs = dict(pairs)
        if tag == "details":
            self.folds.append("open" in attrs)
        if "name" in attrs and all(self.folds):
            self.visible.add(attrs["name"])
        if tag in ("select", "textarea"):
            self.inside = (tag, attrs["name"])
        elif tag == "option" and "selected" in attrs:
            self.data[self.inside[1]] = attrs["value"]
        elif tag == "input" and (attrs["type"] == "text" or "checked" in attrs):
            usual = "" if attrs["type"] == "text" else "on"
            self.data.appendlist(attrs["name"], attrs.get("value", usual))

    def handle_data(self, data):
        if self.inside and self.inside[0] == "textarea":
            self.data[self.inside[1]] = data.removeprefix("\n").replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag == "details":
            self.folds.pop()
        elif tag in ("select", "textarea"):
            self.inside = None


def both(plan, kind="warning", data=None, initial=None):
    details = DetailsForm(version(plan), kind, ZONE, data, initial)
    place = PlaceForm(version(plan), SENDERS[plan], data, initial)
    return [place, details] if kind in REPORTS else [details]


def given(forms):
    return {key: value for form in forms for key, value in form.given().items()}


def submit(plan, typed, initial=None):
    data = Page(*both(plan, initial=initial)).data
    for name, value in typed.items():
        data[name] = value
    return both(plan, data=data, initial=initial)


@pytest.mark.parametrize(("plan", "kind"), kinds())
def test_a_prefilled_form_sent_untouched_gives_the_same_report(plan, kind):
    report = clean(plan, example(plan, kind), kind)
    forms = both(plan, kind, Page(*both(plan, kind, initial=report)).data, report)
    assert all(form.is_valid() for form in forms)
    assert clean(plan, given(forms), kind) == report
    assert clean(plan, given(forms), kind, base=report) == report


@pytest.mark.rule("DA2")
def test_priority_fields_come_first_and_are_enough_to_send():
    details = both("danube")[1]
    assert Page(details).visible == {f"substances.0.{key}" for key in ("name", "amount", "unit")}
    first = next(details.folds)
    assert first.title == "When it was noticed · Remarks"
    assert [row.value.name for row in first.rows] == ["observed_at", "remarks"]
    report = clean("danube", given(submit("danube", LEAST["danube"])))
    assert report.keys() == {"river", "place", "observed_at"}


def test_a_refusal_stands_by_its_field_opens_its_fold_and_keeps_what_was_typed():
    typed = {"km": "5000", "discharge": '"<viel>', "substances.2.amount": "3", "remarks": "Öl"}
    place, details = submit("rhine", typed)
    with pytest.raises(ValidationError) as refusal:
        clean("rhine", given([place, details]))
    place.show_errors(refusal.value, beside=details)
    details.show_errors(refusal.value, beside=place)
    assert list(place.errors) == ["km"]
    assert details.errors.keys() == {"discharge", "substances.2.unit"}
    page = Page(place, details)
    assert {name: page.data[name] for name in typed} == typed
    assert page.visible >= details.errors.keys()
    assert "needs a unit" in str(details)


def test_a_refusal_for_a_field_that_is_not_on_the_page_is_shown_on_top():
    details = both("rhine")[1]
    details.show_errors(ValidationError({"km": "Off the river."}))
    assert details.non_field_errors() == ["Off the river."]


def test_a_missing_required_answer_is_reported_once():
    [form] = both("rhine", "note", data={})
    form.show_errors(ValidationError({"remarks": "This is needed to send."}))
    assert form.errors == {"remarks": ["This is needed to send."]}


def test_emptying_a_field_or_a_substance_clears_it_in_a_follow_up():
    first = clean("danube", FULL["danube"])
    emptied = ["remarks", "substances.0.name", "substances.0.amount", "substances.0.category"]
    forms = submit("danube", dict.fromkeys(emptied, ""), first)
    assert first.keys() - clean("danube", given(forms), base=first).keys() == {
        "remarks",
        "substances",
    }


@pytest.mark.rule("RH7")
def test_between_a_value_and_the_not_known_tick_the_newer_one_counts():
    first = clean("rhine", FULL["rhine"])
    typed = {"substances.0.amount.not_known": "on", "substances.1.amount": "5 kg"}
    diesel, benzol = clean("rhine", given(submit("rhine", typed, first)), base=first)["substances"]
    assert (diesel.get("amount"), diesel["not_known"]) == (None, ["amount"])
    assert (benzol["amount"], benzol.get("not_known")) == (5, None)


@pytest.mark.rule("RH14")
def test_there_is_always_room_for_another_substance_up_to_the_limit():
    assert "substances.3.name" in both("rhine")[1].fields
    assert "substances.6.name" in both("rhine", data={"substances.3.name": "Öl"})[1].fields
    assert len(both("rhine", data={"substances.99.name": "Öl"})[1].given()["substances"]) == 20


def test_a_km_system_is_asked_only_where_there_are_two():
    assert [plan for plan in LEAST if "km_system" in both(plan)[0].fields] == ["elbe"]
    assert "km_system" in Page(*both("elbe", "all_clear")).visible


def test_fields_are_asked_only_for_their_kinds():
    assert "station" in Page(*both("elbe", "threshold")).visible
    assert "station" not in both("elbe")[1].fields
    assert "expected_arrival_at" not in both("elbe", "information")[1].fields


@pytest.mark.rule("EL15")
def test_labels_carry_their_official_code_and_follow_the_readers_language():
    assert "G 1</span> Dead fish" in str(both("elbe")[1])
    with translation.override("cs"):
        assert "G 1</span> Úhyn ryb" in str(both("elbe")[1])
