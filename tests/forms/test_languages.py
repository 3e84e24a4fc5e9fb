"""A form is read and filled in the officer's language, and sent in the plan's."""

import pytest
from django.conf import settings
from django.urls import reverse

from forms_templates.definitions import build_forms, printed_wordings
from forms_templates.renderings.text import render_text
from rivers.plan_files import PlanError, build_plan
from rivers.wording import translation_of
from tests.filing.tab import Tab
from tests.rivers.plans import PLANS, documents_of

DANUBIAN = {"sk", "hu", "sl", "hr", "bs", "sr", "ro", "bg", "uk"}
SAME_EVERYWHERE = {"1", "2", "3", "PIAC", "Děčín", "Schmilka"}


@pytest.mark.rule("DA14")
def test_a_slovak_officer_fills_the_form_and_a_hungarian_reads_it(danube):
    tab = Tab(danube["PIAC-SK"])
    assert "Riečny km" in tab.text
    tab.fill(km="1800", bank="left").press("Continue")
    assert "Prijaté opatrenia Po anglicky" in tab.text
    tab.fill(event=["mining"], fish_kill="true", remarks="Dead fish").to_review()
    assert "Druh havárie Baníctvo" in tab.text
    message = tab.send()
    danube.settle()

    for page in (message.get_absolute_url(), danube["PIAC-HU"].link):
        read = Tab(danube["PIAC-HU"], page).text
        for line in ("A baleset típusa Bányászat", "Halpusztulás igen", "Megjegyzések Dead fish"):
            assert line in read
    sheet = message.document.sheet  # of which the PDF is made
    assert sheet.languages == ("en",)
    assert "Mining" in render_text(sheet)


@pytest.mark.rule("DA14")
def test_choosing_another_language_keeps_what_was_typed(danube):
    tab = Tab(danube["PIAC-SK"]).fill(km="1800").press("Українська")
    assert "Річковий кілометр" in tab.text
    assert tab.values["km"] == ["1800"]
    assert "River km" in tab.press("English").text


def test_changes_and_further_substances_are_read_in_translation(danube):
    substances = [{"name": "Diesel"}, {"name": "Phenol"}]
    first = danube["PIAC-SK"].warns(km=1800, fish_kill=False, substances=substances)
    update = danube["PIAC-SK"].warns(first, fish_kill=True)
    danube.settle()
    read = Tab(danube["PIAC-HU"], update.get_absolute_url()).text
    assert "Halpusztulás nem → igen" in read
    assert "Anyag 2: Phenol" in read


def test_a_rhine_form_is_read_in_czech_with_the_interface(rhine):
    warning = rhine.R6.warns(km=800, bank="left")
    rhine.settle()
    query = {"language": "cs", "next": warning.get_absolute_url()}
    read = Tab(rhine.R7, reverse("language", query=query)).text
    assert "Břeh levý" in read
    assert "Uferseite" not in read


@pytest.mark.parametrize("name", PLANS)
def test_no_wording_of_a_shipped_form_lacks_a_language(name):
    documents, plan = documents_of(name), PLANS[name]
    wordings = [rule.name for rule in plan.procedure.kinds.values()]
    for form in build_forms(documents, plan).values():
        for layout in form.layouts:
            wordings += [wording for _path, wording in printed_wordings(layout.model_dump())]
        wordings += [part.wording for part in (*form.sections, *form.fields.values())]
        wordings += [form.words.answer_yes, form.words.not_known, form.words.unverified]
    languages = {*dict(settings.LANGUAGES), *(c.language for c in plan.centres.values())}
    assert name != "danube" or languages >= DANUBIAN
    missing = {
        (language, next(iter(wording.values())))
        for wording in wordings
        for language in languages
        if not (set(wording.values()) <= SAME_EVERYWHERE or translation_of(plan, wording, language))
    }
    assert missing == set()


def test_a_bad_translation_is_named_by_its_file_and_text():
    documents = documents_of("danube") | {"translations/pl": {"Bank": ["brzeg"]}}
    with pytest.raises(PlanError, match=r"translations/pl\.yaml: Bank: "):
        build_plan(documents)
