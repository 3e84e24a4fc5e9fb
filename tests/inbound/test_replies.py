import html
import textwrap

import pytest

from messaging.inbound.models import WAITING, Arrival
from tests.inbound.post import REPLIES, arrives, mail


def marked(text):
    return textwrap.indent(text, "> ", lambda line: True)


def rewrapped(text, width):
    return "\n".join(textwrap.fill(line, width) for line in text.splitlines())


def as_html(text):
    return html.escape(text).replace("\n", "<br>")


def quotations(ours):
    """Our mail as programs quote it, each as the keywords of a reply with room for words."""
    text = ours.text.replace("\r\n", "\n")
    sender = "R6 (alertplan) <alertplan@alertplan.example>"
    dutch = f"*Van:* {sender}\n*Verzonden:* dinsdag 10 maart 2026 09:00\n*Aan:* R7\n\n"
    greek = f"Από: {sender}\nΣτάλθηκε: 10 Μαρτίου 2026\nΠρος: R7\nΘέμα: SOS\n\n"
    plain = [
        f"Am 10.03.2026 um 09:00 schrieb {sender}:\n{marked(text)}",
        f"-----Původní zpráva-----\n{text}",
        dutch + text,
        greek + rewrapped(text, 30),
        text,
        rewrapped(text, 8),
        marked(rewrapped(text, 20)),
    ]
    marked_up = [
        f"<blockquote type=cite>{as_html(text)}</blockquote>",
        f"<hr><div><b>De :</b> {html.escape(sender)}</div><div>{as_html(text)}</div>",
        f"<pre>{html.escape(text)}</pre>",
    ]
    return [lambda words, q=q: {"text": f"{words}\n\n{q}"} for q in plain] + [
        lambda words, q=q: {"html": f"<style>p {{}}</style><!-- x --><p>{words}</p>{q}"}
        for q in marked_up
    ]


def doubts():
    return [arrival.doubt for arrival in Arrival.objects.filter(WAITING).order_by("id")]


def test_a_mail_says_how_to_confirm_by_reply_only_where_replies_are_read(case, rhine, settings):
    assert case.ours.mail["Reply-To"] == REPLIES
    assert f"reply to {REPLIES} and write the code {case.code} in" in case.ours.text
    assert "write the code" not in rhine.S.mails[-1].text

    settings.REPLY_ADDRESS = ""
    second = rhine.R6.warns(km=710, bank="right")
    rhine.expect(mail_to="R7 S")
    assert rhine.R7.mails[-1].mail["Reply-To"] is None
    assert rhine.R7.receipt_of(second).code not in rhine.R7.mails[-1].text


@pytest.mark.rule("RH6")
def test_the_code_in_a_reply_confirms_once_and_stops_the_repeats(case, rhine, clock):
    reply = case.reply(f"{case.code}\nWe have closed the intake.\n\n{marked(case.ours.text)}")
    assert arrives(reply) == arrives(b"Received: by another way\r\n" + reply) == "confirmation"

    confirmation = rhine.R7.receipt_of(case.warning).confirmations.get()
    assert (confirmation.via, confirmation.person_name) == ("email", "r7@rhine.example")
    assert sum("closed the intake" in line for line in rhine.R6.journal(case.warning)) == 1
    assert (Arrival.objects.count(), doubts()) == (1, [])
    clock.advance(minutes=61)
    rhine.expect()


def test_a_quotation_never_confirms_and_never_hides_a_written_code(case):
    for quoting in quotations(case.ours):
        assert arrives(case.reply(**quoting("Dank u."))) == "reply"
        assert arrives(case.reply(**quoting(""), to=None)) == "reply"
    assert not case.is_confirmed()
    assert set(doubts()) == {"no_code"}

    for quoting in quotations(case.ours):
        assert arrives(case.reply(**quoting(f"Bevestigd: {case.code}"))) == "confirmation"
    assert case.is_confirmed()


def test_a_scrap_of_our_sentence_does_not_confirm(case):
    for scrap in (
        f"> and write the code\n{case.code}\n> in the first line of your mail.",
        f"{case.code} in the first line",
        f"You wrote: write the code {case.code}",
        f"https://tickets.example/{case.code}",
    ):
        assert arrives(case.reply(scrap)) == "reply"
    assert not case.is_confirmed()


