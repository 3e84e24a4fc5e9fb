"""Who gets a warning, with which duty and signal, and in which order."""

import re
from datetime import UTC, datetime

import pytest
from django.core.exceptions import ValidationError
from django.test import Client
from django.utils import timezone
from shapely import Polygon, union_all

from alertplan.centres.contacts import add_contact
from alertplan.centres.permissions import command_line
from civil_protection.public_warning import setting_up
from civil_protection.public_warning.desk import Desk
from civil_protection.public_warning.vocabulary import Audience, Signal
from messaging.delivery.models import Delivery
from tests.public_warning.land import EAST, STATE, box, cap, parameters, read_alert, schema
from tests.stand_ins.receiver import Receiver

LOCAL = ["apps", "regional_media", "infrastructure", "devices"]


@pytest.fixture
def sirens(land, settings):
    """The siren network's own system."""
    with Receiver() as receiver:
        settings.WEBHOOK_ORIGINS = [receiver.url]
        centre = land.river.SIRENS.centre
        receiver.secret = add_contact(
            centre, channel="webhook", address=receiver.url, by=command_line()
        ).secret
        yield receiver


def heard(receiver, name):
    return [event["data"][name] for event in receiver.events]


@pytest.mark.rule("PW3")
def test_a_multiplier_gets_a_warning_only_where_its_coverage_meets_the_area(land):
    def sends(**area):
        land.FULL.sends(land.FULL.drafts(audiences=["regional_media"], area_name="Here", **area))

    sends(areas=[EAST])  # the west only borders on it
    land.expect(mail_to="EAST-RADIO", sent_notice_to="FULL")
    sends(areas=[STATE])
    land.expect(mail_to="RADIO EAST-RADIO", sent_notice_to="FULL")
    sends(areas=[], polygon="49,2; 7,2\n49.4 7.2\n49.4,7.9")
    land.expect(mail_to="RADIO", sent_notice_to="FULL")
    sends(areas=[], polygon=box(7.9, 49.1, 8.1, 49.2))
    land.expect(mail_to="RADIO EAST-RADIO", sent_notice_to="FULL")


@pytest.mark.rule("PW4")
def test_each_audience_reaches_its_own_multipliers(land):
    for audience, codes in zip(
        Audience.values, ["APP", "RADIO EAST-RADIO", "TV", "CLINIC", "SIRENS"], strict=True
    ):
        land.FULL.sends(land.FULL.drafts(audiences=[audience]))
        land.expect(mail_to=codes, sent_notice_to="FULL")


@pytest.mark.rule("PW10")
def test_the_duty_travels_with_the_message_and_silence_shows_to_the_sender(land, clock):
    warning = land.warned(audiences=["apps", "regional_media"])
    mail = land.river.RADIO.mails[-1]
    assert "within 10 minutes, with editorial changes only" in mail.text
    assert mail.attachments[f"{warning.issue.identifier}.xml"].decode() == warning.issue.cap
    assert parameters(warning)["alertplan:duty"] == "within_10_minutes"

    link, visitor = re.search(r"/a/[\w-]+/", mail.text)[0], Client(enforce_csrf_checks=True)
    assert "Acknowledge it" in visitor.get(link).text
    assert land.receipt(warning, "RADIO").acknowledged_at is None
    assert "Acknowledged at" in visitor.post(link).text
    visitor.post(link)
    assert land.DISTRICT.log(warning).count("Sample radio acknowledged the warning.") == 1

    clock.advance(minutes=9)
    land.expect()
    clock.advance(minutes=1)
    land.expect(unacknowledged_notice_to="DISTRICT FULL")
    land.expect()
    assert "Sample app has not acknowledged" in land.DISTRICT.browser.get("/").text
    land.DISTRICT.browser.post(
        f"{warning.get_absolute_url()}receipts/{land.receipt(warning, 'APP').pk}/"
    )
    assert Desk(land.DISTRICT.person, timezone.now()).overdue == []


