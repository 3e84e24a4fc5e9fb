import json
from datetime import UTC, datetime
from io import BytesIO, StringIO

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone
from PIL import Image

from messaging.fallback import entering, reading
from messaging.fallback.models import Paper
from messaging.models import Message
from tests.fallback.kits import WARNING, WARNING_AS_STORED, X, as_text, filled, submit, upload
from tests.messaging.test_races import at_once
from tests.timeline import holders

SENT_AT = datetime(2026, 3, 10, 6, 45, tzinfo=UTC)


def enters(desk, written=WARNING, changes=None):
    page = submit(desk, upload(desk, as_text(written), "message.txt"), changes)
    return page.context["message"]


def picture(sort, **options):
    content = BytesIO()
    Image.new("1", (172, 110), 1).save(content, sort, **options)
    return content.getvalue()


@pytest.mark.rule("RH15")
def test_a_filled_pdf_keeps_its_time_and_alarms_only_those_whom_it_missed(rhine, clock):
    page = upload(rhine.R5, filled(WARNING | {"sent.to": "R6"}))
    submit(rhine.R5, page, {"confirmed_at.R6": "7:58", "confirmed_by.R6": "Desk 2"})
    rhine.expect(mail_to="R7")

    warning = Message.objects.get()
    assert warning.report == WARNING_AS_STORED
    assert (warning.sent_at, warning.entered_at) == (SENT_AT, timezone.now())
    assert (warning.author_name, holders(warning)) == ("Night shift", "R5")
    said = rhine.R6.receipt_of(warning).confirmations.get()
    assert (f"{said.confirmed_at:%H:%M}", said.person_name) == ("06:58", "Desk 2")
    assert "Had it: R6, S. Sent now: R7." in " ".join(rhine.R5.journal(warning))
    assert "entered 10.03.2026 09:00 CET" in rhine.R6.browser.get(warning.get_absolute_url()).text


def test_a_centre_that_had_it_and_has_not_confirmed_gets_its_deadline(rhine, clock):
    enters(rhine.R5, changes={"confirmed_at.R6": "8:00"})
    clock.advance(minutes=59)
    rhine.expect()
    clock.advance(minutes=2)
    rhine.expect(mail_to="R7", overdue_notice_to="R5")


def test_a_second_alarm_goes_only_when_asked_for(rhine):
    enters(rhine.R5, changes={"send_again": "on", "way.R2": "now", "way.R4": "fax"})
    rhine.expect(mail_to="R2 R4 R6 R7 S")


def test_the_same_report_by_another_way_only_adds_confirmations(rhine):
    warning = enters(rhine.R5)
    follow_up = enters(rhine.R5, WARNING | {"tick.follow_up": X, "sent.time": "8:10", "km": "605"})
    page = upload(rhine.R5, filled(WARNING | {"km": "600.50"}))
    assert "This message is here already" in page.text
    submit(rhine.R5, page, {"confirmed_at.R7": "8:05"})
    rhine.expect()
    assert list(warning.incident.messages.all()) == list(Message.objects.all())
    assert (Message.objects.count(), follow_up.follow_up) == (2, 1)
    assert rhine.R7.receipt_of(warning).confirmed_at


def test_a_report_that_only_looks_alike_is_put_to_the_officer(rhine):
    warning = enters(rhine.R5)
    page = upload(rhine.R5, as_text(WARNING | {"remarks": "In other words"}), "message.txt")
    assert "Is it one of these?" in page.text
    same = rhine.R5.browser.get(page.request["PATH_INFO"], {"same": warning.pk})
    assert submit(rhine.R5, same).context["message"] == warning
    assert enters(rhine.R5, WARNING | {"km": "610"}).incident != warning.incident


def test_pressing_twice_enters_once(rhine):
    page = upload(rhine.R5, as_text(WARNING | {"sent.to": ""}), "message.txt")
    assert submit(rhine.R5, page).context["message"] == submit(rhine.R5, page).context["message"]
    rhine.expect(mail_to="R6 R7")