def test_the_code_may_be_typed_as_people_type(case):
    code = case.code
    for how in (
        {"text": f"ok, code {code.lower()}."},
        {"text": f"{code[:3]} {code[3:]}", "sender": "Duty room <R7@Rhine.example>"},
        {"text": f"{marked(case.ours.text)}\n\n{code}"},
        {"text": f"Empfangsbestätigung {code}"},
        {"text": "", "subject": f"Read and understood: {code}", "to": None},
        {"text": f"Tel: 020 7946 0123\nMail: r7@rhine.example\nCode: {code}", "to": None},
        {"html": f"<div><b>{code[:2]}</b>{code[2:]}&nbsp;</div>"},
    ):
        assert arrives(case.reply(**how)) == "confirmation", how


def test_only_an_address_of_that_centre_confirms(case):
    for sender in (
        "r6@rhine.example",
        "officer@rhine.example",
        '"r7@rhine.example" <somebody@else.example>',
        "r7@rhine.example, somebody@else.example",
    ):
        assert arrives(case.reply(case.code, sender=sender)) == "reply"
    assert not case.is_confirmed()
    assert doubts() == ["other_address"] * 4


def test_a_code_lasts_no_longer_than_the_link(case, clock):
    clock.advance(days=31)
    assert arrives(case.reply(case.code)) == "reply"
    assert not case.is_confirmed()


def test_a_code_beside_a_complaint_is_left_to_a_person(case):
    for words in ("%s unleserlich, bitte wiederholen", "Nerozumíme. %s", "What is %s for?"):
        assert arrives(case.reply(words % case.code)) == "reply"
    assert not case.is_confirmed()
    assert doubts() == ["unclear"] * 3


def test_a_confirmation_that_asks_or_encloses_something_is_also_reviewed(case, rhine):
    arrives(case.reply(f"{case.code}\nWhich substance is it?"))
    arrives(case.reply(case.code, file="analysis.pdf"))
    assert case.is_confirmed()
    assert doubts() == ["question"] * 2
    rhine.expect(review_notice_to="R6")


def test_no_machine_confirms_even_with_the_code(case):
    for how in (
        {"Auto_Submitted": "auto-replied"},
        {"Auto_Submitted": "auto-generated"},
        {"X_Autoreply": "yes"},
        {"Precedence": "bulk"},
        {"Return_Path": "<>"},
        {"subject": "[EXTERN] Automatische Antwort: SOS"},
        {"subject": "Automatická odpověď: SOS"},
        {"subject": "AUTO: R7 is away"},
        {"subject": "Empfangsbestätigung"},
        {"text": f"Ich bin bis Montag nicht im Büro. {case.code}"},
    ):
        assert arrives(case.reply(**{"text": case.code} | how)) == "auto_reply", how
    assert arrives(case.reply(case.code, subject="Gelesen: SOS")) == "read_receipt"
    assert not case.is_confirmed()


def test_automatic_replies_and_receipts_trouble_nobody(case, rhine):
    receipt = (
        "From: r7@rhine.example\nContent-Type: multipart/report; boundary=b;\n"
        " report-type=disposition-notification\n\n--b\n\nPrzeczytana\n--b\n"
        f"Content-Type: message/disposition-notification\n\nOriginal-Message-ID: {case.id}\n"
        "Disposition: manual-action/MDN-sent-manually; displayed\n--b--\n"
    )
    assert arrives(receipt.encode()) == "read_receipt"
    assert arrives(case.reply("Away.", Auto_Submitted="auto-replied")) == "auto_reply"
    assert arrives(case.reply(f"Empfangsbestätigung\n\n{case.ours.text}")) == "auto_reply"
    assert arrives(case.ours.mail.as_bytes()) == "auto_reply"  # our own, forwarded back
    assert not case.is_confirmed()
    assert doubts() == ["perhaps_automatic"]
    rhine.expect()


def test_a_signed_form_is_no_gateway_receipt(case, rhine):
    assert arrives(case.reply(subject="Empfangsbestätigung Warnung", file="form.pdf")) == "reply"
    rhine.expect(review_notice_to="R6")


def test_a_car_in_the_river_is_no_automatic_reply(rhine):
    assert arrives(mail("km 700", sender="r7@rhine.example", subject="Auto im Rhein")) == "reply"
    rhine.expect(review_notice_to="S")