@pytest.mark.rule("PW10")
def test_level_i_is_owed_at_once_and_level_iii_is_optional_and_never_sounds(land, clock):
    with pytest.raises(ValidationError, match="never sound for level III"):
        land.FULL.sends(land.FULL.drafts(level=3, audiences=["devices"]))
    land.DISTRICT.sends(land.DISTRICT.drafts(level=3))
    land.FULL.sends(land.FULL.drafts(level=1))
    land.settle()
    texts = " ".join(mail.text for mail in land.river.APP.mails)
    assert "at once, with its wording unchanged" in texts
    assert "You may pass it on" in texts
    clock.advance(minutes=2)
    land.expect(unacknowledged_notice_to="FULL")
    clock.advance(hours=5)
    land.expect()


@pytest.mark.rule("PW11")
def test_a_warning_stays_on_the_desk_until_an_all_clear_that_refers_to_it(land, clock):
    warning = land.DISTRICT.sends(land.DISTRICT.drafts(level=3, expires="10:00"))
    clock.advance(hours=2)
    land.settle()
    assert "expired, and needs its all-clear" in land.DISTRICT.browser.get("/").text

    all_clear = land.DISTRICT.sends(land.DISTRICT.follows(warning, "all_clear"))
    land.expect(mail_to="APP", sent_notice_to="DISTRICT")
    assert cap(all_clear, "msgType") + cap(all_clear, "responseType")[:1] == ["Cancel", "AllClear"]
    assert cap(all_clear, "references") == [
        ",".join(cap(warning, name)[0] for name in ("sender", "identifier", "sent"))
    ]
    assert cap(all_clear, "headline")[0] == "Entwarnung: Trinkwasser möglicherweise verunreinigt"
    assert cap(all_clear, "expires")[0] == "2026-03-10T17:00:00+01:00"
    assert cap(all_clear, "instruction") == []
    assert land.receipt(all_clear, "APP").due_at is not None
    assert Desk(land.DISTRICT.person, timezone.now()).open == []
    with pytest.raises(ValidationError, match="has ended"):
        land.DISTRICT.follows(warning)


@pytest.mark.rule("PW11")
def test_when_the_area_moves_its_holders_hear_and_all_of_them_get_the_all_clear(land):
    warning = land.warned(audiences=["regional_media", "devices"])
    land.FULL.sends(land.FULL.follows(warning, areas=[EAST]))
    land.expect(mail_to="RADIO EAST-RADIO", sent_notice_to="FULL")
    all_clear = land.FULL.sends(land.FULL.follows(warning, "all_clear"))
    land.expect(mail_to="RADIO EAST-RADIO SIRENS", sent_notice_to="FULL")
    assert len(cap(all_clear, "references")[0].split()) == 2


@pytest.mark.rule("PW12")
def test_a_message_to_devices_names_its_signal(land, sirens):
    warning = land.warned(audiences=LOCAL)
    land.FULL.sends(land.FULL.follows(warning, "all_clear"))
    land.settle()
    land.FULL.sends(land.FULL.drafts(mode="test", audiences=["devices"]))
    land.settle()
    assert [tuple(signal.values()) for signal in heard(sirens, "signal")] == [
        ("warning", 6, 5, 5),
        ("all_clear", 1, 60, 0),
        ("test", 1, 12, 0),
    ]
    assert tuple(Signal.FIRE.pattern.values()) == (3, 12, 12)
    assert heard(sirens, "cap")[0] == warning.issue.cap
    assert "six tones of 5 seconds" in land.river.SIRENS.mails[0].text
    assert "Siren" not in land.river.APP.mails[0].text


def test_an_update_and_an_all_clear_wait_for_the_warning_that_is_being_retried(land, sirens, clock):
    sirens.fail_next(503, headers={"Retry-After": "60"})
    warning = land.warned(audiences=["devices"])
    land.FULL.sends(land.FULL.follows(warning))
    land.FULL.sends(land.FULL.follows(warning, "all_clear"))
    land.settle()
    assert sirens.events == []
    assert len(land.river.SIRENS.mails) == 3
    clock.advance(seconds=60)
    land.settle()
    assert heard(sirens, "msg_type") == ["Alert", "Update", "Cancel"]


