import re
from io import BytesIO

import pytest
from django.test import Client
from django.utils import timezone
from pypdf import PdfReader

from alertplan.centres import contacts
from alertplan.centres.models import Centre, Contact
from alertplan.centres.permissions import command_line
from messaging.directory import checks, tasks

pytestmark = pytest.mark.rule("EL22")

ALL = "R1 R2 R3 R4 R5 R6 R7 S"


def add(desk, channel, address):
    return contacts.add_contact(desk.centre, channel=channel, address=address, by=command_line())


def answer(desk, **typed):
    link = re.search(r"/directory/check/[\w-]+/", desk.mails[-1].text)[0]
    visitor = Client(enforce_csrf_checks=True)
    return visitor.post(link, {"verdict": "right", "name": "Day desk"} | typed, follow=True)


def test_changes_made_together_are_announced_to_all_in_one_notice(rhine):
    old = rhine.R5.centre.contacts.get(channel="voice")
    add(rhine.R5, "voice", "+44 20 7946 0999")
    contacts.switch_contact(old, on=False, by=command_line())
    add(rhine.R6, "fax", "+44 20 7946 0998")
    tasks.keep_up()
    rhine.expect(contacts_changed_notice_to=ALL)
    mail = rhine.R1.mails[-1]
    assert mail.mail["Subject"] == "alertplan - Changed contacts: R5, R6"
    assert "No longer in use: telephone +44 20 7946 0104." in mail.text
    assert "- Telephone: +44 20 7946 0999" in mail.text

    tasks.keep_up()
    rhine.expect()


def test_setting_up_a_centre_mails_nobody_and_its_next_change_does(rhine):
    Contact.objects.filter(centre=rhine.R5.centre).delete()
    add(rhine.R5, "email", "r5@rhine.example")
    tasks.keep_up()
    rhine.expect()
    add(rhine.R5, "sms", "+44 7700 900123")
    tasks.keep_up()
    rhine.expect(contacts_changed_notice_to=ALL)


def test_a_webhook_is_nobody_elses_business(rhine, settings):
    settings.WEBHOOK_ORIGINS = ["https://r5.example"]
    add(rhine.R5, "webhook", "https://r5.example/hook")
    tasks.keep_up()
    rhine.expect()
    assert "r5.example/hook" not in rhine.R6.browser.get("/directory/changes/").text


def test_the_check_asks_until_a_centre_answers_and_shows_who_has_not(rhine, clock):
    assert rhine.R5.browser.post("/directory/check/").status_code == 403
    rhine.S.browser.post("/directory/check/")
    assert "less than a day" in rhine.S.browser.post("/directory/check/", follow=True).text
    rhine.expect(contact_check_notice_to=ALL)
    assert "- E-mail: r5@rhine.example" in rhine.R5.mails[-1].text

    for code in ("R1", "R2", "R3", "R4", "S"):
        assert "Thank you" in answer(rhine[code]).text
    assert "Say what has changed" in answer(rhine.R5, verdict="wrong").text
    assert "the limit is 10000" in answer(rhine.R5, correction="x" * 10_001).text
    answer(rhine.R5, verdict="wrong", correction="The telephone ends in 0999.")
    assert "has been answered" in answer(rhine.R5, correction="And more.").text
    rhine.expect(contact_correction_notice_to="S")
    page = rhine.S.browser.get("/directory/check/")
    assert [centre.code for centre in page.context["silent"]] == ["R6", "R7"]
    assert "ends in 0999" in page.text

    for silent in ["R6 R7"] * 3 + [""]:
        clock.advance(days=14)
        tasks.keep_up()
        rhine.expect(**{"contact_check_notice_to": silent} if silent else {})


def test_a_centre_sees_only_its_own_link(rhine):
    checks.start(by=rhine.S.person, now=timezone.now())
    links = re.findall(r"/directory/check/[\w-]+/", rhine.R5.browser.get("/directory/check/").text)
    assert len(links) == 1
    assert "R5 Koblenz" in Client().get(links[0]).text


def test_the_check_starts_by_itself_each_year_and_old_links_end(rhine, clock):
    add(rhine.R5, "sms", "+44 7700 900123")
    tasks.keep_up()
    rhine.settle()
    clock.advance(days=364)
    tasks.keep_up()
    rhine.expect()
    clock.advance(days=1)
    tasks.keep_up()
    tasks.keep_up()
    rhine.expect(contact_check_notice_to=ALL)
    clock.advance(days=181)
    assert answer(rhine.R5).status_code == 404


def test_the_annex_lists_every_centre_with_the_contacts_in_use(elbe):
    Contact.objects.filter(centre__code="E2").update(is_active=False)
    pdf = elbe.E1.browser.get("/directory/annex.pdf").getvalue()
    text = " ".join(page.extract_text() for page in PdfReader(BytesIO(pdf)).pages)
    assert "Hradec Králové" in text
    assert "l1@elbe.example" in text
    assert "e2@elbe.example" not in text
    assert text.count("cannot be warned") == 1


def test_the_last_contact_that_works_here_cannot_be_switched_off(rhine):
    mailbox = Contact.objects.get(centre=rhine.R5.centre, channel="email")
    page = rhine.S.browser.post(f"/contacts/{mailbox.pk}/off/", follow=True)
    assert "only way to reach R5" in page.text

    Contact.objects.filter(pk=mailbox.pk).update(is_active=False)
    assert rhine.S.browser.get("/directory/").context["unreachable"] == [
        Centre.objects.get(code="R5")
    ]
