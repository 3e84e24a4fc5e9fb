"""The switch, and what must stay the same in every language."""

import re

import pytest
from django.conf import settings
from django.template import Context, Template
from django.urls import reverse
from django.utils import translation

LANGUAGES = [code for code, _name in settings.LANGUAGES]


def switch(client, **query):
    return client.get(reverse("language"), query, follow=True)


def language_of(response):
    return re.search(r'<html lang="(\w+)"', response.text)[1]


@pytest.mark.django_db
def test_a_visitor_switches_and_stays_on_the_page(client):
    page = "/accounts/login/?next=/incidents/"
    shown = client.get(page, headers={"Accept-Language": "fr-CH"})
    assert language_of(shown) == "fr"
    assert f'name="next" value="{page}"' in shown.text

    shown = switch(client, language="cs", next=page)
    assert (language_of(shown), shown.redirect_chain) == ("cs", [(page, 302)])
    assert language_of(client.get(page, headers={"Accept-Language": "fr"})) == "cs"


@pytest.mark.parametrize("back", ["https://elsewhere.example/", "//elsewhere.example", ""])
def test_the_switch_keeps_to_this_site_and_its_languages(client, back):
    query = {"language": "hu", "form_language": "a;b", "next": back}
    response = client.get(reverse("language"), query)
    assert (response["Location"], dict(response.cookies)) == ("/", {})


def test_a_link_opens_in_the_centres_language_until_another_is_chosen(rhine, client):
    rhine.R6.warns(km=800)
    rhine.settle()
    assert language_of(client.get(rhine.R7.link)) == "nl"
    assert language_of(switch(client, language="fr", next=rhine.R7.link)) == "fr"


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_template_writes_numbers_alike_in_every_language(language):
    template = Template("{{ km }} {{ km|floatformat:2 }} {{ id }}")
    with translation.override(language):
        assert template.render(Context({"km": 1433.2, "id": 123456})) == "1433.2 1433.20 123456"


def test_a_centre_whose_language_has_no_catalogue_gets_english_notices(danube, catalogues):
    warning = danube["PIAC-AT"].warns(km=1900)
    danube.settle()
    assert danube["PIAC-CZ"].centre.language == "cs"
    assert {letter.language for letter in warning.letters.filter(to__code="PIAC-SK")} == {"en"}
    assert "Please confirm" in danube["PIAC-SK"].mails[-1].text