def test_a_contact_that_stands_in_gets_the_whole_series_in_order(land, clock, settings):
    settings.FAX_GATEWAY = "{number}@fax.example"
    add_contact(land.river.APP.centre, channel="fax", address="+442079460999", by=command_line())
    warning = land.FULL.sends(land.FULL.drafts())
    land.FULL.sends(land.FULL.follows(warning))
    land.river.smtp.stop()
    land.settle()
    clock.advance(minutes=3)
    land.settle()
    land.FULL.sends(land.FULL.follows(warning, "all_clear"))
    faxes = Delivery.objects.filter(channel="fax")
    assert [fax.letter.payload["msg_type"] for fax in faxes] == ["Alert", "Update", "Cancel"]
    assert [fax.attempts > 0 for fax in faxes] == [True, False, False]


@pytest.mark.rule("PW13")
def test_stations_are_reminded_on_the_third_wednesday_unless_they_have_tested(land, clock):
    clock.move_to(datetime(2026, 3, 11, 8, tzinfo=UTC))
    land.expect()
    clock.move_to(datetime(2026, 3, 18, 6, 59, tzinfo=UTC))
    land.TWIN.sends(land.TWIN.drafts(mode="test", audiences=["infrastructure"]))
    land.expect(mail_to="CLINIC")
    clock.advance(minutes=1)
    land.expect(monthly_test_notice_to="DISTRICT FULL")
    land.expect()


@pytest.mark.rule("PW13")
def test_a_test_and_an_exercise_never_look_real(land, sirens):
    test = land.FULL.sends(land.FULL.drafts(mode="test", audiences=["devices"]))
    land.expect(mail_to="SIRENS")
    assert cap(test, "status") == ["Test"]
    assert "BBK-EVC-050" in cap(test, "value")
    assert cap(test, "description")[1].startswith("This is not a real warning.")
    assert re.match("PROBEWARNUNG: |TEST: ", land.river.SIRENS.mails[0].mail["Subject"].strip())
    assert Desk(land.FULL.person, timezone.now()).open == []

    setting_up.set_multiplier(
        land.river.SIRENS.centre, audience="devices", gets_exercises=True, by=command_line()
    )
    exercise = land.FULL.sends(land.FULL.drafts(mode="exercise", level=1, audiences=LOCAL))
    land.expect(mail_to="SIRENS", sent_notice_to="FULL")
    assert cap(exercise, "headline")[0].startswith("ÜBUNG: ")
    assert heard(sirens, "signal")[1] is None
    assert heard(sirens, "duty") == ["do_not_publish"] * 2
    assert {event["type"] for event in sirens.events} == {"exercise.public_warning"}


def test_cap_has_latitude_first_keeps_a_hole_and_keeps_text_as_text(land):
    outline = box(7, 49, 8, 50)
    outline["coordinates"] += box(7.4, 49.4, 7.6, 49.6)["coordinates"]
    words = {"headline": "<b>Öl</b> & ]]> \uffff", "description": "a < b"}
    sent = land.FULL.sends(
        land.FULL.drafts(areas=[], polygon=outline, area_name="Ring", texts={"de": words})
    )
    assert cap(sent, "headline") == ["<b>Öl</b> & ]]> "]
    assert "49.000000,7.000000" in " ".join(cap(sent, "polygon"))
    (area,) = read_alert(sent.issue.cap.encode()).alert.infos[0].areas
    assert union_all([Polygon(ring) for ring in area.polygons]).area == pytest.approx(0.96)
    assert "&lt;b&gt;Öl" in Client().get("/warnings/").text


@pytest.mark.skipif(schema() is None, reason="The OASIS schema is not in ../shared/samples/cap.")
def test_the_oasis_schema_takes_our_cap_and_would_notice_a_fault(land):
    written = land.warned(audiences=LOCAL, expires="18:00").issue.cap
    assert schema().is_valid(written)
    assert not schema().is_valid(written.replace("+01:00", "Z"))
