from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from django import forms
from django.core.exceptions import ValidationError
from django.template import engines
from django.template.loader import render_to_string
from django.test import Client
from django.utils import timezone

from alertplan.background import heartbeat
from alertplan.shell import navigation
from alertplan.shell.forms import refusals_on

SANDOZ = datetime(1986, 11, 1, 3, 42, tzinfo=UTC)


def render(source, **context):
    return engines["django"].from_string(source).render(context)


def test_the_filters_write_times_with_their_zone_and_numbers_in_groups():
    source = "{{ at|when }}|{{ at|clock:zone }}|{{ None|when }}|{{ number|phone }}"
    text = render(source, at=SANDOZ, zone=ZoneInfo("Europe/Bucharest"), number="+442079460123")
    assert text == "01.11.1986 03:42 UTC|05:42 EET||+44 20 7946 0123"


def test_a_person_reads_times_on_their_centres_clock(cast, client):
    cast.officer.tokens.create(digest="0", created_at=SANDOZ)
    client.force_login(cast.officer)
    assert "01.11.1986 04:42 CET" in client.get("/accounts/tokens/").text
    assert timezone.get_current_timezone_name() == "UTC"


def test_the_menu_holds_what_is_meant_for_the_person(cast):
    def menu(person):
        main, more = navigation.menus_for(person, "/contacts/of/aa/A1/")
        links = main + more
        return {str(link.label): link.is_current for link in links}

    assert [label for label, current in menu(cast.officer).items() if current] == ["Contacts"]
    assert "System" not in menu(cast.officer)
    assert not {"Contacts", "New message"} & set(menu(cast.operator))


def test_a_message_marks_the_incidents_and_an_operator_has_the_system_in_view(cast):
    main, _more = navigation.menus_for(cast.officer, "/messages/7/")
    assert [link.label for link in main if link.is_current] == ["Incidents"]
    main, more = navigation.menus_for(cast.operator, "/")
    assert main[-1].label == "System"
    assert "System" not in [link.label for link in more]


def test_every_page_says_when_no_worker_runs(cast, client):
    client.force_login(cast.officer)
    assert "Nothing is being sent" in client.get("/directory/").text
    assert "Nothing is being sent" in client.get("/pulse/?worker=alive").text
    heartbeat.beat(timezone.now())
    assert "Nothing is being sent" not in client.get("/directory/").text
    assert client.get("/pulse/?worker=alive").status_code == 204


def test_a_poll_without_a_sign_in_is_not_sent_to_the_sign_in_page(db, client):
    assert client.get("/pulse/", headers={"HX-Request": "true"}).status_code == 401


@pytest.mark.parametrize("layout", ["base.html", "bare.html"])
def test_an_exercise_is_marked_in_the_title_and_on_the_page(layout):
    assert render_to_string(layout, {"exercise": True}).count("EXERCISE") == 2
    assert "EXERCISE" not in render_to_string(layout)


@pytest.mark.parametrize("demo", [True, False])
def test_only_the_demo_wears_its_strip(settings, demo):
    settings.DEMO = demo
    assert ("demo-strip" in render_to_string("bare.html")) is demo


def test_pages_allow_nothing_inline_or_from_elsewhere(db, client):
    policy = client.get("/accounts/login/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def test_the_server_error_page_needs_no_database():
    assert "ring the recipients" in render_to_string("500.html")


def test_other_error_pages_say_what_to_do(db, client):
    assert "open the whole link" in client.get("/no/such/page/").text
    assert "Go back and try again" in client.get("/", headers={"Host": "wrong.example"}).text
    assert "copy what you typed" in Client(enforce_csrf_checks=True).post("/accounts/login/").text


class Spill(forms.Form):
    km = forms.CharField(help_text="From the source")
    bank = forms.ChoiceField(choices=[("left", "left")], widget=forms.RadioSelect)


def test_each_error_links_to_something_on_the_page():
    page = render('{% include "error_summary.html" %}{{ form }}', form=Spill({}))
    for anchor in ("id_km", "id_bank_group"):
        assert f'href="#{anchor}"' in page
        assert f' id="{anchor}"' in page
    assert 'aria-describedby="id_km_helptext id_km_error"' in page


def test_a_refusal_for_a_field_that_the_form_lacks_is_not_lost():
    form = Spill({"km": "9000", "bank": "left"})
    with refusals_on(form):
        raise ValidationError({"km": "Off the river.", "kind": "Not in this plan."})
    assert form.errors == {"km": ["Off the river."], "__all__": ["Not in this plan."]}
