"""Whether a reply confirms. Only the code does, written by somebody at that centre."""

import re
from datetime import datetime
from functools import partial

from alertplan.centres.models import Channel
from alertplan.reading.names import fold
from messaging import confirmations, free_text, journal
from messaging.delivery.models import Letter
from messaging.inbound import keeping, machines, phrases, quoting, threads
from messaging.inbound.mails import Mail
from messaging.inbound.models import Category, Doubt
from messaging.inbound.verdicts import Verdict
from messaging.journal import Event
from messaging.models import Recipient, Via
from messaging.models.recipient import CODE_ALPHABET, CODE_LENGTH

MOST_GUESSES = 10  # of what looks like a code, in one mail
OPENING = 400  # an automatic reply says so early; later come signatures and disclaimers

_HALF = f"[{CODE_ALPHABET}]{{{CODE_LENGTH // 2}}}"
_CODE = re.compile(rf"(?<![^\W_])(?<![/@]){_HALF}[ -]?{_HALF}(?![^\W_]|@)", re.IGNORECASE)


def judge(mail: Mail, now: datetime) -> Verdict:
    delivery = (
        threads.by_id(mail)
        or threads.by_link(mail)
        or threads.by_content(mail, [mail.sender] if mail.sender else [], now=now)
    )
    named = _recipients_named(f"{mail.subject}\n{mail.text}", now)
    # Even a code that is only quoted shows what the mail is about, and so who should read it.
    letter = delivery.letter if delivery else named[0].letters.last() if named else None
    letters = [*Letter.objects.filter(recipient__in=named), *([letter] if letter else [])]
    sent = quoting.Sent(text for each in letters for text in (each.text, each.summary))
    lines = quoting.own_lines(mail.text, sent)
    words = "\n".join(line.rstrip() for __, line in lines)

    if machines.is_read_receipt(mail):
        return Verdict(Category.READ_RECEIPT, letter)
    if machines.is_from_a_server(mail):
        return Verdict(Category.AUTO_REPLY, letter, Doubt.UNKNOWN_BOUNCE, words)
    if machines.is_auto_reply(mail) or _is_our_own(mail):
        return Verdict(Category.AUTO_REPLY, letter, own_words=words)
    if category := _by_title(mail):  # a person might choose such a subject, but not for a reply
        return Verdict(category, letter, "" if letter else Doubt.PERHAPS_AUTOMATIC, words)
    if meant := _written(named, mail, lines, sent):
        return _with_code(mail, meant, words, now)
    if _sounds_automatic(mail, words) and not _encloses(mail):
        return Verdict(Category.AUTO_REPLY, letter, Doubt.PERHAPS_AUTOMATIC, words)
    # A ticket system marks even a person's words as automatic, so somebody reads them.
    category = Category.AUTO_REPLY if machines.is_automatic(mail) else Category.REPLY
    return Verdict(category, letter, Doubt.NO_CODE if letter else Doubt.UNRELATED, words)


def _by_title(mail: Mail) -> Category | None:
    if machines.is_titled_read_receipt(mail):
        return Category.READ_RECEIPT
    return Category.AUTO_REPLY if machines.is_titled_auto_reply(mail) else None


def _is_our_own(mail: Mail) -> bool:
    """A centre's forwarding rule has sent it back."""
    return threads.with_message_id([mail.header("message-id")]) is not None


def _recipients_named(text: str, now: datetime) -> list[Recipient]:
    codes = list(dict.fromkeys(_spelt(match) for match in _CODE.finditer(text)))[:MOST_GUESSES]
    named = threads.with_live_code(now).filter(code__in=codes)
    return list(named.select_related("centre", "message__incident"))


def _written(
    named: list[Recipient], mail: Mail, lines: list[tuple[int, str]], sent: quoting.Sent
) -> list[Recipient]:
    """Those whose code somebody wrote. No subject of ours holds one, so the subject counts."""
    wanted = {recipient.code for recipient in named}
    found = [
        (_spelt(match), offset + match.start(), offset + match.end())
        for offset, line in lines
        for match in _CODE.finditer(line)
        if _spelt(match) in wanted
    ]
    codes = {code for code, *at in found[:MOST_GUESSES] if not sent.has_around(mail.text, *at)}
    codes |= {_spelt(match) for match in _CODE.finditer(mail.subject)}
    return [recipient for recipient in named if recipient.code in codes]


def _with_code(mail: Mail, meant: list[Recipient], words: str, now: datetime) -> Verdict:
    centres = list(keeping.centres_at(mail.sender))
    theirs = [recipient for recipient in meant if recipient.centre in centres]
    letter = (theirs or meant)[0].letters.last()
    if machines.is_automatic(mail) or _says_automatic(mail, words):
        return Verdict(Category.AUTO_REPLY, letter, Doubt.UNCLEAR, words)
    if not theirs:
        return Verdict(Category.REPLY, letter, Doubt.OTHER_ADDRESS, words)
    subject = mail.subject.replace(theirs[0].message.incident.title, "")
    asks_about_code = any("?" in line and _CODE.search(line) for line in words.split("\n"))
    if asks_about_code or phrases.TROUBLE.occur_in(f"{subject}\n{words[:OPENING]}"):
        return Verdict(Category.REPLY, letter, Doubt.UNCLEAR, words)
    asks = re.search(r"\?(?!\w)", words) is not None  # not the "?" of a web address
    doubt = Doubt.QUESTION if asks or _encloses(mail) else ""
    act = partial(_confirm, theirs, mail.sender, words, now)
    return Verdict(Category.CONFIRMATION, letter, doubt, words, act)


def _confirm(recipients: list[Recipient], address: str, words: str, now: datetime) -> None:
    # In the order of their incidents, so that two mails never wait for each other's lock.
    for recipient in sorted(recipients, key=lambda recipient: recipient.message.incident_id):
        name = address[: free_text.NAME_LENGTH]
        confirmations.confirm_for(recipient, via=Via.EMAIL, name=name, now=now)
        if fold(_CODE.sub("", words)):  # "We have closed the intake" must reach the sender
            journal.record(
                Event.REPLY_FILED,
                recipient.message.incident,
                centre=recipient.message.sender,
                other=recipient.centre,
                message=recipient.message,
                is_internal=True,
                now=now,
                channel=Channel.EMAIL,
                address=address,
                text=free_text.text(words[: free_text.TEXT_LENGTH], field="text"),
            )


def _says_automatic(mail: Mail, words: str) -> bool:
    return phrases.RECEIPT.start(mail.subject) or phrases.AUTOMATIC_TEXT.occur_in(words[:OPENING])


def _sounds_automatic(mail: Mail, words: str) -> bool:
    return _says_automatic(mail, words) or phrases.RECEIPT.start(words[:OPENING])


def _encloses(mail: Mail) -> bool:
    """A signature is no enclosure."""
    return any(
        not (file.is_inline or file.content_type.endswith("signature")) for file in mail.enclosures
    )


def _spelt(match: re.Match[str]) -> str:
    return re.sub("[ -]", "", match[0]).upper()