@pytest.mark.django_db(transaction=True)
def test_one_report_that_three_enter_at_once_is_one_message(rhine):
    how = {"by": rhine.R5.person, "now": timezone.now()}
    written, __ = reading.in_file(as_text(WARNING).encode())

    def enter():
        return entering.enter(reading.paper_of(written, **how), reached={}, **how)

    assert sorted(each.was_here for each in at_once(enter, enter, enter)) == [False, True, True]
    assert Message.objects.count() == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1250"])
def test_a_saved_message_may_have_been_through_an_editor(encoding):
    written, __ = reading.in_file(as_text({"place": "Děčín, přístav"}).encode(encoding))
    assert written["place"] == "Děčín, přístav"


def test_a_fault_on_the_form_is_shown_beside_its_field_and_nothing_is_lost(rhine):
    faulty = WARNING | {"sent.time": "", "km": "6005", "substances.0.amount": "1.000 t"}
    page = upload(rhine.R5, filled(faulty))
    assert list(page.context["form"].errors) == ["sent_at_text"]
    page = submit(rhine.R5, page, {"sent_at_text": "10.3.2026 7.45"})
    assert "substances.0.amount" in page.context["form"].errors
    assert list(page.context["place"].errors) == ["km"]
    page = submit(rhine.R5, page, {"km": "600,5", "substances.0.amount": "ca. 12 t"})
    for changes, field in [
        ({"confirmed_at.R6": "7:30"}, "confirmed_at.R6"),
        ({"confirmed_by.R6": "Desk 2"}, "confirmed_at.R6"),
        ({"way.R6": "", "confirmed_at.R6": "8:00"}, "way.R6"),
    ]:
        assert list(submit(rhine.R5, page, changes).context["form"].errors) == [field]
    assert submit(rhine.R5, page).context["message"].report == WARNING_AS_STORED


@pytest.mark.rule("DA15")
def test_a_fax_is_typed_in_beside_its_picture_and_goes_along_as_an_attachment(danube):
    desk, fax = danube.PIAC_RO, picture("TIFF", dpi=(204, 98), compression="group4")
    page = upload(desk, fax, "fax.tif")
    address = f"{Paper.objects.get().get_absolute_url()}scan/1.jpg"
    assert Image.open(BytesIO(desk.browser.get(address).content)).size == (172, 220)
    assert danube.PIAC_HU.browser.get(address).status_code == 404

    page = submit(desk, page, {"kind": "warning", "sent_at_text": "10.03.2026 06:00"})
    assert f'src="{address}"' in page.text
    page = submit(desk, page, {"river": "somes", "place": "Baia Mare"})
    page = submit(desk, page, {"way.PIAC-HU": "fax", "confirmed_at.PIAC-HU": "6:20"})
    warning = page.context["message"]
    danube.settle()
    assert danube.PIAC_HU.mails == []
    assert warning.sent_at == datetime(2026, 3, 10, 4, 0, tzinfo=UTC)
    assert danube.PIAC_HU.receipt_of(warning).confirmations.get().via == "fax"
    assert bytes(warning.attachments.defer(None).get().content) == fax


def test_a_telephoned_all_clear_is_typed_in_and_closes_the_incident(rhine, clock):
    warning = rhine.R6.warns(km=700)
    rhine.settle()
    clock.advance(hours=2)
    page = rhine.R6.browser.post("/fallback/enter/", follow=True)
    head = {"kind": "all_clear", "sent_at_text": "10.03.2026 10:00"}
    assert "incident" in submit(rhine.R6, page, head).context["form"].errors
    page = submit(rhine.R6, page, head | {"incident": warning.incident_id})
    page = submit(rhine.R6, page, {"ground": "danger_over", "reason": "Bound"})
    submit(rhine.R6, page, {"way.R7": "telephone"})
    rhine.expect(mail_to="S")
    assert holders(warning) == ""


def test_an_all_clear_is_not_entered_after_a_later_warning(rhine, clock):
    warning = rhine.R5.warns(km=600)
    clock.advance(hours=2)
    rhine.R5.warns(warning, remarks="It leaks again.")
    written = {"ground.danger_over": X, "sent.reference": warning.incident.reference}
    text = as_text(written | {"sent.date": "10.03.2026 10:00"}, "1 rhine R5 all_clear live")
    assert "is out of date" in submit(rhine.R5, upload(rhine.R5, text, "message.txt")).text
    assert holders(warning) == "R5"


