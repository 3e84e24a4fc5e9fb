import pytest
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from alertplan.centres.models import Person, Role
from messaging.models import Document
from messaging.system.status import status_for
from tests.lists.keeping import lists


@pytest.fixture
def operator(db):
    return Person.objects.create(username="operator", role=Role.OPERATOR)


def status(person):
    return status_for(person, now=timezone.now())


def mail(person):
    row = status(person).traffic[0]
    return {"waiting": row.waiting, "sent": row.sent, "failed": row.failed}


def test_all_is_well_only_while_a_worker_sweeps(rhine, clock):
    browser = rhine.S.browser
    assertContains(browser.get("/system/"), "Restart the server")
    rhine.settle()
    assertContains(browser.get("/system/"), "All is well")
    clock.advance(minutes=1)
    assertNotContains(browser.get("/system/"), "All is well")


def test_work_that_nobody_picks_up_shows_as_a_backlog_and_then_as_late(elbe, clock):
    secretariat = elbe.IKSE.person
    elbe.L1.warns(km=762, km_system="cz")
    assert mail(secretariat) == {"waiting": 3, "sent": 0, "failed": 0}
    assert not status(secretariat).is_late

    clock.advance(minutes=63)
    assertContains(elbe.IKSE.browser.get("/system/"), "Deliveries: 3. Repeats: 1. Relays: 1.")
    elbe.settle()
    assert status(secretariat).is_well


def test_failures_show_with_their_cause_and_without_a_word_of_the_message(
    rhine, operator, client, smtp_server, clock
):
    smtp_server.refuse("r7@rhine.example")
    smtp_server.defer("r6@rhine.example")
    warning = rhine.R5.warns(km=600, title="Benzene at Neuwied")
    rhine.settle()
    client.force_login(operator)
    page = client.get("/system/")
    assertContains(page, "2 deliveries did not go through")
    assertContains(page, "550 5.1.1 No such mailbox")
    assertContains(page, "being retried")
    assertNotContains(page, "Benzene")
    assert mail(operator) == {"waiting": 1, "sent": 2, "failed": 1}  # S, and the notice to R5

    smtp_server.accept()
    rhine.R6.confirms(warning)
    rhine.R7.confirms(warning)
    clock.advance(hours=25)
    rhine.settle()
    assert status(operator).is_well


def test_a_channel_that_is_not_set_up_is_one_line_and_no_failure(rhine, clock):
    rhine.R6.warns(km=700)
    clock.advance(minutes=61)
    rhine.settle()
    assert rhine.R7.centre.letters.filter(deliveries__problem="not_set_up").exists()
    found = status(rhine.S.person)
    assert found.is_well
    assert [(row.channel, row.is_set_up) for row in found.traffic if row.contacts] == [
        ("email", True),
        ("voice", False),
    ]


def test_centres_that_no_working_channel_reaches_are_named(rhine, settings):
    rhine.R4.centre.contacts.filter(channel="email").update(is_active=False)
    lists(rhine.R6).service.contacts.update(channel="sms")
    assert [centre.code for centre in status(rhine.S.person).unreached] == ["R4", "R6-1"]
    assertContains(rhine.S.browser.get("/system/"), "2 centres cannot be reached")
    settings.EMAIL_IS_SET_UP = False
    assert len(status(rhine.S.person).unreached) == 9


def test_a_pdf_that_failed_is_counted_once(rhine):
    rhine.R5.warns(km=600)
    Document.objects.update(state=Document.State.FAILED)
    rhine.settle()
    assertContains(rhine.S.browser.get("/system/"), "1 PDF could not be made")


def test_a_secretariat_sees_its_own_plan_and_an_officer_nothing(rhine, elbe, operator):
    rhine.R6.warns(km=700)
    rhine.R4.centre.contacts.update(is_active=False)
    assert (mail(operator)["waiting"], len(status(operator).unreached)) == (2, 1)
    assert (mail(elbe.IKSE.person)["waiting"], status(elbe.IKSE.person).unreached) == (0, [])
    assert rhine.R6.browser.get("/system/").status_code == 403
