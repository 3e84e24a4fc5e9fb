from copy import copy

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from alertplan.centres.models import Person
from messaging.filing.drafts import MAX_CHARACTERS, open_drafts, prepare_draft
from messaging.filing.models import Draft
from messaging.models import Message
from tests.filing.tab import Tab


def test_looking_leaves_no_draft_and_typing_leaves_one(rhine):
    tab = Tab(rhine.R4)
    assert not open_drafts(rhine.R4.person)
    tab.fill(km="50").pause()
    response = tab.fill(km="500").pause()
    (draft,) = open_drafts(rhine.R4.person)
    assert str(draft) == "Warning: km 500"
    assert Tab(rhine.R4, response["HX-Replace-Url"]).values["km"] == ["500"]
    assert "Your centre has 1 unsent draft" in Tab(rhine.R4).text


def test_the_next_shift_finishes_a_draft_in_their_own_name(rhine):
    Tab(rhine.R6).fill(km="700").press("Continue").fill(remarks="Half done").press("Finish later")
    rhine.R6.person = Person.objects.create(username="night", centre=rhine.R6.centre)
    (draft,) = open_drafts(rhine.R6.person)
    message = Tab(rhine.R6, draft.get_absolute_url()).send()
    assert (message.author, message.report["remarks"]) == (rhine.R6.person, "Half done")
    assert not open_drafts(rhine.R6.person)


def test_a_later_message_that_was_begun_is_taken_up_again(rhine):
    warning = rhine.R6.warns(km=700)
    Tab.continuing(rhine.R7, warning, "note").fill(remarks="We have").pause()
    assert Tab.continuing(rhine.R7, warning, "note").values["remarks"] == ["We have"]


def test_no_other_centre_reaches_a_draft_not_even_the_secretariat(rhine):
    tab = Tab(rhine.R6).fill(km="700").press("Continue")
    url = Draft.objects.get().get_absolute_url()
    for desk in (rhine.R7, rhine.S):
        client = desk.browser
        assert not open_drafts(desk.person)
        for page in ("", "place/", "details/", "review/", "form.pdf"):
            assert client.get(url + page).status_code == 404
        for act in ("review/", "discard/", "restore/"):
            assert client.post(url + act).status_code == 404
        assert client.post("/file/save/", tab.values).status_code == 403


def test_a_discarded_draft_is_not_sent_and_can_be_restored(rhine):
    tab = Tab(rhine.R6).fill(km="700").to_review()
    colleague = copy(tab)
    assert "discarded it" in tab.press("Discard").text
    assert not open_drafts(rhine.R6.person)
    colleague.press("Send")
    assert Message.objects.count() == 0
    assert tab.press("Restore").send().report["km"] == 700


@pytest.mark.parametrize("button", ["Check before sending", "Discard"])
def test_typing_into_a_draft_that_was_sent_meanwhile_changes_nothing(rhine, button):
    tab = Tab(rhine.R6).fill(km="700").press("Continue")
    Tab(rhine.R6, tab.path).send()
    assert "sent or discarded meanwhile" in tab.fill(remarks="Too late").pause().text
    assert "This message has been sent" in tab.press(button).text
    assert "remarks" not in Draft.objects.get().typed


def test_what_is_typed_after_the_sign_in_expired_is_saved_but_never_sent(rhine):
    tab = Tab(rhine.R6).fill(km="700").press("Continue")
    details, review = tab.path, Tab(rhine.R6, tab.path).to_review()
    tab.client.logout()
    review.client.logout()
    response = tab.fill(remarks="Typed").pause()
    assert (response.status_code, response["Draft-Saved"], response.content) == (401, "yes", b"")

    tab.fill(remarks="Typed at length").press("Check before sending")
    assert (tab.path, tab.values["next"]) == ("/accounts/login/", [details])
    assert "What you typed is saved" in tab.text
    assert review.press("Send").path == "/accounts/login/"
    assert Message.objects.count() == 0
    assert Tab(rhine.R6, details).values["remarks"] == ["Typed at length"]


@pytest.mark.parametrize("since", ["a day has passed", "a new password", "switched off"])
def test_a_form_stands_in_for_a_sign_in_only_so_long(rhine, clock, since):
    tab = Tab(rhine.R6).fill(km="700")
    tab.client.logout()
    person = rhine.R6.person
    clock.advance(hours=25 if since == "a day has passed" else 1)
    if since == "a new password":
        person.set_unusable_password()
    person.is_active = since != "switched off"
    person.save()
    assert "were not saved" in tab.press("Continue").text
    assert not Draft.objects.exists()


def test_a_form_without_its_ticket_saves_nothing(rhine):
    assert Tab(rhine.R6).fill(km="700", ticket="made up").pause().status_code == 400
    assert not Draft.objects.exists()


def test_a_draft_past_its_limit_is_refused_and_stays_on_the_page(rhine):
    text = "x" * MAX_CHARACTERS
    tab = Tab(rhine.R6).fill(km="700").press("Continue").fill(remarks=text).to_review()
    assert "this was not saved" in tab.text
    assert tab.values["remarks"] == [text]
    assert "remarks" not in Draft.objects.get().typed


def test_a_prepared_draft_waits_for_a_person(rhine):
    substances = [
        {"name": "Benzene", "concentration_measured": 4.2, "concentration_measured_unit": "µg/l"}
    ]
    report = {"river": "rhine", "km": 865.0, "substances": substances}
    options = {"occasion": "Benzene is high.", "now": timezone.now()}
    draft = prepare_draft(rhine.R6.centre, "information", report, **options)
    rhine.expect()
    tab = Tab(rhine.R6, draft.get_absolute_url())
    assert "Benzene is high." in tab.text
    assert tab.send().report.items() >= report.items()
    with pytest.raises(ValidationError, match="does not send this kind"):
        prepare_draft(rhine.S.centre, "information", report, **options)