def test_an_open_incident_can_be_continued_however_many_came_after_it(rhine, monkeypatch):
    monkeypatch.setattr(reading, "RECENT_INCIDENTS", 1)
    oldest, __ = rhine.R5.warns(km=600), rhine.R5.warns(km=610)
    page = rhine.R5.browser.post("/fallback/enter/", follow=True)
    assert oldest.incident in page.context["form"].fields["incident"].queryset
    follow_up = WARNING | {"sent.reference": oldest.incident.reference, "sent.time": "09:00"}
    assert enters(rhine.R5, follow_up).incident == oldest.incident


def test_a_relay_that_the_fallback_did_not_make_is_made_now(elbe):
    whole = elbe.L1.warns(km=925, exercise=True)
    elbe.settle()
    first = [r.centre.code for r in whole.recipients.all()]
    relayed = [r.centre.code for m in whole.relayed_as.all() for r in m.recipients.all()]
    written = {"kind": "warning", "river": "Labe", "km": "925", "sent.to": " ".join(first)}
    text = as_text(written | {"sent.date": "10.3.2026 8:00"}, "1 elbe L1 report live")
    submit(elbe.L1, upload(elbe.L1, text, "message.txt"))
    elbe.expect(mail_to=" ".join(code for code in relayed if code not in first))


def test_a_file_that_cannot_be_entered_is_refused_with_the_cause(rhine):
    for content, cause in [
        (b"%PDF-1.7 and no more", "damaged or incomplete"),
        (picture("PNG")[:60], "no whole PDF, JPEG"),
        (b"Dear all", "no form from a kit"),
        (b"Subject: Hello\nFrom: a@b.example\n\nDear all", "holds no form"),
        (as_text(WARNING, "1 rhine R4 report live"), "from the kit of R4"),
        (as_text({}, "1 rhine R5 confirmation live"), "This is a confirmation"),
        (as_text(WARNING, "2 rhine R5 report live"), "newer version"),
        (picture("PNG") + bytes(10_000_000), "a file may have 10 MB"),
        (bytes(25_000_001), "may have 25 MB"),
    ]:
        assert cause in upload(rhine.R5, content).text
        assert not Paper.objects.exists()


@pytest.fixture
def import_form(tmp_path):
    def run(content, *options):
        (tmp_path / "form").write_bytes(content)
        call_command(
            "import_form", tmp_path / "form", "--json", *options, stdout=(out := StringIO())
        )
        return json.loads(out.getvalue())

    return run


def test_the_command_shows_enters_and_recognises(rhine, import_form):
    form, options = filled(WARNING), ["--reached", "r6,S", "--confirmed", "R6=8:00"]
    shown = import_form(form, "--dry-run", *options)
    assert (shown["sent_to"], shown["confirmed"], shown["message"]) == (["R7"], ["R6"], None)
    assert not Message.objects.exists()
    entered = import_form(form, *options)
    assert entered["report"] == WARNING_AS_STORED
    again = import_form(form)
    assert (again["duplicate"], again["message"]) == (True, entered["message"])
    rhine.expect(mail_to="R7")

    for changes, options, cause in [
        ({"km": "601"}, [], "sent in the same minute"),
        ({"sent.time": ""}, [], "--sent-at: Say on which day"),
        ({"sent.date": "11.03.2026"}, [], "in the last 90 days"),
        ({"sent.date": "09.12.2025"}, [], "in the last 90 days"),
        ({"sent.time": "8:00", "km": "6005"}, [], "km: 6005 is not on the river"),
        ({}, ["--plan", "elbe"], "from rhine/R5"),
        ({}, ["--reached", "R9"], "“R9” is none of"),
    ]:
        with pytest.raises(CommandError, match=cause):
            import_form(as_text(WARNING | changes).encode(), *options)
    rhine.expect()
