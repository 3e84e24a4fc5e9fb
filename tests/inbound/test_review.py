from django.test import Client
from django.utils import timezone

from alertplan.centres.models import Channel, Person, Role
from messaging.inbound import tasks
from messaging.inbound.keeping import keep_for_review
from messaging.inbound.models import WAITING, Arrival
from tests.inbound.post import arrives, mail


def waiting(raw):
    arrives(raw)
    return Arrival.objects.filter(WAITING).first()


def operator():
    client = Client()
    client.force_login(Person.objects.get_or_create(username="operator", role=Role.OPERATOR)[0])
    return client


def test_a_reply_is_for_the_sender_and_the_secretariat_alone(case, rhine, elbe):
    arrival = waiting(case.reply("Who is the polluter?"))
    url = arrival.get_absolute_url()
    rhine.expect(review_notice_to="R6")
    assert "polluter" not in rhine.R6.mails[-1].text

    for desk in (rhine.R6, rhine.S):
        assert "Who is the polluter?" in desk.browser.get("/review/").text
        assert "Who is the polluter?" in desk.browser.get(url).text
    for browser in (rhine.R7.browser, rhine.R4.browser, elbe.S.browser, operator()):
        assert "polluter" not in browser.get("/review/").text
        assert browser.get(url).status_code == browser.get(f"{url}original/").status_code == 404
        assert browser.post(f"{url}dismiss/").status_code == 404


def test_a_strangers_mail_is_for_secretariats_and_operators_and_never_a_page(rhine):
    raw = mail(html="<p>&lt;script&gt;alert(1)&lt;/script&gt;</p>", sender="who@else.example")
    url = waiting(raw).get_absolute_url()
    rhine.expect(review_notice_to="S")
    assert rhine.R6.browser.get(url).status_code == 404
    assert "&lt;script&gt;alert" in rhine.S.browser.get(url).text

    download = operator().get(f"{url}original/")
    assert download.getvalue() == raw
    assert download["Content-Type"] == "application/octet-stream"
    assert download["Content-Disposition"].startswith("attachment")

    operator().post(f"{url}dismiss/")
    assert "Nothing is waiting" in rhine.S.browser.get("/review/").text
    assert "who@else.example" in rhine.S.browser.get("/review/done/").text


def test_a_reviewer_takes_a_reply_as_a_confirmation(case, rhine):
    url = waiting(case.reply("Gelezen en begrepen.")).get_absolute_url()
    recipient = rhine.R7.receipt_of(case.warning)
    form = {"act": "confirm", "recipient": recipient.pk, "outcome": "understood"}
    assert rhine.R6.browser.post(url, form).status_code == 302
    assert case.is_confirmed()
    assert "took the e-mail from r7@rhine.example" in rhine.R7.journal(case.warning)[-1]
    assert rhine.R6.journal(case.warning)[-1].endswith("r7@rhine.example: Gelezen en begrepen.")
    assert "dealt with already" in rhine.S.browser.post(f"{url}dismiss/", follow=True).text
    assert Arrival.objects.get().settlement == "confirmed"


def test_one_centres_reply_cannot_be_taken_for_anothers_confirmation(case, rhine):
    other = rhine.R6.receipt_of(rhine.R4.warns(km=500, bank="right"))
    url = waiting(case.reply("Gelezen.")).get_absolute_url()
    form = {"act": "confirm", "recipient": other.pk, "outcome": "understood"}
    assert rhine.S.browser.post(url, form).status_code == 200
    assert not other.confirmations.exists()
    assert Arrival.objects.get().is_waiting


def test_a_reviewer_files_a_reply_and_loses_nothing_to_a_refusal(case, rhine):
    url = waiting(case.reply("We take samples.")).get_absolute_url()
    form = {"act": "file", "incident": case.warning.incident_id}
    refused = rhine.R6.browser.post(url, form | {"text": "x" * 10_001})
    assert "the limit is 10000" in refused.text
    assert "x" * 10_001 in refused.text

    rhine.R6.browser.post(url, form | {"text": "We take samples."})
    assert rhine.R6.journal(case.warning)[-1] == "By e-mail from r7@rhine.example: We take samples."
    assert not case.is_confirmed()


def test_an_sms_is_kept_once_and_can_be_taken_as_a_confirmation(case, rhine):
    recipient = rhine.R7.receipt_of(case.warning)
    sms = {"channel": Channel.SMS, "sender": rhine.R7.centre.number_to_ring, "key": "SM1"}
    for __ in range(2):
        keep_for_review("ok\0", **sms, recipient=recipient, now=timezone.now())
    rhine.expect(review_notice_to="R6")
    form = {"act": "confirm", "recipient": recipient.pk, "outcome": "understood"}
    rhine.R6.browser.post(Arrival.objects.get().get_absolute_url(), form)
    assert recipient.confirmations.get().via == "sms"


def test_a_flood_makes_one_notice_and_then_one_for_the_rest(case, rhine, clock):
    for number in range(12):
        arrives(case.reply(f"Question {number}"))
    tasks.tell_reviewers()
    rhine.expect(review_notice_to="R6")
    for notices in ({"review_notice_to": "R6"}, {}):
        clock.advance(minutes=6)
        tasks.tell_reviewers()
        rhine.expect(**notices)
    assert "in all: 12" in rhine.R6.mails[-1].text


def test_robots_that_answer_every_mail_do_not_keep_us_talking(case, rhine, clock):
    rhine.R7.confirms(case.warning)
    answered = 0
    for __ in range(8):
        new, answered = rhine.smtp.messages[answered:], len(rhine.smtp.messages)
        for ours in new:
            arrives(mail(f"Ticket {answered}", sender=ours.recipients[0], to=ours))
            arrives(mail(f"Ticket {answered}", sender="desk@tickets.example"))
        clock.advance(minutes=61)
        tasks.tell_reviewers()
        rhine.settle()
    assert new == []
