import pytest

from alertplan.centres.models import Channel, Contact
from messaging.delivery.models import Delivery
from messaging.inbound.models import WAITING, Arrival
from tests.inbound.post import arrives, mail, report

R7 = "r7@rhine.example"
DAEMON = "Mail Delivery System <mailer-daemon@mx.example>"


def test_a_bounce_fails_the_delivery_and_the_sender_is_told_once(case, rhine):
    for returned in ("text/rfc822-headers", "message/rfc822"):
        assert arrives(report(case.id, (R7, "failed", "5.1.1"), returned=returned)) == "bounce"
    arrives(report(case.id, (R7, "delivered", "2.0.0")))

    delivery = case.delivery()
    assert delivery.state == "failed"
    assert delivery.why == "the address or number was refused (5.1.1 so says the server)"
    assert not Arrival.objects.filter(WAITING).exists()
    rhine.expect(undelivered_notice_to="R6")


def test_a_delay_fails_nothing_and_a_success_is_no_confirmation(case, rhine):
    for __ in range(2):
        assert arrives(report(case.id, (R7, "delayed", "4.4.1"))) == "delayed"
    assert case.delivery().state == "sent"
    assert sum("is delayed" in line for line in rhine.R6.journal(case.warning)) == 1

    assert arrives(report(case.id, (R7, "delivered", "2.0.0"))) == "delivered"
    arrives(report(case.id, (R7, "delayed", "4.4.1")))
    assert (case.delivery().state, case.delivery().why) == ("delivered", "")
    assert not case.is_confirmed()
    rhine.expect()


def test_a_report_on_several_addresses_is_read_for_ours(case):
    other = ("deputy@rhine.example", "failed", "4.4.7")
    assert arrives(report(case.id, other, (R7, "relayed", "2.0.0"))) == "delivered"
    assert arrives(report(case.id, other)) == "bounce"
    assert case.delivery().state == "failed"


def test_reports_in_prose_are_told_apart_whatever_our_subject_says(case):
    returned = f"\n\n--- Copy ---\nSubject: {case.ours.mail['Subject']}\nMessage-ID: {case.id}\n"
    for subject, words in (
        ("Warning: message 1a delayed 24 hours", "It has not yet been delivered."),
        ("Zustellung verzögert", "Sie müssen nichts tun."),
    ):
        assert arrives(mail(words + returned, sender=DAEMON, subject=subject)) == "delayed"
    away = case.reply(subject=f"Poissa: {case.ours.mail['Subject']}", Auto_Submitted="auto-replied")
    assert arrives(away) == "auto_reply"
    assert case.delivery().state == "sent"

    finnish = mail(f"{R7}: 550 5.1.1 tuntematon{returned}", sender=DAEMON, subject="Virhe")
    assert arrives(finnish) == "bounce"
    assert case.delivery().detail == "550 5.1.1 tuntematon"


def test_a_bounce_without_our_id_is_found_by_address_and_subject(case):
    text = f"{R7} is unknown.\n\nSubject: {case.ours.mail['Subject']}"
    assert arrives(mail(text, sender=DAEMON, subject="failure notice")) == "bounce"
    assert case.delivery().state == "failed"


def test_a_bounce_that_fits_no_delivery_fails_none_and_waits(case, rhine):
    assert arrives(report("<not-ours@mx.example>", (R7, "failed", "5.1.1"))) == "bounce"
    assert case.delivery().state == "sent"
    assert Arrival.objects.get(WAITING).doubt == "unknown_bounce"
    rhine.expect(review_notice_to="S")


@pytest.fixture
def fax(case, settings):
    """The warning, as handed to a fax gateway."""
    settings.FAX_GATEWAY = "{digits}@fax.gateway.example"
    letter = case.delivery().letter
    contact = Contact.objects.create(centre=letter.to, channel=Channel.FAX, address="+442079460999")
    return Delivery.objects.create(
        letter=letter,
        contact=contact,
        channel=Channel.FAX,
        address=contact.address,
        state="sent",
        attempts=1,
        due_at=letter.posted_at,
    )


def state_of(delivery):
    delivery.refresh_from_db()
    return delivery.state


def test_a_gateways_bounce_fails_the_fax_and_its_mere_taking_delivers_nothing(case, fax):
    its_id, address = f"<{fax.uuid}@alertplan.example>", "442079460999@fax.gateway.example"
    arrives(report(its_id, (address, "relayed", "2.0.0")))
    assert state_of(fax) == "sent"
    arrives(report(its_id, (address, "failed", "5.0.0")))
    assert (state_of(fax), case.delivery().state) == ("failed", "sent")


@pytest.mark.parametrize(
    ("result", "state", "waiting"),
    [
        ("Fax nicht erfolgreich", "failed", []),
        ("Fax sent successfully", "delivered", []),
        ("Faxbericht", "sent", ["fax_result"]),
    ],
)
def test_a_gateways_result_in_words_is_found_by_the_number(fax, result, state, waiting):
    subject = f"{result}: {fax.letter.subject}"
    arrives(mail("To +44 20 7946 0999. Failed: 0", sender="fax@gateway.example", subject=subject))
    assert state_of(fax) == state
    assert [arrival.doubt for arrival in Arrival.objects.filter(WAITING)] == waiting
